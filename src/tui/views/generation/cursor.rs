//! The user's place in a generation: the event on show, the chosen individual, and the way back from an ancestor.

use anyhow::{Context, Result, ensure};

use crate::explain::generation::Narration;
use crate::search::story::{Emphasis, NarratedEvent};
use crate::search::trace::{Details, Participant};
use crate::search::{Direction, IndividualId};
use crate::tui::widgets::playhead::Playhead;

/// An event number that means the summary, however many events there are.
pub const LAST_EVENT: usize = usize::MAX;

pub struct Cursor {
    pub narration: Narration,
    pub playhead: Playhead,
    /// The places that the user has left in order to see an ancestor's birth. Esc returns to the last.
    pub back_stack: Vec<ReturnPoint>,
    /// Whether a question about the event is open, so that its outcome must not be shown.
    pub hides_outcome: bool,
    /// The individual that the user has picked, and the event at which they did.
    pick: Option<(Participant, usize)>,
}

#[derive(Clone, Copy)]
pub struct ReturnPoint {
    pub step: u64,
    at: usize,
}

/// Where to start in a generation that has just been replayed.
#[derive(Clone, Copy)]
pub enum JumpTarget {
    Event(usize),
    /// The birth of an ancestor, and the place that the user comes from.
    Birth(IndividualId, ReturnPoint),
    /// The last place on the back stack.
    Return,
}

impl Cursor {
    pub fn new(narration: Narration, target: JumpTarget) -> Self {
        let playhead = Playhead::new(narration.events().len());
        let mut cursor =
            Self { narration, playhead, back_stack: Vec::new(), hides_outcome: false, pick: None };
        cursor.jump(target);
        cursor
    }

    /// Goes to another generation, and keeps the back stack and the speed.
    pub fn load(&mut self, narration: Narration, target: JumpTarget) {
        self.playhead.load(narration.events().len());
        self.narration = narration;
        self.pick = None;
        self.jump(target);
    }

    /// The number of the generation.
    pub fn step(&self) -> u64 {
        self.narration.labels.generation.step
    }

    /// The number of the event on show.
    pub fn at(&self) -> usize {
        self.playhead.at
    }

    pub fn is_at_summary(&self) -> bool {
        self.at() == self.playhead.last
    }

    pub fn event(&self) -> NarratedEvent {
        let event = self.narration.narrate(self.at());
        if self.hides_outcome { event.without_outcome() } else { event }
    }

    /// An individual's score at this event. An unfinished child has no objective from a script yet.
    pub fn score(&self, who: Participant) -> Option<f32> {
        let labels = &self.narration.labels;
        if let Details::Variation { child, ref variation, .. } = self.narration.events()[self.at()].details
            && child == who
            && self.narration.is_unfinished(child, self.at())
        {
            return (!labels.has_scripted_objective()).then(|| labels.score_of(&variation.after).value());
        }
        Some(labels.evaluation(who).score.value())
    }

    /// Whether the user has seen the event that removes this individual.
    pub fn is_removed(&self, who: Participant) -> bool {
        let first_unseen = if self.hides_outcome { self.at() } else { self.at() + 1 };
        self.narration.labels.is_removed_before(who, first_unseen)
    }

    /// The individual that the user has picked at this event.
    pub fn picked(&self) -> Option<Participant> {
        let (who, at) = self.pick?;
        if at == self.at() { Some(who) } else { None }
    }

    /// The picked individual. Until there is one, this is the winner of the event or the first that can be picked.
    pub fn chosen(&self) -> Option<Participant> {
        if self.picked().is_some() {
            return self.picked();
        }
        let event = self.event();
        if event.child.is_none()
            && let Some(winner) = event.mentions.iter().find(|mention| mention.emphasis == Emphasis::Wins)
        {
            return Some(winner.who);
        }
        self.choices().first().copied()
    }

    pub fn choose_next(&mut self, direction: Direction) {
        let choices = self.choices();
        let chosen = self.chosen();
        let next = match choices.iter().position(|&who| Some(who) == chosen) {
            Some(place) => direction.around(place, choices.len()),
            None => 0,
        };
        self.pick = choices.get(next).map(|&who| (who, self.at()));
    }

    pub fn choose_by_index(&mut self, index: usize) {
        if index < self.narration.labels.trace().individuals.len() {
            self.pick = Some((Participant(index as u32), self.at()));
        }
    }

    /// The generation in which the chosen individual was made, and the place in it.
    pub fn way_to_birth(&self) -> Result<(u64, JumpTarget)> {
        ensure!(self.step() > 0, "the first grids of a run have no parents; Esc returns");
        let chosen = self.chosen().context("this grid is random, so it has no parents")?;
        let id = self.narration.labels.evaluation(chosen).id;
        Ok((id.step, JumpTarget::Birth(id, ReturnPoint { step: self.step(), at: self.at() })))
    }

    /// The event's child, or else the next child to be made, or else the chosen individual.
    pub fn child_to_inspect(&self) -> Result<IndividualId> {
        let next_child = || (self.at()..=self.playhead.last).find_map(|at| self.narration.child_made_at(at));
        let child = self.event().child.or_else(next_child).or_else(|| self.chosen());
        let child = child.context("this event makes no new grid; ↑ leads to one that does")?;
        Ok(self.narration.labels.evaluation(child).id)
    }

    /// The individuals that can be picked at this event.
    fn choices(&self) -> Vec<Participant> {
        let labels = &self.narration.labels;
        if self.is_at_summary() {
            return labels.trace().everyone().collect();
        }
        let event = self.event();
        let mut choices: Vec<Participant> = match event.child {
            Some(child) => labels.parents(child).to_vec(),
            None if event.mentions.is_empty() => self.narration.best_at(self.at()).into_iter().collect(),
            None => event.mentions.iter().map(|mention| mention.who).collect(),
        };
        choices.dedup();
        choices
    }

    fn jump(&mut self, target: JumpTarget) {
        match target {
            JumpTarget::Event(at) => {
                self.back_stack.clear();
                self.playhead.go_to(at);
            }
            JumpTarget::Birth(id, origin) => {
                self.back_stack.push(origin);
                let Some((who, finished_at)) = self.narration.find(id) else { return };
                if id.step == 0 {
                    // No event makes a grid of the first population, but the summary can tell about it.
                    self.playhead.go_to(LAST_EVENT);
                    self.pick = Some((who, self.at()));
                } else {
                    self.playhead.go_to(finished_at);
                }
            }
            JumpTarget::Return => {
                let at = self.back_stack.pop().map_or(0, |point| point.at);
                self.playhead.go_to(at);
            }
        }
    }
}

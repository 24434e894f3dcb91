//! A place in a told generation, who is chosen there, and the way that led to it through the family.

use anyhow::{Context, Result, ensure};

use crate::algorithms::journal::event::{Event, Id};
use crate::algorithms::{Birth, Direction, Record};
use crate::explain::generation::{Moment, Story, Tone};
use crate::tui::widgets::playhead::Playhead;

pub struct Reading {
    pub story: Story,
    pub head: Playhead,
    /// The descendants that were left to come here, the youngest first.
    pub trail: Vec<Visit>,
    /// Whether the event is being asked about, so that its outcome must not show.
    pub is_veiled: bool,
    /// Who was chosen, and at which event.
    choice: Option<(Id, usize)>,
}

#[derive(Clone, Copy)]
pub struct Visit {
    step: u64,
    at: usize,
    /// The child whose parent was followed, if there was one.
    pub child: Option<Record>,
}

/// Where to start in a generation.
#[derive(Clone, Copy)]
pub enum Landing {
    Event(usize),
    /// At an ancestor's birth, coming from there.
    Birth(Birth, Visit),
    /// Back at the last visit.
    Return,
}

impl Reading {
    pub fn new(story: Story, landing: Landing) -> Self {
        let mut reading = Self {
            head: Playhead::new(story.entries().len()),
            story,
            trail: Vec::new(),
            is_veiled: false,
            choice: None,
        };
        reading.land(landing);
        reading
    }

    pub fn turn_to(&mut self, story: Story, landing: Landing) {
        self.head.load(story.entries().len());
        (self.story, self.choice) = (story, None);
        self.land(landing);
    }

    pub fn step(&self) -> u64 {
        self.story.cast.generation.step
    }

    pub fn moment(&self) -> Moment {
        let moment = self.story.moment(self.head.at);
        if self.is_veiled { moment.veiled() } else { moment }
    }

    /// The score to show and the fitness. A child in the making has those of its stage.
    pub fn figures(&self, id: Id) -> (String, u16) {
        let (story, at) = (&self.story, self.head.at);
        match story.entries()[at].event {
            Event::Made { child, fitness, .. } if child == id && story.child_made_at(at + 1) == Some(id) => {
                (if story.cast.has_objective { "?".into() } else { fitness.to_string() }, fitness)
            }
            _ => (story.cast.score(id).to_string(), story.cast.record(id).fitness),
        }
    }

    pub fn is_at_the_end(&self) -> bool {
        self.head.at == self.head.last
    }

    /// The one that the user has picked at this event.
    pub fn picked(&self) -> Option<Id> {
        self.choice.filter(|&(_, at)| at == self.head.at).map(|(id, _)| id)
    }

    /// The picked one, or else the winner, or the first on offer.
    pub fn chosen(&self) -> Option<Id> {
        let moment = self.moment();
        let winner = moment.parts.iter().find(|part| part.tone == Tone::Wins && moment.child.is_none());
        self.picked().or(winner.map(|part| part.who)).or_else(|| self.on_offer().first().copied())
    }

    pub fn choose_next(&mut self, direction: Direction) {
        let offered = self.on_offer();
        let next = match offered.iter().position(|&id| Some(id) == self.chosen()) {
            Some(place) => direction.around(place, offered.len()),
            None => 0,
        };
        self.choice = offered.get(next).map(|&id| (id, self.head.at));
    }

    pub fn choose_by_index(&mut self, index: usize) {
        if index < self.story.cast.journal().individuals.len() {
            self.choice = Some((Id(index as u32), self.head.at));
        }
    }

    pub fn way_to_birth(&self) -> Result<(u64, Landing)> {
        ensure!(self.step() > 0, "this is the first population, which has no parents; B returns");
        let cast = &self.story.cast;
        let birth = cast.record(self.chosen().context("choose someone with ] first")?).birth;
        let visit = Visit {
            step: self.step(),
            at: self.head.at,
            child: self.moment().child.map(|child| cast.record(child)),
        };
        Ok((birth.step, Landing::Birth(birth, visit)))
    }

    pub fn way_back(&self) -> Result<(u64, Landing)> {
        Ok((self.trail.last().context("b has not led anywhere yet")?.step, Landing::Return))
    }

    /// The birth of the child in hand, or of the next one while its parents are chosen.
    pub fn mating(&self) -> Result<Birth> {
        let coming = || (self.head.at..=self.head.last).find_map(|at| self.story.child_made_at(at));
        let id = self.moment().child.or_else(coming).or_else(|| self.chosen());
        Ok(self.story.cast.record(id.context("there is no child here; ↑ leads to one")?).birth)
    }

    /// A child's parents, or those involved, or at the end everyone.
    fn on_offer(&self) -> Vec<Id> {
        let (journal, moment) = (self.story.cast.journal(), self.moment());
        let mut offered: Vec<Id> = match moment.child {
            _ if self.is_at_the_end() => return journal.founder_ids().chain(journal.child_ids()).collect(),
            Some(child) => journal.get(child).parents.to_vec(),
            None => moment.parts.iter().map(|part| part.who).collect(),
        };
        offered.dedup();
        offered
    }

    fn land(&mut self, landing: Landing) {
        match landing {
            Landing::Event(at) => {
                self.trail.clear();
                self.head.go_to(at);
            }
            Landing::Birth(birth, visit) => {
                self.trail.push(visit);
                let Some((id, at)) = self.story.find(birth) else { return };
                self.head.go_to(if birth.step == 0 { usize::MAX } else { at });
                self.choice = (birth.step == 0).then_some((id, self.head.at));
            }
            Landing::Return => self.head.go_to(self.trail.pop().map_or(0, |visit| visit.at)),
        }
    }
}

//! A place in a told generation, who is chosen there, and the way that led to it through the family.

use anyhow::{Context, Result, ensure};

use crate::explain::generation::{Emphasis, NarratedEvent, Narration};
use crate::search::trace::{Details, Participant};
use crate::search::{Direction, Evaluation, IndividualId};
use crate::tui::widgets::playhead::Playhead;

pub struct Reading {
    pub narration: Narration,
    pub head: Playhead,
    /// The descendants that were left to come here, the youngest first.
    pub trail: Vec<Visit>,
    /// Whether the event is being asked about, so that its outcome must not show.
    pub is_veiled: bool,
    /// Who was chosen, and at which event.
    choice: Option<(Participant, usize)>,
}

#[derive(Clone, Copy)]
pub struct Visit {
    step: u64,
    at: usize,
    /// The child whose parent was followed, if there was one.
    pub child: Option<Evaluation>,
}

/// Where to start in a generation.
#[derive(Clone, Copy)]
pub enum Landing {
    Event(usize),
    /// At an ancestor's birth, coming from there.
    Birth(IndividualId, Visit),
    /// Back at the last visit.
    Return,
}

impl Reading {
    pub fn new(narration: Narration, landing: Landing) -> Self {
        let mut reading = Self {
            head: Playhead::new(narration.events().len()),
            narration,
            trail: Vec::new(),
            is_veiled: false,
            choice: None,
        };
        reading.land(landing);
        reading
    }

    pub fn turn_to(&mut self, narration: Narration, landing: Landing) {
        self.head.load(narration.events().len());
        (self.narration, self.choice) = (narration, None);
        self.land(landing);
    }

    pub fn step(&self) -> u64 {
        self.narration.labels.generation.step
    }

    pub fn moment(&self) -> NarratedEvent {
        let moment = self.narration.narrate(self.head.at);
        if self.is_veiled { moment.veiled() } else { moment }
    }

    /// The score to show and the fitness. A child in the making has those of its stage.
    pub fn figures(&self, id: Participant) -> (String, u16) {
        let (narration, at) = (&self.narration, self.head.at);
        match narration.events()[at].details {
            Details::Variation { child, fitness, .. }
                if child == id && narration.child_made_at(at + 1) == Some(id) =>
            {
                (if narration.labels.has_objective { "?".into() } else { fitness.to_string() }, fitness)
            }
            _ => (narration.labels.score(id).to_string(), narration.labels.evaluation(id).fitness),
        }
    }

    pub fn is_at_the_end(&self) -> bool {
        self.head.at == self.head.last
    }

    /// The one that the user has picked at this event.
    pub fn picked(&self) -> Option<Participant> {
        self.choice.filter(|&(_, at)| at == self.head.at).map(|(id, _)| id)
    }

    /// The picked one, or else the winner, or the first on offer.
    pub fn chosen(&self) -> Option<Participant> {
        let moment = self.moment();
        let winner = moment.parts.iter().find(|part| part.tone == Emphasis::Wins && moment.child.is_none());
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
        if index < self.narration.labels.trace().individuals.len() {
            self.choice = Some((Participant(index as u32), self.head.at));
        }
    }

    pub fn way_to_birth(&self) -> Result<(u64, Landing)> {
        ensure!(self.step() > 0, "this is the first population, which has no parents; B returns");
        let labels = &self.narration.labels;
        let birth = labels.evaluation(self.chosen().context("choose someone with ] first")?).id;
        let visit = Visit {
            step: self.step(),
            at: self.head.at,
            child: self.moment().child.map(|child| labels.evaluation(child)),
        };
        Ok((birth.step, Landing::Birth(birth, visit)))
    }

    pub fn way_back(&self) -> Result<(u64, Landing)> {
        Ok((self.trail.last().context("b has not led anywhere yet")?.step, Landing::Return))
    }

    /// The birth of the child in hand, or of the next one while its parents are chosen.
    pub fn mating(&self) -> Result<IndividualId> {
        let coming = || (self.head.at..=self.head.last).find_map(|at| self.narration.child_made_at(at));
        let id = self.moment().child.or_else(coming).or_else(|| self.chosen());
        Ok(self.narration.labels.evaluation(id.context("there is no child here; ↑ leads to one")?).id)
    }

    /// A child's parents, or those involved, or at the end everyone.
    fn on_offer(&self) -> Vec<Participant> {
        let (trace, moment) = (self.narration.labels.trace(), self.moment());
        let mut offered: Vec<Participant> = match moment.child {
            _ if self.is_at_the_end() => {
                return trace.initial_individuals().chain(trace.children()).collect();
            }
            Some(child) => trace.get(child).parents.to_vec(),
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
                let Some((id, at)) = self.narration.find(birth) else { return };
                self.head.go_to(if birth.step == 0 { usize::MAX } else { at });
                self.choice = (birth.step == 0).then_some((id, self.head.at));
            }
            Landing::Return => self.head.go_to(self.trail.pop().map_or(0, |visit| visit.at)),
        }
    }
}

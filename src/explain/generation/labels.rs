//! Who is who in a generation: names, scores, and what becomes of each.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::run::Generation;
use crate::search::Evaluation;
use crate::search::trace::Trace;
use crate::search::trace::{Details, EventKind, Participant};
use crate::support::text;

const LETTERS: usize = 26;

pub struct Labels {
    pub generation: Arc<Generation>,
    /// How many founders there are besides personal bests.
    members: usize,
    /// For each individual, its last verdict.
    fates: Vec<Option<Fate>>,
    /// Whether the method goes by an objective of its own, where lower is better.
    pub has_objective: bool,
}

#[derive(Clone, Copy)]
pub struct Fate {
    /// The event that decided it.
    pub at: u32,
    pub survives: bool,
}

impl Labels {
    pub fn new(generation: Arc<Generation>) -> Self {
        let trace = &generation.trace;
        let mut fates = vec![None; trace.individuals.len()];
        for (at, entry) in (0..).zip(&trace.events) {
            let Details::Survival { kept, dropped, .. } = &entry.details else { continue };
            let decided = kept.iter().map(|id| (id, true)).chain(dropped.iter().map(|id| (id, false)));
            // A position that does not become a personal best lives on as a position.
            for (id, survives) in decided
                .filter(|(id, _)| entry.kind != EventKind::UpdatePersonalBest || id.index() < trace.initial)
            {
                fates[id.index()] = Some(Fate { at, survives });
            }
        }
        let members = trace.initial / if generation.has_bests { 2 } else { 1 };
        let has_objective =
            trace.individuals.iter().any(|individual| individual.evaluation.score.objective().is_some());
        Self { generation, members, fates, has_objective }
    }

    pub fn trace(&self) -> &Trace {
        &self.generation.trace
    }

    pub fn evaluation(&self, id: Participant) -> Evaluation {
        self.trace().get(id).evaluation
    }

    pub fn is_child(&self, id: Participant) -> bool {
        id.index() >= self.trace().initial
    }

    pub fn fate(&self, id: Participant) -> Option<Fate> {
        self.fates[id.index()]
    }

    /// For a column: `C`, `#17`, `C*` for a personal best, and `c` or `c17` for a child.
    pub fn label(&self, id: Participant) -> String {
        let trace = self.trace();
        let numbered = |first: u8, sign: char, place: usize, count: usize| {
            if count <= LETTERS {
                char::from(first + place as u8).into()
            } else {
                format!("{sign}{}", place + 1)
            }
        };
        match id.index() {
            index if self.is_child(id) => {
                numbered(b'a', 'c', index - trace.initial, trace.individuals.len() - trace.initial)
            }
            index if index >= self.members => numbered(b'A', '#', index - self.members, self.members) + "*",
            index => numbered(b'A', '#', index, self.members),
        }
    }

    /// For a sentence.
    pub fn name(&self, id: Participant) -> String {
        let label = self.label(id);
        match label.strip_suffix('*') {
            Some(particle) => format!("{particle}'s best"),
            None if self.is_child(id) => format!("child {label}"),
            None => label,
        }
    }

    pub fn names(&self, ids: impl IntoIterator<Item = Participant>) -> String {
        text::listed(ids.into_iter().map(|id| self.name(id)))
    }

    /// What the method goes by, as it is shown.
    pub fn score(&self, id: Participant) -> f32 {
        self.evaluation(id).score.shown()
    }

    pub fn score_name(&self) -> &'static str {
        if self.has_objective { "objective" } else { "fitness" }
    }

    pub fn with_score(&self, id: Participant) -> String {
        format!("{} ({})", self.name(id), self.score(id))
    }

    /// `Greater` if the first is the better.
    pub fn compare(&self, first: Participant, second: Participant) -> Ordering {
        self.evaluation(first).score.cmp(&self.evaluation(second).score)
    }

    pub fn best_parents_fitness(&self, child: Participant) -> Option<u16> {
        self.trace().get(child).parents.iter().map(|&parent| self.evaluation(parent).fitness).max()
    }

    /// How a child's fitness stands to its best parent's.
    pub fn progress(&self, child: Participant) -> Option<Ordering> {
        Some(self.evaluation(child).fitness.cmp(&self.best_parents_fitness(child)?))
    }

    /// The founders of one group, and its children.
    pub fn group(&self, group: u8) -> [Vec<Participant>; 2] {
        let trace = self.trace();
        let is_of_bests = self.generation.has_bests && group == 1;
        let own = |id: &Participant| trace.get(*id).population == group;
        [
            trace.initial_individuals().filter(own).collect(),
            trace.children().filter(|id| is_of_bests || own(id)).collect(),
        ]
    }
}

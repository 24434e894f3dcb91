//! Who is who in a generation: names, scores, and what becomes of each.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::run::Generation;
use crate::search::Evaluation;
use crate::search::trace::Trace;
use crate::search::trace::event::{Event, EventKind, Id};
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
        for (at, entry) in (0..).zip(&trace.entries) {
            let Event::Verdict { kept, dropped, .. } = &entry.event else { continue };
            let decided = kept.iter().map(|id| (id, true)).chain(dropped.iter().map(|id| (id, false)));
            // A position that does not become a personal best lives on as a position.
            for (id, survives) in
                decided.filter(|(id, _)| entry.kind != EventKind::Remember || id.index() < trace.founders)
            {
                fates[id.index()] = Some(Fate { at, survives });
            }
        }
        let members = trace.founders / if generation.has_bests { 2 } else { 1 };
        let has_objective =
            trace.individuals.iter().any(|individual| individual.evaluation.score.objective().is_some());
        Self { generation, members, fates, has_objective }
    }

    pub fn trace(&self) -> &Trace {
        &self.generation.trace
    }

    pub fn evaluation(&self, id: Id) -> Evaluation {
        self.trace().get(id).evaluation
    }

    pub fn is_child(&self, id: Id) -> bool {
        id.index() >= self.trace().founders
    }

    pub fn fate(&self, id: Id) -> Option<Fate> {
        self.fates[id.index()]
    }

    /// For a column: `C`, `#17`, `C*` for a personal best, and `c` or `c17` for a child.
    pub fn label(&self, id: Id) -> String {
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
                numbered(b'a', 'c', index - trace.founders, trace.individuals.len() - trace.founders)
            }
            index if index >= self.members => numbered(b'A', '#', index - self.members, self.members) + "*",
            index => numbered(b'A', '#', index, self.members),
        }
    }

    /// For a sentence.
    pub fn name(&self, id: Id) -> String {
        let label = self.label(id);
        match label.strip_suffix('*') {
            Some(particle) => format!("{particle}'s best"),
            None if self.is_child(id) => format!("child {label}"),
            None => label,
        }
    }

    pub fn names(&self, ids: impl IntoIterator<Item = Id>) -> String {
        text::listed(ids.into_iter().map(|id| self.name(id)))
    }

    /// What the method goes by, as it is shown.
    pub fn score(&self, id: Id) -> f32 {
        self.evaluation(id).score.shown()
    }

    pub fn score_name(&self) -> &'static str {
        if self.has_objective { "objective" } else { "fitness" }
    }

    pub fn with_score(&self, id: Id) -> String {
        format!("{} ({})", self.name(id), self.score(id))
    }

    /// `Greater` if the first is the better.
    pub fn compare(&self, first: Id, second: Id) -> Ordering {
        self.evaluation(first).score.cmp(&self.evaluation(second).score)
    }

    pub fn best_parents_fitness(&self, child: Id) -> Option<u16> {
        self.trace().get(child).parents.iter().map(|&parent| self.evaluation(parent).fitness).max()
    }

    /// How a child's fitness stands to its best parent's.
    pub fn progress(&self, child: Id) -> Option<Ordering> {
        Some(self.evaluation(child).fitness.cmp(&self.best_parents_fitness(child)?))
    }

    /// The founders of one group, and its children.
    pub fn group(&self, group: u8) -> [Vec<Id>; 2] {
        let trace = self.trace();
        let is_of_bests = self.generation.has_bests && group == 1;
        let own = |id: &Id| trace.get(*id).group == group;
        [
            trace.founder_ids().filter(own).collect(),
            trace.child_ids().filter(|id| is_of_bests || own(id)).collect(),
        ]
    }
}

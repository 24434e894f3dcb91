//! Who is who in a generation: names, scores, and what becomes of each.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::algorithms::Record;
use crate::algorithms::journal::Journal;
use crate::algorithms::journal::event::{Deed, Event, Id};
use crate::run::Generation;
use crate::text;

const LETTERS: usize = 26;

pub struct Cast {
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

impl Cast {
    pub fn new(generation: Arc<Generation>) -> Self {
        let journal = &generation.journal;
        let mut fates = vec![None; journal.individuals.len()];
        for (at, entry) in (0..).zip(&journal.entries) {
            let Event::Verdict { kept, dropped, .. } = &entry.event else { continue };
            let decided = kept.iter().map(|id| (id, true)).chain(dropped.iter().map(|id| (id, false)));
            // A position that does not become a personal best lives on as a position.
            for (id, survives) in
                decided.filter(|(id, _)| entry.deed != Deed::Remember || id.index() < journal.founders)
            {
                fates[id.index()] = Some(Fate { at, survives });
            }
        }
        let members = journal.founders / if generation.has_bests { 2 } else { 1 };
        let has_objective =
            journal.individuals.iter().any(|individual| individual.record.score.objective().is_some());
        Self { generation, members, fates, has_objective }
    }

    pub fn journal(&self) -> &Journal {
        &self.generation.journal
    }

    pub fn record(&self, id: Id) -> Record {
        self.journal().get(id).record
    }

    pub fn is_child(&self, id: Id) -> bool {
        id.index() >= self.journal().founders
    }

    pub fn fate(&self, id: Id) -> Option<Fate> {
        self.fates[id.index()]
    }

    /// For a column: `C`, `#17`, `C*` for a personal best, and `c` or `c17` for a child.
    pub fn label(&self, id: Id) -> String {
        let journal = self.journal();
        let numbered = |first: u8, sign: char, place: usize, count: usize| {
            if count <= LETTERS {
                char::from(first + place as u8).into()
            } else {
                format!("{sign}{}", place + 1)
            }
        };
        match id.index() {
            index if self.is_child(id) => {
                numbered(b'a', 'c', index - journal.founders, journal.individuals.len() - journal.founders)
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
        self.record(id).score.shown()
    }

    pub fn score_name(&self) -> &'static str {
        if self.has_objective { "objective" } else { "fitness" }
    }

    pub fn with_score(&self, id: Id) -> String {
        format!("{} ({})", self.name(id), self.score(id))
    }

    /// `Greater` if the first is the better.
    pub fn compare(&self, first: Id, second: Id) -> Ordering {
        self.record(first).score.cmp(&self.record(second).score)
    }

    pub fn best_parents_fitness(&self, child: Id) -> Option<u16> {
        self.journal().get(child).parents.iter().map(|&parent| self.record(parent).fitness).max()
    }

    /// How a child's fitness stands to its best parent's.
    pub fn progress(&self, child: Id) -> Option<Ordering> {
        Some(self.record(child).fitness.cmp(&self.best_parents_fitness(child)?))
    }

    /// The founders of one group, and its children.
    pub fn group(&self, group: u8) -> [Vec<Id>; 2] {
        let journal = self.journal();
        let is_of_bests = self.generation.has_bests && group == 1;
        let own = |id: &Id| journal.get(*id).group == group;
        [
            journal.founder_ids().filter(own).collect(),
            journal.child_ids().filter(|id| is_of_bests || own(id)).collect(),
        ]
    }
}

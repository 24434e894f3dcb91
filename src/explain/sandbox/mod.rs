//! The sandbox: a crossover or mutation of short lists that a person types in.

mod answer;
mod mask;
mod operator;
#[cfg(test)]
mod tests;
mod typed;

use anyhow::{Context, Result, ensure};
pub use operator::SandboxOperator;

use super::mating::{Frame, frames_of};
use super::token;
use crate::operators::crossover::{MaskRule, sorting};
use crate::search::trace::{GeneLayout, Mating, Operator, ParentRecord, Variation};
use crate::search::{Direction, Nouns, Role};
use crate::sudoku::{Cell, UnitKind};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

/// Section 4.2 of Moraglio and Togelius.
const EXAMPLE_PARENTS: [[u8; 7]; 3] = [[1, 2, 3, 4, 5, 6, 7], [3, 5, 1, 4, 2, 7, 6], [3, 2, 1, 4, 5, 7, 6]];
const EXAMPLE_MASK: [u8; 7] = [0, 1, 1, 2, 0, 2, 1];

/// More would not fit the screen.
const LONGEST: usize = 25;

#[derive(Clone)]
pub struct Sandbox {
    operator: SandboxOperator,
    /// Those that the operator has no use for stay here for the next.
    parents: Vec<Vec<u8>>,
    mask: Vec<u8>,
    /// The mask's entry between two cuts.
    between: u8,
    /// For the next mask, and for a scramble under this one.
    random: Random,
}

impl Sandbox {
    /// The worked example of the sorting crossover. The seed is for masks drawn later.
    pub fn example(seed: u64) -> Self {
        let parents = EXAMPLE_PARENTS.map(Vec::from).into();
        Self {
            operator: SandboxOperator::Sorting,
            parents,
            mask: EXAMPLE_MASK.into(),
            between: 1,
            random: Random::new(seed),
        }
    }

    /// The paper's example, except for what is given.
    pub fn new(
        operator: SandboxOperator,
        parents: &[impl AsRef<str>],
        mask: Option<&str>,
        cuts: Option<&str>,
        seed: u64,
    ) -> Result<Self> {
        let mut sandbox = Self { operator, ..Self::example(seed) };
        if !parents.is_empty() {
            sandbox.set_parents(parents)?;
        } else if *operator.parent_counts().end() < 3 {
            sandbox.redraw();
        }
        let parents_mark_cuts = parents.iter().any(|parent| parent.as_ref().contains('|'));
        let marked_mask = sandbox.mask_text();
        ensure!(mask.is_none() || cuts.is_none(), "give a mask or cuts, not both");
        mask.map_or(Ok(()), |mask| sandbox.set_mask(mask))?;
        cuts.map_or(Ok(()), |cuts| sandbox.set_cuts(typed::cuts(cuts, sandbox.mask.len())?))?;
        ensure!(
            !parents_mark_cuts || marked_mask == sandbox.mask_text(),
            "the | in the parents mark other cuts than were asked for; give them once"
        );
        Ok(sandbox)
    }

    /// The parents as they would be typed.
    pub fn parents_text(&self) -> String {
        text::joined(self.parents_in_use().iter().map(|parent| show(parent)), " / ")
    }

    /// Moves on to the next operator that can take the parents.
    pub fn next_operator(&mut self, direction: Direction) {
        if let [only] = &self.parents[..] {
            self.parents.push(only.iter().rev().copied().collect());
        }
        let all = SandboxOperator::ALL;
        let mut index = all.iter().position(|&operator| operator == self.operator).unwrap_or(0);
        loop {
            index = direction.around(index, all.len());
            self.operator = all[index];
            if self.check_parents(self.parents_in_use()).is_ok() {
                break;
            }
        }
        // The implicit combination keeps the sorting crossover's mask, to show that it gives the same child.
        if (self.operator, direction) != (SandboxOperator::Implicit, Direction::Next) {
            self.redraw();
        }
    }

    pub fn set_parents(&mut self, typed: &[impl AsRef<str>]) -> Result<()> {
        let read = |(number, typed): (usize, &_)| {
            typed::parent(AsRef::<str>::as_ref(typed)).with_context(|| format!("parent {number}"))
        };
        let (parents, cuts): (Vec<_>, Vec<_>) = (1..).zip(typed).map(read).collect::<Result<_>>()?;
        self.check_parents(&parents)?;
        let mut cuts = cuts.into_iter().flatten();
        let first = cuts.next();
        ensure!(
            cuts.all(|other| Some(other) == first),
            "the parents have their | at different places; cut them alike"
        );
        let mut changed = Self { parents, ..self.clone() };
        changed.redraw();
        first.map_or(Ok(()), |cuts| changed.set_cuts(cuts))?;
        *self = changed;
        Ok(())
    }

    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = frames_of(&self.mating(), &Nouns::POPULATION);
        if self.operator.mutator().is_some()
            && let Some(cuts) = self.cuts()
        {
            let first = cuts.start() + 1;
            let last = cuts.end() + 1;
            frames[0].sentence = format!(
                "The {} mutation picks two positions: here {first} and {last}.",
                self.operator.name()
            );
            frames[0].touched[0] = vec![first - 1, last - 1];
            frames[0].matters = true;
        }
        if let Some((result, exchanged)) = frames.last_mut().zip(self.with_parents_exchanged()) {
            let second_child = exchanged.child();
            result.sentence =
                format!("{} The parents the other way round give {}.", result.sentence, show(&second_child));
            result.second_child = Some(second_child);
        }
        frames
    }

    pub fn child(&self) -> Vec<u8> {
        frames_of(&self.mating(), &Nouns::POPULATION).pop().map(|result| result.child).unwrap_or_default()
    }

    /// The sandbox that makes the second child, if there is one.
    pub fn with_parents_exchanged(&self) -> Option<Self> {
        if self.parents_in_use().len() != 2 || self.rule() == MaskRule::Ray {
            return None;
        }
        let mut exchanged = self.clone();
        exchanged.parents.swap(0, 1);
        Some(exchanged)
    }

    fn check_parents(&self, parents: &[Vec<u8>]) -> Result<()> {
        let name = self.operator.name();
        let counts = self.operator.parent_counts();
        let wanted = if *counts.end() == 1 {
            "1 parent".into()
        } else {
            text::joined(counts.clone(), " or ") + " parents"
        };
        ensure!(counts.contains(&parents.len()), "{name} takes {wanted}, not {}", parents.len());
        let sorted = |parent: &Vec<u8>| parent.iter().copied().collect::<std::collections::BTreeSet<u8>>();
        for (number, parent) in (1..).zip(parents) {
            let length = parent.len();
            ensure!(
                (2..=LONGEST).contains(&length),
                "parent {number} needs 2 to {LONGEST} values, not {length}"
            );
            if self.operator.needs_permutations() {
                ensure!(
                    sorted(parent).len() == length,
                    "parent {number} repeats a value, but {name} needs permutations; uniform, one-point and two-point take any values"
                );
                ensure!(
                    sorted(parent) == sorted(&parents[0]),
                    "parent {number} is not a permutation of the same values as parent 1 ({})",
                    show(&parents[0])
                );
            }
            ensure!(
                length == parents[0].len(),
                "parent {number} has {length} values, but parent 1 has {}",
                parents[0].len()
            );
        }
        Ok(())
    }

    fn mating(&self) -> Mating {
        let roles = [Role::FirstParent, Role::SecondParent, Role::ThirdParent];
        let parents: Vec<ParentRecord> = roles
            .into_iter()
            .zip(self.parents_in_use())
            .map(|(role, genes)| ParentRecord::new(role, genes))
            .collect();
        let crossover = self.operator.crossover();
        let variation = |parents, mask| {
            let between = self.between.into();
            Variation::of_parents(
                Operator::Crossover { crossover, units: UnitKind::Row, mask, between },
                parents,
            )
        };
        let variations = if let Some((mutator, cuts)) = self.operator.mutator().zip(self.cuts()) {
            let mut after = self.parents[0].clone();
            mutator.rearrange(&mut after[cuts], &mut self.random.clone());
            vec![
                Variation::of_parents(
                    Operator::Copy,
                    vec![ParentRecord::new(Role::OnlyParent, &self.parents[0])],
                ),
                Variation::of_change(Operator::Mutation(mutator), &self.parents[0], &after),
            ]
        } else if self.operator == SandboxOperator::Implicit {
            // Theorem 4 of the paper: the first mask reads each 3 as a 2, and the second tells 3 from the rest.
            let first_mask: Vec<u8> = self.mask.iter().map(|&entry| entry.min(1)).collect();
            let second_mask = self.mask.iter().map(|&entry| u8::from(entry < 2)).collect();
            let interim = sorting::cross(&[&self.parents[0], &self.parents[1]], &first_mask);
            let second_parents = vec![parents[2].clone(), ParentRecord::new(Role::FirstChild, &interim)];
            vec![variation(parents[..2].to_vec(), first_mask), variation(second_parents, second_mask)]
        } else {
            vec![variation(parents, self.mask.clone())]
        };
        Mating { layout: GeneLayout::List(self.mask.len()), variations }
    }

    fn rule(&self) -> MaskRule {
        self.operator.rule()
    }

    fn parents_in_use(&self) -> &[Vec<u8>] {
        &self.parents[..self.parents.len().min(*self.operator.parent_counts().end())]
    }

    fn unit(&self) -> Vec<Cell> {
        (0..self.parents[0].len()).map(Cell::at).collect()
    }
}

fn show(genes: &[u8]) -> String {
    text::joined(genes.iter().map(|&gene| token::show(GeneLayout::List(genes.len()), gene)), " ")
}

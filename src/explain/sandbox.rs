//! A mating of short permutations that a person sets up by hand.

use anyhow::{Context, Result, bail, ensure};

use super::mating::{Frame, cycles_of, tell};
use crate::choice::{Choice, choices};
use crate::operators::crossover::{self, Rule, plain};
use crate::operators::record::{Layout, Mating, Relative, Stage};
use crate::operators::{Crossover, Parent};
use crate::random::Random;
use crate::sudoku::{Cell, MAX_SIDE, UnitKind};
use crate::text;

/// Section 4.2 of Moraglio and Togelius.
const EXAMPLE_PARENTS: [[u8; 7]; 3] = [[1, 2, 3, 4, 5, 6, 7], [3, 5, 1, 4, 2, 7, 6], [3, 2, 1, 4, 5, 7, 6]];
const EXAMPLE_MASK: [u8; 7] = [0, 1, 1, 2, 0, 2, 1];

choices! {
    /// The crossovers that mean something on a single permutation.
    pub enum SandboxOperator {
        /// Sort two or three parents towards each other.
        Sorting = "sorting",
        /// Sort three parents as two crossovers of two.
        Implicit = "implicit",
        /// The sorting crossover of two parents.
        UniformSwap = "uniform-swap",
        /// Partially mapped crossover.
        Pmx = "pmx",
        /// Exchange the cycle through the first position.
        OneCycle = "one-cycle",
        /// Take each cycle from either parent.
        MultiCycle = "multi-cycle",
        /// Take each position from either parent.
        Uniform = "uniform",
        /// Exchange what lies between two cuts.
        TwoPoint = "two-point",
        /// Swap the second parent away from the first.
        ExtensionRay = "extension-ray",
    }
}

impl SandboxOperator {
    fn crossover(self) -> Crossover {
        Crossover::named(self.name()).unwrap_or(Crossover::Sorting)
    }

    fn parent_counts(self) -> std::ops::RangeInclusive<usize> {
        match self {
            Self::Sorting => 2..=3,
            Self::Implicit => 3..=3,
            _ => 2..=2,
        }
    }
}

#[derive(Clone)]
pub struct Sandbox {
    operator: SandboxOperator,
    /// A third parent stays here while an operator of two is chosen.
    parents: Vec<Vec<u8>>,
    mask: Vec<u8>,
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
            random: Random::new(seed),
        }
    }

    /// The paper's example, except for what is given.
    pub fn new(
        operator: SandboxOperator,
        parents: &[impl AsRef<str>],
        mask: Option<&str>,
        seed: u64,
    ) -> Result<Self> {
        let mut sandbox = Self { operator, ..Self::example(seed) };
        if !parents.is_empty() {
            sandbox.set_parents(parents)?;
        } else if *operator.parent_counts().end() < 3 {
            sandbox.redraw();
        }
        mask.map_or(Ok(()), |mask| sandbox.set_mask(mask))?;
        Ok(sandbox)
    }

    /// The parents as they would be typed.
    pub fn parents_text(&self) -> String {
        text::joined(self.in_play().iter().map(|parent| text::joined(parent, " ")), " / ")
    }

    pub fn mask_text(&self) -> String {
        text::joined(self.mask.iter().map(|entry| entry + u8::from(self.rule() != Rule::Ray)), " ")
    }

    /// Moves on to the next operator that has enough parents.
    pub fn next_operator(&mut self) {
        let after =
            SandboxOperator::ALL.iter().cycle().skip_while(|&&operator| operator != self.operator).skip(1);
        let mut usable = after.filter(|operator| *operator.parent_counts().start() <= self.parents.len());
        self.operator = usable.next().copied().unwrap_or(self.operator);
        if self.operator != SandboxOperator::Implicit {
            self.redraw();
        }
    }

    pub fn set_parents(&mut self, typed: &[impl AsRef<str>]) -> Result<()> {
        let counts = self.operator.parent_counts();
        let wanted = text::joined(counts.clone(), " or ");
        ensure!(
            counts.contains(&typed.len()),
            "{} takes {wanted} parents, not {}",
            self.operator.name(),
            typed.len()
        );
        let parents: Vec<Vec<u8>> =
            typed.iter().map(|parent| numbers(parent.as_ref())).collect::<Result<_>>()?;
        let sorted = |parent: &Vec<u8>| parent.iter().copied().collect::<std::collections::BTreeSet<u8>>();
        for (number, parent) in (1..).zip(&parents) {
            ensure!(
                (2..=MAX_SIDE).contains(&parent.len()),
                "parent {number} needs 2 to {MAX_SIDE} values, not {}",
                parent.len()
            );
            ensure!(!parent.contains(&0), "parent {number} holds 0; count the values from 1");
            ensure!(
                sorted(parent).len() == parent.len(),
                "parent {number} is not a permutation: it repeats a value"
            );
            ensure!(
                sorted(parent) == sorted(&parents[0]),
                "parent {number} is not a permutation of the same values as parent 1 ({})",
                text::joined(sorted(&parents[0]), " ")
            );
        }
        self.parents = parents;
        self.redraw();
        Ok(())
    }

    pub fn set_mask(&mut self, typed: &str) -> Result<()> {
        let (entries, length) = (numbers(typed)?, self.parents[0].len());
        ensure!(
            entries.len() == length,
            "the mask has {} entries, but the parents have {length}",
            entries.len()
        );
        let range = if self.rule() == Rule::Ray { 0..=length as u8 } else { 1..=self.in_play().len() as u8 };
        if let Some(stray) = entries.iter().find(|entry| !range.contains(entry)) {
            bail!(
                "the mask holds {stray}, but its entries must be from {} to {}",
                range.start(),
                range.end()
            );
        }
        let mask: Vec<u8> = entries.iter().map(|entry| entry - range.start()).collect();
        self.check(&mask).with_context(|| format!("the mask does not fit {}", self.operator.name()))?;
        self.mask = mask;
        Ok(())
    }

    /// Changes one entry, and as many others as the operator needs changed with it.
    pub fn flip(&mut self, position: usize) -> Result<()> {
        let (mut mask, length) = (self.mask.clone(), self.mask.len());
        let ones = || (0..length).filter(|&at| self.mask[at] == 1);
        match self.rule() {
            Rule::Cycles => {
                let cycles = cycles_of(&self.parents[0], &self.parents[1]);
                (0..length)
                    .filter(|&at| cycles.first(at) == cycles.first(position))
                    .for_each(|at| mask[at] ^= 1);
            }
            Rule::Pmx | Rule::Segment if mask[position] == 0 => {
                let (first, last) =
                    (ones().next().unwrap_or(position), ones().next_back().unwrap_or(position));
                mask[first.min(position)..=last.max(position)].fill(1);
            }
            Rule::Pmx | Rule::Segment if ones().next() == Some(position) => mask[position] = 0,
            Rule::Pmx | Rule::Segment => mask[position..].fill(0),
            Rule::Ray => loop {
                mask[position] = (mask[position] + 1) % (length as u8 + 1);
                if self.check(&mask).is_ok() {
                    break;
                }
            },
            _ => mask[position] = (mask[position] + 1) % self.in_play().len() as u8,
        }
        self.check(&mask)?;
        ensure!(mask != self.mask, "no swap from here leads farther from parent 1");
        self.mask = mask;
        Ok(())
    }

    pub fn redraw(&mut self) {
        let (strip, count) = (self.strip(), self.in_play().len());
        let (crossover, parents) =
            (self.operator.crossover(), Parent::couple(&self.parents[0], &self.parents[1], 0.5));
        self.mask = vec![0; strip.len()];
        match crossover.rule() {
            Rule::Cycles => {
                crossover::draw_cycles(crossover, &strip, &parents, &mut self.mask, &mut self.random);
            }
            Rule::Ray => crossover::draw_ray(&strip, &strip, &parents, &mut self.mask, &mut self.random),
            Rule::Pmx | Rule::Segment => {
                self.mask[crossover::draw_cuts(strip.len(), &mut self.random)].fill(1);
            }
            _ => self.mask.fill_with(|| self.random.below(count) as u8),
        }
    }

    pub fn frames(&self) -> Vec<Frame> {
        tell(&self.mating())
    }

    fn mating(&self) -> Mating {
        let relative = |role, genes: &[u8]| Relative { role, weight: None, genes: genes.to_vec() };
        let roles = ["first parent", "second parent", "third parent"];
        let parents: Vec<Relative> =
            roles.into_iter().zip(self.in_play()).map(|(role, genes)| relative(role, genes)).collect();
        let crossover = self.operator.crossover();
        let stage = |parents, mask| Stage::Cross { crossover, units: UnitKind::Row, parents, mask };
        let stages = if self.operator == SandboxOperator::Implicit {
            // Theorem 4 of the paper: the first mask reads each 3 as a 2, and the second tells 3 from the rest.
            let first_mask: Vec<u8> = self.mask.iter().map(|&entry| entry.min(1)).collect();
            let second_mask = self.mask.iter().map(|&entry| u8::from(entry < 2)).collect();
            let mut interim = vec![0; self.mask.len()];
            let couple = Parent::couple(&self.parents[0], &self.parents[1], 0.5);
            plain::cross_unit(Rule::Sorting, &self.strip(), &first_mask, &couple, &mut interim);
            let second_parents = vec![parents[2].clone(), relative("first child", &interim)];
            vec![stage(parents[..2].to_vec(), first_mask), stage(second_parents, second_mask)]
        } else {
            vec![stage(parents, self.mask.clone())]
        };
        Mating { layout: Layout::Strip(self.mask.len()), stages }
    }

    fn rule(&self) -> Rule {
        self.operator.crossover().rule()
    }

    fn in_play(&self) -> &[Vec<u8>] {
        &self.parents[..self.parents.len().min(*self.operator.parent_counts().end())]
    }

    fn strip(&self) -> Vec<Cell> {
        (0..self.parents[0].len()).map(Cell::at).collect()
    }

    fn check(&self, mask: &[u8]) -> Result<()> {
        let cycles = cycles_of(&self.parents[0], &self.parents[1]);
        match self.rule() {
            Rule::Pmx | Rule::Segment => {
                let runs = mask.chunk_by(u8::eq).filter(|run| run[0] == 1).count();
                ensure!(runs <= 1, "the 2s mark what lies between two cuts, so they must stand together");
            }
            Rule::Cycles if self.operator == SandboxOperator::OneCycle => {
                let only: Vec<u8> = (0..mask.len()).map(|at| u8::from(cycles.first(at) == 0)).collect();
                let typed = text::joined(only.iter().map(|entry| entry + 1), " ");
                ensure!(
                    mask == only,
                    "one-cycle always takes the cycle through position 1, which is {typed}; try multi-cycle"
                );
            }
            Rule::Cycles => {
                if let Some(at) = (0..mask.len()).find(|&at| mask[at] != mask[cycles.first(at)]) {
                    bail!(
                        "positions {} and {} are in one cycle, so they need the same entry",
                        cycles.first(at) + 1,
                        at + 1
                    );
                }
            }
            Rule::Ray => {
                let (mut child, couple) =
                    (vec![0; mask.len()], Parent::couple(&self.parents[0], &self.parents[1], 0.5));
                plain::cross_unit(Rule::Ray, &self.strip(), mask, &couple, &mut child);
                let expected = cycles.swap_distance() + mask.iter().filter(|&&entry| entry > 0).count();
                let reached = cycles_of(&self.parents[0], &child).swap_distance();
                ensure!(reached == expected, "each swap must lead away from parent 1, by joining two cycles");
            }
            _ => {}
        }
        Ok(())
    }
}

/// Reads `1 2 3`, `1,2,3` or `123`.
fn numbers(typed: &str) -> Result<Vec<u8>> {
    let mut words: Vec<String> =
        typed.split([' ', ',', '\t']).filter(|word| !word.is_empty()).map(String::from).collect();
    if let [digits] = &words[..] {
        words = digits.chars().map(String::from).collect();
    }
    let number = |word: &String| {
        let number = word.parse::<u8>().ok().filter(|&number| number < 100);
        number.with_context(|| {
            format!("'{}' is not a number up to 99; write the values as in \"1 2 3\"", text::excerpt(word))
        })
    };
    words.iter().map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn child(operator: SandboxOperator, parents: &[&str], mask: Option<&str>) -> Result<Vec<u8>> {
        Ok(Sandbox::new(operator, parents, mask, 1)?.frames().pop().unwrap().child)
    }

    #[test]
    fn the_example_passes_through_the_papers_states() {
        let frames = Sandbox::new(SandboxOperator::Sorting, &[""; 0], None, 1).unwrap().frames();
        assert_eq!(frames[1].rows, [[1, 2, 3, 4, 5, 6, 7], [1, 5, 3, 4, 2, 7, 6], [1, 2, 3, 4, 5, 7, 6]]);
        assert_eq!(frames[2].rows, [[1, 5, 3, 4, 2, 6, 7], [1, 5, 3, 4, 2, 7, 6], [1, 5, 3, 4, 2, 7, 6]]);
        assert_eq!(frames[7].rows, [[1, 5, 3, 4, 2, 7, 6]; 3]);
        assert_eq!(child(SandboxOperator::Implicit, &[], None).unwrap(), [1, 5, 3, 4, 2, 7, 6]);
    }

    #[test]
    fn pmx_follows_its_mapping_twice_over() {
        let child = child(SandboxOperator::Pmx, &["12345", "34251"], Some("1 2 2 1 1"));
        assert_eq!(child.unwrap(), [1, 4, 2, 3, 5]);
    }

    #[test]
    fn what_does_not_fit_is_refused_with_the_reason() {
        use SandboxOperator::{ExtensionRay, MultiCycle, Pmx, Sorting};
        for (operator, parents, mask, reason) in [
            (Sorting, &["1 2 3", "1 2 2"][..], None, "repeats a value"),
            (Sorting, &["1 2 3", "1 2 4"], None, "same values as parent 1"),
            (Sorting, &["1 2 3"], None, "2 or 3 parents"),
            (Sorting, &["1 2 3", "3 2 1"], Some("1 2"), "has 2 entries"),
            (Sorting, &["1 2 3", "3 2 1"], Some("1 2 3"), "from 1 to 2"),
            (Pmx, &["1 2 3", "3 2 1"], Some("2 1 2"), "stand together"),
            (MultiCycle, &["1 2 3", "3 2 1"], Some("2 1 1"), "positions 1 and 3"),
            (ExtensionRay, &["1 2 3", "3 2 1"], Some("3 0 0"), "away from parent 1"),
        ] {
            let error = format!("{:#}", child(operator, parents, mask).unwrap_err());
            assert!(error.contains(reason), "{error}");
        }
    }

    #[test]
    fn flipping_and_switching_always_leave_a_mask_that_fits() {
        let mut sandbox = Sandbox::new(SandboxOperator::Sorting, &[""; 0], None, 1).unwrap();
        for turn in 0..300 {
            match turn % 15 {
                0 => sandbox.next_operator(),
                _ => drop(sandbox.flip(turn * 3 % 7)),
            }
            sandbox.clone().set_mask(&sandbox.mask_text()).unwrap();
            assert!(!sandbox.frames().pop().unwrap().child.contains(&0));
        }
    }
}

//! The mutations of all five papers, and of the textbook.

use super::Problem;
use crate::sudoku::{Cell, MAX_SIDE, UnitKind};
use crate::support::choice::choices;
use crate::support::random::Random;

/// The chance that a repeated mutation strikes once more (Moraglio, Togelius and Lucas, section V.A).
const AGAIN: f64 = 0.8;

choices! {
    pub enum Mutation {
        /// No mutation.
        None = "none",
        /// Swap two free cells of one row.
        RowSwap = "row-swap",
        /// Row swap, and again while a 0.8 coin says so.
        RepeatedRowSwap = "repeated-row-swap",
        /// Give one free cell a random value.
        Point = "point",
        /// Point, and again while a 0.8 coin says so.
        RepeatedPoint = "repeated-point",
        /// Swap any two free cells of the grid.
        UniformSwap = "uniform-swap",
        /// Give one free cell one of its candidates.
        SmartSquare = "smart-square",
        /// Give a few free cells random values.
        Sample = "sample",
        /// Give each free cell a random value, by chance.
        Probability = "probability",
        /// Swap two free cells of a row, column or box.
        Swap = "swap",
        /// Shuffle the free cells of a row, column or box.
        SwapAll = "swap-all",
        /// Swap two free cells of one unit of the encoding.
        UnitSwap = "unit-swap",
        /// Move one free cell of a unit next to another.
        Insert = "insert",
        /// Reverse a stretch of a unit's free cells.
        Inversion = "inversion",
        /// Shuffle a stretch of a unit's free cells.
        Scramble = "scramble",
        /// Swap two cells of one unit, givens included.
        BlindSwap = "blind-swap",
    }
}

impl Mutation {
    /// Those of Moraglio, Togelius and Lucas.
    pub const GEOMETRIC: &[Self] = &[
        Self::None,
        Self::RowSwap,
        Self::RepeatedRowSwap,
        Self::Point,
        Self::RepeatedPoint,
        Self::UniformSwap,
        Self::SmartSquare,
    ];

    /// Whether a row that is a permutation always stays one.
    pub fn keeps_row_permutations(self) -> bool {
        matches!(self, Self::None | Self::RowSwap | Self::RepeatedRowSwap)
    }

    /// Whether the units of this encoding, if they are permutations, always stay so.
    pub fn keeps_permutations(self, units: UnitKind) -> bool {
        matches!(self, Self::None | Self::UnitSwap | Self::Insert | Self::Inversion | Self::Scramble)
            || units == UnitKind::Row && self.keeps_row_permutations()
    }

    /// What a mutation of two positions does to the stretch from one to the other.
    pub fn rearrange(self, stretch: &mut [u8], random: &mut Random) {
        match (self, stretch) {
            (Self::Insert, [_, rest @ ..]) if !rest.is_empty() => rest.rotate_right(1),
            (Self::Inversion, all) => all.reverse(),
            (Self::Scramble | Self::SwapAll, all) => random.shuffle(all),
            (_, [first, .., last]) => std::mem::swap(first, last),
            _ => {}
        }
    }
}

/// A mutator with its settings.
#[derive(Clone, Copy)]
pub struct MutationConfig {
    pub mutator: Mutation,
    /// The chance that an individual is mutated at all.
    pub rate: f64,
    /// The chance that a repeated mutator strikes once more. It must be below 1.
    pub again: f64,
    /// The units of the encoding.
    pub units: UnitKind,
    /// How many cells [`Mutation::Sample`] changes.
    pub sample: usize,
    /// The chance that [`Mutation::Probability`] changes a cell.
    pub cell_rate: f64,
}

impl MutationConfig {
    pub fn new(mutator: Mutation, rate: f64) -> Self {
        Self { mutator, rate, again: AGAIN, units: UnitKind::Row, sample: 1, cell_rate: 0.0 }
    }

    pub fn within(self, units: UnitKind) -> Self {
        Self { units, ..self }
    }

    /// Mutates, with the probability `rate`, and says whether it did.
    #[inline(always)]
    pub fn apply(&self, problem: &Problem, genes: &mut [u8], random: &mut Random) -> bool {
        let strikes = self.mutator != Mutation::None && random.chance(self.rate);
        if strikes && self.mutator == Mutation::RowSwap {
            // The commonest case by far is spared the call.
            swap_in_row(problem, genes, random);
        } else if strikes {
            let repeats = matches!(self.mutator, Mutation::RepeatedRowSwap | Mutation::RepeatedPoint);
            loop {
                self.strike(problem, genes, random);
                if !(repeats && random.chance(self.again)) {
                    break;
                }
            }
        }
        strikes
    }

    #[inline(never)]
    fn strike(&self, problem: &Problem, genes: &mut [u8], random: &mut Random) {
        let any_kind = |random: &mut Random| UnitKind::ALL[random.below(3)];
        match self.mutator {
            Mutation::None => {}
            Mutation::RowSwap | Mutation::RepeatedRowSwap => swap_in_row(problem, genes, random),
            Mutation::UnitSwap => swap_two(&problem.random_unit(self.units, random).free, genes, random),
            Mutation::Swap => swap_two(&problem.random_unit(any_kind(random), random).free, genes, random),
            Mutation::UniformSwap => swap_two(problem.free(), genes, random),
            Mutation::BlindSwap => {
                let cells = &problem.random_unit(self.units, random).cells;
                genes
                    .swap(cells[random.below(cells.len())].index(), cells[random.below(cells.len())].index());
            }
            Mutation::SwapAll => {
                self.rearrange(&problem.random_unit(any_kind(random), random).free, genes, random);
            }
            Mutation::Insert | Mutation::Inversion | Mutation::Scramble => {
                let free = &problem.random_unit(self.units, random).free;
                if let Some((one, other)) = random.pick_two(free) {
                    let [one, other] =
                        [one, other].map(|end| free.iter().take_while(|&&cell| cell != end).count());
                    self.rearrange(&free[one.min(other)..=one.max(other)], genes, random);
                }
            }
            Mutation::Point | Mutation::RepeatedPoint => {
                if let Some(cell) = random.pick(problem.free()) {
                    genes[cell] = problem.random_value(random);
                }
            }
            Mutation::SmartSquare => {
                if let Some(cell) = random.pick(problem.free()) {
                    genes[cell] =
                        random.pick_bit(problem.candidates(cell)).map_or(genes[cell], |value| value as u8);
                }
            }
            Mutation::Sample => {
                random.for_sample(problem.free(), self.sample, |cell, random| {
                    genes[cell] = problem.random_value(random);
                });
            }
            Mutation::Probability => {
                for &cell in problem.free() {
                    if random.chance(self.cell_rate) {
                        genes[cell] = problem.random_value(random);
                    }
                }
            }
        }
    }

    fn rearrange(&self, cells: &[Cell], genes: &mut [u8], random: &mut Random) {
        let mut values = [0; MAX_SIDE];
        values.iter_mut().zip(cells).for_each(|(value, &cell)| *value = genes[cell]);
        self.mutator.rearrange(&mut values[..cells.len()], random);
        values.iter().zip(cells).for_each(|(&value, &cell)| genes[cell] = value);
    }
}

#[inline]
fn swap_in_row(problem: &Problem, genes: &mut [u8], random: &mut Random) {
    swap_two(&problem.random_unit(UnitKind::Row, random).free, genes, random);
}

#[inline]
fn swap_two(cells: &[Cell], genes: &mut [u8], random: &mut Random) {
    if let Some((first, second)) = random.pick_two(cells) {
        genes.swap(first.index(), second.index());
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::operators::Initialisation;
    use crate::operators::distance::plain_hamming;
    use crate::sudoku::testing::{any_puzzle, are_permutations, plain_fitness, seeded};
    use crate::support::choice::Choice;

    proptest! {
        #![proptest_config(seeded(100))]
        #[test]
        fn mutations_keep_their_promises(puzzle in any_puzzle(), seed: u64) {
            let (problem, mut random) = (Problem::new(puzzle.givens().clone()), Random::new(seed));
            let mut parent = puzzle.givens().clone();
            problem.randomise(Initialisation::Permutations, UnitKind::Row, parent.bytes_mut(), &mut random);
            for &mutator in Mutation::ALL {
                let mut child = parent.clone();
                problem.make_permutations(UnitKind::Box, child.bytes_mut(), &mut random);
                MutationConfig::new(mutator, 1.0).within(UnitKind::Box).apply(&problem, child.bytes_mut(), &mut random);
                prop_assert!(!mutator.keeps_permutations(UnitKind::Box) || are_permutations(&child, UnitKind::Box));
                child.clone_from(&parent);
                let mutation = MutationConfig { sample: 3, cell_rate: 0.2, ..MutationConfig::new(mutator, 1.0) };
                mutation.apply(&problem, child.bytes_mut(), &mut random);
                prop_assert!(mutator == Mutation::BlindSwap || child.keeps(puzzle.givens()));
                prop_assert!(!mutator.keeps_permutations(UnitKind::Row) || are_permutations(&child, UnitKind::Row));
                let moved = plain_fitness(&child).abs_diff(plain_fitness(&parent));
                let changed = plain_hamming(child.bytes(), parent.bytes());
                match mutator {
                    Mutation::Point | Mutation::SmartSquare => prop_assert!(moved <= 3 && changed <= 1),
                    Mutation::RowSwap => prop_assert!(moved <= 4 && changed <= 2),
                    Mutation::Sample => prop_assert!(changed <= 3),
                    _ => {}
                }
            }
        }
    }
}

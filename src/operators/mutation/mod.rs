//! Mutations make a small random change to one individual.
//!
//! Each is written in the file with its name. Several names share one function, and differ only in the cells that
//! they give it: the free cells of a row, of any unit, or of the whole grid. A *segment* is a run of neighbouring
//! free cells in one unit.

mod insert;
mod inversion;
mod point;
mod probability;
mod sample;
mod scramble;
mod smart_square;
mod swap;
#[cfg(test)]
mod tests;

use super::Problem;
use super::unit_values::UnitValues;
use crate::sudoku::{Cell, UnitKind};
use crate::support::choice::choices;
use crate::support::random::Random;

/// The probability that a repeated mutation is applied once more (Moraglio, Togelius and Lucas, section V.A).
const REPEAT_PROBABILITY: f64 = 0.8;

choices! {
    pub enum Mutation {
        /// Leave the child as it is.
        None = "none",
        /// Swap two free cells of one row.
        RowSwap = "row-swap",
        /// Swap in a row, and repeat with probability 0.8.
        RepeatedRowSwap = "repeated-row-swap",
        /// Give one free cell a random value.
        Point = "point",
        /// Change one cell, and repeat with probability 0.8.
        RepeatedPoint = "repeated-point",
        /// Swap any two free cells of the grid.
        UniformSwap = "uniform-swap",
        /// Give one free cell one of its candidates.
        SmartSquare = "smart-square",
        /// Give a few free cells random values.
        Sample = "sample",
        /// Give each free cell a random value, with a small probability.
        Probability = "probability",
        /// Swap two free cells of a row, column or box.
        Swap = "swap",
        /// Shuffle the free cells of a row, column or box.
        SwapAll = "swap-all",
        /// Swap two free cells of one unit of the encoding.
        UnitSwap = "unit-swap",
        /// Move one free cell of a unit next to another.
        Insert = "insert",
        /// Reverse a segment of a unit's free cells.
        Inversion = "inversion",
        /// Shuffle a segment of a unit's free cells.
        Scramble = "scramble",
        /// Swap two cells of one unit, even if they are givens.
        BlindSwap = "blind-swap",
    }
}

impl Mutation {
    /// The mutations of Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".
    pub const OF_MORAGLIO: &[Self] = &[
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
        let stays_in_one_unit =
            matches!(self, Self::None | Self::UnitSwap | Self::Insert | Self::Inversion | Self::Scramble);
        stays_in_one_unit || (units == UnitKind::Row && self.keeps_row_permutations())
    }

    /// Applies a mutation of two positions to the segment that runs from the one to the other.
    pub fn rearrange(self, segment: &mut [u8], random: &mut Random) {
        match self {
            Self::Insert => insert::mutate(segment),
            Self::Inversion => inversion::mutate(segment),
            Self::Scramble | Self::SwapAll => scramble::mutate(segment, random),
            _ => swap::swap_ends(segment),
        }
    }
}

/// A mutation with its settings.
#[derive(Clone, Copy)]
pub struct MutationConfig {
    /// Which mutation is applied. The parameter that users set has this name too.
    pub mutator: Mutation,
    /// The probability that an individual is mutated at all.
    pub rate: f64,
    /// The probability that a repeated mutation is applied once more. It must be below 1.
    pub again: f64,
    /// The kind of unit that the encoding keeps a permutation.
    pub units: UnitKind,
    /// How many cells [`Mutation::Sample`] changes.
    pub sample: usize,
    /// The probability that [`Mutation::Probability`] changes a cell.
    pub cell_rate: f64,
}

impl MutationConfig {
    pub fn new(mutator: Mutation, rate: f64) -> Self {
        Self { mutator, rate, again: REPEAT_PROBABILITY, units: UnitKind::Row, sample: 1, cell_rate: 0.0 }
    }

    /// A swap of two free cells of one box, which always happens.
    pub fn swap_in_box() -> Self {
        Self::new(Mutation::UnitSwap, 1.0).within(UnitKind::Box)
    }

    /// The same mutation for another encoding.
    pub fn within(self, units: UnitKind) -> Self {
        Self { units, ..self }
    }

    /// Mutates the genes with the probability `rate`. Returns whether it did.
    #[inline(always)]
    pub fn apply(&self, problem: &Problem, genes: &mut [u8], random: &mut Random) -> bool {
        if self.mutator == Mutation::None || !random.chance(self.rate) {
            return false;
        }
        if self.mutator == Mutation::RowSwap {
            // This is by far the most used mutation, so it is spared the function call below.
            swap::mutate(&problem.random_unit(UnitKind::Row, random).free, genes, random);
            return true;
        }

        self.mutate_once(problem, genes, random);
        let is_repeated = matches!(self.mutator, Mutation::RepeatedRowSwap | Mutation::RepeatedPoint);
        while is_repeated && random.chance(self.again) {
            self.mutate_once(problem, genes, random);
        }
        true
    }

    #[inline(never)]
    fn mutate_once(&self, problem: &Problem, genes: &mut [u8], random: &mut Random) {
        match self.mutator {
            Mutation::None => {}
            Mutation::Point | Mutation::RepeatedPoint => point::mutate(problem, genes, random),
            Mutation::SmartSquare => smart_square::mutate(problem, genes, random),
            Mutation::Sample => sample::mutate(problem, self.sample, genes, random),
            Mutation::Probability => probability::mutate(problem, self.cell_rate, genes, random),
            Mutation::UniformSwap => swap::mutate(problem.free(), genes, random),
            Mutation::RowSwap | Mutation::RepeatedRowSwap => {
                let row = problem.random_unit(UnitKind::Row, random);
                swap::mutate(&row.free, genes, random);
            }
            Mutation::UnitSwap => {
                let unit = problem.random_unit(self.units, random);
                swap::mutate(&unit.free, genes, random);
            }
            Mutation::Swap => {
                let unit = problem.random_unit(Problem::random_unit_kind(random), random);
                swap::mutate(&unit.free, genes, random);
            }
            Mutation::BlindSwap => {
                let unit = problem.random_unit(self.units, random);
                swap::mutate_blindly(&unit.cells, genes, random);
            }
            Mutation::SwapAll => {
                let unit = problem.random_unit(Problem::random_unit_kind(random), random);
                self.rearrange_cells(&unit.free, genes, random);
            }
            Mutation::Insert | Mutation::Inversion | Mutation::Scramble => {
                let free = &problem.random_unit(self.units, random).free;
                if let Some((one, other)) = random.two_below(free.len()) {
                    let segment = &free[one.min(other)..=one.max(other)];
                    self.rearrange_cells(segment, genes, random);
                }
            }
        }
    }

    fn rearrange_cells(&self, cells: &[Cell], genes: &mut [u8], random: &mut Random) {
        let mut values = UnitValues::read(cells, genes);
        self.mutator.rearrange(&mut values, random);
        values.write(cells, genes);
    }
}

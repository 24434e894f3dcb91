//! A puzzle as the operators see it: which cells are free, and which values each unit is missing.

use std::sync::OnceLock;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use crate::sudoku::{BLANK, Board, Cell, Grid, MAX_SIDE, Shape, Singles, UnitKind, Values, bits};
use crate::support::choice::choices;
use crate::support::random::Random;
use crate::support::simd::vectorised;

choices! {
    /// What a random individual's free cells hold.
    pub enum Initialisation {
        /// Each row starts as a permutation.
        Permutations = "permutations",
        /// Each free cell starts as a random digit.
        Digits = "digits",
    }
}

/// A puzzle, with the lists of cells that the operators need again and again.
pub struct Problem {
    givens: Grid,
    /// The cells without a given, in reading order.
    free: Vec<Cell>,
    /// The rows, the columns and the boxes.
    units: [Vec<Unit>; 3],
    /// The givens after smart-square propagation.
    smart_square: OnceLock<Board>,
}

/// One row, column or box.
pub struct Unit {
    pub cells: Vec<Cell>,
    /// Its cells without a given.
    pub free: Vec<Cell>,
    /// The values that no given of the unit has, as a set.
    missing: Values,
}

impl Problem {
    pub fn new(givens: Grid) -> Self {
        let shape = givens.shape();
        let is_free = |cell: &Cell| givens[*cell] == BLANK;
        let unit = |kind, index| Unit {
            cells: shape.unit(kind, index).collect(),
            free: shape.unit(kind, index).filter(is_free).collect(),
            missing: shape.all_values() & !givens.values_in(kind, index),
        };
        let units = UnitKind::ALL.map(|kind| (0..shape.side()).map(|index| unit(kind, index)).collect());
        let free = shape.cells().filter(is_free).collect();
        Self { free, units, smart_square: OnceLock::new(), givens }
    }

    pub fn shape(&self) -> Shape {
        self.givens.shape()
    }

    pub fn givens(&self) -> &Grid {
        &self.givens
    }

    pub fn free(&self) -> &[Cell] {
        &self.free
    }

    pub fn units(&self, kind: UnitKind) -> &[Unit] {
        &self.units[kind as usize]
    }

    pub fn random_unit(&self, kind: UnitKind, random: &mut Random) -> &Unit {
        &self.units(kind)[random.below(self.shape().side())]
    }

    /// Draws rows, columns or boxes.
    pub fn random_unit_kind(random: &mut Random) -> UnitKind {
        UnitKind::ALL[random.below(UnitKind::ALL.len())]
    }

    /// The values that smart-square propagation leaves a cell. If it leaves none, all values are allowed.
    pub fn candidates(&self, cell: Cell) -> Values {
        let board = self.smart_square.get_or_init(|| Singles::Naked.apply(&self.givens));
        match (board.bytes()[cell], board.candidates(cell)) {
            (BLANK, 0) => self.shape().all_values(),
            (BLANK, candidates) => candidates,
            (forced, _) => 1 << forced,
        }
    }

    /// Fills the free cells at random: as a permutation in each unit of `kind`, or cell by cell.
    pub fn randomise(&self, start: Initialisation, kind: UnitKind, genes: &mut [u8], random: &mut Random) {
        genes.copy_from_slice(self.givens.bytes());
        match start {
            Initialisation::Permutations => self.make_permutations(kind, genes, random),
            Initialisation::Digits => {
                for &cell in &self.free {
                    genes[cell] = self.random_value(random);
                }
            }
        }
    }

    pub fn random_value(&self, random: &mut Random) -> u8 {
        1 + random.below(self.shape().side()) as u8
    }

    /// Makes each unit of `kind` a permutation. Its blanks and repeats get the missing values, in a random order.
    pub fn make_permutations(&self, kind: UnitKind, genes: &mut [u8], random: &mut Random) {
        for unit in self.units(kind) {
            let mut missing = unit.missing;
            let mut to_fill = [Cell::default(); MAX_SIDE];
            let mut count = 0;
            for &cell in &unit.free {
                let value = 1 << genes[cell];
                // The cell is always written and only sometimes counted, because an `if` is slow here.
                to_fill[count] = cell;
                count += usize::from(missing & value == 0);
                missing &= !value;
            }

            let to_fill = &mut to_fill[..count];
            random.shuffle(to_fill);
            for (&cell, value) in to_fill.iter().zip(bits(missing)) {
                genes[cell] = value as u8;
            }
        }
    }

    /// Whether the free cells of each unit of `kind` hold exactly the values that its givens are missing.
    pub fn are_permutations(&self, kind: UnitKind, genes: &[u8]) -> bool {
        if kind == UnitKind::Row && self.shape() == Shape::CLASSIC {
            rows_are_permutations_9x9(self.givens.bytes(), genes)
        } else {
            self.are_permutations_plainly(kind, genes)
        }
    }

    fn are_permutations_plainly(&self, kind: UnitKind, genes: &[u8]) -> bool {
        self.units(kind).iter().all(|unit| {
            let held = unit.free.iter().fold(0, |set, &cell| set | 1 << genes[cell]);
            held == unit.missing
        })
    }

    /// How many givens are not in their place.
    pub fn moved_givens(&self, genes: &[u8]) -> u32 {
        // Written as sums of bytes, this compiles to vector instructions. No part is long enough to overflow its sum.
        const PART: usize = 240;
        let mut count = 0;
        for (givens, genes) in self.givens.bytes().chunks(PART).zip(genes.chunks(PART)) {
            let is_moved = |(&given, &value): (&u8, &u8)| u8::from(given != BLANK) & u8::from(given != value);
            count += u32::from(givens.iter().zip(genes).map(is_moved).fold(0, u8::wrapping_add));
        }
        count
    }

    /// The decimal logarithm of the number of grids whose units of `kind` are permutations. That number is the
    /// product of n! over the units, where n is a unit's number of free cells.
    pub fn log10_grid_count(&self, kind: UnitKind) -> f64 {
        let factors = self.units(kind).iter().flat_map(|unit| 1..=unit.free.len());
        factors.map(|factor| (factor as f64).log10()).sum()
    }

    /// The mean Hamming distance between two individuals fresh from [`Self::randomise`].
    pub fn random_distance(&self, start: Initialisation, kind: UnitKind) -> f64 {
        match start {
            // Two random permutations agree in one position on average, whatever their length.
            Initialisation::Permutations => {
                self.units(kind).iter().map(|unit| unit.free.len().saturating_sub(1) as f64).sum()
            }
            Initialisation::Digits => self.free.len() as f64 * (1.0 - 1.0 / self.shape().side() as f64),
        }
    }
}

/// Checks all rows at once, with one lane of a vector for each row. Nine cells are a permutation if they hold each of
/// the values 1 to 9.
fn rows_are_permutations_9x9(givens: &[u8], genes: &[u8]) -> bool {
    // A lane has only eight bits, so the value 9 is looked for apart from the others.
    const BIT_OF_VALUE: [u8; 16] = [0, 1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0];
    const NINE_ROWS: u64 = 0b1_1111_1111;
    let givens = &givens.as_chunks::<16>().0[..9];
    let genes = &genes.as_chunks::<16>().0[..9];
    vectorised!(simd => {
        let bit_of_value = u8x16::load_array_ref(simd, &BIT_OF_VALUE);
        let mut held = u8x16::splat(simd, 0);
        let mut highest = u8x16::splat(simd, 0);
        for column in 0..9 {
            let given = u8x16::load_array_ref(simd, &givens[column]);
            let values = given.simd_eq(BLANK).select(u8x16::load_array_ref(simd, &genes[column]), given);
            held |= bit_of_value.swizzle_dyn_within_blocks(values);
            highest = highest.max(values);
        }
        let is_permutation = held.simd_eq(u8::MAX) & highest.simd_eq(9);
        is_permutation.to_bitmask() == NINE_ROWS
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::Puzzle;
    use crate::sudoku::testing::{any_puzzle, are_permutations, seeded};
    use crate::support::simd::testing::on_every_level;

    #[test]
    fn the_row_space_of_classic_is_the_product_of_its_factorials() {
        let problem = Problem::new(Puzzle::classic().givens().clone());
        let expected = 720_f64.powi(6) * 120_f64.powi(3);
        assert!((problem.log10_grid_count(UnitKind::Row) - expected.log10()).abs() < 1e-9);
    }

    #[test]
    fn the_kernel_finds_the_same_permutations_as_the_plain_function() {
        let problem = Problem::new(Puzzle::classic().givens().clone());
        let mut random = Random::new(1);
        let mut grid = problem.givens().clone();
        for cell in Shape::CLASSIC.cells() {
            problem.randomise(Initialisation::Permutations, UnitKind::Row, grid.bytes_mut(), &mut random);
            for value in BLANK..=9 {
                grid[cell] = value;
                let plain = problem.are_permutations_plainly(UnitKind::Row, grid.bytes());
                for fast in on_every_level(|| problem.are_permutations(UnitKind::Row, grid.bytes())) {
                    assert_eq!(fast, plain, "{grid}");
                }
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]
        #[test]
        fn any_grid_can_be_made_permutations_that_keep_the_givens(puzzle in any_puzzle(), seed: u64) {
            let problem = Problem::new(puzzle.givens().clone());
            let mut random = Random::new(seed);
            let mut grid = puzzle.givens().clone();
            problem.randomise(Initialisation::Digits, UnitKind::Row, grid.bytes_mut(), &mut random);
            for kind in UnitKind::ALL {
                problem.make_permutations(kind, grid.bytes_mut(), &mut random);
                prop_assert!(grid.keeps(puzzle.givens()) && are_permutations(&grid, kind));
            }
        }
    }
}

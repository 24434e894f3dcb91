//! First-improvement hill climbing over swaps inside a unit, from Segura, Segredo and Miranda, "The Importance of the
//! Individual Encoding in Memetic Algorithms with Diversity Control Applied to Large Sudoku Puzzles", section III.B.
//!
//! The *objective* is to be minimised. It adds 100 for each free cell that repeats a given, and 1 for each other
//! repeat. A *pass* tries swaps in a random order, and keeps those that lower the objective.
//!
//! `plain.rs` has the paper's version: read that first. The version here is faster in two ways. It keeps counts of
//! the values, so the effect of a swap takes a few look-ups. And it skips the swaps that cannot help: those in which
//! neither cell is in conflict, and those that would repeat a given where none was repeated before.

mod counts;
pub mod plain;

use std::sync::Arc;

use self::counts::{FreeCell, ValueCounts};
use super::Problem;
use crate::sudoku::{UnitKind, Values, bits};
use crate::support::random::Random;

/// The length of an array with room for every value, or for every cell of a unit. An index is taken modulo this
/// power of two, which is cheaper than a bounds check.
const CAPACITY: usize = Values::BITS as usize;

/// The free cells of one unit of the encoding.
struct FreeUnit {
    cells: Vec<FreeCell>,
    /// For each value, the set of these cells in which it repeats no given.
    cells_allowing: [Values; CAPACITY],
}

/// A swap of two free cells of one unit. It fills four bytes, so the processor can move it as one number.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Swap {
    unit: u16,
    first: u8,
    second: u8,
}

/// The tables that hill climbing needs for one puzzle and encoding.
#[derive(Clone)]
pub struct Climber {
    units: Arc<[FreeUnit]>,
    /// The counts of a grid that has only the givens.
    given_counts: Arc<[u8]>,
    counts: Box<ValueCounts>,
    /// This has room for every swap. A pass uses the start of it.
    swaps: Vec<Swap>,
}

/// What to do with a swap that leaves the objective as it is. The paper refuses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    Refused,
    Taken,
}

/// Where a climb ended.
pub struct LocalOptimum {
    pub objective: u32,
    /// The number of swaps whose effect was worked out on the way.
    pub checks: u64,
}

impl Climber {
    pub fn new(problem: &Problem, encoding: UnitKind) -> Self {
        let mut counts = Box::new(ValueCounts::ZERO);
        let mut units = Vec::new();
        let mut swap_count = 0;
        for unit in problem.units(encoding) {
            let mut cells = Vec::new();
            let mut cells_allowing = [0; CAPACITY];
            for (index, &cell) in unit.free.iter().enumerate() {
                let free_cell = counts.register(problem, encoding, cell);
                for value in bits(free_cell.allowed) {
                    cells_allowing[value] |= 1 << index;
                }
                cells.push(free_cell);
            }
            swap_count += cells.len().pow(2) / 2;
            units.push(FreeUnit { cells, cells_allowing });
        }
        Self {
            units: units.into(),
            given_counts: counts.save(problem.shape()),
            counts,
            swaps: vec![Swap::default(); swap_count + 1],
        }
    }

    /// Counts the values of a grid, and returns its objective.
    pub fn objective(&mut self, genes: &[u8]) -> u32 {
        self.counts.restore(&self.given_counts);
        let mut objective = 0;
        for unit in self.units.iter() {
            for free in &unit.cells {
                objective += self.counts.add(free, genes[free.cell]);
            }
        }
        objective as u32
    }

    /// Swaps until no swap helps. Each unit of the encoding must be a permutation.
    pub fn climb(&mut self, genes: &mut [u8], ties: Ties, random: &mut Random) -> LocalOptimum {
        self.climb_in_passes(genes, ties, random, |_, _| {})
    }

    /// The same climb. After each pass, `after_pass` gets the grid and the number of swaps checked so far.
    pub fn climb_in_passes(
        &mut self,
        genes: &mut [u8],
        ties: Ties,
        random: &mut Random,
        mut after_pass: impl FnMut(&[u8], u64),
    ) -> LocalOptimum {
        let mut objective = self.objective(genes) as i32;
        let mut checks = 0;
        let mut ties_in_this_pass = ties;
        loop {
            let swap_count = self.list_promising_swaps(genes);
            let swaps = &mut self.swaps[..swap_count];
            random.shuffle(swaps);
            checks += swap_count as u64;

            let objective_before = objective;
            let largest_accepted_change = if ties_in_this_pass == Ties::Taken { 0 } else { -1 };
            let counts = &mut *self.counts;
            for swap in &*swaps {
                let cells = &self.units[usize::from(swap.unit)].cells;
                let first = &cells[usize::from(swap.first)];
                let second = &cells[usize::from(swap.second)];
                let change = counts.change_by_swap(first, second, genes);
                if change <= largest_accepted_change {
                    objective += change;
                    counts.swap(first, second, genes);
                }
            }
            after_pass(genes, checks);

            if objective < objective_before {
                ties_in_this_pass = ties;
            } else if ties_in_this_pass == Ties::Taken {
                // A tie may have made an improvement possible, so only a pass without ties can end the climb.
                ties_in_this_pass = Ties::Refused;
            } else {
                return LocalOptimum { objective: objective as u32, checks };
            }
        }
    }

    /// Writes the swaps that might help to the start of `swaps`, and returns how many there are.
    fn list_promising_swaps(&mut self, genes: &[u8]) -> usize {
        let counts = &*self.counts;
        let swaps = &mut self.swaps[..];
        let mut listed = 0;
        for (unit_index, unit) in self.units.iter().enumerate() {
            let swap_of = |first: usize, second: usize| Swap {
                unit: unit_index as u16,
                first: first as u8,
                second: second as u8,
            };

            // The sets in this loop have one bit for each free cell of the unit.
            let mut in_conflict: Values = 0;
            let mut repeating_a_given: Values = 0;
            let mut values = [0; CAPACITY];
            for (index, free) in unit.cells.iter().enumerate() {
                let value = genes[free.cell];
                let repeats = counts.repeats(free, value);
                values[index % CAPACITY] = value;
                in_conflict |= u64::from(repeats.any_value) << index;
                repeating_a_given |= u64::from(repeats.a_given) << index;
            }

            let mut partners: Values = (1 << unit.cells.len()) - 1;
            for first in bits(repeating_a_given) {
                partners &= !(1 << first);
                for second in bits(partners) {
                    swaps[listed] = swap_of(first, second);
                    listed += 1;
                }
            }
            for first in bits(in_conflict & !repeating_a_given) {
                partners &= !(1 << first);
                let allowed_in_first = unit.cells[first].allowed;
                for second in bits(partners & unit.cells_allowing[usize::from(values[first]) % CAPACITY]) {
                    // The swap is always written and only sometimes counted, because an `if` is slow here.
                    swaps[listed] = swap_of(first, second);
                    listed += ((allowed_in_first >> values[second]) & 1) as usize;
                }
            }
        }
        listed
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::operators::Initialisation;
    use crate::sudoku::testing::{any_puzzle, are_permutations, seeded};

    proptest! {
        #![proptest_config(seeded(40))]
        #[test]
        fn a_climb_ends_where_the_plain_one_finds_nothing_better(puzzle in any_puzzle(), kind in 0..3_usize, seed: u64) {
            let problem = Problem::new(puzzle.givens().clone());
            let mut random = Random::new(seed);
            let mut grid = puzzle.givens().clone();
            let kind = UnitKind::ALL[kind];
            for ties in [Ties::Refused, Ties::Taken] {
                problem.randomise(Initialisation::Permutations, kind, grid.bytes_mut(), &mut random);
                let optimum = Climber::new(&problem, kind).climb(grid.bytes_mut(), ties, &mut random);
                prop_assert!(grid.keeps(puzzle.givens()) && are_permutations(&grid, kind));
                prop_assert_eq!(optimum.objective, plain::objective(&problem, grid.bytes()));
                prop_assert_eq!(optimum.objective, plain::climb(&problem, kind, grid.bytes_mut(), &mut random));
            }
        }
    }
}

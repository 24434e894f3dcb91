//! Counts how often each value stands in each unit, so that the effect of a swap is quick to work out.
//!
//! The encoding keeps one kind of unit free of repeats. A cell's other two units are its *crossing* units, and
//! only those are counted.

use std::sync::Arc;

use crate::operators::Problem;
use crate::sudoku::{Cell, Shape, UnitKind, Values, bits};

/// A count starts at this number if the value is a given of the unit.
const GIVEN: u8 = 128;
/// What a cell that repeats a given adds to the objective.
const GIVEN_PENALTY: i32 = 100;
/// There is a count for each value in each of 2 × 49 units. An index is taken modulo this power of two, which is
/// cheaper than a bounds check.
const CAPACITY: usize = 8192;

/// What the cell that raises a count to this number adds to the objective.
static COST_AT: [i32; 256] = {
    let mut costs = [0; 256];
    let mut count = 2;
    while count < 256 {
        costs[count] = if count > GIVEN as usize { GIVEN_PENALTY } else { 1 };
        count += 1;
    }
    costs
};

/// A cell without a given.
#[derive(Clone, Copy)]
pub struct FreeCell {
    pub cell: Cell,
    /// Where the counts of its two crossing units start.
    crossing: [u16; 2],
    /// The values that repeat no given here.
    pub allowed: Values,
}

/// What the value of a cell repeats in its crossing units.
pub struct Repeats {
    pub any_value: bool,
    pub a_given: bool,
}

/// The count of each value in each crossing unit.
#[derive(Clone)]
pub struct ValueCounts([u8; CAPACITY]);

impl ValueCounts {
    pub const ZERO: Self = Self([0; CAPACITY]);

    /// Marks the givens of a cell's crossing units, and returns what the other methods need to know of the cell.
    pub fn register(&mut self, problem: &Problem, encoding: UnitKind, cell: Cell) -> FreeCell {
        let shape = problem.shape();
        let mut free = FreeCell { cell, crossing: [0; 2], allowed: shape.all_values() };
        let crossing_kinds = UnitKind::ALL.into_iter().filter(|&kind| kind != encoding);
        for (which, kind) in crossing_kinds.enumerate() {
            let (unit, _) = shape.locate(kind, cell);
            let givens = problem.givens().values_in(kind, unit);
            free.crossing[which] = ((which * shape.side() + unit) * (shape.side() + 1)) as u16;
            free.allowed &= !givens;
            for value in bits(givens) {
                *self.count_mut(free.crossing[which], value as u8) = GIVEN;
            }
        }
        free
    }

    /// A copy of the counts that a board of this shape uses.
    pub fn save(&self, shape: Shape) -> Arc<[u8]> {
        self.0[..2 * shape.side() * (shape.side() + 1)].into()
    }

    #[inline]
    pub fn restore(&mut self, saved: &[u8]) {
        self.0[..saved.len()].copy_from_slice(saved);
    }

    /// Counts the value of one more cell, and returns what that adds to the objective.
    #[inline]
    pub fn add(&mut self, free: &FreeCell, value: u8) -> i32 {
        let mut cost = 0;
        for unit in free.crossing {
            *self.count_mut(unit, value) += 1;
            cost += COST_AT[usize::from(self.count(unit, value))];
        }
        cost
    }

    #[inline]
    pub fn repeats(&self, free: &FreeCell, value: u8) -> Repeats {
        let either = self.count(free.crossing[0], value) | self.count(free.crossing[1], value);
        Repeats { any_value: either > 1, a_given: either >= GIVEN }
    }

    /// How much a swap of two cells would add to the objective.
    #[inline]
    pub fn change_by_swap(&self, first: &FreeCell, second: &FreeCell, genes: &[u8]) -> i32 {
        let first_value = genes[first.cell];
        let second_value = genes[second.cell];
        let mut change = 0;
        for (first_unit, second_unit) in first.crossing.into_iter().zip(second.crossing) {
            let in_first = self.change_by_replacing(first_unit, first_value, second_value);
            let in_second = self.change_by_replacing(second_unit, second_value, first_value);
            // A unit that holds both cells keeps its values.
            change += i32::from(first_unit != second_unit) * (in_first + in_second);
        }
        change
    }

    /// Swaps two cells, in the genes and in the counts.
    #[inline]
    pub fn swap(&mut self, first: &FreeCell, second: &FreeCell, genes: &mut [u8]) {
        genes.swap(first.cell.index(), second.cell.index());
        for (free, other) in [(first, second), (second, first)] {
            for unit in free.crossing {
                *self.count_mut(unit, genes[free.cell]) += 1;
                *self.count_mut(unit, genes[other.cell]) -= 1;
            }
        }
    }

    #[inline]
    fn change_by_replacing(&self, unit: u16, old: u8, new: u8) -> i32 {
        COST_AT[usize::from(self.count(unit, new).wrapping_add(1))]
            - COST_AT[usize::from(self.count(unit, old))]
    }

    #[inline]
    fn count(&self, unit: u16, value: u8) -> u8 {
        self.0[(usize::from(unit) + usize::from(value)) % CAPACITY]
    }

    #[inline]
    fn count_mut(&mut self, unit: u16, value: u8) -> &mut u8 {
        &mut self.0[(usize::from(unit) + usize::from(value)) % CAPACITY]
    }
}

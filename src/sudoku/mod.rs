//! The rules of Sudoku.
//!
//! A *grid* is a square of *cells*, each of which holds a value or is *blank*. A *unit* is a row, a column
//! or a box, and in a solution each unit holds each value once. The *shape* of a box fixes the size of the
//! grid. A *puzzle* is a grid of *givens*, the values that a solution must keep. The *fitness* of a grid is
//! the sum of the numbers of different values in its units, so higher is better.

mod conflicts;
pub mod exact;
mod fitness;
pub mod generate;
mod grid;
mod propagation;
mod puzzle;
mod set;
mod shape;
#[cfg(test)]
pub mod testing;

pub use conflicts::{Clash, Conflicts};
#[cfg(any(test, feature = "bench"))]
pub use fitness::plain_fitness;
pub use fitness::{Fitness, fitness};
pub use grid::{BLANK, Grid};
pub use propagation::{Board, Propagator, Singles};
pub use puzzle::Puzzle;
pub use set::Set;
pub use shape::{Cell, MAX_NARROW_SIDE, MAX_SIDE, Shape, UnitKind, Values};

/// The members of a set of values or positions, in rising order.
#[inline(always)]
pub fn bits(set: impl Into<Values>) -> impl Iterator<Item = usize> {
    let mut set: Values = set.into();
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = set.trailing_zeros() as usize;
        // This clears the lowest bit that is set.
        set &= set - 1;
        Some(lowest)
    })
}

//! Sudoku itself: shapes, grids, fitness, reading and writing, propagation and an exact solver.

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
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

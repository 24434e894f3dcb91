//! Sudoku itself: shapes, grids, fitness, reading and writing, propagation and an exact solver.

mod conflicts;
pub mod exact;
mod fitness;
pub mod generate;
mod grid;
pub mod library;
mod propagation;
mod puzzle;
pub mod read;
mod shape;
#[cfg(test)]
pub mod testing;

pub use conflicts::{Clash, Conflicts};
#[cfg(any(test, feature = "bench"))]
pub use fitness::plain_fitness;
pub use fitness::{Fitness, fitness};
pub use grid::{BLANK, Grid, symbol};
pub use propagation::{Board, Propagator, Singles};
pub use puzzle::Puzzle;
pub use shape::{Cell, MAX_SIDE, Shape, UnitKind};

/// The members of a set of values or positions, in rising order.
pub fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

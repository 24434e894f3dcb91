//! Swap mutation, as in Eiben and Smith, "Introduction to Evolutionary Computing".
//!
//! On the free cells of one row it is the "row swap" of Moraglio, Togelius and Lucas, "Product Geometric Crossover
//! for the Sudoku Puzzle". On all free cells of the grid it is their "uniform swap".

use crate::sudoku::Cell;
use crate::support::random::Random;

/// Draws two different cells, and exchanges their values.
#[inline(always)]
pub fn mutate(cells: &[Cell], genes: &mut [u8], random: &mut Random) {
    if let Some((first, second)) = random.pick_two(cells) {
        genes.swap(first.index(), second.index());
    }
}

/// Draws two cells, which may be givens or the same cell twice, and exchanges their values. This is the swap of
/// Boryczka and Juszczuk, "Solving the Sudoku with the Differential Evolution".
pub fn mutate_blindly(cells: &[Cell], genes: &mut [u8], random: &mut Random) {
    let first = cells[random.below(cells.len())];
    let second = cells[random.below(cells.len())];
    genes.swap(first.index(), second.index());
}

/// Exchanges the first and the last value of a segment: `2 3 4 5` becomes `5 3 4 2`.
pub fn swap_ends(segment: &mut [u8]) {
    if let [first, .., last] = segment {
        std::mem::swap(first, last);
    }
}

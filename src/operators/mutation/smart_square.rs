//! Smart-square mutation, from Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle",
//! section IV.

use crate::operators::Problem;
use crate::support::random::Random;

/// Gives one free cell one of its candidates, which are the values that the givens do not rule out.
pub fn mutate(problem: &Problem, genes: &mut [u8], random: &mut Random) {
    let Some(cell) = random.pick(problem.free()) else { return };
    if let Some(value) = random.pick_bit(problem.candidates(cell)) {
        genes[cell] = value as u8;
    }
}

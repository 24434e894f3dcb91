//! Point mutation, as in Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".

use crate::operators::Problem;
use crate::support::random::Random;

/// Gives one free cell a random value.
pub fn mutate(problem: &Problem, genes: &mut [u8], random: &mut Random) {
    if let Some(cell) = random.pick(problem.free()) {
        genes[cell] = problem.random_value(random);
    }
}

//! The "sample" mutation of the NOVA IMS report on Sudoku.

use crate::operators::Problem;
use crate::support::random::Random;

/// Draws `count` different free cells, and gives each a random value.
pub fn mutate(problem: &Problem, count: usize, genes: &mut [u8], random: &mut Random) {
    random.for_sample(problem.free(), count, |cell, random| {
        genes[cell] = problem.random_value(random);
    });
}

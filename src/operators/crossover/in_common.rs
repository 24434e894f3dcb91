//! The "in common" crossover of the NOVA IMS report on Sudoku. Its variant by probability is uniform crossover.

use crate::operators::Problem;
use crate::support::random::Random;

/// Draws as many free cells as a row is long. The child copies them from the second parent, and the rest from
/// the first.
pub fn draw_mask(problem: &Problem, mask: &mut [u8], random: &mut Random) {
    let count = problem.shape().side();
    random.for_sample(problem.free(), count, |cell, _| mask[cell] = 1);
}

//! The mutation "by probability" of the NOVA IMS report on Sudoku. Textbooks call it random resetting.

use crate::operators::Problem;
use crate::support::random::Random;

/// Gives each free cell a random value, with the probability `cell_rate`.
pub fn mutate(problem: &Problem, cell_rate: f64, genes: &mut [u8], random: &mut Random) {
    for &cell in problem.free() {
        if random.chance(cell_rate) {
            genes[cell] = problem.random_value(random);
        }
    }
}

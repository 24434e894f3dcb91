//! The "swap elements" crossover of the NOVA IMS report on Sudoku.

use crate::operators::Problem;
use crate::sudoku::UnitKind;
use crate::support::random::Random;

/// Draws one row, column or box, and returns which kind it is. The child copies it from the second parent, and
/// the rest from the first.
pub fn draw_mask(problem: &Problem, mask: &mut [u8], random: &mut Random) -> UnitKind {
    let kind = Problem::random_unit_kind(random);
    for &cell in &problem.random_unit(kind, random).cells {
        mask[cell] = 1;
    }
    kind
}

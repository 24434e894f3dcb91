//! Two-point crossover, as in Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".

use super::draw_cuts;
use crate::operators::problem::Unit;
use crate::support::random::Random;

/// Reads the units one after another as one long list, and cuts it twice. The child copies the cells between the
/// cuts from the second parent, and the rest from the first.
pub fn draw_mask(units: &[Unit], mask: &mut [u8], random: &mut Random) {
    let cell_count = units.len() * units.len();
    let between_cuts = draw_cuts(cell_count, random);
    let cells = units.iter().flat_map(|unit| &unit.cells);
    for &cell in cells.take(between_cuts.end() + 1).skip(*between_cuts.start()) {
        mask[cell] = 1;
    }
}

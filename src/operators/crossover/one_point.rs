//! One-point crossover, as in Eiben and Smith, "Introduction to Evolutionary Computing".

use crate::operators::problem::Unit;
use crate::support::random::Random;

/// Reads the units one after another as one long list, and cuts it once. The child copies the cells before the
/// cut from the first parent, and the rest from the second.
pub fn draw_mask(units: &[Unit], mask: &mut [u8], random: &mut Random) {
    let cell_count = units.len() * units.len();
    // Each parent gives at least one cell.
    let cut = 1 + random.below(cell_count - 1);
    let cells = units.iter().flat_map(|unit| &unit.cells);
    for &cell in cells.skip(cut) {
        mask[cell] = 1;
    }
}

//! Uniform crossover, as in Eiben and Smith, "Introduction to Evolutionary Computing".
//!
//! Each entry of its mask is drawn on its own, by the parents' weights. The crossovers that copy cycles, segments
//! or whole units draw other masks, and apply them with the same function.

use crate::operators::unit_values::UnitValues;

/// Copies each value from the parent that the mask names.
pub fn cross(first: &[u8], second: &[u8], mask: &[u8]) -> UnitValues {
    let mut child = UnitValues::zeros(mask.len());
    for position in 0..mask.len() {
        child[position] = if mask[position] == 0 { first[position] } else { second[position] };
    }
    child
}

//! Order crossover (OX), as in Eiben and Smith, "Introduction to Evolutionary Computing".
//!
//! It moves values along the unit, so it is given only the unit's free cells.

use super::draw_cuts;
use crate::operators::unit_values::UnitValues;
use crate::support::random::Random;

/// The mask entry of a position between the cuts.
const KEEP: u8 = 0;
/// The mask entry of a position outside the cuts.
const FILL: u8 = 1;

/// Draws two cuts.
pub fn draw_mask(length: usize, random: &mut Random) -> UnitValues {
    let between_cuts = draw_cuts(length, random);
    let mut mask = UnitValues::zeros(length);
    for (position, entry) in mask.iter_mut().enumerate() {
        *entry = if between_cuts.contains(&position) { KEEP } else { FILL };
    }
    mask
}

/// The child keeps the first parent's values between the cuts. It takes the other values in the order in which
/// the second parent has them. Reading and writing both start after the second cut, and wrap around at the end.
pub fn cross(first: &[u8], second: &[u8], mask: &[u8]) -> UnitValues {
    let length = first.len();
    let mut child = UnitValues::zeros(length);

    let mut after_cuts = 0;
    for position in 0..length {
        if mask[position] == KEEP {
            child[position] = first[position];
            after_cuts = position + 1;
        }
    }

    let mut next_to_fill = after_cuts;
    for offset in 0..length {
        let value = second[(after_cuts + offset) % length];
        if !child.contains(&value) {
            child[next_to_fill % length] = value;
            next_to_fill += 1;
        }
    }
    child
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rest_follows_the_order_of_the_second_parent() {
        let first = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        let second = [9, 3, 7, 8, 2, 6, 5, 1, 4];
        let mask = [1, 1, 1, 0, 0, 0, 0, 1, 1];
        assert_eq!(*super::cross(&first, &second, &mask), [3, 8, 2, 4, 5, 6, 7, 1, 9]);
    }
}

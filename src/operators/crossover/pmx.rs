//! Partially mapped crossover (PMX), from Goldberg, "Genetic Algorithms in Search, Optimization, and Machine
//! Learning".

use super::draw_cuts;
use crate::operators::unit_values::{UnitValues, swap_into};
use crate::support::random::Random;

/// Draws two cuts. The entries between them are 1.
#[inline]
pub fn draw_mask(length: usize, random: &mut Random) -> UnitValues {
    let mut mask = UnitValues::zeros(length);
    mask[draw_cuts(length, random)].fill(1);
    mask
}

/// The child starts as a copy of the first parent. Between the cuts it takes the values of the second parent.
///
/// Each of those values is brought in by a swap, so the child stays a permutation. The value that it displaces
/// goes to where it came from: that is the "mapping" of the name.
pub fn cross(first: &[u8], second: &[u8], mask: &[u8]) -> UnitValues {
    let mut child = UnitValues::copy_of(first);
    for position in 0..child.len() {
        let is_between_cuts = mask[position] == 1;
        if is_between_cuts {
            swap_into(&mut child, position, second[position]);
        }
    }
    child
}

#[cfg(test)]
mod tests {
    #[test]
    fn displaced_values_follow_the_mapping() {
        let first = [9, 3, 7, 8, 2, 6, 5, 1, 4];
        let second = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        let mask = [0, 0, 0, 1, 1, 1, 1, 0, 0];
        assert_eq!(*super::cross(&first, &second, &mask), [9, 3, 2, 4, 5, 6, 7, 1, 8]);
    }
}

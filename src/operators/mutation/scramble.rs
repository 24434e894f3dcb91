//! Scramble mutation, as in Eiben and Smith, "Introduction to Evolutionary Computing".
//!
//! On all free cells of a unit it is the "swap all" of the NOVA IMS report on Sudoku.

use crate::support::random::Random;

/// Puts the values of a segment in a random order.
pub fn mutate(segment: &mut [u8], random: &mut Random) {
    random.shuffle(segment);
}

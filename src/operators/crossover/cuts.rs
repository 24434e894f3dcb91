//! The two cut points that several crossovers draw.

use std::ops::RangeInclusive;

use crate::support::random::Random;

/// Draws two cuts in a list of this length, and returns the positions between them. There is at least one.
#[inline]
pub fn draw_cuts(length: usize, random: &mut Random) -> RangeInclusive<usize> {
    let first = random.below(length);
    let second = random.below(length);
    first.min(second)..=first.max(second)
}

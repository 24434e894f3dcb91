//! Inversion mutation, as in Eiben and Smith, "Introduction to Evolutionary Computing".

/// Reverses a segment: `2 3 4 5` becomes `5 4 3 2`.
pub fn mutate(segment: &mut [u8]) {
    segment.reverse();
}

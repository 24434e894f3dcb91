//! Insert mutation, as in Eiben and Smith, "Introduction to Evolutionary Computing".

/// Moves the last value of a segment next to the first. The values between them move along to make room:
/// `2 3 4 5` becomes `2 5 3 4`.
pub fn mutate(segment: &mut [u8]) {
    if segment.len() > 2 {
        segment[1..].rotate_right(1);
    }
}

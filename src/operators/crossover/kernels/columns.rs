//! The vectors that hold one column of a grid.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

/// One position of every row: 16 lanes up to 16x16, and 32 lanes up to 25x25.
pub trait Column<S: Simd>: SimdInt<S, Element = u8> {}
impl<S: Simd> Column<S> for u8x16<S> {}
impl<S: Simd> Column<S> for u8x32<S> {}

/// Loads the `side` columns of a grid into an array with room for `CAPACITY`.
#[inline(always)]
pub fn load_columns<S: Simd, V: Column<S>, const CAPACITY: usize>(
    simd: S,
    side: usize,
    grid: &[u8],
) -> [V; CAPACITY] {
    let mut columns = [V::splat(simd, 0); CAPACITY];
    for (column, bytes) in columns.iter_mut().zip(grid[..side * V::LEN].chunks_exact(V::LEN)) {
        *column = V::from_slice(simd, bytes);
    }
    columns
}

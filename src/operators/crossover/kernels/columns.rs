//! The vectors that hold one column of a grid.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

/// One position of every row: 16 lanes up to 16x16, and 32 lanes up to 25x25.
pub trait Column<S: Simd>: SimdInt<S, Element = u8> {}
impl<S: Simd> Column<S> for u8x16<S> {}
impl<S: Simd> Column<S> for u8x32<S> {}

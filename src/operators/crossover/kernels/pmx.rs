//! PMX on all rows at once.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::columns::{Column, load_columns};
use crate::sudoku::{MAX_NARROW_SIDE, Shape};
use crate::support::simd::vectorised;

/// Makes the child of two parents whose rows are permutations. The board must be 25x25 or smaller.
#[inline(never)]
pub fn pmx_rows(shape: Shape, mask: &[u8], parents: [&[u8]; 2], child: &mut [u8]) {
    match shape.side() {
        // A constant side lets the compiler unroll the loops.
        9 => vectorised!(simd => pmx::<_, u8x16<_>, 9>(simd, 9, mask, parents, child)),
        side @ ..=16 => vectorised!(simd => pmx::<_, u8x16<_>, 16>(simd, side, mask, parents, child)),
        side => vectorised!(simd => pmx::<_, u8x32<_>, MAX_NARROW_SIDE>(simd, side, mask, parents, child)),
    }
}

#[inline(always)]
fn pmx<S: Simd, V: Column<S>, const CAPACITY: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; 2],
    child: &mut [u8],
) {
    let mask = load_columns::<S, V, CAPACITY>(simd, side, mask);
    let mut columns = load_columns::<S, V, CAPACITY>(simd, side, parents[0]);
    let second = load_columns::<S, V, CAPACITY>(simd, side, parents[1]);
    for position in 0..side {
        // Outside the cuts a value is swapped with itself.
        let displaced = columns[position];
        let value = mask[position].simd_eq(0).select(displaced, second[position]);
        for other in &mut columns[..side] {
            *other = other.simd_eq(value).select(displaced, *other);
        }
        columns[position] = value;
    }
    for (column, bytes) in columns.iter().zip(child.chunks_exact_mut(V::LEN)) {
        column.store_slice(bytes);
    }
}

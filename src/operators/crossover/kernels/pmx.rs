//! PMX on all rows at once.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::columns::Column;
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

/// The columns of the child wait in a queue. Each round takes the column at the front, and puts it back at the end.
/// So no index depends on the position, and the compiler can keep all columns in registers.
#[inline(always)]
fn pmx<S: Simd, V: Column<S>, const CAPACITY: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; 2],
    child: &mut [u8],
) {
    // Cutting the slices to length once spares the loops their bounds checks.
    let bytes = side * V::LEN;
    let mask = &mask[..bytes];
    let first = &parents[0][..bytes];
    let second = &parents[1][..bytes];
    let child = &mut child[..bytes];
    let column = |position: usize| position * V::LEN..(position + 1) * V::LEN;

    let mut queue = [V::splat(simd, 0); CAPACITY];
    let queue = &mut queue[..side];
    for (position, values) in queue.iter_mut().enumerate() {
        *values = V::from_slice(simd, &first[column(position)]);
    }
    for position in 0..side {
        let displaced = queue[0];
        let is_outside_cuts = V::from_slice(simd, &mask[column(position)]).simd_eq(0);
        // Outside the cuts a value is swapped with itself.
        let value = is_outside_cuts.select(displaced, V::from_slice(simd, &second[column(position)]));
        for place in 1..side {
            queue[place - 1] = queue[place].simd_eq(value).select(displaced, queue[place]);
        }
        queue[side - 1] = value;
    }
    for (position, values) in queue.iter().enumerate() {
        values.store_slice(&mut child[column(position)]);
    }
}

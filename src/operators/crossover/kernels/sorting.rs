//! The sorting crossover on all rows at once.
//!
//! A swap that brings a value into place leaves the displaced value wherever the new one was. So instead of
//! searching for that place, each later position replays the earlier swaps on itself: "if I hold the value that
//! was swapped in, I now hold the one that it displaced". That needs no branches and no look-ups.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::columns::Column;
use crate::sudoku::{MAX_NARROW_SIDE, Shape};
use crate::support::simd::vectorised;

/// Makes the child of two or three parents whose rows are permutations. The board must be 25x25 or smaller.
pub fn sort_rows<const PARENTS: usize>(
    shape: Shape,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    let side = shape.side();
    if side <= 16 {
        vectorised!(simd => sort::<_, u8x16<_>, 16, PARENTS>(simd, side, mask, parents, child));
    } else {
        vectorised!(simd => sort::<_, u8x32<_>, MAX_NARROW_SIDE, PARENTS>(simd, side, mask, parents, child));
    }
}

#[inline(always)]
fn sort<S: Simd, V: Column<S>, const CAPACITY: usize, const PARENTS: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    // Cutting the slices to length once spares the loop its bounds checks.
    let bytes = side * V::LEN;
    let mask = &mask[..bytes];
    let parents = parents.map(|parent| &parent[..bytes]);
    let child = &mut child[..bytes];

    let zero = V::splat(simd, 0);
    // For each finished position: the child's value, and the value that it displaced in each parent.
    let mut values = [zero; CAPACITY];
    let mut displaced = [[zero; PARENTS]; CAPACITY];

    for position in 0..side.min(CAPACITY) {
        let column = position * V::LEN..(position + 1) * V::LEN;
        let mut held = [zero; PARENTS];
        for (own, parent) in held.iter_mut().zip(parents) {
            *own = V::from_slice(simd, &parent[column.clone()]);
        }
        for earlier in 0..position {
            for (own, instead) in held.iter_mut().zip(displaced[earlier]) {
                *own = own.simd_eq(values[earlier]).select(instead, *own);
            }
        }

        let named_parent = V::from_slice(simd, &mask[column.clone()]);
        let mut value = held[0];
        for (parent, &own) in (1..).zip(&held[1..]) {
            value = named_parent.simd_eq(parent).select(own, value);
        }
        values[position] = value;
        displaced[position] = held;
        value.store_slice(&mut child[column]);
    }
}

//! Crossovers on all rows at once. A vector holds one position of every row, one byte lane each.
#![expect(clippy::inline_always, reason = "a kernel must be inlined into each instruction set's copy")]

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::Parent;
use crate::random::Random;
use crate::simd::vectorised;
use crate::sudoku::{MAX_SIDE, Shape};

/// Calls a kernel with the vector that fits the shape. A constant side lets the compiler unroll it.
macro_rules! by_side {
    ($shape:expr, $kernel:ident($($argument:expr),*)) => {
        match $shape.side() {
            9 => vectorised!(simd => $kernel::<_, u8x16<_>, 9, _>(simd, 9, $($argument),*)),
            side @ ..=16 => vectorised!(simd => $kernel::<_, u8x16<_>, 16, _>(simd, side, $($argument),*)),
            side => vectorised!(simd => $kernel::<_, u8x32<_>, MAX_SIDE, _>(simd, side, $($argument),*)),
        }
    };
}

/// The sorting crossover of two or three parents.
pub fn sort_rows<const PARENTS: usize>(
    shape: Shape,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    by_side!(shape, sort(mask, parents, child));
}

/// PMX, as the swaps that bring the second parent's segment into the first.
pub fn map_rows(shape: Shape, mask: &[u8], parents: [&[u8]; 2], child: &mut [u8]) {
    by_side!(shape, map(mask, parents, child));
}

/// Takes each byte from the parent that the mask names.
pub fn blend(mask: &[u8], [first, second]: [&[u8]; 2], child: &mut [u8]) {
    for (((value, &entry), &first), &second) in child.iter_mut().zip(mask).zip(first).zip(second) {
        *value = if entry == 0 { first } else { second };
    }
}

#[inline(always)]
fn sort<S: Simd, V: SimdInt<S, Element = u8>, const ROOM: usize, const PARENTS: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    let mask = load::<S, V, ROOM>(simd, side, mask);
    let mut copies = [mask; PARENTS];
    for (copy, parent) in copies.iter_mut().zip(parents) {
        *copy = load(simd, side, parent);
    }
    for (position, out) in child[..side * V::LEN].chunks_exact_mut(V::LEN).enumerate() {
        let mut value = copies[0][position];
        for (parent, copy) in copies.iter().enumerate().skip(1) {
            value = mask[position].simd_eq(parent as u8).select(copy[position], value);
        }
        value.store_slice(out);
        // Where a parent holds the value later on, it gets what the value displaced: that is the swap.
        for copy in &mut copies {
            let displaced = copy[position];
            for later in &mut copy[position + 1..side] {
                *later = later.simd_eq(value).select(displaced, *later);
            }
        }
    }
}

#[inline(always)]
fn map<S: Simd, V: SimdInt<S, Element = u8>, const ROOM: usize, const PARENTS: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    let mask = load::<S, V, ROOM>(simd, side, mask);
    let mut copy = load::<S, V, ROOM>(simd, side, parents[0]);
    let donor = load::<S, V, ROOM>(simd, side, parents[1]);
    for position in 0..side {
        let displaced = copy[position];
        let value = mask[position].simd_eq(0).select(displaced, donor[position]);
        for other in &mut copy[..side] {
            *other = other.simd_eq(value).select(displaced, *other);
        }
        copy[position] = value;
    }
    for (vector, out) in copy.iter().zip(child.chunks_exact_mut(V::LEN)) {
        vector.store_slice(out);
    }
}

#[inline(always)]
fn load<S: Simd, V: SimdInt<S, Element = u8>, const ROOM: usize>(
    simd: S,
    side: usize,
    bytes: &[u8],
) -> [V; ROOM] {
    let mut vectors = [V::splat(simd, 0); ROOM];
    for (vector, lanes) in vectors.iter_mut().zip(bytes[..side * V::LEN].chunks_exact(V::LEN)) {
        *vector = V::from_slice(simd, lanes);
    }
    vectors
}

/// Names a parent for each cell, independently and by weight, to one part in 32,768.
pub fn draw_by_weight(shape: Shape, parents: &[Parent], mask: &mut [u8], random: &mut Random) {
    let bound = |share: f64| (share * 32768.0 + 0.5) as u16;
    let bounds = [bound(parents[0].weight), bound(parents[0].weight + parents[1].weight)];
    match shape.side() {
        9 => vectorised!(_ => draw::<16, { 2 * (81 + 16) }>(9, bounds, mask, random)),
        side @ ..=16 => vectorised!(_ => draw::<16, { 2 * (256 + 16) }>(side, bounds, mask, random)),
        side => vectorised!(_ => draw::<32, { 2 * (625 + 32) }>(side, bounds, mask, random)),
    }
}

/// Draws two bytes for each cell. Padding lanes borrow the next column's, and decide nothing.
#[inline(always)]
fn draw<const LANES: usize, const ROOM: usize>(
    side: usize,
    bounds: [u16; 2],
    mask: &mut [u8],
    random: &mut Random,
) {
    let mut noise = [0_u8; ROOM];
    for word in &mut noise.as_chunks_mut::<8>().0[..(side * side).div_ceil(4)] {
        *word = random.bits().to_le_bytes();
    }
    let draws = noise.as_chunks::<2>().0;
    for (position, column) in mask.as_chunks_mut::<LANES>().0[..side].iter_mut().enumerate() {
        for (entry, &draw) in column.iter_mut().zip(&draws[position * side..][..LANES]) {
            let draw = u16::from_le_bytes(draw) >> 1;
            *entry = u8::from(draw >= bounds[0]) + u8::from(draw >= bounds[1]);
        }
    }
}

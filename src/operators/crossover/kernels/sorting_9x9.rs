//! The sorting crossover for 9x9 boards, with all parents in one vector.
//!
//! It replays swaps as `sorting.rs` does, but a column of nine cells would leave most of a vector unused. So a
//! *packed* vector holds one column of every parent. It has two halves of 16 lanes: the lower half has the rows
//! 0 to 4, and the upper half the rows 5 to 8. Within a half, the parents' values of one row lie side by side.
//! The lanes that are left over hold 0.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use crate::support::simd::vectorised;

const SIDE: usize = 9;
const HALF: usize = 16;
const ROWS_PER_HALF: usize = 5;
const LANES_PER_ROW: usize = 3;
/// This lane holds 0, both in a column of a grid and in each half of a packed vector.
const ZERO_LANE: usize = 15;

type Columns = [[u8; HALF]; SIDE];

/// Makes the child of two or three parents whose rows are permutations.
#[inline(always)]
pub fn sort_9x9<const PARENTS: usize>(mask: &[u8], parents: [&[u8]; PARENTS], child: &mut [u8]) {
    let mask = columns(mask);
    let mut parent_columns = [mask; PARENTS];
    for (slot, parent) in parent_columns.iter_mut().zip(parents) {
        *slot = columns(parent);
    }
    let child = child.as_chunks_mut().0.first_chunk_mut().expect("a 9x9 grid has nine columns");
    vectorised!(simd => sort(simd, mask, parent_columns, child));
}

#[inline(always)]
fn columns(grid: &[u8]) -> &Columns {
    grid.as_chunks().0.first_chunk().expect("a 9x9 grid has nine columns")
}

#[inline(always)]
#[allow(unused_assignments, reason = "the last round of the macro saves values that no later round reads")]
#[allow(clippy::reversed_empty_ranges, reason = "the first position has no earlier ones")]
fn sort<S: Simd, const PARENTS: usize>(
    simd: S,
    mask: &Columns,
    parents: [&Columns; PARENTS],
    child: &mut Columns,
) {
    let zero = u8x32::splat(simd, 0);
    let mut values = [zero; SIDE];
    let mut displaced = [zero; SIDE];
    // The exclusive or of the values 1 to 9 is 1. Each value that is used is taken out again, so the value for the
    // last position is what remains.
    let mut unused = u8x16::from_fn(simd, |lane| u8::from(lane < SIDE));

    // The compiler does not unroll a loop this long, so a macro repeats the body for each position.
    macro_rules! sort_positions {
        ($($position:literal)+) => {$(
            let mut held = pack(simd, parents, $position);
            for earlier in 0..$position {
                held = held.simd_eq(values[earlier]).select(displaced[earlier], held);
            }
            displaced[$position] = held;
            values[$position] = held.swizzle_dyn_within_blocks(named_lanes(simd, &mask[$position]));

            let column = unpack(simd, values[$position]);
            column.store_array(&mut child[$position]);
            unused ^= column;
        )+};
    }
    sort_positions!(0 1 2 3 4 5 6 7);
    unused.store_array(&mut child[SIDE - 1]);
}

/// The row that a lane of a packed vector belongs to, unless the lane is left over.
#[inline(always)]
fn row_of(lane: usize) -> Option<usize> {
    let row = lane / HALF * ROWS_PER_HALF + lane % HALF / LANES_PER_ROW;
    if lane % HALF == ZERO_LANE || row >= SIDE { None } else { Some(row) }
}

/// Puts one column of every parent into a packed vector.
#[inline(always)]
fn pack<S: Simd, const PARENTS: usize>(simd: S, parents: [&Columns; PARENTS], position: usize) -> u8x32<S> {
    let mut packed = u8x32::splat(simd, 0);
    for (parent, columns) in parents.into_iter().enumerate() {
        let sources = u8x32::from_fn(simd, |lane| match row_of(lane) {
            Some(row) if lane % HALF % LANES_PER_ROW == parent => row as u8,
            _ => ZERO_LANE as u8,
        });
        packed |= in_both_halves(simd, &columns[position]).swizzle_dyn_within_blocks(sources);
    }
    packed
}

/// For each lane of a packed vector, the lane of the same row that belongs to the parent that the mask names.
#[inline(always)]
fn named_lanes<S: Simd>(simd: S, mask: &[u8; HALF]) -> u8x32<S> {
    let rows = u8x32::from_fn(simd, |lane| row_of(lane).unwrap_or(0) as u8);
    let first_lanes =
        u8x32::from_fn(simd, |lane| (lane % HALF / LANES_PER_ROW).min(4) as u8 * LANES_PER_ROW as u8);
    in_both_halves(simd, mask).swizzle_dyn_within_blocks(rows) + first_lanes
}

/// Turns a packed vector, in which all parents agree, back into a column.
#[inline(always)]
fn unpack<S: Simd>(simd: S, packed: u8x32<S>) -> u8x16<S> {
    // The upper half has room for a tenth row, whose lanes hold 0. The padding of the column is read from there.
    let sources = u8x32::from_fn(simd, |lane| {
        let row = lane.min(SIDE);
        (row / ROWS_PER_HALF * HALF + row % ROWS_PER_HALF * LANES_PER_ROW) as u8
    });
    packed.swizzle_dyn(sources).split().0
}

#[inline(always)]
fn in_both_halves<S: Simd>(simd: S, column: &[u8; HALF]) -> u8x32<S> {
    u8x32::block_splat(u8x16::load_array_ref(simd, column))
}

//! Crossovers on all rows at once. A vector holds one position of every row, one byte lane each.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::Parent;
use crate::random::Random;
use crate::simd::vectorised;
use crate::sudoku::{MAX_SIDE, Shape};

/// Calls a kernel with the vector that fits the shape. A constant side lets the compiler unroll it.
macro_rules! by_side {
    ($shape:expr, $kernel:ident $(::<$more:ident>)? ($($argument:expr),*)) => {
        match $shape.side() {
            9 => vectorised!(simd => $kernel::<_, u8x16<_>, 9 $(, $more)?>(simd, 9, $($argument),*)),
            side @ ..=16 => vectorised!(simd => $kernel::<_, u8x16<_>, 16 $(, $more)?>(simd, side, $($argument),*)),
            side => vectorised!(simd => $kernel::<_, u8x32<_>, MAX_SIDE $(, $more)?>(simd, side, $($argument),*)),
        }
    };
}

/// A loop whose first nine rounds are written out, so that a 9x9 needs no loop at all.
macro_rules! for_each_position {
    ($position:ident < $side:ident => $body:block) => {
        for_each_position!(@ $position, $side, $body, 0 1 2 3 4 5 6 7 8)
    };
    (@ $position:ident, $side:ident, $body:block, $($round:literal)+) => {{
        $(if $round < $side {
            let $position: usize = $round;
            $body
        })+
        for $position in 9..$side $body
    }};
}

/// One position of every row.
trait Column<S: Simd>: SimdInt<S, Element = u8> + SimdCombine<S, Combined: SimdInt<S, Element = u8>> {}
impl<S: Simd> Column<S> for u8x16<S> {}
impl<S: Simd> Column<S> for u8x32<S> {}

/// The sorting crossover of two or three parents.
#[inline(never)]
pub fn sort_rows<const PARENTS: usize>(
    shape: Shape,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    by_side!(shape, sort::<PARENTS>(mask, parents, child));
}

/// PMX, as the swaps that bring the second parent's segment into the first.
#[inline(never)]
pub fn map_rows(shape: Shape, mask: &[u8], parents: [&[u8]; 2], child: &mut [u8]) {
    by_side!(shape, map(mask, parents, child));
}

/// Takes each byte from the parent that the mask names.
pub fn blend(mask: &[u8], [first, second]: [&[u8]; 2], child: &mut [u8]) {
    for (((value, &entry), &first), &second) in child.iter_mut().zip(mask).zip(first).zip(second) {
        *value = if entry == 0 { first } else { second };
    }
}

/// Swapping a value into place leaves what it displaced wherever the value was. So instead of searching
/// for the value, each later position replays the earlier swaps on itself: no branches and no look-ups.
/// The first two parents travel side by side in one vector of twice the width.
#[inline(always)]
fn sort<S: Simd, V: Column<S>, const ROOM: usize, const PARENTS: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; PARENTS],
    child: &mut [u8],
) {
    let bytes = side * V::LEN;
    let (mask, parents, child) =
        (&mask[..bytes], parents.map(|parent| &parent[..bytes]), &mut child[..bytes]);
    let zero = V::splat(simd, 0);
    let zeros = zero.combine(zero);
    // For each position done: the child's value, and the bits that turn it into what each parent held.
    let (mut values, mut pair_changes, mut third_changes) = ([zeros; ROOM], [zeros; ROOM], [zero; ROOM]);
    for_each_position!(position < side => {
        let lanes = position * V::LEN..(position + 1) * V::LEN;
        let mut pair = V::from_slice(simd, &parents[0][lanes.clone()]).combine(V::from_slice(simd, &parents[1][lanes.clone()]));
        let mut third = V::from_slice(simd, &parents[PARENTS - 1][lanes.clone()]);
        for earlier in 0..position {
            pair ^= pair.simd_eq(values[earlier]).select(pair_changes[earlier], zeros);
            third ^= third.simd_eq(values[earlier].split().0).select(third_changes[earlier], zero);
        }
        // At the last position every parent holds the one value that is left.
        let (named, (mut value, second)) = (V::from_slice(simd, &mask[lanes.clone()]), pair.split());
        if position + 1 < side {
            value = named.simd_eq(1).select(second, value);
            value = if PARENTS > 2 { named.simd_eq(2).select(third, value) } else { value };
        }
        values[position] = value.combine(value);
        (pair_changes[position], third_changes[position]) = (pair ^ values[position], third ^ value);
        value.store_slice(&mut child[lanes]);
    });
}

#[inline(always)]
fn map<S: Simd, V: Column<S>, const ROOM: usize>(
    simd: S,
    side: usize,
    mask: &[u8],
    parents: [&[u8]; 2],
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
fn load<S: Simd, V: Column<S>, const ROOM: usize>(simd: S, side: usize, bytes: &[u8]) -> [V; ROOM] {
    let mut vectors = [V::splat(simd, 0); ROOM];
    for (vector, lanes) in vectors.iter_mut().zip(bytes[..side * V::LEN].chunks_exact(V::LEN)) {
        *vector = V::from_slice(simd, lanes);
    }
    vectors
}

/// Names a parent for each cell, independently and by weight.
///
/// A cell draws seven bits. The weights are rounded to that grain at random, so they hold on average.
#[inline(never)]
pub fn draw_by_weight(shape: Shape, parents: &[Parent], mask: &mut [u8], random: &mut Random) {
    if let [first, second] = parents
        && first.weight.to_bits() == second.weight.to_bits()
    {
        return by_side!(shape, toss_coins(mask, random));
    }
    let rounding = (random.bits() >> 48) as i32;
    let last_below =
        |share: f64| ((((share * f64::from(128 << 16)) as i32 + rounding) >> 16) - 1).min(127) as i8;
    // Counted down from 1, so that no rounding can name a third parent that is not there.
    let third = parents.get(2).map_or(0.0, |third| third.weight);
    let bounds = [last_below(parents[0].weight), last_below(1.0 - third)];
    match shape.side() {
        9 => vectorised!(simd => draw::<_, 16, { 81 + 32 }>(simd, 9, bounds, mask, random)),
        side @ ..=16 => vectorised!(simd => draw::<_, 16, { 256 + 32 }>(simd, side, bounds, mask, random)),
        side => vectorised!(simd => draw::<_, 32, { 625 + 32 }>(simd, side, bounds, mask, random)),
    }
}

/// Draws a byte for each cell. Padding lanes borrow the next column's, and decide nothing.
#[inline(always)]
fn draw<S: Simd, const LANES: usize, const ROOM: usize>(
    simd: S,
    side: usize,
    bounds: [i8; 2],
    mask: &mut [u8],
    random: &mut Random,
) {
    let mut noise = [0_u8; ROOM];
    // A local copy stays in registers.
    let mut generator = random.clone();
    for word in &mut noise.as_chunks_mut::<8>().0[..(side * side).div_ceil(8)] {
        *word = generator.bits().to_le_bytes();
    }
    *random = generator;
    // Naming the parents before spreading them into columns spends no work on the padding.
    for draws in &mut noise.as_chunks_mut::<32>().0[..(side * side).div_ceil(32)] {
        let drawn = (u8x32::load_array_ref(simd, draws) & 127).cast_signed();
        let beyond = drawn.simd_gt(bounds[0]).to_vector() + drawn.simd_gt(bounds[1]).to_vector();
        beyond.unsigned_abs().store_array(draws);
    }
    for (position, column) in mask.as_chunks_mut::<LANES>().0[..side].iter_mut().enumerate() {
        column.copy_from_slice(&noise[position * side..][..LANES]);
    }
}

/// Two parents of equal weight need only a bit for each cell.
#[inline(always)]
fn toss_coins<S: Simd, V: Column<S>, const ROOM: usize>(
    simd: S,
    side: usize,
    mask: &mut [u8],
    random: &mut Random,
) {
    let mut coins = 0;
    for (position, column) in mask[..side * V::LEN].chunks_exact_mut(V::LEN).enumerate() {
        coins = if position % (64 / ROOM) == 0 { random.bits() } else { coins >> side };
        V::Mask::from_bitmask(simd, coins).select(V::splat(simd, 1), V::splat(simd, 0)).store_slice(column);
    }
}

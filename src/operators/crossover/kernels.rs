//! Crossovers on all rows at once. A vector holds one position of every row, one byte lane each.
//!
//! Wide boards sort and map by the plain rules instead.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use crate::sudoku::{MAX_NARROW_SIDE, Shape};
use crate::support::simd::vectorised;

/// Calls a kernel with the vector that fits the shape. A constant side lets the compiler unroll it.
macro_rules! by_side {
    ($shape:expr, $kernel:ident $(::<$more:ident>)? ($($argument:expr),*)) => {
        match $shape.side() {
            9 => vectorised!(simd => $kernel::<_, u8x16<_>, 9 $(, $more)?>(simd, 9, $($argument),*)),
            side @ ..=16 => vectorised!(simd => $kernel::<_, u8x16<_>, 16 $(, $more)?>(simd, side, $($argument),*)),
            side => vectorised!(simd => $kernel::<_, u8x32<_>, MAX_NARROW_SIDE $(, $more)?>(simd, side, $($argument),*)),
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
trait Column<S: Simd>: SimdInt<S, Element = u8> {}
impl<S: Simd> Column<S> for u8x16<S> {}
impl<S: Simd> Column<S> for u8x32<S> {}

/// The sorting crossover of two or three parents.
#[inline(always)]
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
    let [mask, first, second] = [mask, first, second].map(|bytes| bytes.as_chunks::<16>().0);
    vectorised!(simd => {
        let load = |bytes| u8x16::load_array_ref(simd, bytes);
        for (((out, mask), first), second) in child.as_chunks_mut().0.iter_mut().zip(mask).zip(first).zip(second) {
            load(mask).simd_eq(0).select(load(first), load(second)).store_array(out);
        }
    });
}

/// Swapping a value into place leaves what it displaced wherever the value was. So instead of searching
/// for the value, each later position replays the earlier swaps on itself: no branches and no look-ups.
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
    // For each position done: the child's value, and what each parent held there.
    let (mut values, mut displaced) = ([zero; ROOM], [[zero; PARENTS]; ROOM]);
    for_each_position!(position < side => {
        let lanes = position * V::LEN..(position + 1) * V::LEN;
        let mut held = [zero; PARENTS];
        for (own, parent) in held.iter_mut().zip(parents) {
            *own = V::from_slice(simd, &parent[lanes.clone()]);
        }
        for earlier in 0..position {
            for (own, instead) in held.iter_mut().zip(displaced[earlier]) {
                *own = own.simd_eq(values[earlier]).select(instead, *own);
            }
        }
        // At the last position every parent holds the one value that is left.
        let (named, mut value) = (V::from_slice(simd, &mask[lanes.clone()]), held[0]);
        if position + 1 < side {
            for (parent, &own) in (1..).zip(&held[1..]) {
                value = named.simd_eq(parent).select(own, value);
            }
        }
        (values[position], displaced[position]) = (value, held);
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

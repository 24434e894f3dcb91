//! Uniform crossover on 16 cells at a time.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use crate::support::simd::vectorised;

/// Copies each byte from the parent that the mask names.
pub fn copy_by_mask(mask: &[u8], parents: [&[u8]; 2], child: &mut [u8]) {
    let mask = mask.as_chunks::<16>().0;
    let first = parents[0].as_chunks::<16>().0;
    let second = parents[1].as_chunks::<16>().0;
    let child = child.as_chunks_mut::<16>().0;
    vectorised!(simd => {
        let load = |bytes| u8x16::load_array_ref(simd, bytes);
        for ((child, mask), (first, second)) in child.iter_mut().zip(mask).zip(first.iter().zip(second)) {
            let is_from_first = load(mask).simd_eq(0);
            is_from_first.select(load(first), load(second)).store_array(child);
        }
    });
}

//! Draws a whole mask by the parents' weights, 32 entries at a time.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::Parent;
use crate::support::random::Random;
use crate::support::simd::vectorised;

/// 2³² over the golden ratio, whose multiples lie far apart.
const GOLDEN: u32 = 0x9e37_79b9;

/// Names a parent for each cell, independently and by weight.
///
/// One draw keys a hash of the cells' places, which gives each cell seven random bits. The weights are
/// rounded to that grain at random, so they hold on average.
#[inline(always)]
pub fn draw_by_weight(parents: &[Parent], mask: &mut [u8], random: &mut Random) {
    let key = random.bits();
    let last_below = |share: f64| {
        // Beside 2²⁹, the lowest bits of a float count 2⁻²³s: seven bits, and sixteen to round by.
        let fixed = (share + f64::from(1 << 29)).to_bits() as i32;
        (((fixed + (key >> 48) as i32) >> 16) - 1) as i8
    };
    // Counted down from 1, so that no rounding can name a third parent that is not there.
    let third = parents.get(2).map_or(0.0, |third| third.weight);
    let bounds = [last_below(parents[0].weight), last_below(1.0 - third)];
    // A constant length lets the compiler unroll the loop for a 9x9.
    if let Ok(mask) = <&mut [u8; 9 * 16]>::try_from(&mut *mask) {
        vectorised!(simd => draw(simd, key, bounds, mask));
    } else {
        vectorised!(simd => draw(simd, key, bounds, mask));
    }
}

#[inline(always)]
fn draw<S: Simd>(simd: S, key: u64, bounds: [i8; 2], mask: &mut [u8]) {
    let mut places = u32x8::from_fn(simd, |lane| GOLDEN.wrapping_mul(lane as u32)) + key as u32;
    for entries in mask.chunks_mut(32) {
        let drawn = (scramble(places ^ (key >> 32) as u32).to_bytes() & 127).cast_signed();
        let named =
            (drawn.simd_gt(bounds[0]).to_vector() + drawn.simd_gt(bounds[1]).to_vector()).unsigned_abs();
        if entries.len() == 32 {
            named.store_slice(entries);
        } else {
            named.split().0.store_slice(entries);
        }
        places += GOLDEN.wrapping_mul(8);
    }
}

/// A multiply-xorshift hash, with constants found by Wellons's hash prospector.
#[inline(always)]
fn scramble<S: Simd>(mut bits: u32x8<S>) -> u32x8<S> {
    bits *= 0x7feb_352d;
    bits = (bits ^ (bits >> 15)) * 0x846c_a68b;
    bits ^ (bits >> 16)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn masks(weights: &[f64], length: usize) -> Vec<Vec<u8>> {
        let parents: Vec<Parent> = weights.iter().map(|&weight| Parent::new("", weight, &[])).collect();
        let (mut masks, mut random) = (vec![vec![9; length]; 10_000], Random::new(1));
        for mask in &mut masks {
            draw_by_weight(&parents, mask, &mut random);
        }
        masks
    }

    #[test]
    fn entries_follow_the_weights() {
        for weights in [&[0.2, 0.2, 0.6][..], &[0.0, 1.0, 0.0], &[0.3, 0.7], &[0.998, 0.002], &[1.0, 0.0]] {
            for length in [64, 144, 240, 800] {
                let entries = masks(weights, length).concat();
                assert!(entries.iter().all(|&entry| usize::from(entry) < weights.len()));
                for (parent, weight) in (0..).zip(weights) {
                    let named = entries.iter().map(|&entry| f64::from(entry == parent)).sum::<f64>();
                    assert!((named / entries.len() as f64 - weight).abs() <= 0.005_f64.min(0.1 * weight));
                }
            }
        }
    }

    #[test]
    fn no_two_entries_go_together() {
        let masks = masks(&[0.5, 0.5], 144);
        for (first, second) in (0..144).flat_map(|first| (0..first).map(move |second| (first, second))) {
            let agreeing = masks.iter().filter(|mask| mask[first] == mask[second]).count();
            // Five standard deviations.
            assert!(agreeing.abs_diff(5000) < 250, "{first} and {second} agree in {agreeing} of 10,000");
        }
    }
}

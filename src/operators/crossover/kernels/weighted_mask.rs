//! Draws a whole mask by the parents' weights, 32 entries at a time.
//!
//! One random number for each entry would take longer than the crossover itself. So one random number is the key
//! of a hash, and the hash of a cell's position gives that cell a random *ticket* from 0 to 127. The weights
//! divide the tickets among the parents.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use crate::operators::WeightedGenes;
use crate::support::random::Random;
use crate::support::simd::vectorised;

/// 2³² divided by the golden ratio. Its multiples lie far apart, which makes them good inputs for a hash.
const GOLDEN: u32 = 0x9e37_79b9;
const BYTES_OF_9X9: usize = 9 * 16;

/// Names a parent for each cell, independently, with the parents' weights as probabilities.
#[inline(always)]
pub fn draw_by_weight(parents: &[WeightedGenes], mask: &mut [u8], random: &mut Random) {
    let key = random.bits();
    let third_weight = parents.get(2).map_or(0.0, |third| third.weight);
    // The second limit is counted down from 1, so that no rounding can name a third parent that is not there.
    let limits = [last_ticket(parents[0].weight, key), last_ticket(1.0 - third_weight, key)];
    // A constant length lets the compiler unroll the loop.
    if let Ok(mask) = <&mut [u8; BYTES_OF_9X9]>::try_from(&mut *mask) {
        vectorised!(simd => draw(simd, key, limits, mask));
    } else {
        draw_any_length(key, limits, mask);
    }
}

/// The last ticket of the lowest `fraction` of all tickets. It is rounded at random, so it is right on average.
#[inline(always)]
fn last_ticket(fraction: f64, key: u64) -> i8 {
    // After adding 2²⁹, the lowest bits of a float count units of 2⁻²³: seven bits of ticket, and 16 to round by.
    let fixed_point = (fraction + f64::from(1 << 29)).to_bits() as i32;
    let ticket_count = (fixed_point + (key >> 48) as i32) >> 16;
    (ticket_count - 1) as i8
}

#[inline(never)]
fn draw_any_length(key: u64, limits: [i8; 2], mask: &mut [u8]) {
    vectorised!(simd => draw(simd, key, limits, mask));
}

/// The length of the mask must be a multiple of 16.
#[inline(always)]
fn draw<S: Simd>(simd: S, key: u64, limits: [i8; 2], mask: &mut [u8]) {
    // Each input is hashed to four bytes, which are the tickets of four cells.
    let mut inputs = u32x8::from_fn(simd, |lane| GOLDEN.wrapping_mul(lane as u32)) + key as u32;
    for entries in mask.chunks_mut(32) {
        let tickets = (hash(inputs ^ (key >> 32) as u32).to_bytes() & 127).cast_signed();
        // The number of the parent is the number of limits that the ticket is above. A true comparison is -1.
        let limits_passed = tickets.simd_gt(limits[0]).to_vector() + tickets.simd_gt(limits[1]).to_vector();
        let named_parents = limits_passed.unsigned_abs();
        if entries.len() == 32 {
            named_parents.store_slice(entries);
        } else {
            named_parents.split().0.store_slice(entries);
        }
        inputs += GOLDEN.wrapping_mul(8);
    }
}

/// A multiply-xorshift hash, with constants that Wellons's hash prospector found.
#[inline(always)]
fn hash<S: Simd>(mut bits: u32x8<S>) -> u32x8<S> {
    bits *= 0x7feb_352d;
    bits = (bits ^ (bits >> 15)) * 0x846c_a68b;
    bits ^ (bits >> 16)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn masks(weights: &[f64], length: usize) -> Vec<Vec<u8>> {
        let parents: Vec<WeightedGenes> =
            weights.iter().map(|&weight| WeightedGenes::new(weight, &[])).collect();
        let mut masks = vec![vec![9; length]; 10_000];
        let mut random = Random::new(1);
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

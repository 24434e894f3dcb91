//! Counts the values that a population holds in each cell, which measures its diversity.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use crate::sudoku::{Cell, Shape};
use crate::support::simd::vectorised;

/// One pass over the grids counts this many values: two in each of five vectors.
const VALUES_PER_PASS: usize = 10;
/// The grids are counted in batches. A batch is read many times, so it should fit the processor's fastest cache.
const BATCH_BYTES: usize = 16_000;

/// How many grids of a population hold each value in each cell.
pub struct Tallies {
    /// The size of one grid.
    bytes: usize,
    /// For each value, and within it for each byte of a grid, how many grids hold it there.
    counts: Vec<u32>,
    grids: usize,
}

impl Tallies {
    pub fn new(shape: Shape) -> Self {
        let values = (shape.side() + 1).next_multiple_of(VALUES_PER_PASS);
        Self { bytes: shape.bytes(), counts: vec![0; values * shape.bytes()], grids: 0 }
    }

    /// Adds grids to the counts. Their bytes lie one after another.
    pub fn add(&mut self, grids: &[u8]) {
        let bytes = self.bytes;
        self.grids += grids.len() / bytes;
        // A batch is counted in bytes, so it has at most 255 grids.
        let grids_per_batch = (BATCH_BYTES / bytes).min(255);
        vectorised!(simd => for batch in grids.chunks(grids_per_batch * bytes) {
            for (pass, counts) in self.counts.chunks_exact_mut(VALUES_PER_PASS * bytes).enumerate() {
                count_batch(simd, batch, bytes, pass * VALUES_PER_PASS, counts);
            }
        });
    }

    /// The mean Hamming distance over all pairs of grids, if there are at least two grids.
    ///
    /// If n grids hold the same value in a cell, n(n − 1)/2 pairs agree there. So no pair has to be compared.
    pub fn mean_distance(&self) -> Option<f64> {
        let pairs = |count: u64| count * count.saturating_sub(1) / 2;
        let all = pairs(self.grids as u64);
        if all == 0 {
            return None;
        }
        let agreeing: u64 = self.counts.iter().map(|&count| pairs(count.into())).sum();
        Some((all * self.bytes as u64 - agreeing) as f64 / all as f64)
    }

    /// How many of the grids hold this value in this cell.
    pub fn count(&self, cell: Cell, value: u8) -> u32 {
        self.counts[usize::from(value) * self.bytes + cell.index()]
    }

    /// For each byte of a grid, the fraction of grids that hold its commonest value.
    pub fn agreement(&self) -> Vec<f32> {
        let commonest = |byte| self.counts[byte..].iter().step_by(self.bytes).copied().max().unwrap_or(0);
        (0..self.bytes).map(|byte| commonest(byte) as f32 / self.grids as f32).collect()
    }
}

/// Counts the values from `least` on. A vector holds 16 cells twice, and each half looks for another value.
#[inline(always)]
fn count_batch<S: Simd>(simd: S, batch: &[u8], bytes: usize, least: usize, counts: &mut [u32]) {
    let half_of = u8x32::from_fn(simd, |lane| (lane / 16) as u8);
    for start in (0..bytes).step_by(16) {
        let mut found = [u8x32::splat(simd, 0); VALUES_PER_PASS / 2];
        for grid in batch.chunks_exact(bytes) {
            let held = u8x32::block_splat(u8x16::from_slice(simd, &grid[start..start + 16]));
            for (pair, found) in found.iter_mut().enumerate() {
                *found = held.simd_eq(half_of + (least + 2 * pair) as u8).select(*found + 1, *found);
            }
        }
        for (value, found) in found.iter().flat_map(|pair| pair.as_slice().chunks_exact(16)).enumerate() {
            for (count, &found) in counts[value * bytes + start..][..16].iter_mut().zip(found) {
                *count += u32::from(found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operators::distance::plain_hamming;
    use crate::sudoku::Grid;
    use crate::support::random::Random;
    use crate::support::simd::testing::on_every_level;

    #[test]
    fn every_instruction_set_agrees_with_a_visit_to_every_pair() {
        let mut random = Random::new(1);
        for shape in [4, 9, 16, 25].map(|side| Shape::usual(side).unwrap()) {
            // The first cell is the same in all, so its counter is the first to overflow.
            let mut value = |index| if index == 0 { 1 } else { random.below(shape.side() + 1) as u8 };
            let grids: Vec<Grid> =
                (0..300).map(|_| Grid::from_values(shape, (0..shape.cell_count()).map(&mut value))).collect();
            let pairs = (0..300).flat_map(|first| (0..first).map(move |second| (first, second)));
            let total: u32 = pairs.map(|(a, b)| plain_hamming(grids[a].bytes(), grids[b].bytes())).sum();
            let holders = |value| grids.iter().filter(|grid| grid[shape.cell(1, 1)] == value).count();
            let commonest = (0..=25).map(holders).max().unwrap();
            for tallies in on_every_level(|| {
                let mut tallies = Tallies::new(shape);
                tallies.add(&grids.iter().map(Grid::bytes).collect::<Vec<_>>().concat());
                tallies
            }) {
                assert_eq!(tallies.mean_distance(), Some(f64::from(total) / 44_850.0));
                let agreeing = tallies.agreement().into_iter().map(|share| (share * 300.0).round() as usize);
                let agreeing: Vec<usize> = agreeing.collect();
                assert_eq!([agreeing[0], agreeing[shape.cell(1, 1)]], [300, commonest]);
            }
        }
    }
}

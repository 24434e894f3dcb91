//! Two measures of how different two individuals are.
//!
//! The *Hamming distance* is the number of cells in which two grids differ. The *swap distance* is the smallest
//! number of swaps that turns one permutation into another.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use crate::sudoku::{Cell, MAX_SIDE};
use crate::support::simd::vectorised;

/// The Hamming distance, one cell at a time. The tests check [`hamming`] against it.
#[cfg(any(test, feature = "bench"))]
pub fn plain_hamming(first: &[u8], second: &[u8]) -> u32 {
    first.iter().zip(second).filter(|(a, b)| a != b).count() as u32
}

/// The Hamming distance between the bytes of two grids, 32 cells at a time.
pub fn hamming(first: &[u8], second: &[u8]) -> u32 {
    vectorised!(simd => {
        let (first, first_rest) = first.as_chunks::<32>();
        let (second, second_rest) = second.as_chunks::<32>();
        let mut distance = 0;
        for (a, b) in first.iter().zip(second) {
            let differs = u8x32::load_array_ref(simd, a).simd_ne(u8x32::load_array_ref(simd, b));
            distance += differs.to_bitmask().count_ones();
        }
        for (a, b) in first_rest.as_chunks::<16>().0.iter().zip(second_rest.as_chunks::<16>().0) {
            let differs = u8x16::load_array_ref(simd, a).simd_ne(u8x16::load_array_ref(simd, b));
            distance += differs.to_bitmask().count_ones();
        }
        distance
    })
}

/// The cycles of one unit of two parents. A cycle is a smallest set of positions in which both hold the same values.
pub struct Cycles {
    /// For each position, where the first parent holds the second's value.
    next: [u8; MAX_SIDE],
    /// For each position, the first position of its cycle.
    first: [u8; MAX_SIDE],
    length: usize,
}

impl Cycles {
    /// Finds the cycles. The unit must hold a permutation of the same values in both parents.
    pub fn of(unit: &[Cell], first: &[u8], second: &[u8]) -> Self {
        const UNSEEN: u8 = u8::MAX;
        let mut place_of = [0; 256];
        for (position, &cell) in unit.iter().enumerate() {
            place_of[usize::from(first[cell])] = position as u8;
        }
        let mut cycles = Self { next: [0; MAX_SIDE], first: [UNSEEN; MAX_SIDE], length: unit.len() };
        for start in 0..unit.len() {
            let mut position = start;
            while cycles.first[position] == UNSEEN {
                cycles.first[position] = start as u8;
                cycles.next[position] = place_of[usize::from(second[unit[position]])];
                position = cycles.next(position);
            }
        }
        cycles
    }

    /// The position after this one in its cycle.
    pub fn next(&self, position: usize) -> usize {
        self.next[position].into()
    }

    /// The lowest position of the cycle that this position is in.
    pub fn first(&self, position: usize) -> usize {
        self.first[position].into()
    }

    /// The fewest swaps that turn one parent into the other. A cycle of n positions takes n − 1.
    pub fn swap_distance(&self) -> usize {
        (0..self.length).filter(|&position| self.first(position) != position).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;
    use crate::support::simd::testing::on_every_level;

    #[test]
    fn every_instruction_set_counts_the_same_differences() {
        let mut random = Random::new(1);
        for length in [64, 144, 256, 800] {
            let [first, second] =
                [(); 2].map(|()| (0..length).map(|_| random.below(3) as u8).collect::<Vec<_>>());
            for distance in on_every_level(|| hamming(&first, &second)) {
                assert_eq!(distance, plain_hamming(&first, &second));
            }
        }
    }

    #[test]
    fn a_three_cycle_and_a_swap_are_three_swaps_apart() {
        let unit: Vec<Cell> = (0..6).map(Cell::at).collect();
        assert_eq!(Cycles::of(&unit, &[1, 2, 3, 4, 5, 6], &[2, 3, 1, 4, 6, 5]).swap_distance(), 3);
    }
}

//! The source of every random choice in a run.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A random number generator that gives the same numbers on every computer.
///
/// The draws are written out here because `rand` may change how it turns bits into numbers, and a saved run must
/// repeat in later releases. Unlike those of `rand`, they also accept an empty range and any probability.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A seed from the system, short enough to read out to a class.
    pub fn fresh_seed() -> u64 {
        rand::random_range(1..100_000)
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `count`, or 0 if `count` is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Returns `true` with this probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// One of the items, if there are any.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    /// Two different numbers below `count`, if there are two.
    #[inline(always)]
    pub fn two_below(&mut self, count: usize) -> Option<(usize, usize)> {
        // Half of the bits are enough for each, because `count` is at most the number of cells.
        let bits = self.bits();
        if count < 2 {
            return None;
        }
        let first = (((bits >> 32) * count as u64) >> 32) as usize;
        let second = ((u64::from(bits as u32) * (count as u64 - 1)) >> 32) as usize;
        // The second number is drawn from a range that is one shorter, and skips the first.
        Some((first, second + usize::from(second >= first)))
    }

    /// Two items at different positions, if there are two.
    #[inline(always)]
    pub fn pick_two<T: Copy>(&mut self, items: &[T]) -> Option<(T, T)> {
        let (first, second) = self.two_below(items.len())?;
        Some((items[first], items[second]))
    }

    /// The position of one of the set bits, if there are any.
    pub fn pick_bit(&mut self, mut bits: u64) -> Option<u32> {
        for _ in 0..self.below(bits.count_ones() as usize) {
            // This clears the lowest set bit.
            bits &= bits - 1;
        }
        if bits == 0 { None } else { Some(bits.trailing_zeros()) }
    }

    /// Moves a random sample of up to `count` items to the front, in random order, and returns it.
    #[inline]
    pub fn sample<'a, T>(&mut self, items: &'a mut [T], count: usize) -> &'a [T] {
        let count = count.min(items.len());
        for position in 0..count {
            items.swap(position, position + self.below(items.len() - position));
        }
        &items[..count]
    }

    /// Visits a random sample of up to `count` items in the order in which they stand.
    pub fn for_sample<T: Copy>(
        &mut self,
        items: &[T],
        mut count: usize,
        mut visit: impl FnMut(T, &mut Self),
    ) {
        for (passed, &item) in items.iter().enumerate() {
            if count > 0 && self.below(items.len() - passed) < count {
                count -= 1;
                visit(item, self);
            }
        }
    }

    /// Puts the items in a random order (the Fisher-Yates shuffle).
    #[inline]
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.sample(items, items.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_few_items_give_nothing() {
        let mut random = Random::new(1);
        assert_eq!(random.pick::<u8>(&[]), None);
        assert_eq!(random.pick_two::<u8>(&[]), None);
        assert_eq!(random.pick_two(&[7]), None);
        assert_eq!(random.pick_bit(0), None);
    }

    #[test]
    fn every_order_is_equally_likely() {
        let mut random = Random::new(1);
        let mut seen = std::collections::HashMap::new();
        for _ in 0..6000 {
            let mut items = [1, 2, 3];
            random.shuffle(&mut items);
            *seen.entry(items).or_insert(0) += 1;
        }
        assert_eq!(seen.len(), 6);
        assert!(seen.values().all(|count| (900..1100).contains(count)), "{seen:?}");
    }
}

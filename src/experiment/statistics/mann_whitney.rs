//! The Mann-Whitney test: do the values of one sample tend to be higher than those of another?
//!
//! Both samples are sorted together, and each value gets its *rank*: 1 for the lowest, 2 for the next, and so on.
//! Equal values share the mean of their ranks. If the samples do not differ, every way to split the ranks between
//! them is equally likely. The p-value is the fraction of splits in which the first sample's sum of ranks lies at
//! least as far from its mean as the sum that was seen (Mann and Whitney, "On a test of whether one of two random
//! variables is stochastically larger than the other").
//!
//! A shared rank may end in .5, so all ranks here are doubled, which keeps them whole numbers.

use statrs::distribution::{ContinuousCDF, Normal};

#[derive(Clone, Copy, Debug)]
pub struct MannWhitney {
    /// The two-sided p-value.
    pub p: f64,
    /// Vargha and Delaney's A: the probability that a value of the first sample beats one of the second.
    /// A tie counts half.
    pub a: f64,
}

impl MannWhitney {
    /// Tests two samples. The p-value is exact for up to about 30 values in each.
    pub fn test<T: Ord>(first: &[T], second: &[T]) -> Self {
        Self::test_with_limit(first, second, 1000)
    }

    /// Like [`Self::test`], for one of thousands of tests. The p-value is exact for up to 20 values in each sample.
    pub fn quick_test<T: Ord>(first: &[T], second: &[T]) -> Self {
        Self::test_with_limit(first, second, 400)
    }

    /// The time for an exact p-value grows with the square of the number of pairs: one value from each sample.
    /// With more than `max_exact_pairs`, the p-value is approximated.
    fn test_with_limit<T: Ord>(first: &[T], second: &[T], max_exact_pairs: usize) -> Self {
        let pairs = first.len() * second.len();
        if pairs == 0 {
            return Self { p: 1.0, a: 0.5 };
        }
        let (ranks, first_sum) = doubled_ranks(first, second);
        let mean_sum = first.len() * (ranks.len() + 1);
        let distance = first_sum.abs_diff(mean_sum);
        // The sums of both samples lie equally far from their means, and the smaller sample is less work.
        let size = first.len().min(second.len());
        let p = if distance == 0 {
            1.0
        } else if pairs <= max_exact_pairs {
            exact_p(&ranks, size, distance)
        } else {
            approximate_p(&ranks, size, distance)
        };
        Self { p, a: 0.5 + (first_sum as f64 - mean_sum as f64) / (2 * pairs) as f64 }
    }

    pub fn is_significant(self) -> bool {
        super::significance::is_significant(self.p)
    }

    /// The size of the effect, in Vargha and Delaney's words.
    pub fn size(self) -> &'static str {
        // A is rounded as it is shown, so that the word agrees with the number beside it.
        match (100.0 * self.a.max(1.0 - self.a)).round() as u8 {
            0..56 => "negligible",
            56..64 => "small",
            64..71 => "medium",
            _ => "large",
        }
    }
}

/// The doubled ranks of all values in rising order, and the sum of those that belong to the first sample.
fn doubled_ranks<T: Ord>(first: &[T], second: &[T]) -> (Vec<usize>, usize) {
    let mut values: Vec<(&T, bool)> = Vec::new();
    values.extend(first.iter().map(|value| (value, true)));
    values.extend(second.iter().map(|value| (value, false)));
    values.sort();
    let mut ranks = Vec::new();
    let mut first_sum = 0;
    for equal_values in values.chunk_by(|a, b| a.0 == b.0) {
        let lowest_rank = ranks.len() + 1;
        let highest_rank = ranks.len() + equal_values.len();
        for &(_, is_in_first) in equal_values {
            ranks.push(lowest_rank + highest_rank);
            if is_in_first {
                first_sum += lowest_rank + highest_rank;
            }
        }
    }
    (ranks, first_sum)
}

/// The fraction of the ways to choose `size` ranks whose sum lies at least `distance` from the mean sum.
fn exact_p(ranks: &[usize], size: usize, distance: usize) -> f64 {
    let lowest_sum: usize = ranks[..size].iter().sum();
    let mean_sum = size * (ranks.len() + 1);
    let mut all_ways = 0.0;
    let mut extreme_ways = 0.0;
    for (sum, ways) in (lowest_sum..).zip(ways_by_sum(ranks, size)) {
        all_ways += ways;
        if sum.abs_diff(mean_sum) >= distance {
            extreme_ways += ways;
        }
    }
    extreme_ways / all_ways
}

/// Counts the ways to choose `size` of the rising `ranks` for each possible sum, from the lowest sum up.
///
/// There are too many choices to list, so they are counted by dynamic programming. `ways[k][extra]` is the number of
/// ways to choose k of the ranks seen so far, such that their sum is `extra` more than that of the k lowest ranks.
fn ways_by_sum(ranks: &[usize], size: usize) -> Vec<f64> {
    let mut ways = vec![Vec::new(); size + 1];
    ways[0].push(1.0);
    for (seen, &rank) in ranks.iter().enumerate() {
        // A choice of fewer ranks than this could not be completed from the ranks that remain.
        let fewest = size.saturating_sub(ranks.len() - seen);
        // Each choice of k ranks becomes a choice of k + 1 by taking this rank. Going down takes it only once.
        for k in (fewest..size.min(seen + 1)).rev() {
            let (lower, upper) = ways.split_at_mut(k + 1);
            let without_rank = &lower[k];
            let with_rank = &mut upper[0];
            let extra = rank - ranks[k];
            with_rank.resize(without_rank.len() + extra, 0.0);
            for (total, count) in with_rank[extra..].iter_mut().zip(without_rank) {
                *total += count;
            }
        }
    }
    ways.swap_remove(size)
}

/// The same fraction by the normal approximation, with the usual corrections for ties and for continuity.
fn approximate_p(ranks: &[usize], size: usize, distance: usize) -> f64 {
    let total = ranks.len() as f64;
    let pairs = size as f64 * (total - size as f64);
    let tie_sizes = ranks.chunk_by(|a, b| a == b).map(|tie| tie.len() as f64);
    let ties: f64 = tie_sizes.map(|count| count.powi(3) - count).sum();
    let variance = pairs / 12.0 * (total + 1.0 - ties / (total * (total - 1.0)));
    let z = (distance as f64 / 2.0 - 0.5) / variance.sqrt();
    (2.0 * Normal::standard().sf(z)).min(1.0)
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::super::testing::assert_close;
    use super::*;
    use crate::sudoku::testing::seeded;

    /// Wins minus losses over all pairs. It uses no ranks, so it shares no mistake with the code above.
    fn lead(first: &[u8], second: &[u8]) -> i32 {
        let points = |a: &u8, b: &u8| match a.cmp(b) {
            Ordering::Greater => 1,
            Ordering::Equal => 0,
            Ordering::Less => -1,
        };
        first.iter().map(|a| second.iter().map(|b| points(a, b)).sum::<i32>()).sum()
    }

    fn p_by_listing_every_split(first: &[u8], second: &[u8]) -> f64 {
        let values = [first, second].concat();
        let mut splits = 0;
        let mut extreme_splits = 0;
        for mask in (0..1_u32 << values.len()).filter(|mask| mask.count_ones() as usize == first.len()) {
            let side = |bit: u32| -> Vec<u8> {
                (0..values.len())
                    .filter(|index| mask >> index & 1 == bit)
                    .map(|index| values[index])
                    .collect()
            };
            splits += 1;
            if lead(&side(1), &side(0)).abs() >= lead(first, second).abs() {
                extreme_splits += 1;
            }
        }
        f64::from(extreme_splits) / f64::from(splits)
    }

    proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn the_p_value_is_that_of_listing_every_split(
            first in vec(0..60_u8, 1..7),
            second in vec(0..60_u8, 1..8),
            distinct_values in 2..20_u8,
        ) {
            let first: Vec<u8> = first.iter().map(|value| value % distinct_values).collect();
            let second: Vec<u8> = second.iter().map(|value| value % distinct_values).collect();
            let test = MannWhitney::test(&first, &second);
            prop_assert!((test.p - p_by_listing_every_split(&first, &second)).abs() < 1e-12);
            let pairs = (first.len() * second.len()) as f64;
            prop_assert!((test.a - 0.5 - f64::from(lead(&first, &second)) / (2.0 * pairs)).abs() < 1e-12);
        }
    }

    #[test]
    fn few_runs_get_the_exact_p_value() {
        assert_close(MannWhitney::test(&[243; 3], &[214; 3]).p, 0.1);
        assert_close(MannWhitney::test(&[1, 2, 3, 4, 5], &[6, 7, 8, 9, 10]).p, 2.0 / 252.0);
        assert_close(MannWhitney::test(&[243; 5], &[243; 5]).p, 1.0);
    }

    #[test]
    fn twenty_and_thirty_runs_each_get_the_exact_p_value() {
        for (runs, splits) in [(20, 137_846_528_820.0), (30, 118_264_581_564_861_424.0)] {
            let values: Vec<usize> = (0..2 * runs).collect();
            assert_close(MannWhitney::test(&values[..runs], &values[runs..]).p, 2.0 / splits);
        }
        assert_close(MannWhitney::quick_test(&[0; 20], &[1; 20]).p, 2.0 / 137_846_528_820.0);
    }

    /// The expected values come from `SciPy`'s `mannwhitneyu(method="asymptotic")`.
    #[test]
    fn the_approximation_matches_scipy_with_and_without_ties() {
        let approximate = |first: &[u8], second: &[u8]| {
            let (ranks, sum) = doubled_ranks(first, second);
            approximate_p(&ranks, first.len(), sum.abs_diff(first.len() * (ranks.len() + 1)))
        };
        assert_close(approximate(&[1, 4, 6, 9, 12], &[5, 8, 13, 14, 17, 20]), 8.28374e-02);
        assert_close(
            approximate(&[239, 241, 241, 243, 243, 243], &[237, 239, 239, 241, 241, 243, 235]),
            1.03961e-01,
        );
    }

    #[test]
    fn the_effect_size_counts_wins_and_half_the_ties() {
        // Of the 12 pairs the first wins 7 and ties 2.
        let test = MannWhitney::test(&[2, 3, 5], &[1, 2, 3, 4]);
        assert_close(test.a, 8.0 / 12.0);
        assert_eq!(test.size(), "medium");
    }
}

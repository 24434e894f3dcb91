//! Intervals and tests for comparing searches.

use statrs::distribution::{ContinuousCDF, Discrete, Hypergeometric, Normal};
use statrs::statistics::{Data, Distribution, Max, Median, Min};

/// The normal quantile for a two-sided 95% interval.
const Z_95: f64 = 1.959_963_984_540_054;
pub const SIGNIFICANCE: f64 = 0.05;

/// So many successes in so many trials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Proportion {
    pub successes: u64,
    pub trials: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Spread {
    pub min: f64,
    pub median: f64,
    pub mean: f64,
    pub max: f64,
    /// The sample standard deviation; 0 for a single value.
    pub deviation: f64,
}

impl Proportion {
    pub fn of(results: impl IntoIterator<Item = bool>) -> Self {
        results.into_iter().fold(Self::default(), Self::and)
    }

    pub fn and(self, success: bool) -> Self {
        Self { successes: self.successes + u64::from(success), trials: self.trials + 1 }
    }

    pub fn share(self) -> f64 {
        self.successes as f64 / self.trials.max(1) as f64
    }

    /// Wilson's 95% score interval, which stays sensible at 0 of N and N of N.
    pub fn interval(self) -> (f64, f64) {
        if self.trials == 0 {
            return (0.0, 1.0);
        }
        let (n, p) = (self.trials as f64, self.share());
        let centre = p + Z_95 * Z_95 / (2.0 * n);
        let margin = Z_95 * (p * (1.0 - p) / n + Z_95 * Z_95 / (4.0 * n * n)).sqrt();
        let bound = |edge: f64| (edge / (1.0 + Z_95 * Z_95 / n)).clamp(0.0, 1.0);
        let (none, all) = (self.successes == 0, self.successes == self.trials);
        (if none { 0.0 } else { bound(centre - margin) }, if all { 1.0 } else { bound(centre + margin) })
    }

    /// Fisher's exact test, two-sided: the chance of a table no likelier than this one.
    pub fn fisher(self, other: Self) -> f64 {
        let successes = self.successes + other.successes;
        let Ok(tables) = Hypergeometric::new(self.trials + other.trials, successes, self.trials) else {
            return 1.0;
        };
        // Logarithms, as the binomials overflow past a thousand trials; the slack lets equal tables tie.
        let observed = tables.ln_pmf(self.successes) + 1e-7;
        let possible = successes.saturating_sub(other.trials)..=successes.min(self.trials);
        possible
            .map(|count| tables.ln_pmf(count))
            .filter(|&table| table <= observed)
            .map(f64::exp)
            .sum::<f64>()
            .min(1.0)
    }
}

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let (count, data) = (values.len(), Data::new(values));
        let deviation = data.std_dev().filter(|_| count > 1).unwrap_or(0.0);
        (count > 0).then(|| Self {
            min: data.min(),
            median: data.median(),
            mean: data.mean().unwrap_or(0.0),
            max: data.max(),
            deviation,
        })
    }
}

/// How two samples rank against each other.
#[derive(Clone, Copy, Debug)]
pub struct Ranks {
    pub p: f64,
    /// Vargha and Delaney's A: the chance that one of the first beats one of the second, a tie counting half.
    pub a: f64,
}

impl Ranks {
    pub fn is_significant(self) -> bool {
        self.p < SIGNIFICANCE
    }

    /// The effect in Vargha and Delaney's words.
    pub fn size(self) -> &'static str {
        // By the two decimals that are shown beside it.
        let hundredths = (100.0 * self.a.max(1.0 - self.a)).round() as u8;
        let steps = [56, 64, 71].partition_point(|&bound| bound <= hundredths);
        ["negligible", "small", "medium", "large"][steps]
    }
}

/// The lower quartile, the median and the upper quartile, between neighbours where they fall so.
pub fn quartiles(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut sorted: Vec<f64> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    [0.25, 0.5, 0.75].map(|share| {
        let place = share * sorted.len().saturating_sub(1) as f64;
        let [below, above] =
            [place.floor(), place.ceil()].map(|index| sorted.get(index as usize).copied().unwrap_or(0.0));
        below + (above - below) * place.fract()
    })
}

/// The Mann-Whitney test, two-sided, by the normal approximation with corrections for ties and continuity.
/// It ranks anything ordered, as runs are by more than one number.
pub fn mann_whitney<T: Ord>(first: &[T], second: &[T]) -> Ranks {
    let mut pooled: Vec<(&T, bool)> =
        first.iter().map(|value| (value, true)).chain(second.iter().map(|value| (value, false))).collect();
    pooled.sort();
    let (mut passed, mut rank_sum, mut ties) = (0.0, 0.0, 0.0);
    for equals in pooled.chunk_by(|a, b| a.0 == b.0) {
        let count = equals.len() as f64;
        rank_sum += (passed + f64::midpoint(count, 1.0))
            * equals.iter().filter(|(_, is_first)| *is_first).count() as f64;
        ties += count.powi(3) - count;
        passed += count;
    }
    let (m, n) = (first.len() as f64, second.len() as f64);
    let excess = rank_sum - m * (m + n + 1.0) / 2.0;
    let variance = m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0)));
    let p = if variance > 0.0 {
        (2.0 * Normal::standard().sf((excess.abs() - 0.5) / variance.sqrt())).min(1.0)
    } else {
        1.0
    };
    Ranks { p, a: 0.5 + excess / (m * n).max(1.0) }
}

/// Holm's correction of a family of p-values, in their own order.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut corrected, mut floor) = (vec![0.0; p_values.len()], 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        floor = floor.max(p_values[index] * (p_values.len() - rank) as f64).min(1.0);
        corrected[index] = floor;
    }
    corrected
}

/// A p-value as reports show it.
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "<0.001".into() } else { format!("{p:.3}") }
}

/// The expected values come from `SciPy`: `binomtest(..).proportion_ci(method="wilson")`, `fisher_exact`
/// and `mannwhitneyu(method="asymptotic")`.
#[cfg(test)]
mod tests {
    use super::*;

    fn of(successes: u64, trials: u64) -> Proportion {
        Proportion { successes, trials }
    }

    #[track_caller]
    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() <= 1e-5 * expected.abs(), "{found} is not {expected}");
    }

    #[test]
    fn wilson_intervals_match_scipy() {
        for (proportion, low, high) in [
            (of(36, 50), 5.83349e-01, 8.25258e-01),
            (of(0, 30), 0.0, 1.13513e-01),
            (of(30, 30), 8.86487e-01, 1.0),
            (of(1, 1), 2.06549e-01, 1.0),
        ] {
            assert_close(proportion.interval().0, low);
            assert_close(proportion.interval().1, high);
        }
    }

    #[test]
    fn fishers_test_matches_scipy() {
        for (first, second, p) in [
            (of(36, 50), of(20, 50), 2.33326e-03),
            (of(0, 30), of(30, 30), 1.69112e-17),
            (of(0, 30), of(0, 30), 1.0),
            (of(30, 30), of(30, 30), 1.0),
            (of(0, 10), of(4, 13), 1.04461e-01),
            (of(3, 7), of(9, 11), 1.41403e-01),
            (of(1440, 2000), of(1390, 2000), 8.85264e-02),
        ] {
            assert_close(first.fisher(second), p);
        }
    }

    #[test]
    fn mann_whitney_matches_scipy_with_and_without_ties() {
        assert_close(mann_whitney(&[1, 4, 6, 9, 12], &[5, 8, 13, 14, 17, 20]).p, 8.28374e-02);
        assert_close(
            mann_whitney(&[239, 241, 241, 243, 243, 243], &[237, 239, 239, 241, 241, 243, 235]).p,
            1.03961e-01,
        );
        assert_close(mann_whitney(&[1, 2], &[1, 2]).p, 1.0);
        assert_close(mann_whitney(&[243; 5], &[243; 5]).p, 1.0);
    }

    #[test]
    fn the_effect_size_counts_wins_and_half_the_ties() {
        // Of the 12 pairs the first wins 7 and ties 2.
        let ranks = mann_whitney(&[2, 3, 5], &[1, 2, 3, 4]);
        assert_close(ranks.a, 8.0 / 12.0);
        assert_eq!(ranks.size(), "medium");
    }

    #[test]
    fn quartiles_match_numpy() {
        quartiles([9.0, 1.0, 4.0, 2.0])
            .into_iter()
            .zip([1.75, 3.0, 5.25])
            .for_each(|(found, expected)| assert_close(found, expected));
    }

    #[test]
    fn holm_steps_down_and_never_reverses_the_order() {
        let corrected = holm(&[0.01, 0.04, 0.03, 0.005, 0.6]);
        corrected
            .into_iter()
            .zip([0.04, 0.09, 0.09, 0.025, 0.6])
            .for_each(|(found, expected)| assert_close(found, expected));
    }

    #[test]
    fn a_spread_has_the_sample_deviation() {
        let spread = Spread::of([1.0, 2.0, 4.0, 9.0]).unwrap();
        assert_eq!((spread.min, spread.median, spread.max), (1.0, 3.0, 9.0));
        assert_close(spread.mean, 4.0);
        assert_close(spread.deviation, 3.559_026);
        assert_eq!(Spread::of([]), None);
    }
}

//! A success rate, its confidence interval, and the test between two rates.

use statrs::distribution::{Discrete, Hypergeometric};

/// 95% of a normal distribution lies within this many standard deviations of its mean.
const Z_95: f64 = 1.959_963_984_540_054;

/// A number of successes out of a total.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Proportion {
    pub successes: u64,
    pub total: u64,
}

impl Proportion {
    pub fn of(results: impl IntoIterator<Item = bool>) -> Self {
        let mut proportion = Self::default();
        for is_success in results {
            proportion.add(is_success);
        }
        proportion
    }

    pub fn add(&mut self, is_success: bool) {
        self.successes += u64::from(is_success);
        self.total += 1;
    }

    /// The success rate, from 0 to 1.
    pub fn rate(self) -> f64 {
        self.successes as f64 / self.total.max(1) as f64
    }

    /// Wilson's 95% score interval for the true rate. Unlike the simple one, it is also sensible near 0 and 1.
    pub fn interval(self) -> (f64, f64) {
        let n = self.total as f64;
        let p = self.rate();
        let centre = p + Z_95 * Z_95 / (2.0 * n);
        let margin = Z_95 * (p * (1.0 - p) / n + Z_95 * Z_95 / (4.0 * n * n)).sqrt();
        let scale = 1.0 + Z_95 * Z_95 / n;
        let low = if self.successes == 0 { 0.0 } else { (centre - margin) / scale };
        let high = if self.successes == self.total { 1.0 } else { (centre + margin) / scale };
        (low, high)
    }

    /// The two-sided p-value of Fisher's exact test.
    ///
    /// It goes through every way to divide all the successes between the two samples, and adds up the probabilities
    /// of those that are no more likely than the division that was seen.
    pub fn fisher(self, other: Self) -> f64 {
        let successes = self.successes + other.successes;
        let Ok(divisions) = Hypergeometric::new(self.total + other.total, successes, self.total) else {
            return 1.0;
        };
        // The probabilities are logarithms, because the plain ones overflow for a total above a thousand.
        // The small addition lets equally likely divisions count in spite of rounding.
        let seen = divisions.ln_pmf(self.successes) + 1e-7;
        let mut p = 0.0;
        for own_successes in successes.saturating_sub(other.total)..=successes.min(self.total) {
            let log_probability = divisions.ln_pmf(own_successes);
            if log_probability <= seen {
                p += log_probability.exp();
            }
        }
        p.min(1.0)
    }
}

/// The expected values come from `SciPy`: `binomtest(..).proportion_ci(method="wilson")` and `fisher_exact`.
#[cfg(test)]
mod tests {
    use super::super::testing::assert_close;
    use super::*;

    fn of(successes: u64, total: u64) -> Proportion {
        Proportion { successes, total }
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
}

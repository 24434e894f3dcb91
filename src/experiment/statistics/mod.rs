//! The statistics for comparing algorithms.
//!
//! A test gives a *p-value*: the probability of a difference at least as large as the one seen, if in truth there
//! is none. A difference is *significant* if its p-value is below 5%.

mod mann_whitney;
mod proportion;
mod summary;

pub use mann_whitney::MannWhitney;
pub use proportion::Proportion;
use statrs::function::factorial::ln_binomial;
pub use summary::{Summary, median_interval, quartiles};

pub fn is_significant(p: f64) -> bool {
    // The margin keeps a p-value of exactly 1/20 from passing through a rounding error.
    p < 0.05 - 1e-12
}

/// A p-value as reports show it.
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "<0.001".into() } else { format!("{p:.3}") }
}

/// The lowest p-value that an exact two-sided test can give for two samples of these sizes.
///
/// The clearest result is that every run of one sample beats every run of the other. That is one of the
/// C(m + n, m) ways to split the runs. If the samples have the same size, its mirror image is just as clear.
pub fn lowest_possible_p(first_size: u64, second_size: u64) -> f64 {
    let clearest_splits = if first_size == second_size { 2.0 } else { 1.0 };
    clearest_splits * (-ln_binomial(first_size + second_size, first_size)).exp()
}

/// Corrects p-values for the number of tests, since among many tests some pass by luck. The order is kept.
///
/// Of n p-values, the lowest is multiplied by n, the next by n - 1, and so on, and none may fall below the one before
/// (Holm, "A simple sequentially rejective multiple test procedure").
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut lowest_first: Vec<usize> = (0..p_values.len()).collect();
    lowest_first.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut corrected = vec![0.0; p_values.len()];
    let mut previous = 0.0;
    for (rank, index) in lowest_first.into_iter().enumerate() {
        let factor = (p_values.len() - rank) as f64;
        corrected[index] = (p_values[index] * factor).clamp(previous, 1.0);
        previous = corrected[index];
    }
    corrected
}

#[cfg(test)]
#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-5 * expected.abs(), "{found} is not {expected}");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holm_steps_down_and_never_reverses_the_order() {
        let corrected = holm(&[0.01, 0.04, 0.03, 0.005, 0.6]);
        for (found, expected) in corrected.into_iter().zip([0.04, 0.09, 0.09, 0.025, 0.6]) {
            assert_close(found, expected);
        }
    }

    #[test]
    fn the_lowest_possible_p_is_that_of_the_clearest_result() {
        for first_size in 1..8 {
            for second_size in 1..8 {
                let test = MannWhitney::test(&vec![1; first_size], &vec![0; second_size]);
                assert_close(lowest_possible_p(first_size as u64, second_size as u64), test.p);
            }
        }
        assert!(!is_significant(lowest_possible_p(1, 19)));
    }
}

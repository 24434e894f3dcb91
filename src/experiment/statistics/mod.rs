//! The statistics for comparing algorithms.
//!
//! A test gives a *p-value*: the probability of a difference at least as large as the one seen, if in truth there
//! is none. A difference is *significant* if its p-value is below 5%.

mod mann_whitney;
mod proportion;
mod significance;
mod summary;
#[cfg(test)]
mod testing;

pub use mann_whitney::MannWhitney;
pub use proportion::Proportion;
pub use significance::{holm, is_significant, lowest_possible_p, p_value};
pub use summary::{Summary, median_interval, quartiles};

#[cfg(test)]
mod tests {
    use super::testing::assert_close;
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

//! The numbers that describe one sample: its mean, median, standard deviation and quartiles.

use statrs::distribution::{Binomial, DiscreteCDF};
use statrs::statistics::{Data, Distribution, Max, Median, Min};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Summary {
    pub min: f64,
    pub median: f64,
    pub mean: f64,
    pub max: f64,
    /// The sample standard deviation. A single value has none, and then this is 0.
    pub deviation: f64,
    /// The number of values.
    #[serde(skip)]
    pub count: usize,
}

impl Summary {
    /// The summary of the values, if there are any.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let count = values.len();
        let data = Data::new(values);
        if count == 0 {
            return None;
        }
        let deviation = if count > 1 { data.std_dev()? } else { 0.0 };
        Some(Self {
            min: data.min(),
            median: data.median(),
            mean: data.mean()?,
            max: data.max(),
            deviation,
            count,
        })
    }

    /// The standard deviation, if there are enough values to have one.
    pub fn known_deviation(self) -> Option<f64> {
        if self.count > 1 { Some(self.deviation) } else { None }
    }
}

/// The lower quartile, the median and the upper quartile. One that falls between two values is interpolated.
pub fn quartiles(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut sorted: Vec<f64> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    if sorted.is_empty() {
        return [0.0; 3];
    }
    [0.25, 0.5, 0.75].map(|fraction| {
        let position = fraction * (sorted.len() - 1) as f64;
        let below = sorted[position.floor() as usize];
        let above = sorted[position.ceil() as usize];
        below + (above - below) * position.fract()
    })
}

/// A 95% confidence interval for the median of the rising `values`, whatever their distribution.
///
/// Each value falls below the true median with probability 1/2. So as many values can be left out at each end as a
/// binomial distribution allows. With fewer than 6 values, even the whole range covers less than 95%.
pub fn median_interval(values: &[u64]) -> Option<(u64, u64)> {
    let values_below_median = Binomial::new(0.5, values.len() as u64).ok()?;
    let mut left_out = 0;
    while values_below_median.cdf(left_out as u64 + 1) <= 0.025 {
        left_out += 1;
    }
    Some((*values.get(left_out)?, values[values.len() - 1 - left_out]))
}

#[cfg(test)]
mod tests {
    use super::super::testing::assert_close;
    use super::*;

    #[test]
    fn quartiles_match_numpy() {
        for (found, expected) in quartiles([9.0, 1.0, 4.0, 2.0]).into_iter().zip([1.75, 3.0, 5.25]) {
            assert_close(found, expected);
        }
    }

    #[test]
    fn a_summary_has_the_sample_deviation() {
        let summary = Summary::of([1.0, 2.0, 4.0, 9.0]).unwrap();
        assert_eq!((summary.min, summary.median, summary.max), (1.0, 3.0, 9.0));
        assert_close(summary.mean, 4.0);
        assert_close(summary.deviation, 3.559_026);
        assert_eq!(Summary::of([]), None);
        assert_eq!(Summary::of([7.0]).unwrap().known_deviation(), None);
    }

    #[test]
    fn the_interval_of_a_median_has_the_ranks_of_the_sign_test() {
        let interval = |count: u64| median_interval(&(1..=count).collect::<Vec<_>>());
        assert_eq!([0, 1, 6, 10].map(interval), [None, Some((1, 1)), Some((1, 6)), Some((2, 9))]);
        assert_eq!([30, 100].map(interval), [Some((10, 21)), Some((40, 61))]);
    }
}

//! The results of one setting with many seeds.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::statistics::{MannWhitney, Proportion};
use crate::run::RankKey;

/// The result of each finished run, by its seed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results(pub(super) BTreeMap<u64, RankKey>);

impl Results {
    pub fn success(&self) -> Proportion {
        Proportion::of(self.0.values().map(|result| result.is_solved()))
    }

    pub fn first_run(&self) -> Self {
        Self(self.0.first_key_value().map(|(&seed, &result)| (seed, result)).into_iter().collect())
    }

    pub fn mean_fitness(&self) -> f64 {
        let total: u64 = self.0.values().map(|result| u64::from(result.fitness)).sum();
        total as f64 / self.0.len().max(1) as f64
    }

    /// Results are better if more of the runs solve the puzzle, or else if their mean fitness is higher.
    pub fn compare(&self, other: &Self) -> Ordering {
        let by_success = self.success().rate().total_cmp(&other.success().rate());
        by_success.then(self.mean_fitness().total_cmp(&other.mean_fitness()))
    }

    /// Tests whether these results differ from the others by more than luck.
    pub fn against(&self, other: &Self) -> MannWhitney {
        let keys = |results: &Self| results.0.values().copied().collect::<Vec<_>>();
        MannWhitney::test(&keys(self), &keys(other))
    }
}

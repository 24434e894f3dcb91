//! When a run gives up.

use std::fmt;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::search::param::{Direction, Domain, Value};
use crate::support::text;

/// Where the keys start from, if the budget is not in evaluations.
const USUAL_EVALUATIONS: usize = 100_000;

/// A run stops at the first of these limits that it reaches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Budget {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evaluations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// Steps without a gain in fitness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stall_steps: Option<u64>,
    /// Evaluations without a gain in fitness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stall_evaluations: Option<u64>,
}

impl Budget {
    /// A budget of just these limits, if either is given.
    pub fn of(evaluations: Option<u64>, seconds: Option<f64>) -> Option<Self> {
        (evaluations.is_some() || seconds.is_some()).then(|| Self { evaluations, seconds, ..Self::default() })
    }

    pub fn of_evaluations(evaluations: u64) -> Self {
        Self { evaluations: Some(evaluations), ..Self::default() }
    }

    /// The next round number of evaluations, and no other limit.
    pub fn nudged(self, direction: Direction) -> Self {
        let now =
            Value::Count(self.evaluations.map_or(USUAL_EVALUATIONS, |evaluations| evaluations as usize));
        match Domain::count(100, 4_000_000_000).next(now, direction) {
            Value::Count(next) if self.evaluations.is_some() || direction == Direction::Next => {
                Self::of_evaluations(next as u64)
            }
            _ => Self::of_evaluations(USUAL_EVALUATIONS as u64),
        }
    }

    /// Each limit in words.
    pub fn limits(self) -> Vec<String> {
        let counts = [
            (self.evaluations, "evaluation"),
            (self.steps, "step"),
            (self.stall_steps, "idle step"),
            (self.stall_evaluations, "idle evaluation"),
        ];
        let counts =
            counts.into_iter().filter_map(|(limit, unit)| Some(text::counted(limit? as usize, unit)));
        counts.chain(self.seconds.map(|seconds| format!("{seconds} s"))).collect()
    }

    pub fn checked(self) -> Result<Self> {
        ensure!(
            self != Self::default(),
            "the stopping rule has no limit; give one, as in `stop: (evaluations: 100000)`"
        );
        let counts = [self.evaluations, self.steps, self.stall_steps, self.stall_evaluations];
        ensure!(!counts.contains(&Some(0)), "a limit on steps or evaluations must be at least 1");
        ensure!(
            self.seconds.is_none_or(|seconds| seconds > 0.0 && seconds <= 1e9),
            "a time limit must be above 0 and at most 1e9 seconds"
        );
        Ok(self)
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.limits().join(" or "))
    }
}

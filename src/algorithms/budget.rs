//! When a run gives up.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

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

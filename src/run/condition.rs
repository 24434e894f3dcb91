//! Conditions on a run, such as "the fitness is at least 230". A lesson waits for one, or claims that it holds.

use serde::Deserialize;

use super::{Status, Stop};
use crate::sudoku::Fitness;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Step(u64),
    Evaluations(u64),
    FitnessAtLeast(Fitness),
    FitnessBelow(Fitness),
    DiversityAbove(f32),
    DiversityBelow(f32),
    Solved,
    Unsolved,
    Ended,
}

impl Condition {
    pub fn holds(self, Status { now, stop, .. }: &Status) -> bool {
        match self {
            Self::Step(step) => now.step >= step,
            Self::Evaluations(evaluations) => now.evaluations >= evaluations,
            Self::FitnessAtLeast(fitness) => now.best >= fitness,
            Self::FitnessBelow(fitness) => now.best < fitness,
            Self::DiversityAbove(limit) => now.diversity.is_some_and(|now| now > limit),
            Self::DiversityBelow(limit) => now.diversity.is_some_and(|now| now < limit),
            Self::Solved => *stop == Some(Stop::Solved),
            Self::Unsolved => *stop != Some(Stop::Solved),
            Self::Ended => stop.is_some(),
        }
    }
}

/// A wait is over when `until` holds, or when `keep` no longer does.
#[derive(Clone, Copy)]
pub struct Wait {
    pub until: Condition,
    pub keep: Option<Condition>,
}

impl From<Condition> for Wait {
    fn from(until: Condition) -> Self {
        Self { until, keep: None }
    }
}

impl Wait {
    pub fn is_over(self, status: &Status) -> bool {
        self.until.holds(status) || self.keep.is_some_and(|keep| !keep.holds(status))
    }

    /// Whether the wait is over, or the run has ended first.
    pub fn is_settled(self, status: &Status) -> bool {
        self.is_over(status) || status.stop.is_some()
    }
}

//! Something that may be true of a run, for lessons to wait for and to claim.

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
            Self::DiversityAbove(share) => now.diversity.is_some_and(|now| now > share),
            Self::DiversityBelow(share) => now.diversity.is_some_and(|now| now < share),
            Self::Solved => *stop == Some(Stop::Solved),
            Self::Unsolved => *stop != Some(Stop::Solved),
            Self::Ended => stop.is_some(),
        }
    }
}

/// What to pause for: that one condition holds, or that another no longer does.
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

    /// Whether there is no point in waiting any longer.
    pub fn is_settled(self, status: &Status) -> bool {
        self.is_over(status) || status.stop.is_some()
    }
}

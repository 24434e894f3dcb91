//! A run, and all that is built on one.
//!
//! A [`Run`] is an algorithm or a program at work on one puzzle. A [`Timeline`] is a run that can be rewound and edited.
//! A [`Session`] is one to four timelines, its lanes, that carry out the screen's commands. A [`Worker`] plays
//! a session on a thread of its own.
//!
//! A run is a pure function of its puzzle, preset, seed and edits. Even a time limit enters only as edits
//! that note the clock, so any run can be replayed. A run of a user's program cannot, so its generations are stored.
//! A [`RunKind`] says what a run can do.

mod adaptation;
mod checkpoints;
mod condition;
mod copies;
mod generation;
mod history;
pub mod id;
mod inspection;
mod kind;
mod lane;
mod log;
mod message;
mod observations;
mod population_stats;
mod program;
mod result;
mod sample;
mod save;
mod saved;
mod session;
mod speed;
mod state;
mod status;
mod stored;
mod symptoms;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod timeline;
mod worker;

pub use crate::search::story::Generation;
pub use condition::{Condition, Wait};
pub use copies::Origin;
pub use history::Point;
pub use inspection::Inspection;
pub use kind::{Ability, NOT_EXPLAINED, RunKind};
pub use lane::Snapshot;
pub use log::{LOG_HEADER, LogRow, RunName};
pub use message::{Command, Reply};
pub use observations::{Effects, LocalOptimum, Observations};
pub use population_stats::PopulationStats;
pub use program::{DECLARED_BY, SOLUTION_DROPPED};
pub use result::{CostUnit, Curve, RankKey, RunResult};
pub use sample::PopulationSample;
pub use save::SaveKind;
pub use saved::SavedRun;
pub use session::{Level, RACE_LANES, Session};
pub use speed::Speed;
pub use state::{Change, Run, Stop};
pub use status::{ParameterChange, Status};
pub use symptoms::{BrokenPermutations, COMPARED_GRIDS, MUTATION_CELLS, OwnFitness, Symptoms};
pub use timeline::Timeline;
pub use worker::{Wake, Worker};

//! A run, and all that is built on one: history, rewinding, saving, races and the solver thread.
//!
//! A run is a pure function of its puzzle, preset, seed and edits. Even a time limit enters only as edits
//! that note the clock, so any run can be replayed.

mod checkpoints;
mod condition;
mod generation;
mod history;
mod population_stats;
mod race;
mod result;
mod sample;
mod saved;
#[cfg(test)]
mod scripted_tests;
mod session;
mod speed;
mod state;
mod status;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod timeline;
mod worker;

pub use condition::{Condition, Wait};
pub use generation::Generation;
pub use history::Point;
pub use population_stats::PopulationStats;
pub use race::{Lane, Race, RaceCommand};
pub use result::{Curve, RankKey, RunResult};
pub use sample::PopulationSample;
pub use saved::SavedRun;
pub use session::{Command, Reply, SaveKind, Session, Snapshot};
pub use speed::Speed;
pub use state::{Change, Run, Stop};
pub use status::{ParameterChange, Status};
pub use timeline::Timeline;
pub use worker::{Job, Wake, Worker};

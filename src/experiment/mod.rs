//! Experiments: many runs, the files that record them, and the reports that compare them.
//!
//! A *configuration* is one preset with its settings on one puzzle. An *experiment* runs some configurations, each
//! with the same seeds. The user describes one as a *sweep*, or takes it from a paper's table (a *reproduction*).
//! Each finished run gives a *record*, which is one row of a *result file*. A *log* has one row for each generation.
//! A *report* sorts records into *groups*, and tests whether the groups differ by more than luck.

mod course;
mod csv_input;
mod design;
mod execution;
mod forecast;
mod job;
mod log_file;
mod probe;
mod record;
pub mod report;
mod reproduction;
mod result_file;
mod results;
pub mod saved_program;
mod seed_tests;
mod shard;
pub mod statistics;
mod sweep;

pub use course::{Course, SEED_ADVICE};
pub use design::{Experiment, PlannedRun};
pub use execution::{FinishedRun, finish_run};
pub use forecast::Forecast;
pub use job::Job;
pub use log_file::LogFile;
pub use probe::check_programs_unchanged;
pub use record::RunRecord;
pub use reproduction::{Reproduction, Size};
pub use result_file::ResultFile;
pub use results::Results;
pub use seed_tests::SeedTests;
pub use shard::Shard;
pub use sweep::{OpenedPuzzles, Sweep};

//! Reports: what the records of many runs add up to.
//!
//! A *group* is the runs of one configuration. A *comparison* is the pair of statistical tests between two groups on
//! the same puzzle. The *leader* is the group with the best results on its puzzle.
//! A report can be written as tables, as JSON, as figures, or for the tool `IOHanalyzer`.

mod comparison;
mod effect;
mod group;
mod grouping;
mod heat_map;
mod input;
mod ioh;
mod json;
mod log;
mod plots;
mod puzzles;
mod repeats;
mod tables;
#[cfg(test)]
mod tests;
mod varied;
mod verdict;
mod warnings;

pub use group::Group;
pub use grouping::{Pooling, Report};
pub use heat_map::Metric;
pub use input::{read_logs, read_records};
pub use plots::Plot;

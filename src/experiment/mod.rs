//! Many runs: sweeps, their result files, statistics, reports and the papers' tables.

mod cautions;
pub mod heat;
mod ioh;
mod plan;
pub mod plots;
mod report;
mod reproduction;
mod results;
pub mod statistics;
mod store;
mod summary;
mod sweep;
mod trials;

pub use ioh::to_ioh_csv;
pub use plan::{Job, Plan, Shard};
pub use report::{Pooling, Report};
pub use reproduction::{Reproduction, Size};
pub use results::{Outcome, read_results};
pub use store::Store;
pub use summary::tables;
pub use sweep::{Opened, Sweep, open_all};
pub use trials::{Tally, Trials};

//! Many runs: sweeps, their result files, statistics, reports and the papers' tables.

mod curves;
mod plan;
mod render;
mod report;
mod reproduction;
mod results;
pub mod statistics;
mod store;
mod sweep;
mod table;
mod trials;

pub use curves::{to_ioh_csv, to_svg};
pub use plan::{Job, Plan, Shard};
pub use render::{Metric, Palette, heat_map, tables};
pub use report::{Pooling, Report};
pub use reproduction::{Reproduction, Size};
pub use results::{Outcome, read_results};
pub use store::Store;
pub use sweep::{Sweep, open_all};
pub use table::{Markup, Table};
pub use trials::{Tally, Trials};

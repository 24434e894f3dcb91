//! Every run's curve as CSV for `IOHanalyzer`.
//!
//! It takes a group's runs as one matrix, and charges an unsolved run the matrix's last evaluation count. So
//! each group has a grid of its own, which ends where the group does and holds every count that solved.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::Report;
use super::report::Group;
use super::results::inert;
use crate::support::text;

const SAMPLES: u32 = 60;
const MAX_ROWS: u64 = 20_000_000;

fn grid(group: &Group) -> BTreeSet<u64> {
    group.samples(SAMPLES).into_iter().chain(group.solving_counts()).collect()
}

pub fn to_ioh_csv(report: &Report) -> Result<String> {
    let rows: u64 = report.groups.iter().map(|group| group.runs * grid(group).len() as u64).sum();
    ensure!(
        rows <= MAX_ROWS,
        "that would be {} rows, and the limit is {}; report on fewer runs",
        text::grouped(rows),
        text::grouped(MAX_ROWS)
    );
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["evaluations", "value", "function", "algorithm", "dimension", "run"])?;
    for group in &report.groups {
        let (grid, names) = (grid(group), (inert(&group.puzzle), inert(&group.label)));
        for (run, outcome) in (1_u64..).zip(&group.outcomes) {
            for &evaluations in &grid {
                writer.serialize((
                    evaluations,
                    outcome.curve.at(evaluations),
                    &names,
                    outcome.side.pow(2),
                    run,
                ))?;
            }
        }
    }
    Ok(String::from_utf8(writer.into_inner()?)?.trim_end().into())
}

//! Every run's curve as CSV for the tool `IOHanalyzer`.
//!
//! That tool needs all runs of a group at the same numbers of evaluations, and charges an unsolved run the last of
//! those numbers. So each group has its own numbers, which end with its longest run and include every solution.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};

use super::group::Group;
use super::grouping::Report;
use crate::support::text;

const SAMPLE_POINTS: u32 = 60;
const MAX_ROWS: u64 = 20_000_000;

impl Report {
    pub fn to_ioh_csv(&self) -> Result<String> {
        if let Some(program) = self.groups.iter().find(|group| !group.counts_evaluations()) {
            bail!(
                "IOHanalyzer needs evaluations, and {} does not report them; choose another format",
                program.preset
            );
        }
        let rows: u64 =
            self.groups.iter().map(|group| group.runs * evaluation_counts(group).len() as u64).sum();
        ensure!(
            rows <= MAX_ROWS,
            "that would be {} rows, and the limit is {}; report on fewer runs",
            text::grouped(rows),
            text::grouped(MAX_ROWS)
        );
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(["evaluations", "value", "function", "algorithm", "dimension", "run"])?;
        for group in &self.groups {
            let counts = evaluation_counts(group);
            let puzzle = text::not_a_formula(&group.puzzle);
            let label = text::not_a_formula(&group.label);
            for (number, record) in (1_u64..).zip(&group.records) {
                for &evaluations in &counts {
                    let fitness = record.curve.at(evaluations);
                    writer.serialize((evaluations, fitness, &puzzle, &label, record.side.pow(2), number))?;
                }
            }
        }
        Ok(String::from_utf8(writer.into_inner()?)?.trim_end().into())
    }
}

fn evaluation_counts(group: &Group) -> BTreeSet<u64> {
    group.sample_points(SAMPLE_POINTS).into_iter().chain(group.sorted_costs_to_solution()).collect()
}

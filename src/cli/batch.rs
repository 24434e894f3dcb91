//! Carries out many runs at once, behind a progress bar.

use std::collections::HashSet;
use std::sync::Mutex;

use anyhow::Result;

use super::output::{progress, warn};
use super::puzzle_options::note_remarks;
use crate::experiment::{Experiment, OpenedPuzzles, PlannedRun, ResultFile, RunRecord};
use crate::support::lock;

#[derive(clap::Args)]
pub struct Threads {
    /// How many runs at once; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn start(&self) -> Result<()> {
        // Rayon takes 0 to mean one thread for each core.
        let count = self.threads.map_or(0, usize::from);
        Ok(rayon::ThreadPoolBuilder::new().num_threads(count).build_global()?)
    }
}

/// Tells the user which puzzles could not be read, and what had to be guessed in the others.
pub fn note_reading_problems(puzzles: &OpenedPuzzles) {
    warn(puzzles.errors.iter().map(|error| format!("left out {error}")));
    note_remarks(puzzles.remarks.clone());
}

/// The runs that have no record yet.
pub fn remaining<'a>(runs: &[PlannedRun<'a>], records: &[RunRecord]) -> Vec<PlannedRun<'a>> {
    let finished: HashSet<(&str, u64)> =
        records.iter().map(|record| (record.configuration.as_str(), record.seed)).collect();
    let is_new = |run: &PlannedRun| !finished.contains(&(run.configuration.id.as_str(), run.seed));
    runs.iter().copied().filter(is_new).collect()
}

/// Carries out the runs and returns their records. If there is a result file, each is also added to it.
pub fn collect_records(
    experiment: &Experiment,
    runs: &[PlannedRun],
    file: Option<&ResultFile>,
) -> Result<Vec<RunRecord>> {
    let bar = progress(runs.len(), "runs");
    let records = Mutex::new(Vec::new());
    experiment.execute(runs, None, |record| {
        if let Some(file) = file {
            file.append(&record)?;
        }
        lock(&records).push(record);
        bar.inc(1);
        Ok(())
    })?;
    Ok(std::mem::take(&mut lock(&records)))
}

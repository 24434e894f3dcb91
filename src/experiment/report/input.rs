//! Reads the files that a report is made from. They are either result files or logs, or saved programs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use super::grouping::Pooling;
use super::log::{self, LogReader, Logs};
use crate::algorithms::{Audience, Preset};
use crate::experiment::design::Experiment;
use crate::experiment::execution::FinishedRun;
use crate::experiment::record::{self, RunRecord};
use crate::experiment::saved_program;
use crate::experiment::shard::Shard;
use crate::run::{LOG_HEADER, LogRow, Stop};
use crate::support::files::{self, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(4096);

pub fn read_records(paths: &[PathBuf], audience: Audience) -> Result<Vec<RunRecord>> {
    let mut records = Vec::new();
    for path in paths {
        let mut more = match saved_program::open(path, audience) {
            Some(preset) => vec![record_of_saved_program(&preset)?],
            None => read_result_file(path)?,
        };
        let file: Arc<str> = name_of(path).into();
        for record in &mut more {
            record.file = Arc::clone(&file);
        }
        if records.is_empty() {
            records = more;
        } else {
            records.extend(more);
        }
    }
    Ok(records)
}

fn name_of(path: &Path) -> String {
    text::sanitise(&path.to_string_lossy())
}

fn read_result_file(path: &Path) -> Result<Vec<RunRecord>> {
    let name = path.display();
    let source = files::read_text(path, SIZE_LIMIT)?;
    ensure!(
        log::find_table(&source).is_none(),
        "{name} is a log of generations; draw it with --plot generations or --plot diversity. Tables and other \
         figures need the result file that `evoku sweep --out` writes"
    );
    record::parse(&source).with_context(|| name.to_string())
}

/// The file does not say how long the run took, nor what budget it had.
fn record_of_saved_program(preset: &Preset) -> Result<RunRecord> {
    let run = saved_program::play(preset, |_| {})?;
    let mut experiment = Experiment::new(run.seed, 1)?;
    experiment.add(preset, "", &run.puzzle)?;
    let finished = FinishedRun { stop: run.stop().unwrap_or(Stop::Ended), run, time: Duration::ZERO };
    let record = experiment.runs(Shard::WHOLE)[0].record(finished, &experiment.id(), 1)?;
    Ok(RunRecord { budget: Some("no limit".into()), ..record })
}

pub fn read_logs(paths: &[PathBuf], audience: Audience, pooling: Pooling) -> Result<Logs> {
    let mut reader = LogReader::default();
    for path in paths {
        let name = name_of(path);
        if let Some(preset) = saved_program::open(path, audience) {
            let mut rows = Vec::new();
            let run = saved_program::play(&preset, |run| rows.push(LogRow::of(run)))?;
            reader.add_run(&run, &name, rows);
            continue;
        }
        let source = files::read_text(path, SIZE_LIMIT)?;
        if let Some(table) = log::find_table(&source) {
            reader.add(&table, &name).context(name)?;
        } else if record::find_table(&source).is_some() {
            bail!(
                "{name} is a result file, but this figure needs a log of generations; repeat the sweep with --log \
                 FILE.csv, and name that file here"
            );
        } else {
            let columns = LOG_HEADER.trim_end().replace(',', ", ");
            bail!("{name} is not a log that --log writes: it has no header with {columns}");
        }
    }
    reader.finish(pooling)
}

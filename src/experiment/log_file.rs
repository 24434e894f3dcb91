//! The log of an experiment, which is written while the runs go on.
//!
//! A run writes all its rows to the log before its record goes to the result file. So after an interruption, the log
//! may hold rows of runs that have no record. Those rows are removed, because the runs will be made again.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use super::design::{LoggedRun, PlannedRun};
use super::job::lock;
use super::result_file::open_and_lock;
use crate::run::{LOG_HEADER, LogRow, Run, RunName, Stop};
use crate::support::files::{self, Existing};
use crate::support::text;

/// A run collects its rows, so that they stand together in the file although other runs write to it too.
/// It writes them when they reach this size or this age, and at its end.
const MAX_UNWRITTEN_BYTES: usize = 1 << 20;
const MAX_UNWRITTEN_TIME: Duration = Duration::from_secs(1);

pub struct LogFile {
    path: PathBuf,
    /// `None` until a new log gets its first row.
    file: Mutex<Option<File>>,
}

/// Collects the rows of one run, and adds them to the log from time to time.
pub struct RunLogger<'a> {
    log: &'a LogFile,
    name: RunName,
    unwritten_rows: String,
    last_write: Instant,
    next_step: u64,
}

impl<'a> RunLogger<'a> {
    pub fn new(log: &'a LogFile, name: RunName) -> Self {
        Self { log, name, unwritten_rows: String::new(), last_write: Instant::now(), next_step: 0 }
    }

    /// Adds the row of the run's present generation, unless it has been added before.
    pub fn add_generation(&mut self, run: &Run) -> Result<()> {
        let stop = run.stop();
        // A step in which the script failed is no true generation, and a program may not have sent its next yet.
        if stop != Some(Stop::Script) && run.has_generation() && run.steps() == self.next_step {
            LogRow::of(run).append_to(&mut self.unwritten_rows, &self.name);
            self.next_step += 1;
        }
        let is_large = self.unwritten_rows.len() >= MAX_UNWRITTEN_BYTES;
        let is_old = self.last_write.elapsed() >= MAX_UNWRITTEN_TIME;
        if stop.is_some() || is_large || is_old {
            self.log.append(&self.unwritten_rows)?;
            self.unwritten_rows.clear();
            self.last_write = Instant::now();
        }
        Ok(())
    }
}

/// How many rows of one run a log holds, and how many it should hold.
struct RowCount {
    found: u64,
    /// None for a run that has no record.
    wanted: Option<u64>,
}

impl RowCount {
    fn is_complete(&self) -> bool {
        self.wanted == Some(self.found)
    }
}

impl LogFile {
    /// A new log. It replaces any file of that name only with its first row, so a run that cannot start does no harm.
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), file: Mutex::new(None) }
    }

    /// Opens or creates the log of an experiment that has made the runs `finished` and will make the runs `remaining`.
    /// It also returns the finished runs that the log lacks. They must be made again, for their rows.
    pub fn resume<'a>(
        path: &Path,
        finished: &[LoggedRun<'a>],
        remaining: &[PlannedRun],
    ) -> Result<(Self, Vec<PlannedRun<'a>>)> {
        Self::keep_complete_runs(path, finished, remaining)
            .with_context(|| format!("cannot write the log to {}", path.display()))
    }

    fn keep_complete_runs<'a>(
        path: &Path,
        finished: &[LoggedRun<'a>],
        remaining: &[PlannedRun],
    ) -> Result<(Self, Vec<PlannedRun<'a>>)> {
        let mut file = open_and_lock(path, "a log is CSV")?;
        ensure_header(&mut file)?;
        let mut counts: HashMap<RunName, RowCount> = HashMap::new();
        for LoggedRun { run, last_step } in finished {
            counts
                .insert(run.name_in_log(), RowCount { found: 0, wanted: Some(last_step.saturating_add(1)) });
        }
        let mut remaining = Some(remaining);
        let end_of_whole_rows = for_each_row(&file, |name, _| {
            // The names of the remaining runs take much memory, and a new log does not need them.
            for run in remaining.take().unwrap_or_default() {
                counts.insert(run.name_in_log(), RowCount { found: 0, wanted: None });
            }
            match counts.get_mut(name) {
                Some(count) if !count.is_complete() => count.found += 1,
                _ => bail!("it holds the runs of a different sweep or shard; choose another name"),
            }
            Ok(())
        })?;

        let finished = finished.iter().map(|logged| logged.run);
        let missing: Vec<PlannedRun> =
            finished.filter(|run| !counts[&run.name_in_log()].is_complete()).collect();
        ensure!(
            missing.iter().all(PlannedRun::is_repeatable),
            "it lacks {} of the result file, and a program or a run with a time limit cannot be repeated exactly; name the log that \
             the sweep began with, or start again with a new --out",
            text::counted(missing.len(), "run")
        );

        if counts.values().all(|count| count.found == 0 || count.is_complete()) {
            file.set_len(end_of_whole_rows)?;
        } else {
            files::write_atomically_with(path, Existing::Replace, |copy| {
                copy.write_all(LOG_HEADER.as_bytes())?;
                for_each_row(&file, |name, row| {
                    if counts.get(name).is_some_and(RowCount::is_complete) {
                        copy.write_all(row.as_bytes())?;
                    }
                    Ok(())
                })?;
                // Windows cannot replace a file that is open.
                drop(file);
                Ok(())
            })?;
            file = open_and_lock(path, "a log is CSV")?;
        }
        file.seek(SeekFrom::End(0))?;
        Ok((Self { path: path.into(), file: Mutex::new(Some(file)) }, missing))
    }

    /// Whether the file exists and holds more than the start of a log.
    pub fn has_contents(path: &Path) -> bool {
        path.metadata().is_ok_and(|file| file.is_file() && file.len() > LOG_HEADER.len() as u64)
    }

    /// Removes the rows of a run that has failed, so that they are not averaged with those of whole runs.
    pub fn remove_run(&self, name: &RunName) -> Result<()> {
        let Some(file) = &mut *lock(&self.file) else { return Ok(()) };
        let name: &str = name.borrow();
        let mut start = LOG_HEADER.len() as u64;
        let mut later_rows: Option<String> = None;
        for_each_row(file, |row_name, row| {
            if row_name == name {
                later_rows.get_or_insert_default();
            } else if let Some(rows) = &mut later_rows {
                rows.push_str(row);
            } else {
                start += row.len() as u64;
            }
            Ok(())
        })?;
        let Some(rows) = later_rows else { return Ok(()) };
        file.set_len(start)?;
        file.seek(SeekFrom::End(0))?;
        Ok(file.write_all(rows.as_bytes())?)
    }

    fn append(&self, rows: &str) -> Result<()> {
        let mut file = lock(&self.file);
        let mut write = || {
            if file.is_none() && !rows.is_empty() {
                let new = file.insert(open_and_lock(&self.path, "a log is CSV")?);
                new.set_len(0)?;
                new.write_all(LOG_HEADER.as_bytes())?;
            }
            if let Some(file) = &mut *file {
                file.write_all(rows.as_bytes())?;
            }
            anyhow::Ok(())
        };
        write().with_context(|| format!("cannot write to {}", self.path.display()))
    }
}

/// Refuses a file that does not start with the header. A new file, or one with only a part of it, gets the rest.
fn ensure_header(file: &mut File) -> Result<()> {
    let mut start = Vec::new();
    Read::take(&*file, LOG_HEADER.len() as u64).read_to_end(&mut start)?;
    let rest = LOG_HEADER.as_bytes().strip_prefix(&start[..]);
    let rest = rest.context(
        "it holds something else, or another program has saved it in its own way; choose another name",
    )?;
    Ok(file.write_all(rest)?)
}

/// Calls `visit` with the run's name and the text of each whole row. Returns the position after the last whole row.
fn for_each_row(mut file: &File, mut visit: impl FnMut(&str, &str) -> Result<()>) -> Result<u64> {
    let mut position = file.seek(SeekFrom::Start(LOG_HEADER.len() as u64))?;
    let mut reader = BufReader::new(file);
    let mut bytes = Vec::new();
    loop {
        bytes.clear();
        position += reader.read_until(b'\n', &mut bytes)? as u64;
        if !bytes.ends_with(b"\n") {
            return Ok(position - bytes.len() as u64);
        }
        let row = String::from_utf8_lossy(&bytes);
        visit(RunName::in_row(&row), &row)?;
    }
}

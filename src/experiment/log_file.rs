//! The log of an experiment, which is written while the runs go on.
//!
//! A run writes all its rows to the log before its record goes to the result file. So after an interruption, the log
//! may hold rows of runs that have no record. Those rows are removed, because the runs will be made again.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::design::{Configuration, PlannedRun};
use super::record::RunRecord;
use super::result_file::open_and_lock;
use crate::run::{LOG_HEADER, LogRow, Run, RunName, Stop};
use crate::support::files::{self, Existing};
use crate::support::{lock, text};

/// A run collects its rows, so that they stand together in the file although other runs write to it too.
/// It writes them when they reach this size or this age, and at its end.
const MAX_UNWRITTEN_BYTES: usize = 1 << 20;
const MAX_UNWRITTEN_TIME: Duration = Duration::from_secs(1);

/// Version 1 of the log has no ids.
const OLD_HEADER: &str = "preset,settings,puzzle,seed,step,evaluations,best,mean,worst,diversity\n";
const OTHER_SWEEP: &str = "it holds the runs of a different sweep or shard; choose another name";

pub struct LogFile {
    path: PathBuf,
    /// `None` until a new log gets its first row.
    file: Mutex<Option<File>>,
    /// Whether a new log may replace a file.
    existing: Existing,
    /// A log is finished in the version that it was begun in.
    header: &'static str,
    /// The id of the sweep. It is empty for `evoku solve`.
    sweep: String,
}

pub struct ResumedLog<'a> {
    pub file: LogFile,
    /// The finished runs that the log lacks. They must be made again, for their rows.
    pub missing: Vec<PlannedRun<'a>>,
    pub warnings: Vec<String>,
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
    pub fn new(log: &'a LogFile, mut name: RunName) -> Self {
        if log.header == OLD_HEADER {
            name.ids = None;
        }
        if let Some([.., sweep]) = &mut name.ids {
            sweep.clone_from(&log.sweep);
        }
        Self { log, name, unwritten_rows: String::new(), last_write: Instant::now(), next_step: 0 }
    }

    /// Adds the row of the run's present generation, unless it has been added before.
    pub fn add_generation(&mut self, run: &Run) -> Result<()> {
        let stop = run.stop();
        // A step in which the script failed is no true generation, and a program may not have sent its next yet.
        if stop != Some(Stop::Script) && run.has_generation() && run.steps() == self.next_step {
            self.unwritten_rows += &LogRow::of(run).to_row(&self.name);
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
struct RowCount<'a> {
    run: PlannedRun<'a>,
    found: u64,
    /// None for a run that has no record.
    wanted: Option<u64>,
}

impl RowCount<'_> {
    fn is_complete(&self) -> bool {
        self.wanted == Some(self.found)
    }

    fn has_rows_to_remove(&self) -> bool {
        self.found > 0 && !self.is_complete()
    }
}

/// The rows of each run, by the first cells of those rows.
type RowCounts<'a> = HashMap<String, RowCount<'a>>;

impl LogFile {
    /// A new log. It replaces any file of that name only with its first row, so a run that cannot start does no harm.
    pub fn new(path: &Path, existing: Existing) -> Self {
        Self { path: path.into(), file: Mutex::new(None), existing, header: LOG_HEADER, sweep: String::new() }
    }

    /// Opens or creates the log of a sweep that has made the runs `finished` and will make the runs `remaining`.
    pub fn resume<'a>(
        path: &Path,
        sweep: String,
        finished: &[(PlannedRun<'a>, &RunRecord)],
        remaining: &[PlannedRun<'a>],
    ) -> Result<ResumedLog<'a>> {
        let mut file = open_and_lock(path, "a log is CSV")?;
        let log = Self { header: complete_header(&mut file)?, sweep, ..Self::new(path, Existing::Keep) };
        let mut counts = RowCounts::new();
        for &(run, record) in finished {
            let wanted = Some(record.steps.saturating_add(1));
            counts.insert(run.name_in_log().cells, RowCount { run, found: 0, wanted });
        }
        let mut remaining = Some(remaining);
        let end_of_own_row = format!(",{}\n", log.sweep);
        let end_of_whole_rows = log.for_each_row(&file, |name, row| {
            // The names of the remaining runs take much memory, and a new log does not need them.
            for &run in remaining.take().unwrap_or_default() {
                counts.insert(run.name_in_log().cells, RowCount { run, found: 0, wanted: None });
            }
            ensure!(log.header == OLD_HEADER || row.ends_with(&end_of_own_row), OTHER_SWEEP);
            counts.get_mut(name).filter(|count| !count.is_complete()).context(OTHER_SWEEP)?.found += 1;
            Ok(())
        })?;

        let mut warnings = Vec::new();
        if log.header == OLD_HEADER {
            log.ensure_old_rows_fit(&file, &counts)?;
            warnings.push(format!(
                "{} is from an older evoku, and does not say which sweep wrote it. It is taken for the log of this one",
                path.display()
            ));
        }
        let finished = finished.iter().map(|&(run, _)| run);
        let missing: Vec<PlannedRun> =
            finished.filter(|run| !counts[&run.name_in_log().cells].is_complete()).collect();
        ensure!(
            missing.iter().all(PlannedRun::is_repeatable),
            "it lacks {} of the result file, and a program or a run with a time limit cannot be repeated exactly; name the log that \
             the sweep began with, or start again with a new --out",
            text::counted(missing.len(), "run")
        );

        // Rows that another sweep may have written, and that may not come back, are never deleted.
        let may_come_back = |count: &RowCount| count.run.is_repeatable() && log.header == LOG_HEADER;
        if counts.values().any(|count| count.has_rows_to_remove() && !may_come_back(count)) {
            let mut names = (1..1000).map(|number| path.with_extension(format!("removed-{number}.csv")));
            let copy =
                names.find(|name| !name.exists()).context("there is no free name for the removed rows")?;
            log.copy_rows(file.try_clone()?, &copy, Existing::Keep, |name| !counts[name].is_complete())?;
            warnings.push(format!("the rows of unfinished runs were moved to {}", copy.display()));
        }
        if counts.values().any(RowCount::has_rows_to_remove) {
            log.copy_rows(file, path, Existing::Replace, |name| counts[name].is_complete())?;
            file = open_and_lock(path, "a log is CSV")?;
        } else {
            file.set_len(end_of_whole_rows)?;
        }
        file.seek(SeekFrom::End(0))?;
        Ok(ResumedLog { file: Self { file: Mutex::new(Some(file)), ..log }, missing, warnings })
    }

    /// A log without ids is judged by its rows. The first run of each configuration is made again, and must give them.
    fn ensure_old_rows_fit(&self, file: &File, counts: &RowCounts) -> Result<()> {
        let mut first_runs: HashMap<&str, (PlannedRun, Vec<String>)> = HashMap::new();
        let mut last_name = String::new();
        self.for_each_row(file, |name, row| {
            let run = counts[name].run;
            let (first, rows) = first_runs.entry(&run.configuration.id).or_insert((run, Vec::new()));
            if first.seed == run.seed {
                rows.push(row.into());
            }
            name.clone_into(&mut last_name);
            Ok(())
        })?;
        // A finished run has all its rows, unless the end of the file is lost. A sweep with a lower budget has fewer.
        let may_be_cut = counts.values().any(RowCount::is_complete);
        for (name, count) in counts.iter().filter(|(_, count)| count.wanted.is_some()) {
            ensure!(!count.has_rows_to_remove() || may_be_cut && *name == last_name, OTHER_SWEEP);
        }
        first_runs.retain(|_, (run, _)| run.is_repeatable());
        ensure!(first_runs.par_iter().all(|(_, (run, rows))| gives_rows(*run, rows)), OTHER_SWEEP);
        Ok(())
    }

    /// Writes a log that has only the runs for which `is_wanted` is true.
    fn copy_rows(
        &self,
        from: File,
        to: &Path,
        existing: Existing,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<()> {
        files::write_atomically_with(to, existing, |copy| {
            copy.write_all(self.header.as_bytes())?;
            self.for_each_row(&from, |name, row| {
                if is_wanted(name) {
                    copy.write_all(row.as_bytes())?;
                }
                Ok(())
            })?;
            // Windows cannot replace a file that is open.
            drop(from);
            Ok(())
        })
    }

    /// Whether the file exists and holds more than the start of a log.
    pub fn has_contents(path: &Path) -> bool {
        path.metadata().is_ok_and(|file| file.is_file() && file.len() > LOG_HEADER.len() as u64)
    }

    /// Removes the rows of a run that has failed, so that they are not averaged with those of whole runs.
    pub fn remove_run(&self, name: &RunName) -> Result<()> {
        let Some(file) = &mut *lock(&self.file) else { return Ok(()) };
        let mut start = self.header.len() as u64;
        let mut later_rows: Option<String> = None;
        self.for_each_row(file, |row_name, row| {
            if row_name == name.cells {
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
                let new = open_and_lock(&self.path, "a log is CSV")?;
                // Another command may have written the file since this one began.
                ensure!(
                    self.existing == Existing::Replace || new.metadata()?.len() == 0,
                    "it exists; choose another name"
                );
                let new = file.insert(new);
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

    /// Calls `visit` with the run's name and the text of each whole row. Returns the position after the last whole row.
    fn for_each_row(&self, mut file: &File, mut visit: impl FnMut(&str, &str) -> Result<()>) -> Result<u64> {
        let mut position = file.seek(SeekFrom::Start(self.header.len() as u64))?;
        let mut reader = BufReader::new(file);
        let mut bytes = Vec::new();
        // A name may hold commas, but no cell after the first four does.
        let later_cells = self.header.split(',').count() - 4;
        loop {
            bytes.clear();
            position += reader.read_until(b'\n', &mut bytes)? as u64;
            if !bytes.ends_with(b"\n") {
                return Ok(position - bytes.len() as u64);
            }
            let row = String::from_utf8_lossy(&bytes);
            visit(row.rsplitn(later_cells + 1, ',').last().unwrap_or_default(), &row)?;
        }
    }
}

/// Returns the header that the file starts with. A new file, or one with only a part of the header, gets the rest.
fn complete_header(file: &mut File) -> Result<&'static str> {
    let mut start = Vec::new();
    Read::take(&*file, LOG_HEADER.len() as u64).read_to_end(&mut start)?;
    if start.starts_with(OLD_HEADER.as_bytes()) {
        return Ok(OLD_HEADER);
    }
    let rest = LOG_HEADER.as_bytes().strip_prefix(&start[..]);
    file.write_all(rest.context(
        "it holds something else, or another program has saved it in its own way; choose another name",
    )?)?;
    Ok(LOG_HEADER)
}

/// Whether a run begins with these rows of a log without ids.
fn gives_rows(planned: PlannedRun, rows: &[String]) -> bool {
    let Configuration { puzzle, preset, .. } = planned.configuration;
    let name = RunName { ids: None, ..planned.name_in_log() };
    let mut run = Run::new(puzzle, preset, planned.seed);
    for (step, row) in (0..).zip(rows) {
        run.finish_while(|run| run.steps() < step);
        if LogRow::of(&run).to_row(&name) != *row {
            return false;
        }
    }
    true
}

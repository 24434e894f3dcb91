//! Carries out runs: one from its start to its end, or those of an experiment on all threads.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::design::{Configuration, Experiment, PlannedRun};
use super::log_file::{LogFile, RunLogger};
use super::record::RunRecord;
use crate::program::Output;
use crate::run::{Run, RunName, Stop, id};

pub struct FinishedRun {
    pub run: Run,
    pub stop: Stop,
    /// The time that the run took, without the time for the log.
    pub time: Duration,
}

/// Makes a run from its start to its end, or fails if `is_wanted` says no. If there is a log, each generation is
/// written to it under the given name.
pub fn finish_run(
    start: impl FnOnce() -> Run,
    log: Option<&LogFile>,
    name: impl FnOnce(&Run) -> RunName,
    is_wanted: impl Fn() -> bool,
) -> Result<FinishedRun> {
    let started = Instant::now();
    let mut run = start();
    let mut logger = log.map(|log| RunLogger::new(log, name(&run)));
    let mut time_for_log = Duration::ZERO;
    loop {
        ensure!(is_wanted(), "the run was cancelled");
        if let Some(logger) = &mut logger {
            let logging_started = Instant::now();
            logger.add_generation(&run)?;
            time_for_log += logging_started.elapsed();
        }
        if let Some(stop) = run.stop() {
            return Ok(FinishedRun { run, stop, time: started.elapsed().saturating_sub(time_for_log) });
        }
        run.step();
    }
}

/// Carries out the runs on all threads, and calls `on_finished` as each one ends.
pub fn execute_while(
    runs: &[PlannedRun],
    log: Option<&LogFile>,
    is_wanted: impl Fn() -> bool + Sync,
    on_finished: impl Fn(&PlannedRun, FinishedRun) -> Result<()> + Sync,
) -> Result<()> {
    runs.iter().par_bridge().try_for_each(|planned| {
        let Configuration { preset, puzzle, .. } = planned.configuration;
        let start =
            || Run::start(puzzle, preset, planned.seed, Output::default(), &is_wanted).only_on(puzzle);
        on_finished(planned, finish_run(start, log, |_| planned.name_in_log(), &is_wanted)?)
    })
}

impl Experiment {
    /// Carries out all of the runs, and calls `on_finished` with the record of each one as it ends.
    pub fn execute(
        &self,
        runs: &[PlannedRun],
        log: Option<&LogFile>,
        on_finished: impl Fn(RunRecord) -> Result<()> + Sync,
    ) -> Result<()> {
        let id = self.id();
        let record_run = |planned: &PlannedRun, finished: FinishedRun| {
            finished.run.close_program();
            let record = planned.record(finished, &id, self.run_count());
            if record.is_err()
                && let Some(log) = log
            {
                log.remove_run(&planned.name_in_log())?;
            }
            on_finished(record?)
        };
        execute_while(runs, log, || true, record_run)
    }

    /// Estimates the time for these runs by trying a few of them briefly.
    pub fn estimate_time(runs: &[PlannedRun]) -> Duration {
        const PILOT_RUNS: usize = 12;
        // A large prime stride spreads the pilot runs over the configurations as well as the seeds.
        const STRIDE: usize = 7919;
        let pilots = PILOT_RUNS.min(runs.len());
        let pilot_seconds: f64 = (0..pilots)
            .into_par_iter()
            .map(|pilot| runs[pilot * STRIDE % runs.len()].estimate_seconds())
            .sum();
        let total_seconds = pilot_seconds / pilots.max(1) as f64 * runs.len() as f64;
        Duration::try_from_secs_f64(total_seconds / rayon::current_num_threads() as f64)
            .unwrap_or(Duration::MAX)
    }
}

impl PlannedRun<'_> {
    /// The record of this run, or the error of its script or its program.
    pub(super) fn record(&self, finished: FinishedRun, sweep: &str, planned: u64) -> Result<RunRecord> {
        let Configuration { id, preset, settings, puzzle, puzzle_name, preset_id, puzzle_id } =
            self.configuration;
        let run = finished.run;
        run.check().with_context(|| format!("{} on {puzzle_name}, seed {}", preset.name, self.seed))?;
        ensure!(
            !preset.is_program() || id::of_preset(preset) == *preset_id,
            "{} was edited during the sweep; undo the edit to resume, or choose another name for --out",
            preset.name
        );
        let result = run.result();
        let stop = result.stop.unwrap_or(finished.stop);
        Ok(RunRecord {
            experiment: sweep.into(),
            configuration: id.clone(),
            preset: preset.name.clone(),
            settings: settings.clone(),
            puzzle: puzzle_name.clone(),
            preset_id: preset_id.clone(),
            puzzle_id: puzzle_id.clone(),
            side: puzzle.shape().side(),
            seed: self.seed,
            solved: stop == Stop::Solved,
            fitness: result.curve.best(),
            evaluations: if run.counts_evaluations() { Some(result.cost) } else { None },
            unit: result.unit,
            steps: run.steps(),
            seconds: finished.time.as_secs_f64(),
            curve: result.curve,
            budget: Some(preset.stop.to_string()),
            planned: Some(planned),
            stop,
            file: Arc::default(),
            copies: 1,
        })
    }

    /// Runs for half a second at most. A run that has not ended by then is assumed to use its whole budget.
    fn estimate_seconds(&self) -> f64 {
        let started = Instant::now();
        let mut run = Run::new(&self.configuration.puzzle, &self.configuration.preset, self.seed);
        let has_ended = run.finish_while(|_| started.elapsed() < Duration::from_millis(500)).is_some();
        let seconds = started.elapsed().as_secs_f64();
        if has_ended || run.progress() == 0.0 { seconds } else { seconds / run.progress() }
    }
}

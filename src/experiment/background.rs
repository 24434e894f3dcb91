//! An experiment on one puzzle that runs in the background, while the screen shows the results so far.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::design::{Experiment, PlannedRun};
use super::execution::{FinishedRun, execute_while};
use super::shard::Shard;
use super::statistics::{MannWhitney, Proportion};
use crate::algorithms::{Budget, Preset};
use crate::program::Output;
use crate::run::{CostUnit, RankKey, Run, Wake};
use crate::sudoku::Puzzle;

/// The screen is asked to draw again at most this often.
const REDRAW_INTERVAL: Duration = Duration::from_millis(60);
/// The seeds for finding out how many evaluations a preset uses. They are far from the seeds that are compared.
const PILOT_SEEDS: Range<u64> = 1_000_000..1_000_005;
/// A program may have no end of its own, so its pilot runs are cut short.
const PROGRAM_PILOT_TIME: Duration = Duration::from_secs(5);

/// The handle to an experiment under way. Dropping it cancels the runs that remain.
pub struct BackgroundExperiment {
    shared: Arc<Shared>,
    seeds: u64,
    started: Instant,
}

/// The results of the finished runs of one preset.
#[derive(Clone, Default)]
pub struct PresetResults(Vec<RankKey>);

/// What the screen and the background threads both use.
struct Shared {
    is_cancelled: AtomicBool,
    limit: OnceLock<(u64, CostUnit)>,
    error: OnceLock<String>,
    /// The results of each preset.
    results: Mutex<Vec<PresetResults>>,
}

impl BackgroundExperiment {
    /// Runs each preset with the seeds from 1 to `seeds`. All get as many evaluations as the first preset with a budget, or as many
    /// generations if a program does not report its evaluations.
    pub fn start(puzzle: Puzzle, presets: Vec<Preset>, seeds: u64, wake: Wake) -> Self {
        let shared = Arc::new(Shared {
            is_cancelled: AtomicBool::new(false),
            limit: OnceLock::new(),
            error: OnceLock::new(),
            results: Mutex::new(vec![PresetResults::default(); presets.len()]),
        });
        let handle = Self { shared: Arc::clone(&shared), seeds, started: Instant::now() };
        std::thread::spawn(move || {
            if let Err(error) = shared.execute(&puzzle, &presets, seeds, &wake) {
                shared.fail(&error);
            }
            wake();
        });
        handle
    }

    /// What each run may use, once that is known.
    pub fn limit(&self) -> Option<(u64, CostUnit)> {
        self.shared.limit.get().copied()
    }

    /// The error of a script or a program that has failed, which ends the experiment.
    pub fn error(&self) -> Option<&str> {
        self.shared.error.get().map(String::as_str)
    }

    pub fn seeds(&self) -> u64 {
        self.seeds
    }

    /// The results so far, for each preset.
    pub fn results(&self) -> Vec<PresetResults> {
        self.shared.results().clone()
    }

    /// An estimate of the time left. There is none until a run has finished.
    pub fn time_left(&self) -> Option<Duration> {
        let seconds_so_far = self.started.elapsed().as_secs_f64();
        Duration::try_from_secs_f64(seconds_so_far / self.progress() - seconds_so_far).ok()
    }

    /// The fraction of the runs that are finished.
    pub fn progress(&self) -> f64 {
        let results = self.shared.results();
        let finished: usize = results.iter().map(|preset| preset.0.len()).sum();
        finished as f64 / (self.seeds * results.len() as u64) as f64
    }
}

impl Drop for BackgroundExperiment {
    fn drop(&mut self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl Shared {
    fn results(&self) -> MutexGuard<'_, Vec<PresetResults>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn should_continue(&self) -> bool {
        !self.is_cancelled.load(Ordering::Relaxed) && self.error.get().is_none()
    }

    /// Keeps only the first error. It cancels the other runs, which then fail too.
    fn fail(&self, error: &anyhow::Error) {
        _ = self.error.set(error.to_string());
    }

    fn execute(&self, puzzle: &Puzzle, presets: &[Preset], seeds: u64, wake: &Wake) -> Result<()> {
        let (limit, unit) = self.common_limit(presets, puzzle);
        _ = self.limit.set((limit, unit));
        let stop = match unit {
            CostUnit::Evaluations => Budget::of_evaluations(limit),
            CostUnit::Generations => Budget::of_steps(limit),
        };
        let mut experiment = Experiment::new(1, seeds)?;
        let mut ids = Vec::new();
        for (index, preset) in presets.iter().enumerate() {
            // The index keeps two equal presets apart, which an experiment would otherwise run only once.
            ids.push(experiment.add(&Preset { stop, ..preset.clone() }, &index.to_string(), puzzle)?);
        }

        let last_redraw = Mutex::new(Instant::now());
        let add_result = |planned: &PlannedRun, FinishedRun { mut run, .. }| {
            let index =
                ids.iter().position(|id| *id == planned.configuration.id).context("no such preset")?;
            run.cost_unit = unit;
            match run.check_script().map_err(Into::into).and_then(|()| run.check_program()) {
                Ok(()) => self.results()[index].0.push(run.result().rank_key()),
                Err(error) => self.fail(&error),
            }
            let mut last_redraw = last_redraw.lock().unwrap_or_else(PoisonError::into_inner);
            if last_redraw.elapsed() >= REDRAW_INTERVAL {
                *last_redraw = Instant::now();
                wake();
            }
            Ok(())
        };
        execute_while(&experiment.runs(Shard::WHOLE), None, || self.should_continue(), add_result)
    }

    /// The limit of the first preset that has a budget, in a unit that all presets can count.
    fn common_limit(&self, presets: &[Preset], puzzle: &Puzzle) -> (u64, CostUnit) {
        let counts_evaluations =
            |program: &Preset| self.start_pilot(puzzle, program, PILOT_SEEDS.start).counts_evaluations();
        let all_count = presets.iter().filter(|preset| preset.is_program()).all(counts_evaluations);
        let unit = if all_count { CostUnit::Evaluations } else { CostUnit::Generations };
        let has_budget = |preset: &&Preset| preset.stop != Budget::default();
        let first_with_budget = presets.iter().find(has_budget).unwrap_or(&presets[0]);
        (self.limit_of(first_with_budget, puzzle, unit), unit)
    }

    fn start_pilot(&self, puzzle: &Puzzle, preset: &Preset, seed: u64) -> Run {
        Run::start(puzzle, preset, seed, Output::default(), || self.should_continue()).only_on(puzzle)
    }

    /// The preset's limit in this unit. If it has none, the most that it uses in a few pilot runs.
    fn limit_of(&self, preset: &Preset, puzzle: &Puzzle, unit: CostUnit) -> u64 {
        let own_limit =
            if unit == CostUnit::Evaluations { preset.stop.evaluations } else { preset.stop.steps };
        if let Some(limit) = own_limit {
            return limit;
        }
        let used_with = |seed| {
            let mut run = self.start_pilot(puzzle, preset, seed);
            run.cost_unit = unit;
            let started = Instant::now();
            run.finish_while(|run| {
                self.should_continue() && (!run.is_program() || started.elapsed() < PROGRAM_PILOT_TIME)
            });
            run.cost()
        };
        PILOT_SEEDS.into_par_iter().map(used_with).max().unwrap_or(1).max(1)
    }
}

impl PresetResults {
    pub fn success(&self) -> Proportion {
        Proportion::of(self.0.iter().map(|result| result.is_solved()))
    }

    pub fn mean_fitness(&self) -> f64 {
        let total: u64 = self.0.iter().map(|result| u64::from(result.fitness)).sum();
        total as f64 / self.0.len().max(1) as f64
    }

    /// Tests whether these results differ from the others by more than luck.
    pub fn against(&self, other: &Self) -> MannWhitney {
        MannWhitney::test(&self.0, &other.0)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{RecvTimeoutError, channel};

    use super::*;
    use crate::sudoku::testing::bundled;

    fn finished(puzzle: &str, presets: &[&str], seeds: u64) -> BackgroundExperiment {
        let presets = presets.iter().map(|name| Preset::open_variant(name).unwrap()).collect();
        let (sender, wakings) = channel();
        let experiment = BackgroundExperiment::start(
            bundled(puzzle),
            presets,
            seeds,
            Arc::new(move || _ = sender.send(())),
        );
        // The background thread owns the sender, so the channel closes when that thread ends or panics.
        loop {
            match wakings.recv_timeout(Duration::from_secs(300)) {
                Ok(()) => {}
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("the experiment does not end"),
            }
        }
        assert!(
            experiment.results().iter().all(|results| results.success().total == seeds),
            "runs are missing"
        );
        experiment
    }

    #[test]
    fn a_larger_population_gets_no_more_evaluations() {
        let experiment =
            finished("hard", &["ga-tournament:population=500", "ga-tournament:population=3000"], 20);
        let results = experiment.results();
        assert_eq!(experiment.limit(), Some((500 * 41, CostUnit::Evaluations)));
        assert!(results[1].against(&results[0]).a < 0.1);
    }

    #[test]
    fn a_gain_shows_though_few_runs_solve() {
        let presets = ["ga-tournament:population=500", "ga-tournament:population=500,mutation=0.4"];
        let results = finished("medium", &presets, 60).results();
        assert!(results[1].success().fisher(results[0].success()) > 0.3);
        assert!(results[1].against(&results[0]).p < 0.01);
    }

    #[test]
    fn a_preset_beats_itself_on_other_seeds_in_about_one_comparison_of_twenty() {
        let preset = Preset {
            stop: Budget::of_evaluations(150),
            ..Preset::open_variant("gpso:population=10").unwrap()
        };
        let puzzle = bundled("4x4");
        let result_of = |seed| {
            let mut run = Run::new(&puzzle, &preset, seed);
            run.finish();
            run.result().rank_key()
        };
        let sample = |number: u64| PresetResults((200 * number..200 * (number + 1)).map(result_of).collect());
        let significant =
            (0..200).filter(|pair| sample(2 * pair).against(&sample(2 * pair + 1)).is_significant()).count();
        assert!((4..=17).contains(&significant), "{significant} of 200");
    }
}

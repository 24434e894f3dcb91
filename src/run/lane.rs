//! A lane is one of the timelines of a [`Session`](super::Session). A single run is a session with one lane.
//!
//! This file holds what a session asks of a lane, besides seeking and undoing: to start, to take a step, to
//! accept an edit, and to describe itself. Where a method takes a `level`, that is the number of evaluations
//! that a race has reached, and the lane reports only what it had found by then. A single run has no level.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::state::Change;
use super::timeline::UndoRecord;
use super::{
    CostUnit, Observations, ParameterChange, Point, PopulationSample, PopulationStats, RunResult, Status,
    Timeline,
};
use crate::algorithms::Settings;
use crate::scripting::script_rejected;
use crate::sudoku::Puzzle;

/// All that the screen knows about one lane at one moment.
pub struct Snapshot {
    /// A user's program may have brought its own.
    pub puzzle: Arc<Puzzle>,
    /// False for a program that has failed before its first generation.
    pub has_generation: bool,
    /// False for a program that does not report its evaluations.
    pub counts_evaluations: bool,
    pub status: Status,
    /// The best fitness by evaluations, which is what a race compares.
    pub result: RunResult,
    /// Fitness and diversity by step.
    pub curve: Vec<Point>,
    /// The curves that an edit or an undo replaced, oldest first.
    pub abandoned_curves: Vec<Arc<[Point]>>,
    pub marks: Vec<ParameterChange>,
    /// The steps so far at which the search restarted by itself.
    pub restart_steps: Vec<u64>,
    /// The farthest step that has been on screen.
    pub frontier: u64,
    /// The farthest step that is known. It is past `frontier` while a saved run is played.
    pub last_step: u64,
    pub computing_time: Duration,
    /// The step that a rewind is moving to.
    pub destination: u64,
    /// Whether the run was edited after its first step, so that no command line repeats it.
    pub was_edited: bool,
    /// The settings that the first step was taken with.
    pub first_settings: Settings,
    /// The step at which this build stopped repeating a saved run, if it has.
    pub divergence: Option<u64>,
    /// Present only while the screen shows an individual.
    pub population_stats: Option<PopulationStats>,
    /// Absent when only the recording of a saved run is shown.
    pub sample: Option<PopulationSample>,
    /// Present only for a single run: that of a program, or one that is stuck or has used its budget.
    pub observations: Option<Arc<Observations>>,
}

impl Snapshot {
    pub fn has_later_steps(&self) -> bool {
        self.status.now.step < self.last_step
    }
}

impl Timeline {
    /// Takes one step, if it can. A time limit is charged `played`, or without that the step's own time.
    pub(super) fn take_step(&mut self, played: Option<Duration>) -> Result<()> {
        if self.can_advance() {
            let started = Instant::now();
            self.advance();
            self.spend(played.unwrap_or_else(|| started.elapsed()));
        }
        let Some(error) = self.fault.take().or_else(|| self.run.check_script().err()) else {
            return Ok(());
        };
        if self.restore_previous_script() { Err(script_rejected(error)) } else { Err(error.into()) }
    }

    /// Makes a change at the current step. After an error the lane is unchanged.
    pub(super) fn apply(&mut self, change: Change) -> Result<UndoRecord> {
        let Change::Tune(settings) = change else { return self.edit(change) };

        self.dry_run(&settings).map_err(script_rejected)?;
        self.tune(settings)
    }

    pub(super) fn status_at(&self, level: Option<u64>) -> Status {
        let mut status = self.status();
        // In a race by generations no lane stands past the level, so there is nothing to hide.
        if let Some(level) = level
            && self.run.cost_unit == CostUnit::Evaluations
        {
            let result = self.run.result_at(level);
            status.now.evaluations = result.cost;
            status.now.best = result.curve.best();
            status.best = result.best;
            status.stop = result.stop;
        }
        status
    }

    /// `selected` is the index of the individual that the screen shows, if it shows one.
    pub(super) fn snapshot(&self, level: Option<u64>, selected: Option<usize>) -> Snapshot {
        let run = &self.run;
        let status = self.status_at(level);
        let result = run.result_at(level.unwrap_or(u64::MAX));

        let frontier = self.farthest_seen();
        let mut curve = self.history.curve.clone();
        curve.retain(|point| point.step <= frontier);
        if let Err(index) = curve.binary_search_by_key(&status.now.step, |point| point.step) {
            curve.insert(index, status.now);
        }

        let was_edited =
            run.edits.iter().filter(|edit| edit.step < status.now.step).any(|edit| match edit.change {
                Change::Tune(_) => edit.step > 0,
                Change::ExtendBudget => true,
                Change::Clock(_) => false,
            });

        let mut sample = None;
        let mut population_stats = None;
        if self.divergence().is_none() {
            sample = Some(PopulationSample::of(run));
            population_stats = selected.map(|index| PopulationStats::of(run, index));
        }

        Snapshot {
            puzzle: Arc::clone(&run.puzzle),
            has_generation: run.has_generation(),
            counts_evaluations: run.counts_evaluations(),
            status,
            result,
            curve,
            abandoned_curves: self.abandoned_curves.clone(),
            marks: ParameterChange::all(run, frontier),
            restart_steps: run.state.search.restart_steps.clone(),
            frontier,
            last_step: self.history.frontier,
            computing_time: run.state.computing_time,
            destination: self.destination(),
            was_edited,
            first_settings: run.settings_at(0).clone(),
            divergence: self.divergence(),
            population_stats,
            sample,
            observations: None,
        }
    }
}

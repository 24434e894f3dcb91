//! A timeline is a run that can be rewound, edited at an earlier step, and have its edits undone.
//!
//! To rewind, it restores a checkpoint and replays the steps from there. The *frontier* is the farthest step
//! that the run has reached. An edit before the frontier discards the steps after the edit.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::checkpoints::Checkpoints;
use super::history::History;
use super::state::{Change, Driver, Edit, State};
use super::stored::StoredGenerations;
use super::{Ability, Point, Run, RunKind, Status};
use crate::algorithms::Settings;
use crate::scripting::ScriptError;

const MAX_ABANDONED_CURVES: usize = 3;

pub struct Timeline {
    pub run: Run,
    pub history: History,
    /// The curves that an edit or an undo replaced, oldest first.
    pub abandoned_curves: Vec<Arc<[Point]>>,
    /// The script error that kept the last step from being taken. No step is tried while it is here.
    pub fault: Option<ScriptError>,
    pub(super) past: Past,
    /// Where a rewind is moving to.
    target: Option<SeekTarget>,
    replay_state: ReplayState,
    /// The farthest step that the run has been rewound from.
    left_behind: u64,
}

/// How a timeline returns to an earlier step.
pub(super) enum Past {
    /// An algorithm takes the same steps again, from a checkpoint.
    Replayed(Checkpoints),
    /// A user's program cannot do that, so its generations are stored.
    Stored(StoredGenerations),
}

/// Where a rewind ends. It never goes past the frontier.
#[derive(Clone, Copy)]
enum SeekTarget {
    Step(u64),
    /// The first step by which so many evaluations have been made.
    Evaluations(u64),
}

/// Whether the run agrees with its history.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ReplayState {
    /// The run made the history itself.
    Live,
    /// The history came from a file, and the run has agreed with it so far.
    Checking,
    /// The run went another way at step `from`, so only the recording is shown, now at step `at`.
    Diverged { from: u64, at: u64 },
}

/// What an edit discarded, and so what [`Timeline::undo`] puts back.
#[derive(Debug)]
pub struct UndoRecord {
    step: u64,
    /// How many edits came before this one.
    earlier_edits: usize,
    farthest_seen: u64,
    later_edits: Vec<Edit>,
    /// All of it, because the earlier part of the curve loses points as the run grows.
    history: History,
    abandoned_curves: Vec<Arc<[Point]>>,
}

impl Past {
    /// The latest state of which `is_early_enough` is true, or else the first of all.
    fn last_where(&self, is_early_enough: impl Fn(&State) -> bool) -> &State {
        match self {
            Self::Replayed(checkpoints) => checkpoints.last_where(is_early_enough),
            Self::Stored(generations) => generations.last_where(is_early_enough),
        }
    }

    /// The latest state at or before a step.
    fn before(&self, step: u64) -> &State {
        self.last_where(|state| state.step <= step)
    }

    /// Forgets what an edit makes untrue. A program is edited only at its last generation, so it loses nothing.
    fn forget_after(&mut self, step: u64, edits: usize) {
        if let Self::Replayed(checkpoints) = self {
            checkpoints.forget_after(step, edits);
        }
    }
}

impl Timeline {
    pub fn new(run: Run) -> Self {
        Self::one_of(1, run)
    }

    /// One of several timelines that share the memory for checkpoints.
    pub fn one_of(count: usize, mut run: Run) -> Self {
        run.state.samples.get_or_insert_default();
        let past = match run.state.driver {
            Driver::Algorithm(_) => Past::Replayed(Checkpoints::new(&run.state, count)),
            Driver::Program(..) => Past::Stored(StoredGenerations::new(&run, count)),
        };
        Self {
            history: History::new(&run),
            past,
            run,
            abandoned_curves: Vec::new(),
            fault: None,
            target: None,
            replay_state: ReplayState::Live,
            left_behind: 0,
        }
    }

    /// A new run with the edits and the history of a saved one ahead of it.
    pub(super) fn with_recording(run: Run, edits: Vec<Edit>, history: History) -> Self {
        let mut timeline = Self { history, replay_state: ReplayState::Checking, ..Self::new(run) };
        timeline.run.edits = edits;
        timeline.run.apply_due_edits();
        timeline.check_recording();
        timeline
    }

    /// The current step.
    pub fn step(&self) -> u64 {
        match self.replay_state {
            ReplayState::Diverged { at, .. } => at,
            ReplayState::Live | ReplayState::Checking => self.run.steps(),
        }
    }

    /// The step that a rewind is moving to, if that is known, and otherwise the current step.
    pub fn destination(&self) -> u64 {
        match self.target {
            Some(SeekTarget::Step(step)) => step,
            Some(SeekTarget::Evaluations(_)) | None => self.step(),
        }
    }

    /// The farthest step that has been on screen. Only in a saved run that is being played is it before the frontier.
    pub fn farthest_seen(&self) -> u64 {
        self.left_behind.max(self.step()).min(self.history.frontier)
    }

    /// The step at which this build stopped repeating a saved run, if it has.
    pub fn divergence(&self) -> Option<u64> {
        match self.replay_state {
            ReplayState::Diverged { from, .. } => Some(from),
            ReplayState::Live | ReplayState::Checking => None,
        }
    }

    pub fn can_advance(&self) -> bool {
        let is_rewound = self.step() < self.history.frontier;
        let can_search = self.divergence().is_none() && self.run.stop().is_none();
        self.fault.is_none() && (is_rewound || can_search)
    }

    /// Takes one step. Before the frontier, that repeats a step that was taken before.
    pub fn advance(&mut self) {
        if let ReplayState::Diverged { at, .. } = &mut self.replay_state {
            *at = (*at + 1).min(self.history.frontier);
            return;
        }
        if let Past::Stored(generations) = &self.past
            && self.run.steps() < self.history.frontier
        {
            return self.run.restore(generations.after(self.run.steps()));
        }
        let started = Instant::now();
        self.run.step_without_clock();
        self.run.state.computing_time += started.elapsed();
        if let Err(error) = self.run.check_script() {
            return self.take_back_failed_step(error);
        }
        let is_new_step = self.run.steps() > self.history.frontier;
        if is_new_step {
            self.history.extend(&self.run);
        } else {
            self.check_recording();
        }
        let steps_to_go = self.destination().saturating_sub(self.step());
        match &mut self.past {
            Past::Replayed(checkpoints) => checkpoints.keep_if_due(&self.run.state, steps_to_go),
            Past::Stored(generations) if is_new_step => generations.add(&self.run),
            // The program has not sent its next generation yet.
            Past::Stored(_) => {}
        }
    }

    /// Counts time against the time limit. The time of a repeated step was counted the first time.
    pub fn spend(&mut self, time: Duration) {
        if self.is_at_frontier() {
            self.run.spend(time);
        }
    }

    /// Starts to move to a step that was reached before. [`Self::catch_up`] does the moving.
    pub fn seek(&mut self, step: u64) {
        let step = step.min(self.history.frontier);
        self.left_behind = self.farthest_seen();
        self.history.record_last_point(&self.run);
        let state = self.past.before(step);
        let now = self.run.steps();
        match &self.past {
            Past::Replayed(_) => {
                if step < now || state.step > now {
                    self.run.restore(state);
                }
                self.target = Some(SeekTarget::Step(step));
            }
            // A jump forward must not end where it began, in a gap between the stored generations.
            Past::Stored(generations) if step > now && state.step == now => {
                self.run.restore(generations.after(now));
            }
            Past::Stored(_) => self.run.restore(state),
        }
    }

    /// Starts to move to the first step by which so many evaluations had been made.
    pub fn seek_evaluations(&mut self, evaluations: u64) {
        // The step is not known, so the replay starts from a step that surely comes before it.
        let mut start = self.past.last_where(|state| state.search.evaluations < evaluations).step;
        if self.run.evaluations() < evaluations {
            start = start.max(self.run.steps());
        }
        self.seek(start);
        self.target = Some(SeekTarget::Evaluations(evaluations));
    }

    /// Replays one step of a rewind. Returns false if there was no rewind.
    pub fn catch_up(&mut self) -> bool {
        let Some(target) = self.target else { return false };
        if let (ReplayState::Diverged { at, .. }, SeekTarget::Step(step)) = (&mut self.replay_state, target) {
            *at = step;
        }
        if !self.has_reached(target) {
            self.advance();
        }
        if self.has_reached(target) {
            self.target = None;
        }
        true
    }

    fn has_reached(&self, target: SeekTarget) -> bool {
        match target {
            SeekTarget::Step(step) => self.step() >= step,
            SeekTarget::Evaluations(evaluations) => {
                self.run.evaluations() >= evaluations || self.step() >= self.history.frontier
            }
        }
    }

    /// Changes live parameters from this step on.
    pub fn tune(&mut self, settings: Settings) -> Result<UndoRecord> {
        ensure!(!settings.must_start_again_from(&self.run.state.settings), "that change needs a restart");
        self.edit(Change::Tune(settings))
    }

    /// Makes a change that can be undone. The curve after the current step becomes an abandoned curve.
    pub fn edit(&mut self, change: Change) -> Result<UndoRecord> {
        while self.catch_up() {}
        self.ensure_editable()?;
        self.history.record_last_point(&self.run);
        let step = self.run.steps();
        let earlier_edits = self.run.state.applied;
        let record = UndoRecord {
            step,
            earlier_edits,
            farthest_seen: self.farthest_seen(),
            later_edits: self.run.edits[earlier_edits..].to_vec(),
            history: self.history.clone(),
            abandoned_curves: self.abandoned_curves.clone(),
        };
        let later_curve = self.history.cut(&self.run);
        self.add_abandoned_curve(later_curve);
        self.past.forget_after(step, earlier_edits);
        self.run.edit(change);
        Ok(record)
    }

    /// Takes back the last edit by its record, starts to move to its step, and returns that step.
    pub fn undo(&mut self, record: UndoRecord) -> u64 {
        self.left_behind = record.farthest_seen;
        self.history.record_last_point(&self.run);
        self.past.forget_after(record.step, record.earlier_edits);
        self.run.edits.truncate(record.earlier_edits);
        self.run.edits.extend(record.later_edits);
        self.run.restore(self.past.before(record.step));
        self.target = Some(SeekTarget::Step(record.step));

        let mut undone_curve = std::mem::replace(&mut self.history, record.history).curve;
        undone_curve.retain(|point| point.step >= record.step);
        self.abandoned_curves = record.abandoned_curves;
        self.add_abandoned_curve(undone_curve);
        record.step
    }

    pub fn status(&self) -> Status {
        let ReplayState::Diverged { at, .. } = self.replay_state else { return Status::of(&self.run) };
        let best = self.history.best_at(at).clone();
        Status {
            now: Point { step: at, best: best.fitness(), ..self.history.point_at(at) },
            best,
            favoured: None,
            settings: self.run.settings_at(at).clone(),
            adapted: None,
            objective_of_solution: None,
            readouts: Vec::new(),
            own_fitness: None,
            progress: 0.0,
            stop: None,
            stalled_for: None,
            needs_no_search: false,
        }
    }

    /// A copy of the run at a step that it has reached.
    pub(super) fn replay_to(&self, step: u64) -> Run {
        let checkpoint = self.past.before(step);
        let is_run_nearer = (checkpoint.step..=step).contains(&self.run.steps());
        let mut replay = self.run.copy_at(if is_run_nearer { &self.run.state } else { checkpoint });
        while replay.steps() < step {
            replay.step_without_clock();
        }
        replay
    }

    pub fn kind(&self) -> RunKind {
        if self.divergence().is_some() { RunKind::Recording } else { RunKind::of(&self.run.preset) }
    }

    /// Fails if an edit at the current step would fork a run that cannot fork.
    pub fn ensure_editable(&self) -> Result<()> {
        if self.is_at_frontier() { Ok(()) } else { self.kind().ensure_can(Ability::Fork) }
    }

    /// Fails if the run cannot be replayed.
    pub fn ensure_live(&self) -> Result<()> {
        self.kind().ensure_can(Ability::Replay)
    }

    /// Goes on with the script that was in use before the one that has failed. Returns whether there was one.
    ///
    /// This adds nothing to undo: it is taken back together with the edit that brought the failing script.
    pub fn restore_previous_script(&mut self) -> bool {
        if !self.is_at_frontier() {
            return false;
        }
        let Some(settings) = self.run.with_script_before() else { return false };
        self.run.edit(Change::Tune(settings));
        true
    }

    /// If these settings have a script, tries the next step with them on a copy of the run.
    pub fn dry_run(&self, settings: &Settings) -> Result<(), ScriptError> {
        if settings.script().is_none() {
            return Ok(());
        }
        let mut copy = self.run.clone();
        copy.edit(Change::Tune(settings.clone()));
        copy.step_without_clock();
        copy.check_script()
    }

    #[cfg(test)]
    pub fn checkpoint_count(&self) -> usize {
        let Past::Replayed(checkpoints) = &self.past else { return 0 };
        checkpoints.count()
    }

    fn is_at_frontier(&self) -> bool {
        self.divergence().is_none() && self.run.steps() == self.history.frontier
    }

    fn take_back_failed_step(&mut self, error: ScriptError) {
        let step = self.run.steps();
        self.run = self.replay_to(step - 1);
        self.fault = Some(error);
        if step <= self.history.frontier {
            self.replay_state = ReplayState::Diverged { from: step, at: step };
        }
    }

    fn add_abandoned_curve(&mut self, curve: Vec<Point>) {
        if curve.len() > 1 {
            self.abandoned_curves.push(curve.into());
        }
        if self.abandoned_curves.len() > MAX_ABANDONED_CURVES {
            self.abandoned_curves.remove(0);
        }
    }

    fn check_recording(&mut self) {
        if self.replay_state == ReplayState::Checking && !self.history.confirm(&self.run) {
            let step = self.run.steps();
            self.replay_state = ReplayState::Diverged { from: step, at: step };
        }
    }
}

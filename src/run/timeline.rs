//! A run that can be rewound, forked and undone, by checkpoints and replay.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::checkpoints::Checkpoints;
use super::history::History;
use super::state::{Change, Edit};
use super::{Point, Run, Status};
use crate::algorithms::Settings;
use crate::scripting::ScriptError;

const MAX_ABANDONED_CURVES: usize = 3;
const MAX_UNDOS: usize = 100;

pub struct Timeline {
    pub run: Run,
    pub history: History,
    /// The curves of futures that were left behind, oldest first.
    pub abandoned_curves: Vec<Arc<[Point]>>,
    checkpoints: Checkpoints,
    undos: VecDeque<Branch>,
    /// The step that a rewind is still replaying towards.
    target: Option<u64>,
    replay_state: ReplayState,
    /// What kept the last step from being taken. Until it is taken out, no other is tried.
    pub fault: Option<ScriptError>,
}

/// How far the history can be taken to be this run's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ReplayState {
    Own,
    /// It came from a file, and has matched so far.
    Checking,
    /// The search went another way at step `from`, so only the recording is shown, now at step `at`.
    Diverged {
        from: u64,
        at: u64,
    },
}

/// How things stood before an edit.
struct Branch {
    step: u64,
    applied: usize,
    edits: Vec<Edit>,
    history: History,
    abandoned_curves: Vec<Arc<[Point]>>,
}

impl Timeline {
    pub fn new(mut run: Run) -> Self {
        run.state.past.get_or_insert_default();
        let (history, checkpoints) = (History::new(&run), Checkpoints::new(&run.state));
        Self {
            run,
            history,
            abandoned_curves: Vec::new(),
            checkpoints,
            undos: VecDeque::new(),
            target: None,
            replay_state: ReplayState::Own,
            fault: None,
        }
    }

    /// A fresh run with a recorded future ahead of it.
    pub(super) fn recorded(run: Run, edits: Vec<Edit>, history: History) -> Self {
        let mut timeline = Self { history, replay_state: ReplayState::Checking, ..Self::new(run) };
        timeline.run.edits = edits;
        timeline.run.apply_due_edits();
        timeline.check_recording();
        timeline
    }

    /// The step on show.
    pub fn step(&self) -> u64 {
        if let ReplayState::Diverged { at, .. } = self.replay_state { at } else { self.run.steps() }
    }

    /// The step that will be on show once any rewind is done.
    pub fn destination(&self) -> u64 {
        self.target.unwrap_or_else(|| self.step())
    }

    /// The step at which this build stopped repeating a saved run, if it has.
    pub fn divergence(&self) -> Option<u64> {
        if let ReplayState::Diverged { from, .. } = self.replay_state { Some(from) } else { None }
    }

    pub fn can_advance(&self) -> bool {
        self.fault.is_none()
            && (self.step() < self.history.frontier
                || self.divergence().is_none() && self.run.stop().is_none())
    }

    /// Takes one step, along the recorded future if there is one.
    pub fn advance(&mut self) {
        if let ReplayState::Diverged { at, .. } = &mut self.replay_state {
            *at = (*at + 1).min(self.history.frontier);
            return;
        }
        self.run.step();
        if let Err(fault) = self.run.check_script() {
            return self.step_back_from(fault);
        } else if self.run.steps() > self.history.frontier {
            self.history.extend(&self.run);
        } else {
            self.check_recording();
        }
        self.checkpoints.offer(&self.run.state, self.target);
    }

    /// Counts time against the limit. Replayed steps have their time on record already.
    pub fn spend(&mut self, time: Duration) {
        if self.run.steps() == self.history.frontier && self.divergence().is_none() {
            self.run.spend(time);
        }
    }

    /// Sets off for a step that has been reached before. [`Self::catch_up`] gets there.
    pub fn seek(&mut self, step: u64) {
        let step = step.min(self.history.frontier);
        self.history.record_last_point(&self.run);
        let checkpoint = self.checkpoints.before(step);
        if step < self.run.steps() || checkpoint.step > self.run.steps() {
            self.run.restore(checkpoint);
        }
        self.target = Some(step);
    }

    /// Replays one step of a rewind. Says whether there was anything to do.
    pub fn catch_up(&mut self) -> bool {
        let Some(target) = self.target else { return false };
        if let ReplayState::Diverged { at, .. } = &mut self.replay_state {
            *at = target;
        } else if self.run.steps() < target {
            self.advance();
        }
        self.target = Some(target).filter(|&target| self.step() < target);
        true
    }

    /// Changes live parameters from this step on. A future that lay ahead becomes a ghost.
    pub fn tune(&mut self, settings: Settings) -> Result<()> {
        ensure!(!settings.needs_restart_from(&self.run.state.settings), "that change needs a restart");
        self.edit(Change::Tune(settings))
    }

    /// Gives an ended run a fresh budget.
    pub fn extend_budget(&mut self) -> Result<()> {
        self.edit(Change::ExtendBudget)
    }

    /// Takes back the last edit and returns to its step.
    pub fn undo(&mut self) -> Result<u64> {
        let branch = self.undos.pop_back().context("there is no edit to undo")?;
        self.history.record_last_point(&self.run);
        self.checkpoints.forget_after(branch.step, branch.applied);
        self.run.edits = branch.edits;
        self.run.restore(self.checkpoints.before(branch.step));
        self.target = Some(branch.step);
        self.abandoned_curves = branch.abandoned_curves;
        let undone = std::mem::replace(&mut self.history, branch.history).curve;
        self.add_abandoned_curve(undone.into_iter().filter(|point| point.step >= branch.step).collect());
        Ok(branch.step)
    }

    pub fn status(&self) -> Status {
        let ReplayState::Diverged { at, .. } = self.replay_state else { return Status::of(&self.run) };
        let best = self.history.best_at(at).1.clone();
        let tunings = self.run.edits.iter().rev().filter(|edit| edit.step <= at);
        let mut tunings = tunings
            .filter_map(|edit| if let Change::Tune(settings) = &edit.change { Some(settings) } else { None });
        Status {
            now: Point { step: at, best: best.fitness(), ..self.history.point_at(at) },
            best,
            settings: tunings.next().unwrap_or(&self.run.preset.settings).clone(),
            readouts: Vec::new(),
            progress: 0.0,
            stop: None,
            stalled_for: None,
        }
    }

    /// A copy of the run at a step that it has reached.
    pub(super) fn replay_to(&self, step: u64) -> Run {
        let checkpoint = self.checkpoints.before(step);
        let is_nearer = (checkpoint.step..=step).contains(&self.run.steps());
        let mut replay = self.run.copy_at(if is_nearer { &self.run.state } else { checkpoint });
        while replay.steps() < step {
            replay.step();
        }
        replay
    }

    pub fn ensure_live(&self) -> Result<()> {
        ensure!(self.divergence().is_none(), "this is only a recording; press r to run it afresh");
        Ok(())
    }

    #[cfg(test)]
    pub fn checkpoint_count(&self) -> usize {
        self.checkpoints.count()
    }

    fn edit(&mut self, change: Change) -> Result<()> {
        while self.catch_up() {}
        self.ensure_live()?;
        let (step, applied) = (self.run.steps(), self.run.state.applied);
        if self.undos.len() == MAX_UNDOS {
            self.undos.pop_front();
        }
        self.history.record_last_point(&self.run);
        let (edits, history, abandoned_curves) =
            (self.run.edits.clone(), self.history.clone(), self.abandoned_curves.clone());
        self.undos.push_back(Branch { step, applied, edits, history, abandoned_curves });
        let future = self.history.cut(&self.run);
        self.add_abandoned_curve(future);
        self.checkpoints.forget_after(step, applied);
        self.run.edit(change);
        Ok(())
    }

    fn step_back_from(&mut self, fault: ScriptError) {
        let step = self.run.steps();
        (self.run, self.fault) = (self.replay_to(step - 1), Some(fault));
        if step <= self.history.frontier {
            self.replay_state = ReplayState::Diverged { from: step, at: step };
        }
    }

    /// It is no edit of the user's, so undoing takes it back together with the edit that brought the script.
    pub fn fall_back(&mut self) -> bool {
        self.step() == self.history.frontier && self.divergence().is_none() && self.run.fall_back()
    }

    /// Takes the next step on a copy of the run, with these settings, if they bring a script.
    pub fn dry_run(&self, settings: &Settings) -> Result<(), ScriptError> {
        if settings.script().is_none() {
            return Ok(());
        }
        let mut copy = self.run.clone();
        copy.edit(Change::Tune(settings.clone()));
        copy.step();
        copy.check_script()
    }

    fn add_abandoned_curve(&mut self, curve: Vec<Point>) {
        if curve.len() > 1 {
            self.abandoned_curves.push(curve.into());
            self.abandoned_curves.drain(..self.abandoned_curves.len().saturating_sub(MAX_ABANDONED_CURVES));
        }
    }

    fn check_recording(&mut self) {
        if self.replay_state == ReplayState::Checking && !self.history.agrees_with(&self.run) {
            self.replay_state = ReplayState::Diverged { from: self.run.steps(), at: self.run.steps() };
        }
    }
}

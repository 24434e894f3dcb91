//! Copies of a run that go on differently, for a forecast.

use std::sync::Arc;

use anyhow::Result;

use super::state::{Change, TICKS};
use super::{ParameterChange, Run, Stop, Timeline};
use crate::algorithms::{Budget, Preset, Settings};
use crate::support::random::Random;

/// The moments from which a forecast plays its copies.
pub struct Origin {
    pub now: Run,
    /// The run at the user's last change in mid-run, and its settings before that change.
    pub last_edit: Option<(Run, Settings)>,
}

impl Timeline {
    pub fn origin(&self) -> Result<Origin> {
        self.ensure_live()?;
        let change = ParameterChange::all(&self.run, self.step()).pop().filter(|change| change.step > 0);
        let last_edit =
            change.map(|change| (self.replay_to(change.step), self.run.settings_at(change.step - 1).clone()));
        Ok(Origin { now: self.run.clone(), last_edit })
    }
}

impl Run {
    /// Makes this copy go on with these settings and with new random numbers.
    pub(crate) fn branch(&mut self, settings: &Settings, seed: u64) {
        self.edits.truncate(self.state.applied);
        self.state.samples = None;
        self.state.search.random = Random::new(seed);
        if *settings != self.state.settings {
            self.edit(Change::Tune(settings.clone()));
        }
    }

    /// Gives the run a new budget if it has used its own, and returns whether it had.
    pub(crate) fn extend_budget_if_used(&mut self) -> bool {
        let is_used = self.stop().is_some_and(Stop::is_end_of_budget);
        if is_used {
            self.edit(Change::ExtendBudget);
        }
        is_used
    }

    /// The evaluations since the budget began.
    fn used_evaluations(&self) -> u64 {
        self.state.since(self.state.budget_start).evaluations
    }

    /// How many evaluations the budget has allowed this finished run. A solved run could have gone on for longer.
    pub(crate) fn allowed_evaluations(&self) -> u64 {
        let used = self.used_evaluations();
        if self.stop() != Some(Stop::Solved) {
            return used;
        }
        let budget = self.preset.stop;
        let of_steps = |steps: u64| steps.saturating_mul(self.evaluations() / (self.steps() + 1));
        let idle = [budget.stall_evaluations, budget.stall_steps.map(of_steps)];
        let stalls = idle.into_iter().flatten().map(|idle| used.saturating_add(idle));
        stalls.chain(budget.steps.map(of_steps)).min().unwrap_or(used).max(used)
    }

    /// Makes this run end where the budget of a later copy of it ends.
    pub(crate) fn end_with(&mut self, later: &Self) {
        self.extend_budget_if_used();
        let own = self.state.budget_start;
        let start = later.state.budget_start;
        let moved =
            |limit: Option<u64>, start: u64, own: u64| Some(limit?.saturating_add(start).saturating_sub(own));
        let evaluations = moved(later.preset.stop.evaluations, start.evaluations, own.evaluations);
        let steps = moved(later.preset.stop.steps, start.step, own.step);
        self.set_budget(Budget { evaluations, steps, ..later.preset.stop });
    }

    /// The evaluations that the time limit allows at the speed so far, if there is such a limit.
    pub(crate) fn evaluations_of_time_limit(&self) -> Option<u64> {
        let seconds = self.preset.stop.seconds?;
        let evaluations = match self.state.ticks {
            0 => self.evaluations() as f64 * seconds / self.uncounted_time.as_secs_f64().max(1e-6),
            ticks => self.used_evaluations() as f64 * f64::from(TICKS) / f64::from(ticks),
        };
        Some((evaluations as u64).max(1))
    }

    pub(crate) fn set_budget(&mut self, stop: Budget) {
        self.preset = Arc::new(Preset { stop, ..Preset::clone(&self.preset) });
    }
}

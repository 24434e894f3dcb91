//! Changes the parameters of the run, or of the chosen lane of the race.
//!
//! A parameter is known by its index in the algorithm's list. The index after the last stands for the budget.

use anyhow::{Result, ensure};

use super::run_handle::label_of;
use super::state::{Model, ViewKind};
use crate::algorithms::{Budget, Preset, Settings};
use crate::search::{Direction, Domain, Value};

impl Model {
    /// The chosen parameter, or the nearest before it that has an effect.
    pub fn chosen_param(&self, settings: &Settings) -> usize {
        let rows = panel_rows(settings);
        rows.iter().copied().filter(|&index| index <= self.focus.param).max().unwrap_or(rows[0])
    }

    /// The main parameters come first, as in the panel. A lesson may have `listed` only some.
    pub fn choose_next_param(
        &mut self,
        direction: Direction,
        listed: &[String],
        is_main: impl Fn(&Settings, usize) -> bool,
    ) {
        let settings = self.active().settings_in_effect();
        let mut rows = panel_rows(settings);
        let listed: Vec<usize> = listed.iter().filter_map(|name| settings.index_of(name)).collect();
        if !listed.is_empty() {
            rows = listed;
        }
        rows.sort_by_key(|&index| !is_main(settings, index));
        let chosen = self.chosen_param(settings);
        let row = rows.iter().position(|&index| index == chosen).unwrap_or(0);
        self.focus.param = rows[direction.around(row, rows.len())];
    }

    /// Changes a parameter to its next or its previous value.
    pub fn nudge(&mut self, index: usize, direction: Direction) -> Result<()> {
        let preset = self.active_preset();
        let settings = self.active().settings_in_effect().clone();
        if index == settings.params().len() {
            self.focus.param = index;
            let counts_evaluations = self.active().snapshots().iter().all(|lane| lane.counts_evaluations);
            let budget = if counts_evaluations {
                preset.stop.nudged(direction)
            } else {
                preset.stop.nudged_in_steps(direction)
            };
            return self.change_budget(budget);
        }
        // A click may come from a frame that showed another algorithm.
        let Some(param) = settings.params().get(index) else { return Ok(()) };
        ensure!(
            settings.applies(index),
            "With the other settings as they are, {} has no effect.",
            param.name
        );
        self.focus.param = index;
        let nudged = settings.nudged(index, direction)?;
        preset.with_settings(nudged.settings.clone()).ensure_room_on(self.active().puzzle.shape())?;
        self.adopt_from_panel(nudged.settings);
        if let Some(reason) = nudged.skipped {
            self.refuse(&reason.context("A choice was skipped"));
        }
        Ok(())
    }

    /// Sets a parameter to the value at this fraction of its slider.
    pub fn slide(&mut self, index: usize, fraction: f64) -> Result<()> {
        let settings = self.active().settings_in_effect().clone();
        if let Some(param) = settings.params().get(index)
            && let Some(value) = param.domain.at_share(fraction)
        {
            self.focus.param = index;
            self.adopt_from_panel(settings.steered(index, value)?);
        }
        Ok(())
    }

    pub fn set_typed(&mut self, index: usize, typed: &str) -> Result<()> {
        let settings = self.active().settings_in_effect();
        let Some(param) = settings.params().get(index) else {
            let Value::Count(count) =
                Domain::count(1, 4_000_000_000).parse("the budget", &typed.replace(',', ""))?
            else {
                return Ok(());
            };
            let budget = Budget::of_evaluations(count as u64);
            return if budget == self.active_preset().stop { Ok(()) } else { self.change_budget(budget) };
        };
        let changed = settings.steered(index, param.domain.parse(&param.name, typed)?)?;
        self.active_preset().with_settings(changed.clone()).ensure_room_on(self.active().puzzle.shape())?;
        self.adopt_from_panel(changed);
        Ok(())
    }

    /// Makes a change that a forecast has measured.
    pub fn follow_advice(&mut self, settings: Settings) {
        let changes = settings.assignments_from(self.active().settings()).join(", ");
        if !changes.is_empty() {
            self.adopt(settings);
            self.inform(format!("Set {changes}. Press Space to go on, or u to undo that."));
        }
    }

    /// Starts again with settings that were tested, and keeps the budget.
    pub fn start_with(&mut self, preset: Preset) {
        let preset = Preset { stop: self.active_preset().stop, ..preset };
        let name = label_of(&preset);
        let baseline =
            preset.with_settings(preset.original_settings().unwrap_or_else(|| preset.settings.clone()));
        let is_other_preset = preset.name != self.active_preset().name;
        self.start_again(preset, None);
        if is_other_preset && !self.active().is_race() {
            self.run.baseline = baseline;
            self.focus.param = 0;
        }
        self.active_mut().worker.resume();
        self.inform(format!("Restarted with {name}. Press u to undo that."));
    }

    /// Adopts a change to the panel's values. What a script's `adapt` has set does not become the user's own.
    fn adopt_from_panel(&mut self, changed: Settings) {
        let active = self.active_mut();
        if changed == *active.settings_in_effect() {
            return;
        }
        let settings =
            active.settings().with_changes(active.settings_in_effect(), &changed).unwrap_or(changed);
        if settings == *active.settings() {
            // The user has gone back to their own value, so the run must give up the adapted one.
            active.tune(active.chosen, settings);
        } else {
            self.adopt(settings);
        }
    }

    /// Puts settings into effect: at once if that is possible, and otherwise by starting again with the same seed.
    pub fn adopt(&mut self, settings: Settings) {
        let before = self.active_preset();
        if settings == before.settings {
            return;
        }
        let changes = settings.assignments_from(&before.settings).join(", ");
        if settings.must_start_again_from(&before.settings) {
            self.start_again(before.with_settings(settings), None);
            return self.inform(format!("Restarted with {changes}. Press u to undo that."));
        }
        let active = self.active_mut();
        active.tune(active.chosen, settings);
        // These views may have no panel that shows the change.
        if matches!(self.view_kind(), ViewKind::Individuals | ViewKind::Replay) {
            self.inform(format!("Set {changes}. Press u to undo that."));
        }
    }
}

/// The indices of the parameters that have an effect, and that of the budget.
fn panel_rows(settings: &Settings) -> Vec<usize> {
    let budget = settings.params().len();
    (0..budget).filter(|&index| settings.applies(index)).chain([budget]).collect()
}

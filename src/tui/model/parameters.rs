//! Changing the parameters of the run, or of a lane of the race.

use anyhow::{Result, ensure};

use super::state::{Model, ViewKind};
use crate::algorithms::Settings;
use crate::search::Direction;

impl Model {
    /// The chosen row of the panel, or the nearest before it that has an effect.
    pub fn chosen_param(&self, settings: &Settings) -> usize {
        let rows = rows(settings);
        rows.iter().copied().rfind(|&index| index <= self.focus.param).unwrap_or(rows[0])
    }

    pub fn choose_next_param(&mut self, direction: Direction) {
        let settings = self.active_preset().settings;
        let (rows, chosen) = (rows(&settings), self.chosen_param(&settings));
        self.focus.param = rows[direction.around(rows.partition_point(|&index| index < chosen), rows.len())];
    }

    pub fn nudge(&mut self, index: usize, direction: Direction) -> Result<()> {
        let settings = self.active_preset().settings;
        if index == settings.params().len() {
            self.focus.param = index;
            return self.change_budget(self.active_preset().stop.nudged(direction));
        }
        // A click may come from a frame that showed another algorithm.
        let Some(param) = settings.params().get(index) else { return Ok(()) };
        ensure!(settings.applies(index), "{} has no effect with these other settings", param.name);
        self.focus.param = index;
        let nudged = settings.nudged(index, direction)?;
        self.active_preset()
            .with_settings(nudged.settings.clone())
            .ensure_room_on(self.run.puzzle.shape())?;
        self.adopt(nudged.settings);
        if let Some(reason) = nudged.skipped {
            self.refuse(&reason.context("passed over"));
        }
        Ok(())
    }

    pub fn slide(&mut self, index: usize, share: f64) -> Result<()> {
        let settings = self.active_preset().settings;
        if let Some(value) = settings.params().get(index).and_then(|param| param.domain.at_share(share)) {
            self.focus.param = index;
            self.adopt(settings.steered(index, value)?);
        }
        Ok(())
    }

    /// Puts settings into effect: live where they can be, and else by a restart with the same seed.
    pub fn adopt(&mut self, settings: Settings) {
        let before = self.active_preset();
        let changes = settings.assignments_from(&before.settings).join(", ");
        if settings.needs_restart_from(&before.settings) {
            self.restart(before.with_settings(settings), None);
            return self.inform(format!("Restarted with {changes}; u undoes that."));
        }
        let view_kind = self.view_kind();
        match &mut self.race {
            _ if settings == before.settings => return,
            Some(race) if view_kind == ViewKind::Race => race.tune(race.chosen, settings),
            _ => self.run.tune(settings),
        }
        // These have no panel to show the change.
        if matches!(view_kind, ViewKind::Individuals | ViewKind::Replay) {
            self.inform(format!("Set {changes}."));
        }
    }
}

/// The parameters that have an effect, and after the last of all, the budget.
fn rows(settings: &Settings) -> Vec<usize> {
    let count = settings.params().len();
    (0..count).filter(|&index| settings.applies(index)).chain([count]).collect()
}

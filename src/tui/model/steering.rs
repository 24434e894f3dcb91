//! Changing the parameters of the run, or of a lane of the race.

use anyhow::{Result, ensure};

use super::stage::{Stage, Subject};
use crate::algorithms::{Direction, Settings};

impl Stage {
    /// The chosen parameter, or the nearest before it that has an effect.
    pub fn chosen_param(&self, settings: &Settings) -> usize {
        let applying = || (0..settings.params().len()).filter(|&index| settings.applies(index));
        applying().rfind(|&index| index <= self.focus.param).or_else(|| applying().next()).unwrap_or(0)
    }

    pub fn choose_next_param(&mut self, direction: Direction) {
        let settings = self.steered().settings;
        let chosen = self.chosen_param(&settings);
        let onward = |&index: &usize| Some(direction.around(index, settings.params().len()));
        self.focus.param = std::iter::successors(onward(&chosen), onward)
            .find(|&index| settings.applies(index))
            .unwrap_or(chosen);
    }

    pub fn nudge(&mut self, index: usize, direction: Direction) -> Result<()> {
        let settings = self.steered().settings;
        // A click may come from a frame that showed another algorithm.
        let Some(param) = settings.params().get(index) else { return Ok(()) };
        ensure!(settings.applies(index), "{} has no effect with these other settings", param.name);
        self.focus.param = index;
        let nudged = settings.nudged(index, direction)?;
        self.adopt(nudged.settings);
        if let Some(reason) = nudged.skipped {
            self.refuse(&reason.context("passed over"));
        }
        Ok(())
    }

    pub fn slide(&mut self, index: usize, share: f64) -> Result<()> {
        let settings = self.steered().settings;
        if let Some(value) = settings.params().get(index).and_then(|param| param.domain.at_share(share)) {
            self.focus.param = index;
            self.adopt(settings.steered(index, value)?);
        }
        Ok(())
    }

    /// Puts settings into effect: live where they can be, and else by a restart with the same seed.
    pub fn adopt(&mut self, settings: Settings) {
        let before = self.steered();
        let changes = settings.assignments_from(&before.settings).join(", ");
        if settings.needs_restart_from(&before.settings) {
            self.restart(before.with_settings(settings), None);
            return self.inform(format!("Restarted with {changes}; u undoes that."));
        }
        let subject = self.subject();
        match &mut self.racing {
            _ if settings == before.settings => return,
            Some(racing) if subject == Subject::Race => racing.tune(settings),
            _ => self.solver.tune(settings),
        }
        // These have no panel to show the change.
        if matches!(subject, Subject::Individuals | Subject::Replay) {
            self.inform(format!("Set {changes}."));
        }
    }
}

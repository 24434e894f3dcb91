//! Changing parameters, presets and puzzles, for the run or for a lane of the race.

use anyhow::{Result, bail, ensure};

use super::{App, Solver};
use crate::algorithms::{Direction, Preset, Settings};
use crate::run::{Command, Speed, Stop};
use crate::sudoku::Puzzle;
use crate::tui::Pace;
use crate::tui::keys::Arrow;
use crate::tui::views::View;

impl App {
    /// The preset that the parameter keys act on, with its settings as they are now.
    pub fn steered(&self) -> Preset {
        match &self.racing {
            Some(racing) if self.view == View::Race => racing.lanes[racing.chosen].clone(),
            _ => self.solver.tuned(),
        }
    }

    /// The chosen parameter, or the nearest before it that has an effect.
    pub fn chosen_param(&self, settings: &Settings) -> usize {
        let applying = || (0..settings.params().len()).filter(|&index| settings.applies(index));
        applying().rfind(|&index| index <= self.focus.param).or_else(|| applying().next()).unwrap_or(0)
    }

    pub(super) fn steer_by_arrow(&mut self, arrow: Arrow) -> Result<()> {
        let settings = self.steered().settings;
        let chosen = self.chosen_param(&settings);
        if !arrow.is_vertical() {
            return self.nudge(chosen, arrow.direction());
        }
        let onward = |&index: &usize| Some(arrow.direction().around(index, settings.params().len()));
        self.focus.param = std::iter::successors(onward(&chosen), onward)
            .find(|&index| settings.applies(index))
            .unwrap_or(chosen);
        Ok(())
    }

    pub(super) fn nudge(&mut self, index: usize, direction: Direction) -> Result<()> {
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

    pub(super) fn slide(&mut self, index: usize, share: f64) -> Result<()> {
        let settings = self.steered().settings;
        if let Some(value) = settings.params().get(index).and_then(|param| param.domain.at_share(share)) {
            self.focus.param = index;
            self.adopt(settings.steered(index, value)?);
        }
        Ok(())
    }

    /// Puts settings into effect: live where they can be, and else by a restart with the same seed.
    pub(super) fn adopt(&mut self, settings: Settings) {
        let before = self.steered();
        let changes = settings.assignments_from(&before.settings).join(", ");
        let needs_restart = settings.needs_restart_from(&before.settings);
        match self.view {
            _ if settings == before.settings => return,
            View::Race => self.change_lane(before.with_settings(settings)),
            _ if needs_restart => self.restart(before.with_settings(settings), self.solver.seed),
            _ => {
                self.solver.settings = settings.clone();
                self.solver.worker.command(Command::Tune(settings));
            }
        }
        if needs_restart {
            self.inform(format!("Restarted with {changes}."));
        } else if matches!(self.view, View::Population | View::Crossover) {
            self.inform(format!("Set {changes}."));
        }
    }

    pub(super) fn change_preset(&mut self, preset: Preset) {
        let preset = Preset { stop: self.budget.unwrap_or(preset.stop), ..preset };
        self.focus.param = 0;
        if self.view == View::Race {
            return self.change_lane(preset);
        }
        self.baseline = preset.clone();
        let speed = Speed::StepsASecond(preset.pace);
        self.start_run(self.solver.puzzle.clone(), preset, self.solver.seed, speed, self.pace());
    }

    pub(super) fn change_puzzle(&mut self, puzzle: Puzzle) {
        let race = self.racing.take().filter(|_| self.view == View::Race);
        self.start_run(
            puzzle,
            self.solver.tuned(),
            self.solver.seed,
            self.solver.worker.speed(),
            Pace::Running,
        );
        if let Some(race) = race {
            self.start_race(race.lanes, Some(race.worker.speed()), Pace::Running);
        }
    }

    pub(super) fn restart(&mut self, preset: Preset, seed: u64) {
        self.start_run(self.solver.puzzle.clone(), preset, seed, self.solver.worker.speed(), self.pace());
    }

    /// A fresh run waits only if the user had paused the last one.
    fn pace(&self) -> Pace {
        let has_ended = self.solver.snapshot().is_some_and(|snapshot| snapshot.status.stop.is_some());
        if self.solver.worker.is_paused() && !has_ended { Pace::Paused } else { Pace::Running }
    }

    pub(super) fn start_run(&mut self, puzzle: Puzzle, preset: Preset, seed: u64, speed: Speed, pace: Pace) {
        let earlier =
            std::mem::replace(&mut self.solver, Solver::new(puzzle, preset, seed, None, speed, &self.wake));
        self.solver.check_puzzle(Some(&earlier), &self.wake);
        self.stepper.take_if(|stepper| stepper.sandbox.is_none());
        self.turn_to(if self.view == View::Population { View::Population } else { View::Run });
        self.rearm_lesson();
        if pace == Pace::Running {
            self.solver.worker.resume();
        }
    }

    /// Gives a run that has used its budget another. A solved one has nowhere to go.
    pub(super) fn go_on(&mut self) -> Result<()> {
        let Some(snapshot) = self.solver.snapshot().filter(|_| self.solver.worker.is_settled()) else {
            return Ok(());
        };
        match snapshot.status.stop {
            Some(Stop::Solved) => bail!("it is solved; press R for a new seed, or , to step back"),
            Some(_) => self.solver.worker.command(Command::GoOn),
            None => {}
        }
        Ok(())
    }
}

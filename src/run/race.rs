//! Several runs on one puzzle, kept level by evaluations.

use std::time::Duration;

use super::state::Change;
use super::{Job, Point, PopulationSample, Run, RunResult, Status, Wait};
use crate::algorithms::{Preset, Settings};
use crate::scripting::script_rejected;
use crate::sudoku::Puzzle;

/// A step of the race grants each lane at least this many evaluations.
const LEAST_STRIDE: u64 = 100;

pub struct Race {
    lanes: Vec<Run>,
    /// The evaluations that count by now. A lane whose step went beyond shows only what it had there.
    level: u64,
    pause_when: Option<Wait>,
    /// Of a script, until the race goes on.
    fault: Option<String>,
}

pub enum RaceCommand {
    Tune {
        lane: usize,
        settings: Settings,
    },
    /// Gives every unsolved lane a fresh budget.
    ExtendBudget,
    /// Pauses once this is settled in every lane.
    PauseWhen(Option<Wait>),
}

pub struct Lane {
    pub status: Status,
    pub result: RunResult,
    pub sample: PopulationSample,
    /// Why the race has paused, if a script has failed.
    pub fault: Option<String>,
}

impl Race {
    pub const LANES: std::ops::RangeInclusive<usize> = 2..=4;

    pub fn new(puzzle: &Puzzle, presets: &[Preset], seed: u64) -> Self {
        let lanes = presets.iter().map(|preset| Run::new(puzzle, preset, seed)).collect();
        let mut race = Self { lanes, level: 0, pause_when: None, fault: None };
        race.level = race.hindmost().unwrap_or(0);
        race
    }

    fn has_arrived(&mut self) -> bool {
        let is_over = self
            .pause_when
            .is_some_and(|wait| self.lanes.iter().all(|run| wait.is_settled(&self.lane(run).status)));
        self.pause_when.take_if(|_| is_over).is_some()
    }

    /// The least evaluations of a lane that has not ended at this level.
    fn hindmost(&self) -> Option<u64> {
        self.lanes.iter().filter(|run| run.result_at(self.level).stop.is_none()).map(Run::evaluations).min()
    }

    fn lane(&self, run: &Run) -> Lane {
        let (status, result) = (Status::of(run), run.result_at(self.level));
        let mut sample = PopulationSample::of(run);
        sample.trail.truncate(result.curve.gains().len());
        let now = Point { evaluations: result.evaluations, best: result.curve.best(), ..status.now };
        Lane {
            status: Status { now, best: result.best.clone(), stop: result.stop, ..status },
            result,
            sample,
            fault: self.fault.clone().or_else(|| run.check_script().err().map(|fault| fault.to_string())),
        }
    }
}

impl Job for Race {
    type Command = RaceCommand;
    type Snapshot = Vec<Lane>;

    fn handle(&mut self, command: RaceCommand) {
        match command {
            RaceCommand::Tune { lane, settings } => {
                let mut tuned = self.lanes[lane].clone();
                tuned.edit(Change::Tune(settings));
                self.fault = tuned.check_script().err().map(|fault| script_rejected(fault).to_string());
                if self.fault.is_none() {
                    self.lanes[lane] = tuned;
                }
            }
            RaceCommand::ExtendBudget => self.lanes.iter_mut().for_each(|run| run.edit(Change::ExtendBudget)),
            RaceCommand::PauseWhen(wait) => self.pause_when = wait,
        }
    }

    fn catch_up(&mut self) -> bool {
        false
    }

    /// Steps every lane past the level, which then rises as far as all have come.
    fn step(&mut self, _: Duration) -> bool {
        if self.has_arrived() {
            return false;
        }
        self.fault = None;
        let wanted = self.level + LEAST_STRIDE;
        for run in &mut self.lanes {
            let before = (run.state.settings.script().is_some() && run.stop().is_none()).then(|| run.clone());
            // Under a time limit each lane pays for its own steps only.
            run.finish_while(|run| run.evaluations() < wanted);
            if let (Err(fault), Some(before)) = (run.check_script(), before) {
                *run = before;
                self.fault =
                    Some(if run.fall_back() { script_rejected(fault) } else { fault.into() }.to_string());
                return false;
            }
        }
        self.level = self.hindmost().map_or(self.level, |hindmost| hindmost.max(wanted));
        !self.has_arrived() && self.hindmost().is_some()
    }

    fn snapshot(&self) -> Vec<Lane> {
        self.lanes.iter().map(|run| self.lane(run)).collect()
    }
}

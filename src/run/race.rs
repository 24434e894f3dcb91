//! Several runs on one puzzle, kept level by evaluations.

use std::time::Duration;

use super::history::History;
use super::state::Change;
use super::{Condition, Job, Point, Run, Status};
use crate::algorithms::{Preset, Settings};
use crate::sudoku::Puzzle;

/// A step of the race grants each lane at least this many evaluations.
const LEAST_STRIDE: u64 = 100;

pub struct Race {
    lanes: Vec<(Run, History)>,
    /// The evaluations that every lane may have used by now.
    level: u64,
    pause_when: Option<Condition>,
}

pub enum RaceCommand {
    Tune {
        lane: usize,
        settings: Settings,
    },
    /// Gives every unsolved lane a fresh budget.
    GoOn,
    /// Pauses once this is settled in every lane.
    PauseWhen(Option<Condition>),
}

pub struct Lane {
    pub status: Status,
    pub curve: Vec<Point>,
}

impl Race {
    pub const LANES: std::ops::RangeInclusive<usize> = 2..=4;

    pub fn new(puzzle: &Puzzle, presets: &[Preset], seed: u64) -> Self {
        let lane = |preset| {
            let run = Run::new(puzzle, preset, seed);
            let history = History::new(&run);
            (run, history)
        };
        Self { lanes: presets.iter().map(lane).collect(), level: 0, pause_when: None }
    }

    fn running(&self) -> impl Iterator<Item = &Run> {
        self.lanes.iter().map(|(run, _)| run).filter(|run| run.stop().is_none())
    }
}

impl Job for Race {
    type Command = RaceCommand;
    type Snapshot = Vec<Lane>;

    fn obey(&mut self, command: RaceCommand) {
        match command {
            RaceCommand::Tune { lane, settings } => self.lanes[lane].0.edit(Change::Tune(settings)),
            RaceCommand::GoOn => {
                self.lanes.iter_mut().for_each(|(run, _)| run.edit(Change::GoOn));
                self.level = 0;
            }
            RaceCommand::PauseWhen(condition) => self.pause_when = condition,
        }
    }

    fn catch_up(&mut self) -> bool {
        false
    }

    /// Raises the level just past the hindmost lane, and steps every lane up to it.
    fn step(&mut self, _: Duration) -> bool {
        let Some(hindmost) = self.running().map(Run::evaluations).min() else { return false };
        self.level = (self.level + LEAST_STRIDE).max(hindmost + 1);
        for (run, history) in &mut self.lanes {
            while run.evaluations() < self.level && run.stop().is_none() {
                // Under a time limit each lane pays for its own steps only.
                run.step_on_the_clock();
                history.extend(run);
            }
        }
        let is_settled = |condition: &mut Condition| {
            self.lanes.iter().all(|(run, _)| condition.is_settled(&Status::of(run)))
        };
        self.pause_when.take_if(is_settled).is_none() && self.running().next().is_some()
    }

    fn snapshot(&self) -> Vec<Lane> {
        let lane = |(run, history): &(Run, History)| {
            let status = Status::of(run);
            Lane { curve: [&history.curve[..], &[status.now]].concat(), status }
        };
        self.lanes.iter().map(lane).collect()
    }
}

//! The screen's side of a race: its lanes, and its thread.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::run_handle::PlayState;
use super::run_stack::Priority;
use crate::algorithms::{Preset, Settings};
use crate::run::{Race, RaceCommand, RunResult, Speed, Stop, Wake, Worker};
use crate::sudoku::Puzzle;

pub struct RaceHandle {
    pub puzzle: Puzzle,
    /// Each lane's preset, with its settings as they are now.
    pub lanes: Vec<Preset>,
    /// Each lane's preset name, with the settings that differ from the preset's.
    pub labels: Vec<String>,
    pub chosen: usize,
    pub seed: u64,
    pub worker: Worker<Race>,
    pub priority: Priority,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LaneEdit {
    Choose(usize),
    Copy,
    Drop,
    RunAlone,
}

impl RaceHandle {
    /// Starts paused.
    pub fn new(puzzle: Puzzle, lanes: Vec<Preset>, seed: u64, speed: Speed, wake: &Wake) -> Self {
        let (own_puzzle, presets) = (puzzle.clone(), lanes.clone());
        let worker = Worker::spawn(move || Race::new(&own_puzzle, &presets, seed), speed, Arc::clone(wake));
        Self { puzzle, labels: labels(&lanes), lanes, chosen: 0, seed, worker, priority: Priority::Untouched }
    }

    pub fn has_ended(&self) -> bool {
        self.worker.latest().is_some_and(|lanes| lanes.iter().all(|lane| lane.status.stop.is_some()))
    }

    /// Whether a lane gave up on clearly fewer evaluations than one ahead of it was allowed.
    pub fn has_unequal_ends(&self) -> bool {
        let lanes = || self.worker.latest().into_iter().flatten().map(|lane| &lane.result);
        let was_outspent = |lane: &RunResult| {
            lanes().any(|other| {
                other.rank_key() > lane.rank_key()
                    && other.evaluations > lane.evaluations + lane.evaluations / 20
            })
        };
        self.has_ended() && lanes().any(was_outspent)
    }

    /// The pace for a race that takes this one's place.
    pub fn play_state(&self) -> PlayState {
        if self.worker.is_paused() && !self.has_ended() { PlayState::Paused } else { PlayState::Running }
    }

    /// Takes in a new snapshot. Returns a script's fault, if that is why it was sent.
    pub fn refresh(&mut self) -> Option<String> {
        let is_new = self.worker.receive() && self.worker.is_settled();
        let shown = self.worker.latest().filter(|_| is_new)?;
        let fault = shown.iter().find_map(|lane| lane.fault.clone())?;
        for (lane, shown) in self.lanes.iter_mut().zip(shown) {
            lane.settings.clone_from(&shown.status.settings);
        }
        Some(fault)
    }

    /// Changes live parameters.
    pub fn tune(&mut self, lane: usize, settings: Settings) {
        self.lanes[lane].settings.clone_from(&settings);
        self.worker.command(RaceCommand::Tune { lane, settings });
        (self.labels, self.priority) = (labels(&self.lanes), Priority::Steered);
    }

    /// Gives a race that has ended another budget.
    pub fn extend_budget(&mut self) -> Result<()> {
        if self.has_ended() && self.worker.is_settled() {
            let mut lanes = self.worker.latest().into_iter().flatten();
            ensure!(
                lanes.any(|lane| lane.status.stop != Some(Stop::Solved)),
                "every lane is solved; press R for a new seed"
            );
            self.worker.command(RaceCommand::ExtendBudget);
        }
        Ok(())
    }
}

fn labels(lanes: &[Preset]) -> Vec<String> {
    let label = |lane: &Preset| {
        let original = Preset::open(&lane.name)
            .ok()
            .filter(|original| original.settings.has_same_algorithm_as(&lane.settings));
        let changes = original.map(|original| lane.settings.assignments_from(&original.settings));
        [vec![lane.name.clone()], changes.unwrap_or_default()].concat().join(" ")
    };
    lanes.iter().map(label).collect()
}

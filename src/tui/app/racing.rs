//! The race: its lanes, and the actions on them.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::App;
use crate::algorithms::{Direction, Preset};
use crate::random::Random;
use crate::run::{Race, RaceCommand, Speed, Stop, Worker};
use crate::tui::Pace;
use crate::tui::keys::{Action, RaceAction};
use crate::tui::views::View;

pub struct Racing {
    /// Each lane's preset, with its settings as they are now.
    pub lanes: Vec<Preset>,
    /// Each lane's preset name, with the settings that differ from the preset's.
    pub labels: Vec<String>,
    pub chosen: usize,
    pub seed: u64,
    pub worker: Worker<Race>,
}

impl App {
    pub(super) fn start_race(&mut self, lanes: Vec<Preset>, speed: Option<Speed>, pace: Pace) {
        let speed =
            speed.unwrap_or(Speed::StepsASecond(lanes.iter().map(|lane| lane.pace).max().unwrap_or(1)));
        self.race(lanes, self.solver.seed, speed, pace);
    }

    /// The tuned settings against those that the run began with, or else against the next preset.
    pub(super) fn start_default_race(&mut self) {
        let tuned = self.solver.tuned();
        let lanes = if tuned.settings == self.baseline.settings {
            let others: Vec<Preset> =
                Preset::bundled().into_iter().filter(|other| other.name != tuned.name).collect();
            let rival = others.iter().find(|other| other.paper == tuned.paper).unwrap_or(&others[0]).clone();
            vec![tuned, Preset { stop: self.budget.unwrap_or(rival.stop), ..rival }]
        } else {
            vec![self.baseline.clone(), tuned]
        };
        let tuned_lane = lanes.iter().position(|lane| lane.settings == self.solver.settings);
        self.start_race(lanes, None, Pace::Running);
        if let Some((racing, lane)) = self.racing.as_mut().zip(tuned_lane) {
            racing.chosen = lane;
        }
    }

    pub(super) fn act_in_race(&mut self, action: Action) -> Result<()> {
        let Some(racing) = &mut self.racing else { return Ok(()) };
        let (mut lanes, chosen, seed) = (racing.lanes.clone(), racing.chosen, racing.seed);
        match action {
            Action::Play if !racing.worker.is_paused() => racing.worker.pause(),
            Action::Play => racing.go_on().map(|()| racing.worker.resume())?,
            Action::Step(Direction::Up) => racing.go_on().map(|()| racing.worker.step())?,
            Action::Speed(direction) => racing.worker.change_speed(direction),
            Action::Restart => self.rerun(lanes, seed, chosen),
            Action::Reseed => self.rerun(lanes, Random::fresh_seed(), chosen),
            Action::Race(RaceAction::Lane(direction)) => {
                racing.chosen = direction.around(chosen, lanes.len());
            }
            Action::Race(RaceAction::Add) => {
                ensure!(lanes.len() < *Race::LANES.end(), "a race has at most four lanes; d drops one");
                lanes.insert(chosen + 1, lanes[chosen].clone());
                self.rerun(lanes, seed, chosen + 1);
                self.inform("The new lane is a copy: tune it, or press a for another algorithm.");
            }
            Action::Race(RaceAction::Remove) => {
                ensure!(
                    lanes.len() > *Race::LANES.start(),
                    "a race needs two lanes; a changes this one's algorithm"
                );
                lanes.remove(chosen);
                self.rerun(lanes, seed, chosen.saturating_sub(1));
            }
            Action::Race(RaceAction::RunAlone) => {
                let lane = lanes.swap_remove(chosen);
                if lane.name != self.baseline.name {
                    self.baseline = lane.clone();
                }
                let speed = Speed::StepsASecond(lane.pace);
                self.start_run(self.solver.puzzle.clone(), lane, seed, speed, Pace::Running);
            }
            _ => bail!("that is for a single run; press 1 for that, or o to run this lane afresh there"),
        }
        Ok(())
    }

    /// Tunes the chosen lane live if it can be, and else starts the race again with it.
    pub(super) fn change_lane(&mut self, lane: Preset) {
        let Some(racing) = &mut self.racing else { return };
        let before = std::mem::replace(&mut racing.lanes[racing.chosen], lane.clone());
        if lane.name == before.name && !lane.settings.needs_restart_from(&before.settings) {
            racing.worker.command(RaceCommand::Tune { lane: racing.chosen, settings: lane.settings });
            racing.labels = labels(&racing.lanes);
        } else {
            let (lanes, seed, chosen) = (racing.lanes.clone(), racing.seed, racing.chosen);
            self.rerun(lanes, seed, chosen);
        }
    }

    fn rerun(&mut self, lanes: Vec<Preset>, seed: u64, chosen: usize) {
        let Some(earlier) = self.racing.take() else { return };
        let pace =
            if earlier.worker.is_paused() && !earlier.has_ended() { Pace::Paused } else { Pace::Running };
        self.race(lanes, seed, earlier.worker.speed(), pace);
        if let Some(racing) = &mut self.racing {
            racing.chosen = chosen;
        }
    }

    fn race(&mut self, lanes: Vec<Preset>, seed: u64, speed: Speed, pace: Pace) {
        let (puzzle, presets) = (self.solver.puzzle.clone(), lanes.clone());
        let worker = Worker::spawn(move || Race::new(&puzzle, &presets, seed), speed, Arc::clone(&self.wake));
        self.racing = Some(Racing { labels: labels(&lanes), lanes, chosen: 0, seed, worker });
        self.turn_to(View::Race);
        self.rearm_lesson();
        if let Some(racing) = self.racing.as_mut().filter(|_| pace == Pace::Running) {
            racing.worker.resume();
        }
    }
}

impl Racing {
    pub fn has_ended(&self) -> bool {
        self.worker.latest().is_some_and(|lanes| lanes.iter().all(|lane| lane.status.stop.is_some()))
    }

    fn go_on(&mut self) -> Result<()> {
        if self.has_ended() && self.worker.is_settled() {
            let mut lanes = self.worker.latest().into_iter().flatten();
            ensure!(
                lanes.any(|lane| lane.status.stop != Some(Stop::Solved)),
                "every lane is solved; press R for a new seed"
            );
            self.worker.command(RaceCommand::GoOn);
        }
        Ok(())
    }
}

fn labels(lanes: &[Preset]) -> Vec<String> {
    let label = |lane: &Preset| {
        let original = Preset::open(&lane.name)
            .ok()
            .filter(|original| original.settings.is_of_one_method_with(&lane.settings));
        let changes = original.map(|original| lane.settings.assignments_from(&original.settings));
        [vec![lane.name.clone()], changes.unwrap_or_default()].concat().join(" ")
    };
    lanes.iter().map(label).collect()
}

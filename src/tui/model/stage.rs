//! The run and the race, which of them is on show, and how one gives way to the next.

use anyhow::{Context, Result, ensure};

use super::earlier::{Earlier, Worth};
use super::racing::{LaneEdit, Racing};
use super::shelf::Shelf;
use super::solver::{Pace, Solver};
use super::watch::Watch;
use crate::algorithms::{Budget, Preset};
use crate::formats::Collection;
use crate::run::{Command, Race, RaceCommand, Speed, Wait, Wake};
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::widgets::board::Zoom;

pub struct Stage {
    pub solver: Solver,
    pub racing: Option<Racing>,
    pub focus: Focus,
    /// A message that stays until the next key.
    pub notice: Option<Notice>,
    pub shelf: Shelf,
    /// Whether it is only paused for each frame to be taken.
    pub is_filmed: bool,
    /// A stopping rule that replaces that of every preset picked.
    budget: Option<Budget>,
    pub wake: Wake,
    pub(super) watches: Vec<Watch>,
    subject: Subject,
    /// What a lesson waits for, and in which of the two.
    awaited: Option<(Subject, Wait)>,
    /// How many runs have been started.
    runs: u64,
    earlier_runs: Earlier<Solver>,
    earlier_races: Earlier<Racing>,
}

/// What a view shows, and so what the common keys act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Run,
    /// The run, with a census of its individuals.
    Individuals,
    /// Something that happened in the run, which waits meanwhile.
    Replay,
    Race,
    /// No search at all. The advice is for a key that needs one.
    Other(&'static str),
}

/// The choices that several views share.
#[derive(Default)]
pub struct Focus {
    pub param: usize,
    pub individual: usize,
    pub zoom: Zoom,
    pub scroll: (u16, u16),
    /// Whether the best grid is checked against the solution.
    pub checking: bool,
}

pub enum Notice {
    Info(String),
    Refusal(String),
}

impl Subject {
    /// Whether the run plays while this is on show.
    pub fn is_the_run(self) -> bool {
        matches!(self, Self::Run | Self::Individuals)
    }
}

impl Stage {
    pub fn new(
        mut solver: Solver,
        collection: Option<Collection>,
        budget: Option<Budget>,
        wake: Wake,
    ) -> Self {
        solver.check_puzzle(None, &wake);
        let mut shelf = Shelf::default();
        shelf.keep(collection.unwrap_or_else(|| Collection::of(&solver.puzzle)));
        let mut stage = Self {
            solver,
            racing: None,
            focus: Focus::default(),
            notice: None,
            shelf,
            is_filmed: false,
            budget,
            wake,
            watches: Vec::new(),
            subject: Subject::Run,
            awaited: None,
            runs: 0,
            earlier_runs: Earlier::new(),
            earlier_races: Earlier::new(),
        };
        stage.remark_on_the_boxes();
        stage
    }

    pub fn subject(&self) -> Subject {
        self.subject
    }

    pub fn race_on_show(&self) -> Option<&Racing> {
        self.racing.as_ref().filter(|_| self.subject == Subject::Race)
    }

    /// Turns to a subject. Whatever else was playing pauses.
    pub fn attend(&mut self, subject: Subject) {
        if subject == Subject::Race && self.racing.is_none() {
            return self.start_default_race();
        }
        self.subject = subject;
        self.solver.worker.command(Command::Look(self.watched()));
        if !subject.is_the_run() {
            self.solver.worker.pause();
        }
        if let Some(racing) = self.racing.as_mut().filter(|_| subject != Subject::Race) {
            racing.worker.pause();
        }
    }

    /// The place of the individual on show, if one is.
    pub fn watched(&self) -> Option<usize> {
        (self.subject == Subject::Individuals).then_some(self.focus.individual)
    }

    /// Has the run or the race pause once a condition holds, even after a restart.
    pub fn pause_when(&mut self, awaited: Option<(Subject, Wait)>) {
        self.awaited = awaited;
        let until = |own| awaited.filter(|(subject, _)| *subject == own).map(|(_, wait)| wait);
        self.solver.worker.command(Command::PauseWhen(until(Subject::Run)));
        if let Some(racing) = &mut self.racing {
            racing.worker.command(RaceCommand::PauseWhen(until(Subject::Race)));
        }
    }

    pub fn inform(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Info(text::sanitise(&message.into())));
    }

    pub fn refuse(&mut self, reason: &anyhow::Error) {
        self.notice = Some(Notice::Refusal(text::sanitise(&format!("{reason:#}"))));
    }

    /// The preset that the parameter keys act on, with its settings as they are now.
    pub fn steered(&self) -> Preset {
        self.race_on_show().map_or_else(|| self.solver.tuned(), |racing| racing.lanes[racing.chosen].clone())
    }

    /// Starts what is on show again, with this for the run or the chosen lane, and perhaps another seed.
    pub fn restart(&mut self, preset: Preset, seed: Option<u64>) {
        if let Some(racing) = self.race_on_show() {
            let mut lanes = racing.lanes.clone();
            lanes[racing.chosen] = preset;
            return self.rerun(lanes, seed, racing.chosen);
        }
        let Solver { puzzle, baseline, worker, .. } = &self.solver;
        let fresh = self.fresh(puzzle.clone(), preset, seed.unwrap_or(self.solver.seed), worker.speed());
        self.start_run(fresh.tuned_from(baseline.clone()), self.solver.pace());
    }

    /// A race's lanes all get it.
    pub fn change_budget(&mut self, stop: Budget) -> Result<()> {
        ensure!(stop != self.steered().stop, "the budget goes no further that way");
        if let Some(racing) = self.race_on_show() {
            let lanes = racing.lanes.iter().map(|lane| Preset { stop, ..lane.clone() }).collect();
            self.rerun(lanes, None, racing.chosen);
        } else {
            self.restart(Preset { stop, ..self.steered() }, None);
        }
        self.inform(format!("Restarted with a budget of {stop}; u undoes that."));
        Ok(())
    }

    pub fn change_preset(&mut self, preset: Preset) {
        let preset = self.budgeted(preset);
        self.focus.param = 0;
        if self.subject == Subject::Race {
            return self.restart(preset, None);
        }
        // The script goes along, if the preset has a place for it.
        let script = preset.settings.script().or(self.solver.settings.script()).cloned();
        let (speed, scripted) = (Speed::StepsASecond(preset.pace), preset.settings.with_script(script));
        let preset = scripted
            .as_ref()
            .map_or_else(|_| preset.clone(), |settings| preset.with_settings(settings.clone()));
        self.start_run(
            self.fresh(self.solver.puzzle.clone(), preset, self.solver.seed, speed),
            self.solver.pace(),
        );
        if let Err(reason) = scripted {
            self.refuse(&reason.context("running without the script"));
        }
    }

    pub fn change_puzzle(&mut self, puzzle: Puzzle) -> Result<()> {
        let race = self.race_on_show().map(|racing| (racing.lanes.clone(), racing.worker.speed()));
        race.iter()
            .flat_map(|(lanes, _)| lanes)
            .chain([&self.solver.tuned()])
            .try_for_each(|preset| preset.ensure_room_on(puzzle.shape()))?;
        self.end_race();
        let fresh = self.fresh(puzzle, self.solver.tuned(), self.solver.seed, self.solver.worker.speed());
        self.start_run(fresh.tuned_from(self.solver.baseline.clone()), Pace::Running);
        if let Some((lanes, speed)) = race {
            self.start_race(lanes, Some(speed), Pace::Running);
        }
        self.remark_on_the_boxes();
        Ok(())
    }

    fn remark_on_the_boxes(&mut self) {
        if let Some(remark) = self.shelf.remark_on(&self.solver.puzzle) {
            self.inform(remark);
        }
    }

    pub fn edit_lanes(&mut self, edit: LaneEdit) -> Result<()> {
        let Some(racing) = &mut self.racing else { return Ok(()) };
        let (mut lanes, chosen) = (racing.lanes.clone(), racing.chosen);
        match edit {
            LaneEdit::Choose(lane) => racing.chosen = lane.min(lanes.len() - 1),
            LaneEdit::Copy => {
                ensure!(lanes.len() < *Race::LANES.end(), "a race has at most four lanes; d drops one");
                lanes.insert(chosen + 1, lanes[chosen].clone());
                self.rerun(lanes, None, chosen + 1);
                self.inform("The new lane is a copy: tune it, or press a for another algorithm.");
            }
            LaneEdit::Drop => {
                ensure!(
                    lanes.len() > *Race::LANES.start(),
                    "a race needs two lanes; a changes this one's algorithm"
                );
                lanes.remove(chosen);
                self.rerun(lanes, None, chosen.saturating_sub(1));
            }
            LaneEdit::RunAlone => {
                let (lane, puzzle, seed) = (lanes.swap_remove(chosen), racing.puzzle.clone(), racing.seed);
                let baseline = Some(&self.solver.baseline).filter(|baseline| baseline.name == lane.name);
                let (baseline, speed) = (baseline.unwrap_or(&lane).clone(), Speed::StepsASecond(lane.pace));
                self.start_run(self.fresh(puzzle, lane, seed, speed).tuned_from(baseline), Pace::Running);
            }
        }
        Ok(())
    }

    /// Takes back the run's last edit. Without one, brings back the run or the race from before.
    pub fn undo(&mut self) -> Result<()> {
        if self.subject == Subject::Race {
            self.racing =
                Some(self.earlier_races.take_last().context("there is no earlier race to bring back")?);
            self.pause_when(self.awaited);
            self.inform("Brought back the race from before.");
        } else if self.solver.edits > 0 {
            self.solver.edits -= 1;
            self.attend(if self.subject.is_the_run() { self.subject } else { Subject::Run });
            self.solver.travel(Command::Undo);
        } else {
            let earlier =
                self.earlier_runs.take_last().context("there is no edit to undo, and no earlier run")?;
            self.inform(format!("Brought back {} on {}.", earlier.preset.name, earlier.puzzle.name()));
            self.put_on(earlier, Pace::Paused);
        }
        Ok(())
    }

    /// Starts a lesson's run, or with several presets its race.
    pub fn set_scene(&mut self, puzzle: Puzzle, presets: Vec<Preset>, seed: u64) {
        let follows_a_scene = self.solver.worth == Worth::Scene;
        self.racing.take_if(|racing| racing.worth == Worth::Scene);
        self.end_race();
        self.subject = Subject::Run;
        let speed = Speed::StepsASecond(presets[0].pace);
        self.start_run(self.fresh(puzzle, presets[0].clone(), seed, speed), Pace::Paused);
        self.solver.worth = Worth::Scene;
        if follows_a_scene {
            self.earlier_runs.take_last();
        }
        if presets.len() > 1 {
            self.start_race(presets, None, Pace::Paused);
            self.racing.iter_mut().for_each(|racing| racing.worth = Worth::Scene);
        }
    }

    pub fn start_race(&mut self, lanes: Vec<Preset>, speed: Option<Speed>, pace: Pace) {
        let speed =
            speed.unwrap_or(Speed::StepsASecond(lanes.iter().map(|lane| lane.pace).max().unwrap_or(1)));
        self.race(Racing::new(self.solver.puzzle.clone(), lanes, self.solver.seed, speed, &self.wake), pace);
    }

    /// The tuned settings against those that the run began with, or else against a related preset.
    fn start_default_race(&mut self) {
        let (tuned, baseline) = (self.solver.tuned(), self.solver.baseline.clone());
        let (lanes, tuned_lane) = if tuned.settings == baseline.settings {
            let others: Vec<Preset> =
                Preset::bundled().into_iter().filter(|other| other.name != tuned.name).collect();
            let kin = || others.iter().filter(|other| other.paper == tuned.paper);
            let twin = kin().find(|other| other.settings.algorithm().name == tuned.settings.algorithm().name);
            let rival = twin.or(kin().next()).unwrap_or(&others[0]).clone();
            (vec![tuned.clone(), Preset { stop: tuned.stop, ..rival }], 0)
        } else {
            (vec![Preset { stop: tuned.stop, ..baseline }, tuned], 1)
        };
        self.start_race(lanes, None, Pace::Running);
        _ = self.edit_lanes(LaneEdit::Choose(tuned_lane));
    }

    fn rerun(&mut self, lanes: Vec<Preset>, seed: Option<u64>, chosen: usize) {
        let Some(earlier) = &self.racing else { return };
        let (seed, speed) = (seed.unwrap_or(earlier.seed), earlier.worker.speed());
        let racing = Racing::new(earlier.puzzle.clone(), lanes, seed, speed, &self.wake);
        self.race(Racing { chosen, worth: Worth::Tuned, ..racing }, earlier.pace());
    }

    fn race(&mut self, racing: Racing, pace: Pace) {
        self.end_race();
        self.racing = Some(racing);
        self.attend(Subject::Race);
        self.pause_when(self.awaited);
        if let Some(racing) = self.racing.as_mut().filter(|_| pace == Pace::Running) {
            racing.worker.resume();
        }
    }

    fn end_race(&mut self) {
        if let Some(mut racing) = self.racing.take() {
            racing.worker.pause();
            self.earlier_races.keep(racing.worth, racing);
        }
    }

    fn budgeted(&self, preset: Preset) -> Preset {
        Preset { stop: self.budget.unwrap_or(preset.stop), ..preset }
    }

    fn fresh(&self, puzzle: Puzzle, preset: Preset, seed: u64, speed: Speed) -> Solver {
        let mut solver = Solver::new(puzzle, preset, seed, None, speed, &self.wake);
        solver.check_puzzle(Some(&self.solver), &self.wake);
        solver
    }

    fn start_run(&mut self, mut solver: Solver, pace: Pace) {
        self.runs += 1;
        solver.number = self.runs;
        let mut earlier = self.put_on(solver, pace);
        earlier.worker.pause();
        if earlier.worth >= Worth::Tuned {
            self.inform(format!(
                "u brings back {} on {} as you left it.",
                earlier.tuned().title(),
                earlier.puzzle.name()
            ));
        }
        self.earlier_runs.keep(earlier.worth, earlier);
    }

    /// Returns the run that gives way.
    fn put_on(&mut self, solver: Solver, pace: Pace) -> Solver {
        let earlier = std::mem::replace(&mut self.solver, solver);
        self.attend(if self.subject.is_the_run() { self.subject } else { Subject::Run });
        self.pause_when(self.awaited);
        if pace == Pace::Running {
            self.solver.worker.resume();
        }
        earlier
    }
}

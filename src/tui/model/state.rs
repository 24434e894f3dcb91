//! The run and the race, which of them is on show, and how one gives way to the next.

use anyhow::{Context, Result, ensure};

use super::file_watcher::FileWatcher;
use super::race_handle::{LaneEdit, RaceHandle};
use super::recent_puzzles::RecentPuzzles;
use super::run_handle::{PlayState, RunHandle};
use super::run_stack::{Priority, RunStack};
use crate::algorithms::{Budget, Preset};
use crate::formats::Collection;
use crate::run::{Command, Race, RaceCommand, Speed, Wait, Wake};
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::widgets::board::Zoom;

pub struct Model {
    pub run: RunHandle,
    pub race: Option<RaceHandle>,
    pub focus: Focus,
    /// A message that stays until the next key.
    pub notice: Option<Notice>,
    pub recent_puzzles: RecentPuzzles,
    /// Whether it is only paused for each frame to be taken.
    pub is_recorded: bool,
    /// A stopping rule that replaces that of every preset picked.
    budget: Option<Budget>,
    pub wake: Wake,
    pub(super) watchers: Vec<FileWatcher>,
    view_kind: ViewKind,
    /// What a lesson waits for, and in which of the two.
    awaited: Option<(ViewKind, Wait)>,
    /// How many runs have been started.
    runs: u64,
    earlier_runs: RunStack<RunHandle>,
    earlier_races: RunStack<RaceHandle>,
}

/// What a view shows, and so what the common keys act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ViewKind {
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

impl ViewKind {
    /// Whether the run plays while this is on show.
    pub fn is_the_run(self) -> bool {
        matches!(self, Self::Run | Self::Individuals)
    }
}

impl Model {
    pub fn new(
        mut run: RunHandle,
        collection: Option<Collection>,
        budget: Option<Budget>,
        wake: Wake,
    ) -> Self {
        run.check_puzzle(None, &wake);
        let mut recent_puzzles = RecentPuzzles::default();
        recent_puzzles.keep(collection.unwrap_or_else(|| Collection::of(&run.puzzle)));
        let mut model = Self {
            run,
            race: None,
            focus: Focus::default(),
            notice: None,
            recent_puzzles,
            is_recorded: false,
            budget,
            wake,
            watchers: Vec::new(),
            view_kind: ViewKind::Run,
            awaited: None,
            runs: 0,
            earlier_runs: RunStack::new(),
            earlier_races: RunStack::new(),
        };
        model.remark_on_the_boxes();
        model
    }

    pub fn view_kind(&self) -> ViewKind {
        self.view_kind
    }

    pub fn race_on_show(&self) -> Option<&RaceHandle> {
        self.race.as_ref().filter(|_| self.view_kind == ViewKind::Race)
    }

    /// Turns to a subject. Whatever else was playing pauses.
    pub fn set_view_kind(&mut self, view_kind: ViewKind) {
        if view_kind == ViewKind::Race && self.race.is_none() {
            return self.start_default_race();
        }
        self.view_kind = view_kind;
        self.run.worker.command(Command::SelectIndividual(self.watched()));
        if !view_kind.is_the_run() {
            self.run.worker.pause();
        }
        if let Some(race) = self.race.as_mut().filter(|_| view_kind != ViewKind::Race) {
            race.worker.pause();
        }
    }

    /// The place of the individual on show, if one is.
    pub fn watched(&self) -> Option<usize> {
        (self.view_kind == ViewKind::Individuals).then_some(self.focus.individual)
    }

    /// Has the run or the race pause once a condition holds, even after a restart.
    pub fn pause_when(&mut self, awaited: Option<(ViewKind, Wait)>) {
        self.awaited = awaited;
        let until = |own| awaited.filter(|(view_kind, _)| *view_kind == own).map(|(_, wait)| wait);
        self.run.worker.command(Command::PauseWhen(until(ViewKind::Run)));
        if let Some(race) = &mut self.race {
            race.worker.command(RaceCommand::PauseWhen(until(ViewKind::Race)));
        }
    }

    pub fn inform(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Info(text::sanitise(&message.into())));
    }

    pub fn refuse(&mut self, reason: &anyhow::Error) {
        self.notice = Some(Notice::Refusal(text::sanitise(&format!("{reason:#}"))));
    }

    /// The preset that the parameter keys act on, with its settings as they are now.
    pub fn active_preset(&self) -> Preset {
        self.race_on_show().map_or_else(|| self.run.tuned(), |race| race.lanes[race.chosen].clone())
    }

    /// Starts what is on show again, with this for the run or the chosen lane, and perhaps another seed.
    pub fn restart(&mut self, preset: Preset, seed: Option<u64>) {
        if let Some(race) = self.race_on_show() {
            let mut lanes = race.lanes.clone();
            lanes[race.chosen] = preset;
            return self.rerun(lanes, seed, race.chosen);
        }
        let RunHandle { puzzle, baseline, worker, .. } = &self.run;
        let fresh = self.fresh(puzzle.clone(), preset, seed.unwrap_or(self.run.seed), worker.speed());
        self.start_run(fresh.tuned_from(baseline.clone()), self.run.play_state());
    }

    /// A race's lanes all get it.
    pub fn change_budget(&mut self, stop: Budget) -> Result<()> {
        ensure!(stop != self.active_preset().stop, "the budget goes no further that way");
        if let Some(race) = self.race_on_show() {
            let lanes = race.lanes.iter().map(|lane| Preset { stop, ..lane.clone() }).collect();
            self.rerun(lanes, None, race.chosen);
        } else {
            self.restart(Preset { stop, ..self.active_preset() }, None);
        }
        self.inform(format!("Restarted with a budget of {stop}; u undoes that."));
        Ok(())
    }

    pub fn change_preset(&mut self, preset: Preset) {
        let preset = self.budgeted(preset);
        self.focus.param = 0;
        if self.view_kind == ViewKind::Race {
            return self.restart(preset, None);
        }
        // The script goes along, if the preset has a place for it.
        let script = preset.settings.script().or(self.run.settings.script()).cloned();
        let (speed, scripted) = (Speed::StepsASecond(preset.pace), preset.settings.with_script(script));
        let preset = scripted
            .as_ref()
            .map_or_else(|_| preset.clone(), |settings| preset.with_settings(settings.clone()));
        self.start_run(
            self.fresh(self.run.puzzle.clone(), preset, self.run.seed, speed),
            self.run.play_state(),
        );
        if let Err(reason) = scripted {
            self.refuse(&reason.context("running without the script"));
        }
    }

    pub fn change_puzzle(&mut self, puzzle: Puzzle) -> Result<()> {
        let race = self.race_on_show().map(|race| (race.lanes.clone(), race.worker.speed()));
        race.iter()
            .flat_map(|(lanes, _)| lanes)
            .chain([&self.run.tuned()])
            .try_for_each(|preset| preset.ensure_room_on(puzzle.shape()))?;
        self.end_race();
        let fresh = self.fresh(puzzle, self.run.tuned(), self.run.seed, self.run.worker.speed());
        self.start_run(fresh.tuned_from(self.run.baseline.clone()), PlayState::Running);
        if let Some((lanes, speed)) = race {
            self.start_race(lanes, Some(speed), PlayState::Running);
        }
        self.remark_on_the_boxes();
        Ok(())
    }

    fn remark_on_the_boxes(&mut self) {
        if let Some(remark) = self.recent_puzzles.remark_on(&self.run.puzzle) {
            self.inform(remark);
        }
    }

    pub fn edit_lanes(&mut self, edit: LaneEdit) -> Result<()> {
        let Some(race) = &mut self.race else { return Ok(()) };
        let (mut lanes, chosen) = (race.lanes.clone(), race.chosen);
        match edit {
            LaneEdit::Choose(lane) => race.chosen = lane.min(lanes.len() - 1),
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
                let (lane, puzzle, seed) = (lanes.swap_remove(chosen), race.puzzle.clone(), race.seed);
                let baseline = Some(&self.run.baseline).filter(|baseline| baseline.name == lane.name);
                let (baseline, speed) = (baseline.unwrap_or(&lane).clone(), Speed::StepsASecond(lane.pace));
                self.start_run(
                    self.fresh(puzzle, lane, seed, speed).tuned_from(baseline),
                    PlayState::Running,
                );
            }
        }
        Ok(())
    }

    /// Takes back the run's last edit. Without one, brings back the run or the race from before.
    pub fn undo(&mut self) -> Result<()> {
        if self.view_kind == ViewKind::Race {
            self.race =
                Some(self.earlier_races.take_last().context("there is no earlier race to bring back")?);
            self.pause_when(self.awaited);
            self.inform("Brought back the race from before.");
        } else if self.run.edits > 0 {
            self.run.edits -= 1;
            self.set_view_kind(if self.view_kind.is_the_run() { self.view_kind } else { ViewKind::Run });
            self.run.travel(Command::Undo);
        } else {
            let earlier =
                self.earlier_runs.take_last().context("there is no edit to undo, and no earlier run")?;
            self.inform(format!("Brought back {} on {}.", earlier.preset.name, earlier.puzzle.name()));
            self.put_on(earlier, PlayState::Paused);
        }
        Ok(())
    }

    /// Starts a lesson's run, or with several presets its race.
    pub fn start_lesson_run(&mut self, puzzle: Puzzle, presets: Vec<Preset>, seed: u64) {
        let follows_a_scene = self.run.priority == Priority::Scene;
        self.race.take_if(|race| race.priority == Priority::Scene);
        self.end_race();
        self.view_kind = ViewKind::Run;
        let speed = Speed::StepsASecond(presets[0].pace);
        self.start_run(self.fresh(puzzle, presets[0].clone(), seed, speed), PlayState::Paused);
        self.run.priority = Priority::Scene;
        if follows_a_scene {
            self.earlier_runs.take_last();
        }
        if presets.len() > 1 {
            self.start_race(presets, None, PlayState::Paused);
            self.race.iter_mut().for_each(|race| race.priority = Priority::Scene);
        }
    }

    pub fn start_race(&mut self, lanes: Vec<Preset>, speed: Option<Speed>, play_state: PlayState) {
        let speed =
            speed.unwrap_or(Speed::StepsASecond(lanes.iter().map(|lane| lane.pace).max().unwrap_or(1)));
        self.race(
            RaceHandle::new(self.run.puzzle.clone(), lanes, self.run.seed, speed, &self.wake),
            play_state,
        );
    }

    /// The tuned settings against those that the run began with, or else against a related preset.
    fn start_default_race(&mut self) {
        let (tuned, baseline) = (self.run.tuned(), self.run.baseline.clone());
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
        self.start_race(lanes, None, PlayState::Running);
        _ = self.edit_lanes(LaneEdit::Choose(tuned_lane));
    }

    fn rerun(&mut self, lanes: Vec<Preset>, seed: Option<u64>, chosen: usize) {
        let Some(earlier) = &self.race else { return };
        let (seed, speed) = (seed.unwrap_or(earlier.seed), earlier.worker.speed());
        let race = RaceHandle::new(earlier.puzzle.clone(), lanes, seed, speed, &self.wake);
        self.race(RaceHandle { chosen, priority: Priority::Tuned, ..race }, earlier.play_state());
    }

    fn race(&mut self, race: RaceHandle, play_state: PlayState) {
        self.end_race();
        self.race = Some(race);
        self.set_view_kind(ViewKind::Race);
        self.pause_when(self.awaited);
        if let Some(race) = self.race.as_mut().filter(|_| play_state == PlayState::Running) {
            race.worker.resume();
        }
    }

    fn end_race(&mut self) {
        if let Some(mut race) = self.race.take() {
            race.worker.pause();
            self.earlier_races.keep(race.priority, race);
        }
    }

    fn budgeted(&self, preset: Preset) -> Preset {
        Preset { stop: self.budget.unwrap_or(preset.stop), ..preset }
    }

    fn fresh(&self, puzzle: Puzzle, preset: Preset, seed: u64, speed: Speed) -> RunHandle {
        let mut run = RunHandle::new(puzzle, preset, seed, None, speed, &self.wake);
        run.check_puzzle(Some(&self.run), &self.wake);
        run
    }

    fn start_run(&mut self, mut run: RunHandle, play_state: PlayState) {
        self.runs += 1;
        run.number = self.runs;
        let mut earlier = self.put_on(run, play_state);
        earlier.worker.pause();
        if earlier.priority >= Priority::Tuned {
            self.inform(format!(
                "u brings back {} on {} as you left it.",
                earlier.tuned().title(),
                earlier.puzzle.name()
            ));
        }
        self.earlier_runs.keep(earlier.priority, earlier);
    }

    /// Returns the run that gives way.
    fn put_on(&mut self, run: RunHandle, play_state: PlayState) -> RunHandle {
        let earlier = std::mem::replace(&mut self.run, run);
        self.set_view_kind(if self.view_kind.is_the_run() { self.view_kind } else { ViewKind::Run });
        self.pause_when(self.awaited);
        if play_state == PlayState::Running {
            self.run.worker.resume();
        }
        earlier
    }
}

//! The model: the run, the race, which of the two is on show, and how each is replaced by a new one.
//!
//! There is always a run. There is a race once the user has opened one. Only the one on show plays, and it is
//! called the *active* one.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::file_watcher::FileWatcher;
use super::recent_puzzles::RecentPuzzles;
use super::run_handle::{PlayState, Priority, RunHandle};
use super::undo::{Replaced, UndoHistory};
use crate::algorithms::{Budget, Method, Preset};
use crate::experiment::SeedTests;
use crate::formats::Collection;
use crate::run::{Ability, Command, RACE_LANES, Speed, Wait, Wake};
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::widgets::board::Zoom;

pub struct Model {
    pub run: RunHandle,
    pub race: Option<RunHandle>,
    pub focus: Focus,
    /// A message that stays until the next key.
    pub notice: Option<Notice>,
    pub recent_puzzles: RecentPuzzles,
    /// True during `evoku record`.
    pub is_exporting: bool,
    /// True with `--present`.
    pub is_presenting: bool,
    pub wake: Wake,
    pub(super) watchers: Vec<FileWatcher>,
    /// One for each puzzle and budget on which settings have been tested.
    pub(super) tested: Vec<Arc<SeedTests>>,
    /// A budget from the command line, which replaces that of every preset that the user picks.
    budget: Option<Budget>,
    view_kind: ViewKind,
    /// What a lesson waits for, and whether in the run or in the race.
    awaited: Option<(ViewKind, Wait)>,
    /// How many runs and races have been started.
    started: u64,
    undo_history: UndoHistory,
}

/// What a view shows, and so what the common keys act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ViewKind {
    Run,
    /// The run, with figures about its individuals.
    Individuals,
    /// Something that happened in the run, which is paused meanwhile.
    Replay,
    Race,
    /// No search at all. The text is the message for a key that needs one.
    Other(&'static str),
}

/// The choices that several views share.
#[derive(Default)]
pub struct Focus {
    pub param: usize,
    pub individual: usize,
    pub zoom: Zoom,
    pub scroll: (u16, u16),
    /// Whether the best grid is compared with the solution.
    pub checking: bool,
}

pub enum Notice {
    Info(String),
    Refusal(String),
}

/// What the Race view can do with its lanes. All but `Choose` act on the chosen lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LaneEdit {
    Choose(usize),
    Copy,
    Drop,
    RunAlone,
}

impl ViewKind {
    /// Whether the run plays while such a view is on show.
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
            is_exporting: false,
            is_presenting: false,
            wake,
            watchers: Vec::new(),
            tested: Vec::new(),
            budget,
            view_kind: ViewKind::Run,
            awaited: None,
            started: 0,
            undo_history: UndoHistory::default(),
        };
        model.mention_guessed_boxes();
        model
    }

    /// Whether the screen names keys.
    pub fn shows_hints(&self) -> bool {
        !self.is_exporting && !self.is_presenting
    }

    pub fn view_kind(&self) -> ViewKind {
        self.view_kind
    }

    /// The race for a view of the race, if there is one, and otherwise the run.
    pub fn handle(&self, kind: ViewKind) -> &RunHandle {
        match &self.race {
            Some(race) if kind == ViewKind::Race => race,
            _ => &self.run,
        }
    }

    pub fn handle_mut(&mut self, kind: ViewKind) -> &mut RunHandle {
        match &mut self.race {
            Some(race) if kind == ViewKind::Race => race,
            _ => &mut self.run,
        }
    }

    /// The run or the race, whichever the keys act on.
    pub fn active(&self) -> &RunHandle {
        self.handle(self.view_kind)
    }

    pub fn active_mut(&mut self) -> &mut RunHandle {
        self.handle_mut(self.view_kind)
    }

    /// The preset that the parameter keys act on, with its settings as they are now.
    pub fn active_preset(&self) -> Preset {
        self.active().tuned()
    }

    /// The run, and the race if there is one.
    pub fn handles(&self) -> impl Iterator<Item = &RunHandle> {
        [&self.run].into_iter().chain(&self.race)
    }

    pub fn handles_mut(&mut self) -> impl Iterator<Item = &mut RunHandle> {
        [&mut self.run].into_iter().chain(&mut self.race)
    }

    pub fn pause_all(&mut self) {
        for handle in self.handles_mut() {
            handle.worker.pause();
        }
    }

    /// Records which kind of view is on show, and pauses whatever it does not play.
    pub fn set_view_kind(&mut self, kind: ViewKind) {
        if kind == ViewKind::Race && self.race.is_none() {
            return self.start_default_race();
        }
        self.view_kind = kind;
        self.run.worker.command(Command::SelectIndividual(self.watched()));
        if !kind.is_the_run() {
            self.run.worker.pause();
        }
        if kind != ViewKind::Race
            && let Some(race) = &mut self.race
        {
            race.worker.pause();
        }
    }

    /// The index of the individual on show, if one is.
    pub fn watched(&self) -> Option<usize> {
        if self.view_kind == ViewKind::Individuals { Some(self.focus.individual) } else { None }
    }

    /// Makes the run or the race pause once a condition holds, even after it is started again.
    pub fn pause_when(&mut self, awaited: Option<(ViewKind, Wait)>) {
        self.awaited = awaited;
        for handle in self.handles_mut() {
            let wait = match awaited {
                Some((kind, wait)) if (kind == ViewKind::Race) == handle.is_race() => Some(wait),
                _ => None,
            };
            handle.worker.command(Command::PauseWhen(wait));
        }
    }

    pub fn inform(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Info(text::sanitise(&message.into())));
    }

    pub fn refuse(&mut self, reason: &anyhow::Error) {
        self.notice = Some(Notice::Refusal(text::sanitise(&format!("{reason:#}"))));
    }

    /// Starts the active run or race again, with this preset in its chosen lane, and perhaps another seed.
    pub fn start_again(&mut self, preset: Preset, seed: Option<u64>) {
        let chosen = self.active().chosen;
        let mut lanes = self.active().lanes.clone();
        lanes[chosen] = preset;
        self.start_again_with(lanes, chosen, seed);
    }

    /// Starts again with a new budget, in every lane of a race.
    pub fn change_budget(&mut self, stop: Budget) -> Result<()> {
        ensure!(stop != self.active_preset().stop, "The budget cannot go any further in that direction.");
        let lanes = self.active().lanes.iter().map(|lane| Preset { stop, ..lane.clone() }).collect();
        self.start_again_with(lanes, self.active().chosen, None);
        self.inform(format!("Restarted with a budget of {stop}. Press u to undo that."));
        Ok(())
    }

    pub fn change_preset(&mut self, mut preset: Preset) {
        preset.stop = self.budget.unwrap_or(preset.stop);
        self.focus.param = 0;
        if self.view_kind == ViewKind::Race {
            return self.start_again(preset, None);
        }
        // The run's script stays in use, if the new algorithm can call it.
        let script = preset.settings.script().or(self.run.settings().script()).cloned();
        let scripted = preset.settings.with_script(script);
        if let Ok(settings) = &scripted {
            preset.settings = settings.clone();
        }
        let speed = Speed::StepsASecond(preset.pace);
        let run = self.new_handle(self.run.puzzle.clone(), vec![preset], self.run.seed, speed);
        self.start(run, self.run.play_state());
        if let Err(reason) = scripted {
            self.refuse(&reason.context("This algorithm runs without the script"));
        }
    }

    /// Starts the run on another puzzle, and the race too if it is on show.
    pub fn change_puzzle(&mut self, puzzle: Puzzle) -> Result<()> {
        let lanes = self.active().lanes.clone();
        let speed = self.active().worker.speed();
        for preset in lanes.iter().chain(&self.run.lanes) {
            preset.ensure_room_on(puzzle.shape())?;
        }
        self.end_race();
        let run = self.new_handle(puzzle, self.run.lanes.clone(), self.run.seed, self.run.worker.speed());
        self.start(run.tuned_from(self.run.baseline.clone()), PlayState::Running);
        if lanes.len() > 1 {
            self.start_race(lanes, Some(speed), PlayState::Running);
        }
        self.mention_guessed_boxes();
        Ok(())
    }

    /// Takes over the puzzle that a program has brought in place of the one that it was offered.
    pub fn adopt_program_puzzles(&mut self) {
        let wake = Arc::clone(&self.wake);
        let mut has_adopted = false;
        for handle in self.handles_mut() {
            has_adopted |= handle.adopt_puzzle(&wake);
        }
        if has_adopted {
            self.inform("The program has brought its own puzzle, so that one is shown.");
        }
    }

    fn mention_guessed_boxes(&mut self) {
        if let Some(remark) = self.recent_puzzles.remark_on(&self.run.puzzle) {
            self.inform(remark);
        }
    }

    pub fn edit_lanes(&mut self, edit: LaneEdit) -> Result<()> {
        let Some(race) = &mut self.race else { return Ok(()) };
        let mut lanes = race.lanes.clone();
        let chosen = race.chosen;
        match edit {
            LaneEdit::Choose(lane) => race.chosen = lane.min(lanes.len() - 1),
            LaneEdit::Copy => {
                ensure!(
                    lanes.len() < *RACE_LANES.end(),
                    "A race has at most four lanes. Press D to drop one."
                );
                lanes.insert(chosen + 1, lanes[chosen].clone());
                self.start_again_with(lanes, chosen + 1, None);
                self.inform("The new lane is a copy. Change a parameter, or press a for another algorithm.");
            }
            LaneEdit::Drop => {
                ensure!(
                    lanes.len() > *RACE_LANES.start(),
                    "A race needs two lanes. Press a to change the algorithm of this one."
                );
                lanes.remove(chosen);
                self.start_again_with(lanes, chosen.saturating_sub(1), None);
            }
            LaneEdit::RunAlone => {
                let puzzle = race.puzzle.clone();
                let seed = race.seed;
                let lane = lanes.swap_remove(chosen);
                let is_same_preset = self.run.baseline.name == lane.name;
                let baseline = if is_same_preset { self.run.baseline.clone() } else { lane.clone() };
                let speed = Speed::StepsASecond(lane.pace);
                let run = self.new_handle(puzzle, vec![lane], seed, speed);
                self.start(run.tuned_from(baseline), PlayState::Running);
            }
        }
        Ok(())
    }

    /// Takes back the last edit. If there is none, brings back the run or the race from before.
    pub fn undo(&mut self) -> Result<()> {
        let active = self.active_mut();
        let is_race = active.is_race();
        if active.undo_edit() {
            self.show_handle(is_race);
            return Ok(());
        }
        active.kind().ensure_can(Ability::BringBack)?;
        match self.undo_history.pop(is_race) {
            Some(Replaced::Paused(earlier)) => self.bring_back(*earlier),
            Some(Replaced::Ended(program)) => self.change_preset(*program),
            None if is_race => bail!("There is no edit to undo, and no earlier race to bring back."),
            None => bail!("There is no edit to undo, and no earlier run to bring back."),
        }
        Ok(())
    }

    fn bring_back(&mut self, earlier: RunHandle) {
        if !earlier.settings().has_same_algorithm_as(self.active().settings()) {
            // The chosen parameter is an index into the list of the other algorithm.
            self.focus.param = 0;
        }
        let what = if earlier.is_race() { "the earlier race" } else { &earlier.preset.name };
        self.inform(format!("Brought back {what} on {}.", earlier.puzzle.name()));
        self.install(earlier, PlayState::Paused);
    }

    /// Starts a lesson's run, or with several presets its race. Both start paused.
    pub fn start_lesson_run(&mut self, puzzle: Puzzle, presets: Vec<Preset>, seed: u64) {
        // What a lesson started before is not kept for `u`.
        let replaces_lesson_run = self.run.priority == Priority::Lesson;
        self.race.take_if(|race| race.priority == Priority::Lesson);
        self.end_race();
        self.view_kind = ViewKind::Run;
        let speed = Speed::StepsASecond(presets[0].pace);
        let run = self.new_handle(puzzle, vec![presets[0].clone()], seed, speed);
        self.start(run, PlayState::Paused);
        if replaces_lesson_run {
            self.undo_history.pop(false);
        }
        if presets.len() > 1 {
            self.start_race(presets, None, PlayState::Paused);
        }
        for handle in self.handles_mut() {
            handle.priority = Priority::Lesson;
            handle.is_of_lesson = true;
        }
    }

    /// Starts a race on the run's puzzle and seed.
    pub fn start_race(&mut self, lanes: Vec<Preset>, speed: Option<Speed>, play_state: PlayState) {
        let fastest_pace = lanes.iter().map(|lane| lane.pace).max().unwrap_or(1);
        let speed = speed.unwrap_or(Speed::StepsASecond(fastest_pace));
        let race = self.new_handle(self.run.puzzle.clone(), lanes, self.run.seed, speed);
        self.start(race, play_state);
    }

    /// Races the tuned settings against those that the run began with, or else against a related preset.
    fn start_default_race(&mut self) {
        let tuned = self.run.tuned();
        let stop = tuned.stop;
        let play_state = if self.is_exporting { PlayState::Paused } else { PlayState::Running };
        if tuned.settings == self.run.baseline.settings {
            let mut rival = related_preset(&tuned);
            // A program may have no budget, and a preset would then never give up.
            if stop != Budget::default() {
                rival.stop = stop;
            }
            self.start_race(vec![tuned, rival], None, play_state);
        } else {
            let baseline = Preset { stop, ..self.run.baseline.clone() };
            self.start_race(vec![baseline, tuned], None, play_state);
            self.active_mut().chosen = 1;
        }
    }

    /// Replaces the active run or race with one that has these lanes.
    fn start_again_with(&mut self, lanes: Vec<Preset>, chosen: usize, seed: Option<u64>) {
        let old = self.active();
        let mut new =
            self.new_handle(old.puzzle.clone(), lanes, seed.unwrap_or(old.seed), old.worker.speed());
        new.is_of_lesson = old.is_of_lesson;
        if new.is_race() {
            new.chosen = chosen;
            new.priority = Priority::Tuned;
        } else {
            new = new.tuned_from(old.baseline.clone());
        }
        self.start(new, old.play_state());
    }

    fn new_handle(&self, puzzle: Puzzle, lanes: Vec<Preset>, seed: u64, speed: Speed) -> RunHandle {
        let mut handle = RunHandle::new(puzzle, lanes, seed, speed, &self.wake);
        handle.check_puzzle(Some(&self.run), &self.wake);
        handle
    }

    /// Shows a new run or race, and keeps the one that it replaces for `u`.
    fn start(&mut self, mut handle: RunHandle, play_state: PlayState) {
        self.started += 1;
        handle.number = self.started;
        let Some(replaced) = self.install(handle, play_state) else { return };
        if !replaced.is_race() && self.run.kind().can(Ability::BringBack) {
            self.mention_undo(&replaced);
        }
        self.undo_history.push(replaced);
    }

    /// Says what `u` would do, if the replaced run was the user's own work.
    fn mention_undo(&mut self, replaced: &RunHandle) {
        if !replaced.kind().can(Ability::BringBack) {
            self.inform("Your program has been ended. Press u to start it again.");
        } else if replaced.priority >= Priority::Tuned && !replaced.is_of_lesson {
            let name = replaced.tuned().title();
            self.inform(format!(
                "Press u to bring back {name} on {} as you left it.",
                replaced.puzzle.name()
            ));
        }
    }

    /// Makes this the run or the race, shows it, and returns the one that it replaces.
    fn install(&mut self, handle: RunHandle, play_state: PlayState) -> Option<RunHandle> {
        let is_race = handle.is_race();
        let replaced =
            if is_race { self.race.replace(handle) } else { Some(std::mem::replace(&mut self.run, handle)) };
        self.show_handle(is_race);
        self.pause_when(self.awaited);
        if play_state == PlayState::Running {
            self.active_mut().worker.resume();
        }
        replaced
    }

    /// Changes to a kind of view that plays the race, or the run.
    fn show_handle(&mut self, is_race: bool) {
        if is_race {
            self.set_view_kind(ViewKind::Race);
        } else if self.view_kind.is_the_run() {
            self.set_view_kind(self.view_kind);
        } else {
            self.set_view_kind(ViewKind::Run);
        }
    }

    fn end_race(&mut self) {
        if let Some(race) = self.race.take() {
            self.undo_history.push(race);
        }
    }
}

/// Another bundled preset: one from the same paper if there is one, and best of all of the same algorithm.
fn related_preset(preset: &Preset) -> Preset {
    let mut others = Preset::bundled();
    match preset.settings.method() {
        Method::Algorithm(_) => others.retain(|other| other.name != preset.name),
        Method::Program(..) => others.retain(|other| other.name == "ga-textbook"),
    }
    let same_paper: Vec<&Preset> = others.iter().filter(|other| other.paper == preset.paper).collect();
    let algorithm = preset.settings.method().name();
    let same_algorithm = same_paper.iter().find(|other| other.settings.method().name() == algorithm);
    same_algorithm.or(same_paper.first()).copied().unwrap_or(&others[0]).clone()
}

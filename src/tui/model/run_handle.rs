//! The screen's handle to a search thread, which plays one run or a race.
//!
//! A race has two to four lanes, and a single run has one. The *chosen* lane is the one whose parameters the
//! keys change.

use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};

use crate::algorithms::{Preset, Settings};
use crate::program::Output;
use crate::run::{
    Command, CostUnit, ParameterChange, Reply, Run, RunKind, SavedRun, Snapshot, Speed, Stop, Timeline, Wake,
    Worker,
};
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{Grid, Puzzle};

/// How often the output of a running program is drawn afresh.
const OUTPUT_INTERVAL: Duration = Duration::from_millis(200);
const CHECK_EFFORT: Effort = Effort::Time(Duration::from_secs(5));
/// On a wide board, backtracking ends either soon or never.
const WIDE_CHECK_EFFORT: Effort = Effort::Guesses(2000);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlayState {
    Running,
    Paused,
}

/// How much of the user's work is in a run. Of the runs kept for undo, those with the least are dropped first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// A lesson started it, and can start it again.
    Lesson,
    Untouched,
    /// It started with changed settings.
    Tuned,
    /// It was edited while it ran.
    Edited,
}

pub struct RunHandle {
    pub puzzle: Puzzle,
    pub seed: u64,
    /// Each lane's preset with every edit so far, even one that the thread has not carried out yet.
    pub lanes: Vec<Preset>,
    /// In a race, each lane's preset name, followed by the settings that differ from that preset.
    pub labels: Vec<String>,
    pub chosen: usize,
    /// The first lane's preset as it started.
    pub preset: Preset,
    /// The first lane's preset as it was picked, before any tuning and without a script.
    pub baseline: Preset,
    pub worker: Worker,
    /// What each lane has printed. Only a user's program prints.
    pub outputs: Vec<Output>,
    /// While this lives, the thread goes on waiting for the first generation of a program.
    _is_wanted: Arc<()>,
    /// Runs and races are numbered in the order in which they start.
    pub number: u64,
    pub priority: Priority,
    /// Whether a lesson started it, even if the user has changed it since.
    pub is_of_lesson: bool,
    /// The user's edits that the thread can undo. They are noted here so that a key need not wait for the thread.
    pub edits: Vec<EditNote>,
    /// What the exact solver has found out about the puzzle.
    verdict: Arc<OnceLock<SolutionCount>>,
}

/// When an edit was made, and what it was about.
pub struct EditNote {
    step: u64,
    /// The lane and the name of the parameter, unless the edit was of another kind.
    parameter: Option<(usize, String)>,
}

impl RunHandle {
    /// Starts paused, with one lane for each preset. There must be at least one.
    pub fn new(puzzle: Puzzle, mut lanes: Vec<Preset>, seed: u64, speed: Speed, wake: &Wake) -> Self {
        for lane in &mut lanes {
            lane.settings.forget_program_defaults();
        }
        let outputs: Vec<Output> = lanes.iter().map(|_| Output::default()).collect();
        let is_wanted = Arc::new(());
        let make_lanes = {
            let puzzle = puzzle.clone();
            let lanes: Vec<_> = lanes.iter().cloned().zip(outputs.iter().cloned()).collect();
            let is_wanted = Arc::downgrade(&is_wanted);
            move || {
                let runs = Run::start_together(&puzzle, &lanes, seed, || is_wanted.strong_count() > 0);
                runs.into_iter().map(|run| Timeline::one_of(lanes.len(), run)).collect()
            }
        };
        let worker = Worker::spawn(make_lanes, speed, Arc::clone(wake));
        Self { outputs, _is_wanted: is_wanted, ..Self::with_worker(puzzle, lanes, seed, worker) }
    }

    /// Starts paused, at the first step of a saved run.
    pub fn of_saved(saved: SavedRun, speed: Speed, wake: &Wake) -> Self {
        let puzzle = saved.puzzle.clone();
        let lanes = vec![saved.preset.clone()];
        let seed = saved.seed;
        let worker = Worker::spawn(move || vec![saved.into_timeline()], speed, Arc::clone(wake));
        Self::with_worker(puzzle, lanes, seed, worker)
    }

    fn with_worker(puzzle: Puzzle, lanes: Vec<Preset>, seed: u64, worker: Worker) -> Self {
        let preset = lanes[0].clone();
        Self {
            puzzle,
            seed,
            labels: labels(&lanes),
            lanes,
            chosen: 0,
            baseline: preset.with_settings(preset.settings.without_script()),
            preset,
            worker,
            outputs: vec![Output::default()],
            _is_wanted: Arc::default(),
            number: 0,
            priority: Priority::Untouched,
            is_of_lesson: false,
            edits: Vec::new(),
            verdict: Arc::default(),
        }
    }

    /// Records that this run's settings came from tuning another preset.
    pub fn tuned_from(mut self, baseline: Preset) -> Self {
        if baseline.settings != *self.settings() {
            self.priority = Priority::Tuned;
        }
        self.baseline = baseline;
        self
    }

    /// Starts the exact solver in the background, unless `earlier` has done so for the same puzzle.
    pub fn check_puzzle(&mut self, earlier: Option<&Self>, wake: &Wake) {
        if let Some(earlier) = earlier
            && earlier.puzzle == self.puzzle
        {
            self.verdict = Arc::clone(&earlier.verdict);
            return;
        }
        let givens = self.puzzle.givens().clone();
        let effort = if givens.shape().is_wide() { WIDE_CHECK_EFFORT } else { CHECK_EFFORT };
        let verdict = Arc::clone(&self.verdict);
        let wake = Arc::clone(wake);
        std::thread::spawn(move || {
            _ = verdict.set(exact::check(&givens, effort));
            wake();
        });
    }

    /// Takes over the puzzle that a program has brought, and returns whether there was a new one.
    pub fn adopt_puzzle(&mut self, wake: &Wake) -> bool {
        let Some(snapshot) = self.snapshots().first() else { return false };
        if *snapshot.puzzle == self.puzzle {
            return false;
        }
        self.puzzle = Puzzle::clone(&snapshot.puzzle);
        self.verdict = Arc::default();
        self.check_puzzle(None, wake);
        true
    }

    /// What the lanes are compared by.
    pub fn cost_unit(&self) -> CostUnit {
        self.snapshots().first().map_or(CostUnit::Evaluations, |snapshot| snapshot.result.unit)
    }

    /// Says what the run or the race can do.
    pub fn kind(&self) -> RunKind {
        if !self.is_race() && self.snapshot().is_some_and(|snapshot| snapshot.divergence.is_some()) {
            return RunKind::Recording;
        }
        self.lanes.iter().map(RunKind::of).max().unwrap_or(RunKind::Algorithm)
    }

    pub fn is_race(&self) -> bool {
        self.lanes.len() > 1
    }

    /// The latest snapshot of each lane. There are none until the first populations have been made.
    pub fn snapshots(&self) -> &[Snapshot] {
        self.worker.snapshots()
    }

    /// The latest snapshot of the chosen lane.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshots().get(self.chosen)
    }

    /// The chosen lane's settings.
    pub fn settings(&self) -> &Settings {
        &self.lanes[self.chosen].settings
    }

    /// The chosen lane's settings as the panel shows them: with any changes that a script's `adapt` has made.
    pub fn settings_in_effect(&self) -> &Settings {
        match self.snapshot() {
            // A snapshot with other settings is older than the user's last edit.
            Some(snapshot) if snapshot.status.settings == *self.settings() => {
                snapshot.status.settings_in_effect()
            }
            _ => self.settings(),
        }
    }

    /// The chosen lane's preset, with its settings as they are now.
    pub fn tuned(&self) -> Preset {
        self.lanes[self.chosen].clone()
    }

    pub fn verdict(&self) -> Option<&SolutionCount> {
        self.verdict.get()
    }

    pub fn title(&self) -> String {
        let what = if self.is_race() {
            format!("a race of {}", self.labels.join(", "))
        } else {
            self.tuned().title()
        };
        format!("{what} on {}, seed {}", self.puzzle.name(), self.seed)
    }

    /// The preset's name as the start of a file name.
    pub fn stem(&self) -> String {
        if self.preset.is_program() {
            return "program".into();
        }
        Path::new(&self.preset.name).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn has_ended(&self) -> bool {
        let snapshots = self.snapshots();
        !snapshots.is_empty() && snapshots.iter().all(|snapshot| snapshot.status.stop.is_some())
    }

    /// How a run that replaces this one should start. It is paused only if the user had paused this one.
    pub fn play_state(&self) -> PlayState {
        if self.worker.is_paused() && !self.has_ended() { PlayState::Paused } else { PlayState::Running }
    }

    /// Changes live parameters of a lane.
    pub fn tune(&mut self, lane: usize, settings: Settings) {
        let changed = settings.changes_from(&self.lanes[lane].settings).next();
        let parameter = changed.map(|(param, ..)| (lane, param.name.clone()));
        self.lanes[lane].settings = settings.clone();
        self.labels = labels(&self.lanes);
        self.edit(Command::Tune { lane, settings }, parameter);
    }

    /// If every lane has ended, gives each a new budget. That fails if all of them are solved.
    pub fn extend_budget_if_ended(&mut self) -> Result<()> {
        if self.worker.is_settled() && self.has_ended() {
            let stops: Vec<Stop> = self.snapshots().iter().filter_map(|lane| lane.status.stop).collect();
            let is_solved = stops.iter().all(|&stop| stop == Stop::Solved);
            ensure!(!is_solved, "The puzzle is solved. Press R for a new seed, or < to rewind.");
            if !stops.iter().any(|&stop| stop.is_end_of_budget() || stop == Stop::Script) {
                ensure!(
                    !stops.contains(&Stop::Unsolvable),
                    "The puzzle has no solution. Press p for another, or < to rewind."
                );
                bail!("The program has ended. Press r to start it again, or < to rewind.");
            }
            self.edit(Command::ExtendBudget, None);
        }
        Ok(())
    }

    /// Takes back the last edit, with those before it that share its mark on the chart. Returns whether there was one.
    pub fn undo_edit(&mut self) -> bool {
        let Some(last) = self.edits.pop() else { return false };
        let near = ParameterChange::nearness(self.snapshot().map_or(0, |snapshot| snapshot.frontier));
        let shares_mark = |note: &mut EditNote| {
            note.parameter.is_some()
                && note.parameter == last.parameter
                && (note.step..=note.step + near).contains(&last.step)
        };
        let mut count = 1;
        while self.edits.pop_if(shares_mark).is_some() {
            count += 1;
        }
        self.travel(Command::Undo(count));
        true
    }

    fn edit(&mut self, command: Command, parameter: Option<(usize, String)>) {
        let step = self.snapshot().map_or(0, |snapshot| snapshot.status.now.step);
        self.edits.push(EditNote { step, parameter });
        self.priority = Priority::Edited;
        self.worker.command(command);
    }

    /// Whether there is nothing to go forward to, except by searching on.
    pub fn is_at_latest_step(&self) -> bool {
        let is_rewound_race = self.worker.level().is_some_and(|level| level.now < level.farthest);
        let has_later_steps = self.snapshots().iter().any(Snapshot::has_later_steps);
        self.worker.is_settled() && !is_rewound_race && !has_later_steps
    }

    /// Pauses, and sends a command that moves to another step.
    pub fn travel(&mut self, command: Command) {
        self.worker.pause();
        self.worker.command(command);
    }

    /// The puzzle's only solution, or why there is none to compare with.
    pub fn solution(&self) -> Result<&Grid> {
        match self.verdict() {
            Some(SolutionCount::Unique(solution)) => Ok(solution),
            Some(SolutionCount::Several) => {
                bail!("This puzzle has several solutions, so no cell can be called wrong.")
            }
            Some(SolutionCount::None) => bail!("This puzzle has no solution to compare with."),
            Some(SolutionCount::Undecided) | None => {
                bail!("The exact solver has not found a solution to compare with.")
            }
        }
    }

    /// When to look at the output again. A program may print at any time, even while the run is paused.
    pub fn next_output_check(&self) -> Option<Instant> {
        let is_starting = self.kind().has_output() && self.snapshots().is_empty();
        let may_print = is_starting || self.outputs.iter().any(Output::is_open);
        if may_print { Some(Instant::now() + OUTPUT_INTERVAL) } else { None }
    }

    /// Takes in what the thread has sent, and returns its replies.
    pub fn refresh(&mut self) -> Vec<Reply> {
        if self.worker.receive() {
            self.copy_settings_from_thread();
        }
        let replies = self.worker.take_replies();
        for reply in &replies {
            match reply {
                Reply::EditRejected(_) => {
                    self.edits.pop();
                    self.worker.pause();
                }
                Reply::StepFailed(_) => self.worker.pause(),
                _ => {}
            }
        }
        replies
    }

    /// The settings change in the thread after a rewind, an undo or a rejected edit.
    fn copy_settings_from_thread(&mut self) {
        if !self.worker.is_settled() {
            return;
        }
        let mut has_changed = false;
        for (lane, snapshot) in self.lanes.iter_mut().zip(self.worker.snapshots()) {
            if lane.settings != snapshot.status.settings {
                lane.settings = snapshot.status.settings.clone();
                has_changed = true;
            }
        }
        if has_changed {
            self.labels = labels(&self.lanes);
            if self.baseline.is_program() {
                self.baseline.settings = self.lanes[0].settings.program_defaults();
            }
        }
    }
}

fn labels(lanes: &[Preset]) -> Vec<String> {
    if lanes.len() > 1 { lanes.iter().map(label_of).collect() } else { Vec::new() }
}

/// A preset's name, followed by the settings that differ from that preset.
pub fn label_of(lane: &Preset) -> String {
    let mut words = vec![lane.name.clone()];
    if let Some(original) = lane.original_settings() {
        words.extend(lane.settings.assignments_from(&original));
    }
    words.join(" ")
}

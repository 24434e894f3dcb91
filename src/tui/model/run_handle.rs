//! The screen's side of one run: its thread, and what is known about it here.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::run_stack::Priority;
use crate::algorithms::{Preset, Settings};
use crate::run::{Command, Reply, Run, SavedRun, Session, Snapshot, Speed, Stop, Timeline, Wake, Worker};
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{Cell, Grid, Puzzle};

/// How long a changed cell shows it.
const FLASH: Duration = Duration::from_millis(700);
const RATE_WINDOW: Duration = Duration::from_secs(1);
const CHECK_EFFORT: Effort = Effort::Time(Duration::from_secs(5));
/// On a wide board backtracking ends soon or never.
const WIDE_CHECK_EFFORT: Effort = Effort::Guesses(2000);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlayState {
    Running,
    Paused,
}

pub struct RunHandle {
    pub puzzle: Puzzle,
    /// As the run started.
    pub preset: Preset,
    /// The preset as it was picked, before any tuning and without a script.
    pub baseline: Preset,
    pub seed: u64,
    pub worker: Worker<Session>,
    /// The settings with every key so far, which a long step may keep the thread from showing yet.
    pub settings: Settings,
    /// Evaluations a second, lately.
    pub rate: Option<f64>,
    /// Tells it from the session's other runs; later ones have higher numbers.
    pub number: u64,
    pub priority: Priority,
    /// How many of the user's edits can be undone.
    pub edits: usize,
    replies: Receiver<Reply>,
    verdict: Arc<OnceLock<SolutionCount>>,
    /// The best grid before the last change, and when that stops showing.
    flash: Option<(Grid, Instant)>,
    rate_since: (Instant, u64),
}

impl RunHandle {
    /// Starts paused: a fresh run, or a saved one.
    pub fn new(
        puzzle: Puzzle,
        preset: Preset,
        seed: u64,
        saved: Option<SavedRun>,
        speed: Speed,
        wake: &Wake,
    ) -> Self {
        let (reply_sender, replies) = mpsc::channel();
        let (own_puzzle, own_preset) = (puzzle.clone(), preset.clone());
        let make = move || {
            let fresh = || Timeline::new(Run::new(&own_puzzle, &own_preset, seed));
            Session::new(saved.map_or_else(fresh, SavedRun::into_timeline), reply_sender)
        };
        let (worker, settings) = (Worker::spawn(make, speed, Arc::clone(wake)), preset.settings.clone());
        Self {
            puzzle,
            baseline: preset.with_settings(preset.settings.without_script()),
            preset,
            seed,
            worker,
            settings,
            rate: None,
            number: 0,
            priority: Priority::Untouched,
            edits: 0,
            replies,
            verdict: Arc::default(),
            flash: None,
            rate_since: (Instant::now(), 0),
        }
    }

    pub fn tuned_from(self, baseline: Preset) -> Self {
        let priority = if baseline.settings == self.settings { self.priority } else { Priority::Tuned };
        Self { baseline, priority, ..self }
    }

    /// Has the exact solver look at the puzzle in the background, unless `earlier` was for the same one.
    pub fn check_puzzle(&mut self, earlier: Option<&Self>, wake: &Wake) {
        if let Some(earlier) = earlier.filter(|earlier| earlier.puzzle == self.puzzle) {
            return self.verdict.clone_from(&earlier.verdict);
        }
        let (givens, verdict, wake) =
            (self.puzzle.givens().clone(), Arc::clone(&self.verdict), Arc::clone(wake));
        std::thread::spawn(move || {
            _ = verdict.set(exact::check(
                &givens,
                if givens.shape().is_wide() { WIDE_CHECK_EFFORT } else { CHECK_EFFORT },
            ));
            wake();
        });
    }

    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.worker.latest()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn verdict(&self) -> Option<&SolutionCount> {
        self.verdict.get()
    }

    /// The preset with the settings as they are now.
    pub fn tuned(&self) -> Preset {
        self.preset.with_settings(self.settings.clone())
    }

    pub fn title(&self) -> String {
        format!("{} on {}, seed {}", self.tuned().title(), self.puzzle.name(), self.seed)
    }

    /// The preset's name as the start of a file's.
    pub fn stem(&self) -> String {
        std::path::Path::new(&self.preset.name).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn tune(&mut self, settings: Settings) {
        self.settings.clone_from(&settings);
        self.edit(Command::Tune(settings));
    }

    fn edit(&mut self, command: Command) {
        (self.edits, self.priority) = (self.edits + 1, Priority::Steered);
        self.worker.command(command);
    }

    /// Pauses, and moves along the timeline.
    pub fn travel(&mut self, command: Command) {
        self.worker.pause();
        self.worker.command(command);
    }

    /// Gives a run that has used its budget another. A solved one has nowhere to go.
    pub fn extend_budget(&mut self) -> Result<()> {
        match self.snapshot().filter(|_| self.worker.is_settled()).and_then(|snapshot| snapshot.status.stop) {
            Some(Stop::Solved) => bail!("it is solved; press R for a new seed, or , to step back"),
            Some(_) => self.edit(Command::ExtendBudget),
            None => {}
        }
        Ok(())
    }

    /// The pace for a run that takes this one's place: it waits only if the user had paused this one.
    pub fn play_state(&self) -> PlayState {
        let has_ended = self.snapshot().is_some_and(|snapshot| snapshot.status.stop.is_some());
        if self.worker.is_paused() && !has_ended { PlayState::Paused } else { PlayState::Running }
    }

    /// The puzzle's one solution, or why there is none to go by.
    pub fn solution(&self) -> Result<&Grid> {
        match self.verdict() {
            Some(SolutionCount::Unique(solution)) => Ok(solution),
            Some(SolutionCount::Several) => {
                bail!("this puzzle has several solutions, so no cell is simply right or wrong")
            }
            Some(SolutionCount::None) => bail!("this puzzle has no solution to check against"),
            Some(SolutionCount::Undecided) | None => {
                bail!("the exact solver has not found the solution to check against")
            }
        }
    }

    pub fn has_just_changed(&self, best: &Grid, cell: Cell) -> bool {
        self.flash.as_ref().is_some_and(|(before, _)| before[cell] != best[cell])
    }

    pub fn flash_ends(&self) -> Option<Instant> {
        self.flash.as_ref().map(|(_, end)| *end)
    }

    pub fn refresh(&mut self, now: Instant) -> Vec<Reply> {
        let before = self.snapshot().map(|snapshot| snapshot.status.best.clone());
        self.flash.take_if(|(_, end)| *end <= now);
        if self.worker.receive()
            && let Some(Snapshot { status, .. }) = self.worker.latest()
        {
            if self.worker.is_settled() {
                self.settings.clone_from(&status.settings);
            }
            if let Some(before) = before.filter(|before| *before != status.best) {
                self.flash = Some((before, now + FLASH));
            }
            let (since, evaluations) = self.rate_since;
            if self.worker.is_paused() || now - since >= RATE_WINDOW {
                let gained = status.now.evaluations.saturating_sub(evaluations) as f64;
                self.rate = (!self.worker.is_paused()).then(|| gained / (now - since).as_secs_f64());
                self.rate_since = (now, status.now.evaluations);
            }
        }
        self.replies.try_iter().collect()
    }
}

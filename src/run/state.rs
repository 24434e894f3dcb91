//! A run is the loop around its *driver*, which is an algorithm or a user's program. Its *budget* says when to give
//! up, its *edits* are the changes made while it runs, and its *state* is all that a step changes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::adaptation::AdaptState;
use super::program::ProgramHandle;
use super::sample::SampleHistory;
use super::{CostUnit, Symptoms};
use crate::algorithms::{Preset, Settings};
use crate::program::Output;
use crate::scripting::ScriptError;
use crate::search::{DynAlgorithm, Population, Populations, SearchContext};
use crate::sudoku::{Grid, Puzzle};

/// A time limit is divided into this many ticks. Each tick is an edit, so that a replay needs no clock.
pub const TICKS: u16 = 1000;

/// One algorithm at work on one puzzle. The same puzzle, preset, seed and edits give the same run.
#[derive(Clone)]
pub struct Run {
    pub(crate) puzzle: Arc<Puzzle>,
    pub(crate) preset: Arc<Preset>,
    pub(crate) seed: u64,
    /// In the order of their steps. After a rewind, some of them lie ahead of the current step.
    pub(crate) edits: Vec<Edit>,
    pub(crate) state: State,
    /// What its result is measured in.
    pub(crate) cost_unit: CostUnit,
    /// Time spent that has not yet added up to a tick.
    pub(super) uncounted_time: Duration,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stop {
    /// The best grid is a solution.
    Solved,
    /// It used its evaluations.
    Evaluations,
    /// It used its steps.
    Steps,
    /// It used its time.
    Seconds,
    /// It went too long without a gain.
    Stalled,
    /// The preset's script failed; [`Run::fault`] says why.
    Script,
    /// A user's program came to its own end without a solution.
    Ended,
    /// A user's program crashed, or broke the protocol.
    Failed,
    /// An exact search has shown that the puzzle has no solution.
    Unsolvable,
}

/// A change made when `step` steps were done.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub step: u64,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Tune(Settings),
    /// The budget starts afresh.
    ExtendBudget,
    /// So many ticks of the time limit are used.
    Clock(u16),
}

/// All that a checkpoint must hold.
#[derive(Clone)]
pub struct State {
    pub driver: Driver,
    pub search: SearchContext,
    /// The settings as the user has set them.
    pub settings: Settings,
    pub adapt: AdaptState,
    /// Only a user's program has these.
    pub symptoms: Option<Symptoms>,
    /// The mean fitness at step 0.
    pub first_mean: f64,
    pub step: u64,
    /// How many of the edits have been applied.
    pub applied: usize,
    /// When the best grid last improved.
    pub last_gain: Counters,
    /// Samples of earlier populations. They are kept only for a run on screen.
    pub samples: Option<SampleHistory>,
    /// How long the steps so far took. It is measured only for a run on screen.
    pub computing_time: Duration,
    pub(super) budget_start: Counters,
    pub(super) ticks: u16,
}

/// A method that has started.
#[derive(Clone)]
pub enum Driver {
    Algorithm(Box<dyn DynAlgorithm>),
    /// A user's program, and the population that it reported for this step.
    Program(ProgramHandle, Arc<Population>),
}

/// A number of steps and a number of evaluations.
#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub step: u64,
    pub evaluations: u64,
}

impl Run {
    /// Draws and evaluates the first generation.
    #[must_use]
    pub fn new(puzzle: &Puzzle, preset: &Preset, seed: u64) -> Self {
        Self::start(puzzle, preset, seed, Output::default(), || true)
    }

    pub(super) fn at_step_zero(
        puzzle: &Puzzle,
        preset: &Preset,
        seed: u64,
        start_driver: impl FnOnce(&mut SearchContext) -> Driver,
    ) -> Self {
        let started = Instant::now();
        let mut search = SearchContext::new(puzzle, seed);
        let driver = start_driver(&mut search);
        let first_mean = driver.populations().mean_fitness();
        let last_gain = Counters { step: 0, evaluations: search.evaluations };

        Self {
            puzzle: Arc::new(puzzle.clone()),
            preset: Arc::new(preset.clone()),
            seed,
            edits: Vec::new(),
            state: State {
                driver,
                search,
                settings: preset.settings.clone(),
                adapt: AdaptState::default(),
                symptoms: None,
                first_mean,
                step: 0,
                applied: 0,
                last_gain,
                samples: None,
                computing_time: started.elapsed(),
                budget_start: Counters::default(),
                ticks: 0,
            },
            cost_unit: CostUnit::Evaluations,
            uncounted_time: started.elapsed(),
        }
    }

    /// Takes one step, even if the run has ended. Its time counts against a budget in seconds.
    pub fn step(&mut self) {
        let started = self.preset.stop.seconds.map(|_| Instant::now());
        self.step_without_clock();
        if let Some(started) = started {
            self.spend(started.elapsed());
        }
    }

    /// Takes one step whose time is counted elsewhere, or was counted when the step was first taken.
    pub(crate) fn step_without_clock(&mut self) {
        if let Driver::Program(handle, _) = &self.state.driver {
            return self.receive_generation(&handle.clone());
        }
        self.step_with(|run| {
            if let Driver::Algorithm(algorithm) = &mut run.state.driver {
                algorithm.step(&mut run.state.search);
            }
        });
    }

    /// Does all that belongs to a step around `make_generation`, which changes the population.
    #[inline(always)]
    pub(super) fn step_with(&mut self, make_generation: impl FnOnce(&mut Self)) {
        self.state.search.progress = self.progress();
        let state = &mut self.state;
        let before = state.search.best_evaluation.fitness;
        if let Some(samples) = &mut state.samples {
            samples.add_if_due(state.step, &state.driver, self.puzzle.shape());
        }
        state.step += 1;
        state.search.next_id.step = state.step;
        state.search.reset_script();
        self.adapt();
        make_generation(self);
        let state = &mut self.state;
        if state.search.best_evaluation.fitness > before {
            state.last_gain = state.now();
        }
        // An edit would hide the script's error.
        if state.search.fault().is_none() {
            self.apply_due_edits();
        }
    }

    /// Steps until the puzzle is solved or the preset's stopping rule says to give up.
    #[expect(clippy::missing_panics_doc, reason = "only the run's end leaves the loop")]
    pub fn finish(&mut self) -> Stop {
        self.finish_while(|_| true).expect("the run has ended")
    }

    /// Why the run has ended, if it has.
    #[must_use]
    pub fn stop(&self) -> Option<Stop> {
        let state = &self.state;
        let budget = &self.preset.stop;
        let used = state.since(state.budget_start);
        let idle = state.since(state.last_gain);
        let reached = |amount: u64, limit: Option<u64>| limit.is_some_and(|limit| amount >= limit);
        if state.search.fault().is_some() {
            Some(Stop::Script)
        } else if state.search.is_solved() && self.puzzle.is_solved_by(self.best()) {
            Some(Stop::Solved)
        } else if state.search.has_no_solution {
            Some(Stop::Unsolvable)
        } else if self.program_stop() == Some(Stop::Failed) {
            Some(Stop::Failed)
        } else if reached(used.evaluations, budget.evaluations) {
            Some(Stop::Evaluations)
        } else if reached(used.step, budget.steps) {
            Some(Stop::Steps)
        } else if state.ticks >= TICKS {
            Some(Stop::Seconds)
        } else {
            let stalled = reached(idle.step.min(used.step), budget.stall_steps)
                || reached(idle.evaluations.min(used.evaluations), budget.stall_evaluations);
            if stalled { Some(Stop::Stalled) } else { self.program_stop() }
        }
    }

    /// The best grid so far. It always keeps the givens.
    #[must_use]
    pub fn best(&self) -> &Grid {
        &self.state.search.best
    }

    /// The best grid's distinct values, summed over rows, columns and boxes: 243 for a solved 9x9.
    #[must_use]
    pub fn fitness(&self) -> u16 {
        self.state.search.best_evaluation.fitness
    }

    /// The grids scored so far.
    #[must_use]
    pub fn evaluations(&self) -> u64 {
        self.state.search.evaluations
    }

    /// The steps taken so far.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.state.step
    }

    pub(crate) fn check_script(&self) -> Result<(), ScriptError> {
        self.state.search.fault().cloned().map_or(Ok(()), Err)
    }

    /// The present settings with the script that was in use before this one, if there was one.
    pub(super) fn with_script_before(&self) -> Option<Settings> {
        let now = &self.state.settings;
        let tuned = self.tunings().map(|(_, settings)| settings);
        let scripts: Vec<_> =
            [&self.preset.settings].into_iter().chain(tuned).map(Settings::script).collect();
        // From before its first use, so that a script that has been given up does not come back.
        let first_use = scripts.iter().position(|&script| script == now.script())?;
        now.with_script(scripts[first_use.checked_sub(1)?].cloned()).ok()
    }

    /// Each edit of the settings, with its step.
    pub(super) fn tunings(&self) -> impl Iterator<Item = (u64, &Settings)> {
        self.edits.iter().filter_map(|edit| match &edit.change {
            Change::Tune(settings) => Some((edit.step, settings)),
            Change::ExtendBudget | Change::Clock(_) => None,
        })
    }

    /// The user's settings after the edits of this step.
    pub(super) fn settings_at(&self, step: u64) -> &Settings {
        let last = self.tunings().take_while(|&(edited, _)| edited <= step).last();
        last.map_or(&self.preset.settings, |(_, settings)| settings)
    }

    /// Steps until the run ends, or until `go_on` says no. It sees the run before each step.
    pub(crate) fn finish_while(&mut self, mut go_on: impl FnMut(&Self) -> bool) -> Option<Stop> {
        while self.stop().is_none() && go_on(self) {
            self.step();
        }
        self.stop()
    }

    /// The last evaluation that the budget allows, if it counts them.
    pub(crate) fn evaluation_limit(&self) -> Option<u64> {
        Some(self.state.budget_start.evaluations.saturating_add(self.preset.stop.evaluations?))
    }

    /// The fraction of the budget that is used. A limit on stalling is left out, as it cannot be foreseen.
    pub(crate) fn progress(&self) -> f64 {
        let used = self.state.since(self.state.budget_start);
        let budget = &self.preset.stop;
        let fraction =
            |amount: u64, limit: Option<u64>| limit.map_or(0.0, |limit| amount as f64 / limit as f64);
        let of_time = f64::from(self.state.ticks) / f64::from(TICKS);
        let of_evaluations = fraction(used.evaluations, budget.evaluations);
        let of_steps = fraction(used.step, budget.steps);
        of_evaluations.max(of_steps).max(of_time).min(1.0)
    }

    /// Makes a change now, in place of any edits that lay ahead.
    pub(crate) fn edit(&mut self, change: Change) {
        self.edits.truncate(self.state.applied);
        self.edits.push(Edit { step: self.state.step, change });
        self.apply_due_edits();
    }

    /// Counts time against the limit, if there is one.
    pub(crate) fn spend(&mut self, time: Duration) {
        let Some(limit) = self.preset.stop.seconds else { return };
        let tick = limit / f64::from(TICKS);
        self.uncounted_time += time;
        let ticks = (self.uncounted_time.as_secs_f64() / tick).min(f64::from(TICKS)) as u16;
        if ticks > 0 && self.state.ticks < TICKS {
            self.uncounted_time =
                self.uncounted_time.saturating_sub(Duration::from_secs_f64(tick * f64::from(ticks)));
            self.edit(Change::Clock((self.state.ticks + ticks).min(TICKS)));
        }
    }

    pub(crate) fn copy_at(&self, state: &State) -> Self {
        let mut copy = Self {
            puzzle: Arc::clone(&self.puzzle),
            preset: Arc::clone(&self.preset),
            edits: self.edits.clone(),
            state: state.clone(),
            ..*self
        };
        copy.apply_due_edits();
        copy
    }

    pub(crate) fn restore(&mut self, checkpoint: &State) {
        self.state.clone_from(checkpoint);
        self.apply_due_edits();
    }

    pub(crate) fn apply_due_edits(&mut self) {
        let state = &mut self.state;
        while let Some(edit) = self.edits.get(state.applied)
            && edit.step <= state.step
        {
            match &edit.change {
                Change::Tune(settings) => {
                    state.adapt.follow_edit(&state.settings, settings);
                    let in_effect = state.adapt.settings.as_ref().unwrap_or(settings);
                    // A program is told its settings when it is asked for its next generation.
                    if let Driver::Algorithm(algorithm) = &mut state.driver {
                        in_effect.apply(&mut **algorithm, &mut state.search);
                    }
                    state.settings = settings.clone();
                }
                Change::ExtendBudget => {
                    state.budget_start = state.now();
                    state.ticks = 0;
                }
                Change::Clock(ticks) => state.ticks = *ticks,
            }
            state.applied += 1;
        }
    }
}

impl Driver {
    pub fn populations(&self) -> Populations<'_> {
        match self {
            Self::Algorithm(algorithm) => algorithm.populations(),
            Self::Program(_, population) => Populations::of(population),
        }
    }

    pub fn algorithm(&self) -> Option<&dyn DynAlgorithm> {
        match self {
            Self::Algorithm(algorithm) => Some(&**algorithm),
            Self::Program(..) => None,
        }
    }
}

/// A guess at the bytes of a state besides its individuals.
const STATE_OVERHEAD: usize = 16 << 10;

impl State {
    /// About how much memory a copy takes.
    pub fn bytes(&self) -> usize {
        let populations = self.driver.populations();
        let population_bytes: usize =
            populations.islands.iter().map(|(_, population)| population.bytes()).sum();
        // Most algorithms hold a second population: personal bests, or the next generation.
        2 * population_bytes + populations.other_bytes + STATE_OVERHEAD
    }

    pub(super) fn now(&self) -> Counters {
        Counters { step: self.step, evaluations: self.search.evaluations }
    }

    pub fn since(&self, earlier: Counters) -> Counters {
        Counters {
            step: self.step - earlier.step,
            evaluations: self.search.evaluations - earlier.evaluations,
        }
    }
}

impl Stop {
    /// Whether a new budget would let the run go on.
    pub(crate) fn is_end_of_budget(self) -> bool {
        matches!(self, Self::Evaluations | Self::Steps | Self::Seconds | Self::Stalled)
    }

    /// The reason, to follow "stopped:".
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Evaluations => "out of evaluations",
            Self::Steps => "out of steps",
            Self::Seconds => "out of time",
            Self::Stalled => "too long without a gain",
            Self::Script => "the script failed",
            Self::Ended => "the program ended",
            Self::Failed => "the program failed",
            Self::Unsolvable => "no solution exists",
        }
    }
}

//! The status of a run at one step, and the list of its parameter changes, as the screen shows them.

use super::{OwnFitness, Point, Run, Stop};
use crate::algorithms::Settings;
use crate::scripting::{CallContext, Hook};
use crate::search::{FavouredValues, Readout, Value};
use crate::sudoku::{Fitness, Grid};
use crate::support::text;

/// A run is *stuck* once its best has not improved for a third of its steps, and for at least this many.
const STUCK_STEPS: u64 = 10;
/// The steps of an algorithm may be tiny, so it must also have spent this many evaluations on them.
const STUCK_EVALUATIONS: u64 = 8000;

#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    pub now: Point,
    pub best: Grid,
    pub favoured: Option<FavouredValues>,
    pub settings: Settings,
    /// The settings in effect, if a script's `adapt` has changed the user's.
    pub adapted: Option<Settings>,
    pub readouts: Vec<Readout>,
    /// The fitness that a user's program has sent.
    pub own_fitness: Option<OwnFitness>,
    /// The fraction of the budget that is used.
    pub progress: f64,
    pub stop: Option<Stop>,
    /// Once the run is solved, what a script's `objective` gives the solution.
    pub objective_of_solution: Option<f32>,
    /// The steps without an improvement, if the run is stuck.
    pub stalled_for: Option<u64>,
    /// Whether propagation alone leaves no cell with a choice of digits.
    pub needs_no_search: bool,
}

/// A parameter change, for the chart.
#[derive(Clone, Debug, PartialEq)]
pub struct ParameterChange {
    pub step: u64,
    pub name: String,
    pub from: Value,
    pub to: Value,
}

impl Status {
    pub fn settings_in_effect(&self) -> &Settings {
        self.adapted.as_ref().unwrap_or(&self.settings)
    }

    pub fn of(run: &Run) -> Self {
        let stop = run.stop();
        let algorithm = run.state.driver.algorithm();
        Self {
            now: Point::of(run),
            best: run.best().clone(),
            favoured: algorithm.and_then(|algorithm| algorithm.favoured_values(&run.state.search)),
            settings: run.state.settings.clone(),
            adapted: run.state.adapt.settings.clone(),
            readouts: run.readouts(),
            own_fitness: run.state.symptoms.and_then(|symptoms| symptoms.own),
            progress: run.progress(),
            stop,
            objective_of_solution: if stop == Some(Stop::Solved) { run.scripted_objective() } else { None },
            stalled_for: run.stuck_for(),
            needs_no_search: run.state.search.distance_of_random_grids == 0.0,
        }
    }
}

impl ParameterChange {
    /// Changes to one parameter within this many steps count as one, on a chart that ends at the step `end`.
    pub fn nearness(end: u64) -> u64 {
        end / 12
    }

    /// Every change in the run's edits up to the step `end`.
    pub fn all(run: &Run, end: u64) -> Vec<Self> {
        let near = Self::nearness(end);
        let mut merged: Vec<Self> = Vec::new();
        for change in Self::each(run).into_iter().filter(|change| change.step <= end) {
            let mut recent = merged.iter_mut().rev().take_while(|earlier| earlier.step + near >= change.step);
            match recent.find(|earlier| earlier.name == change.name) {
                Some(earlier) => earlier.to = change.to,
                None => merged.push(change),
            }
        }
        merged.retain(|change| change.from != change.to);
        merged
    }

    fn each(run: &Run) -> Vec<Self> {
        // The scripts of a run are shown as numbers, from 1 in the order of their first use. 0 is no script.
        let mut scripts = vec![None];
        let mut number_of = |script| {
            if !scripts.contains(&script) {
                scripts.push(script);
            }
            Value::Count(scripts.iter().position(|known| *known == script).unwrap_or(0))
        };
        let mut changes = Vec::new();
        let mut before = &run.preset.settings;
        for (step, settings) in run.tunings() {
            for (param, from, to) in settings.changes_from(before) {
                changes.push(Self { step, name: param.name.clone(), from, to });
            }
            let from = number_of(before.script());
            let to = number_of(settings.script());
            if from != to {
                changes.push(Self { step, name: Settings::SCRIPT.into(), from, to });
            }
            before = settings;
        }
        changes
    }
}

impl Point {
    /// How far a run has come, in a few words. `counts_evaluations` is false if a program does not report them.
    pub fn outcome(self, stop: Option<Stop>, max_fitness: Fitness, counts_evaluations: bool) -> String {
        let state = match stop {
            Some(Stop::Solved) => "solved".into(),
            Some(stop) if self.best == 0 => {
                format!("not solved ({}), and no grid kept the givens,", stop.reason())
            }
            Some(stop) => format!("not solved ({}), best {}/{max_fitness}", stop.reason(), self.best),
            None => format!("best {}/{max_fitness}", self.best),
        };
        if !counts_evaluations {
            let generations = text::counted(self.step as usize, "generation");
            return format!("{state} after {generations}, with no evaluations reported");
        }
        let steps = text::counted(self.step as usize, "step");
        let evaluations = text::counted(self.evaluations as usize, "evaluation");
        format!("{state} after {steps} and {evaluations}")
    }
}

impl Run {
    /// The steps without an improvement, if the run is stuck.
    pub(super) fn stuck_for(&self) -> Option<u64> {
        let idle = self.state.since(self.state.last_gain);
        let has_worked = self.is_program() || idle.evaluations >= STUCK_EVALUATIONS;
        if has_worked && idle.step >= STUCK_STEPS.max(self.steps() / 3) { Some(idle.step) } else { None }
    }

    pub(crate) fn title(&self) -> String {
        format!("{} on {}, seed {}", self.preset.title(), self.puzzle.name(), self.seed)
    }

    pub(crate) fn outcome(&self) -> String {
        let most = self.puzzle.shape().max_fitness();
        let outcome = Point::of(self).outcome(self.stop(), most, self.counts_evaluations());
        match self.scripted_objective() {
            // `Debug` writes a very small number with an exponent.
            Some(objective) => format!("{outcome}; by the script, its objective is {objective:?}"),
            None => outcome,
        }
    }

    /// What the script's `objective` gives the best grid, if there is one. Even a solution's may be above 0.
    pub(crate) fn scripted_objective(&self) -> Option<f32> {
        let mut interpreter = self.settings_in_effect().interpreter()?;
        if !interpreter.script.has(Hook::Objective) {
            return None;
        }
        // The script draws from a copy of the random numbers, so asking does not change the run.
        let mut random = self.state.search.random.clone();
        let units = self.state.settings.script_hooks().units;
        let context = CallContext { problem: &self.state.search.problem, units, random: &mut random };
        let objective = interpreter.objective(context, self.best().bytes());
        if interpreter.error.is_none() { Some(objective) } else { None }
    }
}

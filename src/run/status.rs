//! One moment of a run, as the screen needs it.

use super::state::Change;
use super::{Point, Run, Stop};
use crate::algorithms::Settings;
use crate::search::{Readout, Value};
use crate::sudoku::{Fitness, Grid};
use crate::support::text;

/// A run is stalled once it has gained nothing for this many steps, and for a third of its life.
const STALL_STEPS: u64 = 10;
const STALL_EVALUATIONS: u64 = 8000;

#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    pub now: Point,
    pub best: Grid,
    pub settings: Settings,
    pub readouts: Vec<Readout>,
    /// The share of the budget that is used.
    pub progress: f64,
    pub stop: Option<Stop>,
    /// The steps without a gain, if they are enough to call it a stall.
    pub stalled_for: Option<u64>,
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
    pub fn of(run: &Run) -> Self {
        let idle = run.state.since(run.state.last_gain);
        let is_stalled =
            idle.step >= STALL_STEPS.max(run.steps() / 3) && idle.evaluations >= STALL_EVALUATIONS;
        Self {
            now: Point::of(run),
            best: run.best().clone(),
            settings: run.state.settings.clone(),
            readouts: run.state.algorithm.readouts(&run.state.search),
            progress: run.progress(),
            stop: run.stop(),
            stalled_for: is_stalled.then_some(idle.step),
        }
    }
}

impl ParameterChange {
    /// Every change in the run's edits. Changes to one parameter within `near` steps count as one.
    pub fn all(run: &Run, near: u64) -> Vec<Self> {
        let (mut marks, mut before) = (Vec::<Self>::new(), &run.preset.settings);
        // A script is known by its number among those of the run.
        let mut scripts = vec![None];
        let mut number_of = |script| {
            scripts.extend(Some(script).filter(|script| !scripts.contains(script)));
            Value::Count(scripts.iter().position(|known| *known == script).unwrap_or(0))
        };
        for edit in &run.edits {
            let Change::Tune(settings) = &edit.change else { continue };
            let script = (Settings::SCRIPT, number_of(before.script()), number_of(settings.script()));
            let changes =
                settings.changes_from(before).map(|(param, from, to)| (param.name.as_str(), from, to));
            for (name, from, to) in changes.chain(Some(script).filter(|(_, from, to)| from != to)) {
                let mut recent = marks.iter_mut().rev().take_while(|mark| mark.step + near >= edit.step);
                match recent.find(|mark| mark.name == name) {
                    Some(mark) => mark.to = to,
                    None => marks.push(Self { step: edit.step, name: name.into(), from, to }),
                }
            }
            before = settings;
        }
        marks.retain(|mark| mark.from != mark.to);
        marks
    }
}

impl Point {
    /// How far a run has come, in a few words.
    pub fn outcome(self, stop: Option<Stop>, max_fitness: Fitness) -> String {
        let state = match stop {
            Some(Stop::Solved) => "solved".into(),
            Some(stop) => format!("not solved ({}), best {}/{max_fitness}", stop.reason(), self.best),
            None => format!("best {}/{max_fitness}", self.best),
        };
        let (steps, evaluations) = (
            text::counted(self.step as usize, "step"),
            text::counted(self.evaluations as usize, "evaluation"),
        );
        format!("{state} after {steps} and {evaluations}")
    }
}

impl Run {
    pub(crate) fn outcome(&self) -> String {
        Point::of(self).outcome(self.stop(), self.puzzle.shape().max_fitness())
    }
}

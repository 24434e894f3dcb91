//! A run's history: every best grid, and a curve with a point for some of its steps. The curve loses points
//! as the run grows, so that its memory is bounded.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Run;
use crate::sudoku::{Fitness, Grid};

/// When the curve has this many points, every other one is dropped.
const MAX_POINTS: usize = 512;
/// With more children a step than this, measuring a point would slow the search, so fewer are kept.
const MANY_CHILDREN: usize = 1000;

/// The figures of a run after one step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub step: u64,
    pub evaluations: u64,
    pub best: Fitness,
    pub mean: f32,
    pub diversity: Option<f32>,
    /// Only annealing has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub temperature: Option<f32>,
    /// The further fitnesses that the algorithm reports for the chart. A replay finds them again, so they are not saved.
    #[serde(skip)]
    pub fitnesses: [Option<Fitness>; 2],
    /// The mean of a program's own fitness.
    #[serde(skip)]
    pub own_mean: Option<f32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct History {
    pub curve: Vec<Point>,
    /// Each new best grid and its step. A rewound run knows only those before its own step, and a saved run that
    /// cannot be repeated knows none of them.
    pub bests: Vec<(u64, Arc<Grid>)>,
    /// The farthest step reached.
    pub frontier: u64,
}

impl Point {
    pub fn of(run: &Run) -> Self {
        let search = &run.state.search;
        let algorithm = run.state.driver.algorithm();
        let temperature = algorithm.and_then(|algorithm| algorithm.temperature(search));
        let readouts = run.readouts();
        // The best of a program's generation is drawn only where it is not the best so far.
        let is_drawn = |fitness: &Fitness| !run.is_program() || *fitness != run.fitness();
        let mut fitnesses = readouts.iter().filter_map(|readout| readout.fitness).filter(is_drawn);
        Self {
            step: run.steps(),
            evaluations: run.evaluations(),
            best: run.fitness(),
            mean: run.mean_fitness() as f32,
            temperature: temperature.map(|temperature| temperature as f32),
            diversity: run.diversity().map(|diversity| diversity as f32),
            fitnesses: [fitnesses.next(), fitnesses.next()],
            own_mean: run.state.symptoms.and_then(|symptoms| symptoms.own).map(|own| own.mean as f32),
        }
    }
}

impl History {
    pub fn new(run: &Run) -> Self {
        Self { curve: vec![Point::of(run)], bests: vec![(0, Arc::new(run.best().clone()))], frontier: 0 }
    }

    /// Records the step that the run has just taken beyond the frontier.
    pub fn extend(&mut self, run: &Run) {
        self.frontier = run.steps();
        if run.state.last_gain.step == run.steps() {
            self.bests.push((run.steps(), Arc::new(run.best().clone())));
        }
        let is_large = run.state.search.next_id.serial / (self.frontier + 1) > MANY_CHILDREN as u64;
        let max_points = if is_large { MAX_POINTS / 4 } else { MAX_POINTS };
        let stride = (self.frontier / max_points as u64 + 1).next_power_of_two();
        if self.frontier.is_multiple_of(stride) {
            if self.curve.len() >= max_points {
                self.curve.retain(|point| point.step.is_multiple_of(stride));
            }
            self.curve.push(Point::of(run));
        }
    }

    /// Makes sure that the curve reaches the run's step, if that is the frontier.
    pub fn record_last_point(&mut self, run: &Run) {
        if run.steps() == self.frontier && self.curve.last().is_none_or(|last| last.step < self.frontier) {
            self.curve.push(Point::of(run));
        }
    }

    /// Forgets what came after the run's step, and returns that part of the curve.
    pub fn cut(&mut self, run: &Run) -> Vec<Point> {
        self.frontier = run.steps();
        self.bests.retain(|(step, _)| *step <= self.frontier);
        let kept = self.curve.partition_point(|point| point.step <= self.frontier);
        let mut later = self.curve.split_off(kept);
        if !later.is_empty() {
            later.insert(0, Point::of(run));
        }
        later
    }

    /// Whether the run is as it was recorded at its step. The point gets the figures that a file may lack.
    pub fn confirm(&mut self, run: &Run) -> bool {
        if let Ok(index) = self.curve.binary_search_by_key(&run.steps(), |point| point.step) {
            let live = Point::of(run);
            let recorded =
                Point { temperature: live.temperature, fitnesses: live.fitnesses, ..self.curve[index] };
            if recorded != live {
                return false;
            }
            self.curve[index] = live;
        }
        self.best_at(run.steps()) == run.best()
    }

    /// The last point at or before a step.
    pub fn point_at(&self, step: u64) -> Point {
        self.curve[self.curve.partition_point(|point| point.step <= step).saturating_sub(1)]
    }

    pub fn best_at(&self, step: u64) -> &Grid {
        let found_by_then = self.bests.partition_point(|(found, _)| *found <= step);
        &self.bests[found_by_then.saturating_sub(1)].1
    }
}

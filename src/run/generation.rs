//! One step of a run, replayed with a trace so that it can be explained.

use anyhow::{Context, Result, ensure};

use super::{NOT_EXPLAINED, Point, Run, Timeline};
use crate::search::trace::{Details, EventKind, Mating, SurvivalRule, Trace};
use crate::search::{IndividualId, Iteration, Offspring, Pseudocode};
use crate::sudoku::{Grid, Shape};
use crate::support::text;

pub struct Generation {
    /// 0 for the first population.
    pub step: u64,
    /// Whether the algorithm calls it a generation or a step.
    pub iteration: Iteration,
    pub offspring: Offspring,
    pub shape: Shape,
    pub givens: Grid,
    pub trace: Trace,
    pub pseudocode: Pseudocode,
    /// The name of each island; a single empty one if there are none.
    pub islands: Vec<&'static str>,
    /// Whether the population after the islands holds a swarm's personal bests.
    pub has_bests: bool,
    pub before: Point,
    pub after: Point,
}

impl Timeline {
    /// How an individual was made, and its grid. A random grid has no mating.
    pub fn mating_of(&self, id: IndividualId) -> Option<(Mating, Grid)> {
        let trace = traced_step(&mut self.replay_to(id.step.checked_sub(1)?)).ok()?;
        let child = trace.find(id)?;
        Some((trace.mating(child)?, Grid::from_bytes(trace.shape, &trace.get(child).genes)))
    }

    /// The first crossover of the step to come that makes something new.
    pub fn next_mating(&self) -> Option<(Mating, Grid)> {
        let trace = traced_step(&mut self.run.clone()).ok()?;
        let (child, mating) =
            trace.matings().find(|(child, mating)| mating.makes_new_grid(&trace.get(*child).genes))?;
        Some((mating, Grid::from_bytes(trace.shape, &trace.get(child).genes)))
    }

    /// The first mating of the step to come, with or without a crossover.
    pub fn first_mating_to_come(&self) -> Option<Mating> {
        let trace = traced_step(&mut self.run.clone()).ok()?;
        trace.matings().next().map(|(_, mating)| mating)
    }

    /// Any step so far, or the next. For one further ahead, the run first goes on to the step before it.
    pub fn generation(&mut self, step: u64) -> Result<Generation> {
        while self.catch_up() {}
        self.ensure_live()?;
        if step > self.history.frontier + 1 {
            self.seek(u64::MAX);
            while self.catch_up() {}
            while self.step() + 1 < step && self.can_advance() {
                let started = std::time::Instant::now();
                self.advance();
                self.spend(started.elapsed());
            }
        }
        self.fault.take().map_or(self.run.check_script(), Err)?;
        let last = self.history.frontier;
        let mut replay = self.replay_to(step.saturating_sub(1).min(last));
        if step > last
            && let Some(stop) = replay.stop()
        {
            let step = text::grouped(step);
            let iteration = replay.state.settings.method().iteration().name();
            ensure!(
                last > 0,
                "there is no {iteration} {step}: the run ended with its first population ({}); take a harder puzzle, \
                 such as hard, or a larger budget",
                stop.reason()
            );
            anyhow::bail!(
                "there is no {iteration} {step}: the run ended at {iteration} {} ({})",
                text::grouped(last),
                stop.reason()
            );
        }
        Generation::of(&mut replay, step)
    }
}

/// Whether the first population cost more than scoring it.
fn has_climbed(first: Point, trace: &Trace) -> bool {
    first.evaluations > trace.initial as u64
}

impl Generation {
    /// How the first population came about, if this is it.
    pub fn origin(&self) -> &'static str {
        if has_climbed(self.before, &self.trace) {
            "drawn at random and hill-climbed"
        } else {
            "drawn at random"
        }
    }

    fn of(run: &mut Run, step: u64) -> Result<Self> {
        let before = Point::of(run);
        let mut pseudocode = run.state.driver.algorithm().context(NOT_EXPLAINED)?.pseudocode();
        let mut trace = if step == 0 { empty_trace(run) } else { traced_step(run)? };
        if step == 0 {
            let start = if has_climbed(before, &trace) {
                "make random grids, and improve each by hill climbing"
            } else {
                "make random grids"
            };
            pseudocode.lines = vec![(start, &[EventKind::Survive]), ("begin the search", &[EventKind::End])];
            trace.add_survival(trace.initial_individuals(), [], SurvivalRule::FirstPopulation);
        }
        if let Some(Details::Adaptation(adaptation)) = trace.events.first().map(|event| &event.details) {
            pseudocode = adaptation.pseudocode.clone();
            pseudocode.lines.insert(0, ("let the script adapt the parameters", &[EventKind::Adapt]));
        }
        trace.close();
        // An event without a line of pseudocode, such as the copy before a mutation, is not worth telling.
        trace.events.retain(|event| pseudocode.line_of(event.kind).is_some());
        let populations = run.state.driver.populations();
        Ok(Self {
            step,
            iteration: run.state.settings.method().iteration(),
            offspring: run.state.settings.method().offspring(),
            shape: run.puzzle.shape(),
            givens: run.puzzle.givens().clone(),
            trace,
            pseudocode,
            islands: populations.islands.iter().map(|(name, _)| *name).collect(),
            has_bests: populations.swarm.is_some(),
            before,
            after: Point::of(run),
        })
    }
}

fn empty_trace(run: &Run) -> Trace {
    Trace::new(run.puzzle.shape(), run.state.driver.populations().all())
}

/// Takes one step, and returns all that happened in it.
fn traced_step(run: &mut Run) -> Result<Trace> {
    let trace = empty_trace(run);
    run.state.search.start_trace(trace);
    run.step();
    run.check_script()?;
    run.state.search.take_trace().context("the replay kept no trace")
}

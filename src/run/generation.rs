//! One step of a run, replayed with a trace so that it can be explained.

use anyhow::{Context, Result, ensure};

use super::{NOT_EXPLAINED, Point, Run, Timeline};
use crate::search::story::{Change, Generation};
use crate::search::trace::{Details, EventKind, Mating, SurvivalRule, Trace};
use crate::search::{IndividualId, Structure, pseudocode};
use crate::sudoku::Grid;
use crate::support::text;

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
            let iteration = replay.state.settings.method().outline().nouns.iteration;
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
        generation_of(&mut replay, step)
    }
}

/// Replays the step that follows the run's present one. For step 0 it describes the first population.
fn generation_of(run: &mut Run, step: u64) -> Result<Generation> {
    let outline = run.state.settings.method().outline();
    let before = Point::of(run);
    let mut pseudocode = run.state.driver.algorithm().context(NOT_EXPLAINED)?.pseudocode();
    let mut trace = if step == 0 { empty_trace(run) } else { traced_step(run)? };
    if step == 0 {
        pseudocode = pseudocode! { outline.first_grids.line => Survive; "begin the search" => End; };
        let first = trace.initial_individuals();
        trace.add_survival(EventKind::Survive, first, [], SurvivalRule::FirstPopulation);
    }
    if let Some(Details::Adaptation(adaptation)) = trace.events.first().map(|event| &event.details) {
        pseudocode = adaptation.pseudocode.clone();
        pseudocode.lines.insert(0, ("let the script adapt the parameters", &[EventKind::Adapt]));
    }
    trace.close();
    trace.events.retain(|event| event.kind != EventKind::Copy);
    Ok(Generation {
        step,
        outline,
        shape: run.puzzle.shape(),
        givens: run.puzzle.givens().clone(),
        changes: changes(outline.structure, before, Point::of(run), &trace),
        trace,
        pseudocode,
        islands: run.state.driver.populations().islands.iter().map(|(name, _)| *name).collect(),
    })
}

fn changes(structure: Structure, before: Point, after: Point, trace: &Trace) -> Vec<Change> {
    let mut changes = vec![Change::new("best fitness so far", before.best, after.best)];
    if structure == Structure::OneGrid {
        changes.push(Change::new("current fitness", before.mean, after.mean));
    } else {
        let shown = |mean: f32| text::decimal(mean.into(), 1);
        changes.push(Change::new("mean fitness", shown(before.mean), shown(after.mean)));
    }
    changes.extend_from_slice(&trace.changes);
    if let (Some(before), Some(after)) = (before.diversity, after.diversity) {
        changes.push(Change::new("diversity", text::percent(before.into()), text::percent(after.into())));
    }
    changes
}

fn empty_trace(run: &Run) -> Trace {
    Trace::new(run.puzzle.shape(), run.state.driver.populations().all())
}

/// Takes one step, and returns all that happened in it.
pub(super) fn traced_step(run: &mut Run) -> Result<Trace> {
    let trace = empty_trace(run);
    run.state.search.start_trace(trace);
    run.step();
    run.check_script()?;
    run.state.search.take_trace().context("the replay kept no trace")
}

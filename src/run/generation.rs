//! One step of a run, replayed with a journal.

use anyhow::{Context, Result, ensure};

use super::{Point, Run, Timeline};
use crate::search::trace::Mating;
use crate::search::trace::Trace;
use crate::search::trace::event::{EventKind, Pseudocode, Reason};
use crate::search::{IndividualId, Watch};
use crate::sudoku::{Grid, Shape};
use crate::support::text;

pub struct Generation {
    /// 0 for the first population.
    pub step: u64,
    pub shape: Shape,
    pub trace: Trace,
    pub pseudocode: Pseudocode,
    /// The name of each island; a single empty one if there are none.
    pub groups: Vec<&'static str>,
    /// Whether the group after those holds personal bests.
    pub has_bests: bool,
    pub before: Point,
    pub after: Point,
}

impl Timeline {
    /// The making of an individual, watched in a replay, and the child that the solver made.
    pub fn mating_of(&self, id: IndividualId) -> Option<(Mating, Grid)> {
        watch_one_step(self.replay_to(id.step.checked_sub(1)?), Watch::Birth(id))
    }

    /// The first crossover of the step to come that makes something new.
    pub fn next_mating(&self) -> Option<(Mating, Grid)> {
        watch_one_step(self.run.clone(), Watch::NextCrossover)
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
        if let Some(stop) = replay.stop().filter(|_| step > last) {
            let step = text::grouped(step);
            ensure!(
                last > 0,
                "there is no step {step}: the run ended with its first population ({}); take a harder puzzle, \
                 such as hard, or a larger budget",
                stop.reason()
            );
            anyhow::bail!(
                "there is no step {step}: the run ended at step {} ({})",
                text::grouped(last),
                stop.reason()
            );
        }
        Generation::of(&mut replay, step)
    }
}

/// Whether the first population cost more than scoring it.
fn has_climbed(first: Point, trace: &Trace) -> bool {
    first.evaluations > trace.founders as u64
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
        let (before, mut pseudocode) = (Point::of(run), run.state.algorithm.pseudocode());
        let mut trace = Trace::new(run.state.algorithm.populations().all());
        if step == 0 {
            let start =
                if has_climbed(before, &trace) { "draw grids, climb each" } else { "draw grids at random" };
            pseudocode.lines = vec![(start, &[EventKind::Survive]), ("begin", &[EventKind::End])];
            trace.verdict(trace.founder_ids(), [], Reason::FirstPopulation);
        } else {
            run.state.search.keep_journal(trace);
            run.step();
            run.check_script()?;
            trace = run.state.search.take_journal().context("the replay kept no journal")?;
        }
        trace.close();
        trace.entries.retain(|entry| pseudocode.lines.iter().any(|(_, deeds)| deeds.contains(&entry.kind)));
        let populations = run.state.algorithm.populations();
        Ok(Self {
            step,
            shape: run.puzzle.shape(),
            trace,
            pseudocode,
            groups: populations.groups.iter().map(|(name, _)| *name).collect(),
            has_bests: populations.swarm.is_some(),
            before,
            after: Point::of(run),
        })
    }
}

fn watch_one_step(mut run: Run, watch: Watch) -> Option<(Mating, Grid)> {
    run.state.search.watch(watch);
    run.step();
    run.check_script().ok()?;
    run.state.search.take_mating().filter(|(mating, _)| !mating.stages.is_empty())
}

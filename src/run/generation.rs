//! One step of a run, replayed with a journal.

use anyhow::{Context, Result, ensure};

use super::{Point, Run, Timeline};
use crate::algorithms::journal::Journal;
use crate::algorithms::journal::event::{Deed, Pseudocode, Reason};
use crate::sudoku::Shape;
use crate::text;

pub struct Generation {
    /// 0 for the first population.
    pub step: u64,
    pub shape: Shape,
    pub journal: Journal,
    pub pseudocode: Pseudocode,
    /// The name of each island; a single empty one if there are none.
    pub groups: Vec<&'static str>,
    /// Whether the group after those holds personal bests.
    pub has_bests: bool,
    pub before: Point,
    pub after: Point,
}

impl Timeline {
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
        self.fault.take().map_or(self.run.ensure_sound(), Err)?;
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
fn has_climbed(first: Point, journal: &Journal) -> bool {
    first.evaluations > journal.founders as u64
}

impl Generation {
    /// How the first population came about, if this is it.
    pub fn origin(&self) -> &'static str {
        if has_climbed(self.before, &self.journal) {
            "drawn at random and hill-climbed"
        } else {
            "drawn at random"
        }
    }

    fn of(run: &mut Run, step: u64) -> Result<Self> {
        let (before, mut pseudocode) = (Point::of(run), run.state.engine.pseudocode());
        let mut journal = Journal::new(run.state.engine.crowd().populations());
        if step == 0 {
            let start =
                if has_climbed(before, &journal) { "draw grids, climb each" } else { "draw grids at random" };
            pseudocode.lines = vec![(start, &[Deed::Survive]), ("begin", &[Deed::End])];
            journal.verdict(journal.founder_ids(), [], Reason::FirstPopulation);
        } else {
            run.state.search.keep_journal(journal);
            run.step();
            run.ensure_sound()?;
            journal = run.state.search.take_journal().context("the replay kept no journal")?;
        }
        journal.close();
        journal.entries.retain(|entry| pseudocode.lines.iter().any(|(_, deeds)| deeds.contains(&entry.deed)));
        let crowd = run.state.engine.crowd();
        Ok(Self {
            step,
            shape: run.puzzle.shape(),
            journal,
            pseudocode,
            groups: crowd.groups.iter().map(|(name, _)| *name).collect(),
            has_bests: crowd.swarm.is_some(),
            before,
            after: Point::of(run),
        })
    }
}

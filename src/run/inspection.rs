//! Finds the mating that the Crossover view shows. A mating is the making of one child from its parents.

use anyhow::{Context, Result};

use super::generation::traced_step;
use super::{PopulationStats, Timeline};
use crate::search::IndividualId;
use crate::search::trace::Mating;
use crate::support::text;

pub struct Inspection {
    pub mating: Mating,
    /// Says whose mating it is.
    pub about: String,
}

impl Timeline {
    /// The mating that made the individual with this index, or else the best grid. If that mating had no
    /// crossover, the next crossover of the run is returned instead.
    pub fn inspect(&self, index: Option<usize>) -> Result<Inspection> {
        self.ensure_live()?;
        let run = &self.run;
        let (id, whose) = match index {
            Some(index) => (PopulationStats::of(run, index).chosen.id, format!("individual {}", index + 1)),
            None => (run.state.search.best_evaluation.id, "the best grid".into()),
        };
        let own = self.mating_of(id).map(|(mating, _)| Inspection {
            mating,
            about: format!("{whose}, made in {}", self.name_of_step(id.step)),
        });
        let has_crossover = own.as_ref().is_some_and(|own| own.mating.has_crossover());
        if !has_crossover && let Some((mating, _)) = self.next_mating() {
            let about = self.describe(&mating, run.steps() + 1);
            return Ok(Inspection { mating, about });
        }
        if let Some(own) = own {
            return Ok(own);
        }
        let trace = traced_step(&mut run.clone()).ok();
        let (_, mating) = trace
            .and_then(|trace| trace.matings().next())
            .context("these grids have no parents, and the Generation view (6) shows how they are made")?;
        Ok(Inspection { about: self.describe(&mating, run.steps() + 1), mating })
    }

    pub fn inspect_individual(&self, id: IndividualId) -> Result<Inspection> {
        self.ensure_live()?;
        let (mating, _) =
            self.mating_of(id).context("that grid was drawn at random, so it has no parents")?;
        Ok(Inspection { about: self.describe(&mating, id.step), mating })
    }

    fn describe(&self, mating: &Mating, step: u64) -> String {
        let making = self.run.state.settings.method().outline().nouns.making;
        let what = if mating.has_crossover() { "child" } else { making };
        format!("a {what} of {}", self.name_of_step(step))
    }

    fn name_of_step(&self, step: u64) -> String {
        format!("{} {}", self.run.state.settings.method().outline().nouns.iteration, text::grouped(step))
    }
}

//! The operations of a restart.

use super::SearchContext;
use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::search::trace::{Details, EventKind};
use crate::search::{Child, EvenIfWorse, Population, Restart, Role};

/// The most restarts whose steps are kept. Half of this is still more than a chart has columns.
const MAX_RESTART_STEPS: usize = 1024;

impl SearchContext {
    /// Replaces the worst individuals of a population. `start` and `mutation` are the algorithm's own.
    pub fn restart(
        &mut self,
        population: &mut Population,
        restart: Restart,
        start: Initialisation,
        mutation: &MutationConfig,
    ) {
        for place in restart.worst_of(population) {
            let grid = self.grid_for_restart(population, place, restart.kick, start, mutation);
            let individual = self.evaluate(&grid);
            self.replace(population, place, individual, EvenIfWorse::Restart);
        }
    }

    /// A copy of the individual at this place with `kick` mutations, or a random grid if `kick` is 0.
    pub fn grid_for_restart(
        &mut self,
        population: &Population,
        place: usize,
        kick: usize,
        start: Initialisation,
        mutation: &MutationConfig,
    ) -> Child {
        self.tell(|trace| {
            trace.population = population.number;
            trace.override_kind(EventKind::Restart);
        });
        if kick == 0 {
            return self.random_grid_for(population, start, mutation.units);
        }
        let mut grid = self.copy(Role::Kicked, population.get(place));
        self.kick(&mut grid, kick, mutation);
        grid
    }

    /// Mutates a grid so many times, whatever the mutation rate. Without a mutation it swaps within the units.
    pub fn kick(&mut self, grid: &mut Child, kick: usize, mutation: &MutationConfig) {
        let mutator = if mutation.mutator == Mutation::None { Mutation::UnitSwap } else { mutation.mutator };
        let certain_mutation = MutationConfig { mutator, rate: 1.0, ..*mutation };
        for _ in 0..kick {
            self.mutate(grid, &certain_mutation);
        }
    }

    /// Counts a restart that is about to happen, after so many steps without improvement.
    pub(in crate::search) fn begin_restart(&mut self, restart: Restart, stagnant_steps: usize) {
        self.restarts += 1;
        let step = self.generation();
        if self.restart_steps.len() >= MAX_RESTART_STEPS {
            let gap = step.div_ceil(MAX_RESTART_STEPS as u64 / 2);
            self.restart_steps.dedup_by_key(|earlier| *earlier / gap);
        }
        self.restart_steps.push(step);
        self.tell(|trace| {
            trace.list_placed_children();
            trace.population = 0;
            trace.add(EventKind::Restart, Details::Restart { restart, stagnant_steps });
        });
    }
}

//! The state of an algorithm that holds one grid, such as simulated annealing.

use super::{Child, EvenIfWorse, Individual, Population, Role, Score, SearchContext};
use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::sudoku::{Shape, UnitKind};

/// A population of one.
#[derive(Clone)]
pub struct SingleGrid(Population);

impl SingleGrid {
    pub fn new(shape: Shape, first: Individual) -> Self {
        let mut population = Population::new(shape);
        population.push(first);
        Self(population)
    }

    /// One random grid, evaluated.
    pub fn random(start: Initialisation, units: UnitKind, search: &mut SearchContext) -> Self {
        Self(search.random_population(1, start, units))
    }

    /// A neighbour of a grid is a copy of it with a mutation.
    #[inline(always)]
    pub fn neighbour(&self, mutation: &MutationConfig, search: &mut SearchContext) -> Child {
        let mut neighbour = search.copy(Role::CurrentGrid, self.get());
        search.mutate(&mut neighbour, mutation);
        neighbour
    }

    /// Evaluates a grid and makes it the current grid, even if it is worse.
    pub fn go_on_from(&mut self, grid: &Child, search: &mut SearchContext) {
        let individual = search.evaluate(grid);
        search.replace(&mut self.0, 0, individual, EvenIfWorse::SearchGoesOn);
    }

    /// Repairs the grid if a row repeats a value and the mutation only swaps within rows.
    ///
    /// Such swaps could never remove the repeat. It arises when the user changes the mutation during a run.
    pub fn repair_rows_if_needed(&mut self, mutation: Mutation, search: &mut SearchContext) {
        let swaps_within_rows = mutation != Mutation::None && mutation.keeps_row_permutations();
        if swaps_within_rows && !search.problem.are_permutations(UnitKind::Row, self.get().genes) {
            let mut repaired = search.copy(Role::CurrentGrid, self.get());
            search.restore_permutations(&mut repaired, UnitKind::Row);
            let repaired = search.evaluate(&repaired);
            search.replace(&mut self.0, 0, repaired, EvenIfWorse::Repaired);
        }
    }

    #[inline]
    pub fn get(&self) -> Individual<'_> {
        self.0.get(0)
    }

    pub fn score(&self) -> Score {
        self.0.score(0)
    }

    #[inline]
    pub fn set(&mut self, individual: Individual) {
        self.0.set(0, individual);
    }

    pub fn as_population(&self) -> &Population {
        &self.0
    }

    pub fn as_population_mut(&mut self) -> &mut Population {
        &mut self.0
    }
}

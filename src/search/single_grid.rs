//! The state of an algorithm that holds one grid, such as simulated annealing.

use super::{Individual, Population, Score};
use crate::sudoku::Shape;

/// A population of one.
#[derive(Clone)]
pub struct SingleGrid(pub(super) Population);

impl SingleGrid {
    pub fn new(shape: Shape, first: Individual) -> Self {
        let mut population = Population::new(shape);
        population.push(first);
        Self(population)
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

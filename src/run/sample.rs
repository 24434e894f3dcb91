//! The individuals that the Map view draws: an even sample of the population, and a few from earlier steps.

use std::sync::Arc;

use super::Run;
use super::state::Driver;
use crate::search::Populations;
use crate::sudoku::{Fitness, Grid, Shape};

/// Of a larger population, only this many individuals are drawn.
const SAMPLE_SIZE: usize = 300;
const PAST_SAMPLE_SIZE: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct SampledIndividual {
    pub grid: Grid,
    pub fitness: Fitness,
    pub island: usize,
}

pub struct PopulationSample {
    pub sample: Vec<SampledIndividual>,
    /// The size of the whole population.
    pub population: usize,
    pub islands: Vec<&'static str>,
    /// The samples of earlier steps.
    pub past: Vec<Arc<[SampledIndividual]>>,
}

/// A few individuals of earlier steps, at gaps that grow by a quarter each time.
#[derive(Clone, Default)]
pub struct SampleHistory {
    samples: Vec<Arc<[SampledIndividual]>>,
    next_step: u64,
}

impl SampleHistory {
    pub fn add_if_due(&mut self, step: u64, driver: &Driver, shape: Shape) {
        if step >= self.next_step {
            self.samples.push(sample(&driver.populations(), shape, PAST_SAMPLE_SIZE).into());
            self.next_step = step + 1 + step / 4;
        }
    }
}

impl PopulationSample {
    pub fn of(run: &Run) -> Self {
        let populations = run.state.driver.populations();
        Self {
            sample: sample(&populations, run.puzzle.shape(), SAMPLE_SIZE),
            population: populations.islands.iter().map(|(_, population)| population.size()).sum(),
            islands: populations.islands.iter().map(|(name, _)| *name).collect(),
            past: run.state.samples.iter().flat_map(|history| history.samples.iter().cloned()).collect(),
        }
    }
}

/// At most `size` individuals, evenly spaced through each island.
fn sample(populations: &Populations, shape: Shape, size: usize) -> Vec<SampledIndividual> {
    let mut sampled = Vec::new();
    for (island, (_, population)) in populations.islands.iter().enumerate() {
        let count = population.size().min(size / populations.islands.len());
        let individuals = (0..count).map(|index| population.get(index * population.size() / count));
        sampled.extend(individuals.map(|individual| SampledIndividual {
            grid: Grid::from_bytes(shape, individual.genes),
            fitness: individual.evaluation.fitness,
            island,
        }));
    }
    sampled
}

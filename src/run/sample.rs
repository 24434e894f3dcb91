//! The grids that a map is drawn from. Each is a function of the run's state, however that was reached.

use std::sync::Arc;

use super::Run;
use crate::search::Populations;
use crate::sudoku::{Fitness, Grid, Shape};

/// More individuals than this are sampled.
const MOST: usize = 300;
const MOST_OF_A_PAST_STEP: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct SampledIndividual {
    pub grid: Grid,
    pub fitness: Fitness,
    pub island: usize,
}

pub struct PopulationSample {
    pub sample: Vec<SampledIndividual>,
    pub population: usize,
    pub islands: Vec<&'static str>,
    /// Every best grid so far.
    pub trail: Vec<Arc<Grid>>,
    pub past: Vec<Arc<[SampledIndividual]>>,
}

/// A few individuals of earlier steps, at gaps that grow by a quarter each time.
#[derive(Clone, Default)]
pub struct SampleHistory {
    samples: Vec<Arc<[SampledIndividual]>>,
    next_step: u64,
}

impl SampleHistory {
    pub fn add(&mut self, step: u64, populations: &Populations, shape: Shape) {
        self.samples.push(sample(populations, shape, MOST_OF_A_PAST_STEP).into());
        self.next_step = step + 1 + step / 4;
    }

    pub fn is_due(&self, step: u64) -> bool {
        step >= self.next_step
    }
}

impl PopulationSample {
    pub fn of(run: &Run) -> Self {
        let populations = run.state.algorithm.populations();
        Self {
            sample: sample(&populations, run.puzzle.shape(), MOST),
            population: populations.groups.iter().map(|(_, population)| population.size()).sum(),
            islands: populations.groups.iter().map(|(name, _)| *name).collect(),
            trail: run.state.search.improvements.iter().map(|gain| Arc::clone(&gain.grid)).collect(),
            past: run.state.past.iter().flat_map(|past| past.samples.iter().cloned()).collect(),
        }
    }
}

/// Evenly spaced through each island.
fn sample(populations: &Populations, shape: Shape, most: usize) -> Vec<SampledIndividual> {
    let mut sightings = Vec::new();
    for (island, (_, population)) in populations.groups.iter().enumerate() {
        let count = population.size().min(most / populations.groups.len());
        let members = (0..count).map(|index| population.get(index * population.size() / count));
        sightings.extend(members.map(|member| SampledIndividual {
            grid: Grid::from_bytes(shape, member.genes),
            fitness: member.evaluation.fitness,
            island,
        }));
    }
    sightings
}

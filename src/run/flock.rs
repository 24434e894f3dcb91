//! The grids that a map is drawn from. Each is a function of the run's state, however that was reached.

use std::sync::Arc;

use super::Run;
use crate::algorithms::Crowd;
use crate::sudoku::{Fitness, Grid, Shape};

/// More individuals than this are sampled.
const MOST: usize = 300;
const MOST_OF_A_PAST_STEP: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Sighting {
    pub grid: Grid,
    pub fitness: Fitness,
    pub island: usize,
}

pub struct Flock {
    pub sample: Vec<Sighting>,
    pub population: usize,
    pub islands: Vec<&'static str>,
    /// Every best grid so far.
    pub trail: Vec<Arc<Grid>>,
    pub past: Vec<Arc<[Sighting]>>,
}

/// A few individuals of earlier steps, at gaps that grow by a quarter each time.
#[derive(Clone, Default)]
pub struct Past {
    samples: Vec<Arc<[Sighting]>>,
    next_step: u64,
}

impl Past {
    pub fn add(&mut self, step: u64, crowd: &Crowd, shape: Shape) {
        self.samples.push(sample(crowd, shape, MOST_OF_A_PAST_STEP).into());
        self.next_step = step + 1 + step / 4;
    }

    pub fn is_due(&self, step: u64) -> bool {
        step >= self.next_step
    }
}

impl Flock {
    pub fn of(run: &Run) -> Self {
        let crowd = run.state.engine.crowd();
        Self {
            sample: sample(&crowd, run.puzzle.shape(), MOST),
            population: crowd.groups.iter().map(|(_, population)| population.size()).sum(),
            islands: crowd.groups.iter().map(|(name, _)| *name).collect(),
            trail: run.state.search.gains.iter().map(|gain| Arc::clone(&gain.grid)).collect(),
            past: run.state.past.iter().flat_map(|past| past.samples.iter().cloned()).collect(),
        }
    }
}

/// Evenly spaced through each island.
fn sample(crowd: &Crowd, shape: Shape, most: usize) -> Vec<Sighting> {
    let mut sightings = Vec::new();
    for (island, (_, population)) in crowd.groups.iter().enumerate() {
        let count = population.size().min(most / crowd.groups.len());
        let members = (0..count).map(|index| population.member(index * population.size() / count));
        sightings.extend(members.map(|member| Sighting {
            grid: Grid::from_bytes(shape, member.genes),
            fitness: member.record.fitness,
            island,
        }));
    }
    sightings
}

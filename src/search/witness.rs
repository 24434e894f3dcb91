//! What a replay watches for: the making of one child, or a whole generation.

use super::population::{Evaluation, IndividualId};
use super::trace::Trace;
use crate::operators::record::{Mating, Stage};
use crate::sudoku::Grid;

/// Which child's making to put on record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    Birth(IndividualId),
    /// The next crossover whose child is not simply one of its parents.
    NextCrossover,
}

pub enum Witness {
    /// The child is there once it is finished.
    Mating {
        watch: Watch,
        mating: Mating,
        child: Option<Grid>,
    },
    Generation(Box<Trace>),
}

/// Holds a witness during a replay. A copy of a search is not watched.
#[derive(Default)]
pub struct Seat(pub Option<Box<Witness>>);

impl Clone for Seat {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Witness {
    pub fn follows(&self, birth: IndividualId) -> bool {
        match self {
            Self::Mating { watch, child, .. } => {
                child.is_none() && [Watch::NextCrossover, Watch::Birth(birth)].contains(watch)
            }
            Self::Generation(_) => true,
        }
    }

    pub fn see_stage(&mut self, stage: Stage, child: &Grid) {
        match self {
            Self::Mating { mating, .. } => mating.stages.push(stage),
            Self::Generation(trace) => trace.stage(&stage, child),
        }
    }

    pub fn see_birth(&mut self, record: Evaluation, grid: &Grid) {
        match self {
            _ if !self.follows(record.id) => {}
            Self::Mating { watch: Watch::NextCrossover, mating, .. } if !mating.is_fruitful(grid.bytes()) => {
                mating.stages.clear();
            }
            Self::Mating { child, .. } => *child = Some(grid.clone()),
            Self::Generation(trace) => trace.born(record),
        }
    }
}

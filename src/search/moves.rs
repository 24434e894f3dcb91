//! The moves of a search that looks at its whole neighbourhood, as tabu search does.

use super::Score;
use crate::operators::Problem;
use crate::sudoku::{Cell, Fitness, UnitKind};

/// A swap of two cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CellSwap(pub Cell, pub Cell);

impl CellSwap {
    /// Every swap of two free cells within one of the units.
    pub fn all_within(problem: &Problem, units: UnitKind) -> Vec<Self> {
        let mut swaps = Vec::new();
        for unit in problem.units(units) {
            for (position, &second) in unit.free.iter().enumerate() {
                for &first in &unit.free[..position] {
                    swaps.push(Self(first, second));
                }
            }
        }
        swaps
    }

    pub fn apply(self, genes: &mut [u8]) {
        genes.swap(self.0.index(), self.1.index());
    }
}

/// A swap, with the fitness and the score of the grid that it leads to.
#[derive(Clone, Copy)]
pub struct EvaluatedMove {
    pub swap: CellSwap,
    pub fitness: Fitness,
    pub score: Score,
    pub status: TabuStatus,
}

/// `steps_left` counts the steps for which a move stays tabu, this one included.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TabuStatus {
    Allowed,
    Tabu {
        steps_left: usize,
    },
    /// The move is tabu, but is allowed because it gives the best grid so far.
    Aspiration {
        steps_left: usize,
    },
}

impl EvaluatedMove {
    pub fn is_allowed(&self) -> bool {
        !matches!(self.status, TabuStatus::Tabu { .. })
    }
}

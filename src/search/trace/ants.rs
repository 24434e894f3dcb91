//! The events of the ant colony.

use super::Participant;
use crate::search::FavouredValues;
use crate::sudoku::{Cell, Grid};

pub enum AntEvent {
    /// Each ant gets a copy of the puzzle, and one of these cells to start on.
    Start {
        puzzle: Grid,
        cells: Vec<Cell>,
    },
    Choice(AntChoice),
    /// The reward of the best ant is compared with that of the stored grid.
    Reward {
        ant: Participant,
        empty_cells: usize,
        reward: f32,
        reward_to_beat: f32,
    },
    Deposit {
        rate: f64,
        reward: f32,
        pheromone: FavouredValues,
    },
    LowerReward {
        before: f32,
        after: f32,
    },
}

/// How one ant chose the digit of one cell.
pub struct AntChoice {
    /// The number of the ant, from 0.
    pub ant: usize,
    pub cell: Cell,
    /// Each candidate, with its pheromone.
    pub candidates: Vec<(u8, f32)>,
    /// The probability of a greedy choice.
    pub greediness: f64,
    pub is_greedy: bool,
    pub digit: u8,
    /// The pheromone on that digit after evaporation.
    pub pheromone_after: f32,
    /// The other cells that propagation then filled in, with their digits.
    pub forced: Vec<(Cell, u8)>,
}

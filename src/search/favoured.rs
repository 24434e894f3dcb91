//! What an algorithm believes about each cell, for the screen.

use crate::operators::beliefs::{Beliefs, most_likely};
use crate::operators::pheromone::Pheromone;
use crate::sudoku::{BLANK, Board, Cell, Grid, bits};

/// For each cell, the value that an algorithm favours and how strongly. The screen fades each value in by its strength.
#[derive(Clone, Debug, PartialEq)]
pub struct FavouredValues {
    /// The heading of the grid, such as "Most likely values".
    pub title: &'static str,
    /// What a strength measures, such as "probability".
    pub meaning: &'static str,
    pub values: Grid,
    /// A number from 0 to 1 for each byte of the grid.
    pub strengths: Vec<f32>,
}

impl FavouredValues {
    /// Starts with the filled cells of a grid, which have the strength 1.
    fn new(title: &'static str, meaning: &'static str, filled: Grid) -> Self {
        let strengths = vec![1.0; filled.shape().bytes()];
        Self { title, meaning, values: filled, strengths }
    }

    /// The most likely value of each empty cell of the board, with its probability as its strength.
    pub fn most_likely(beliefs: &Beliefs, board: &Board) -> Self {
        let mut favoured = Self::new("Most likely digits", "probability", board.grid());
        for (cell, estimates) in beliefs.estimates() {
            if let Some(estimate) = most_likely(&estimates) {
                favoured.set(cell, estimate.value, estimate.probability);
            }
        }
        favoured
    }

    /// The candidate with the most pheromone in each empty cell. Its strength is its share of the cell's pheromone.
    /// A cell stays empty while all its candidates have the same amount.
    pub fn with_most_pheromone(pheromone: &Pheromone, board: &Board) -> Self {
        let mut favoured = Self::new("Favoured digits", "share of pheromone", board.grid());
        for cell in board.shape().cells() {
            let candidates = board.candidates(cell);
            if candidates != 0 {
                let strongest = pheromone.strongest(cell, candidates);
                let most = pheromone.on(cell, strongest);
                let others_have_less = bits(candidates).any(|digit| pheromone.on(cell, digit as u8) < most);
                let digit = if others_have_less { strongest } else { BLANK };
                favoured.set(cell, digit, most / pheromone.total(cell, candidates));
            }
        }
        favoured
    }

    fn set(&mut self, cell: Cell, value: u8, strength: f32) {
        self.values[cell] = value;
        self.strengths[cell] = strength;
    }
}

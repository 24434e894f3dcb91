//! The digit that an algorithm favours in each cell, for the screen.

use crate::sudoku::{Cell, Grid};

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
    pub fn new(title: &'static str, meaning: &'static str, filled: Grid) -> Self {
        let strengths = vec![1.0; filled.shape().bytes()];
        Self { title, meaning, values: filled, strengths }
    }

    pub fn set(&mut self, cell: Cell, value: u8, strength: f32) {
        self.values[cell] = value;
        self.strengths[cell] = strength;
    }
}

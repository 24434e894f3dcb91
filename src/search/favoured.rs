//! The digit that an algorithm favours in each cell, for the screen.

use crate::sudoku::{Cell, Grid};

/// For each cell, the value that an algorithm favours and how strongly.
#[derive(Clone, Debug, PartialEq)]
pub struct FavouredValues {
    /// The heading of the grid, such as "Most likely values".
    pub title: &'static str,
    /// What a strength measures, such as "probability".
    pub meaning: &'static str,
    pub values: Grid,
    /// A number from 0 to 1 for each byte of the grid.
    pub strengths: Vec<f32>,
    pub emphasis: Emphasis,
}

/// How the screen shows the strengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emphasis {
    /// The weaker a value, the fainter it is.
    Fading,
    /// A cell with the strength 1 is marked, and the others are drawn as in any grid.
    Marking,
}

impl FavouredValues {
    /// Starts with the filled cells of a grid, which have the strength 1.
    pub fn new(title: &'static str, meaning: &'static str, filled: Grid) -> Self {
        let strengths = vec![1.0; filled.shape().bytes()];
        Self { title, meaning, values: filled, strengths, emphasis: Emphasis::Fading }
    }

    /// The grid that a search is working on. `meaning` says what is true of the marked cells.
    pub fn current_grid(grid: Grid, meaning: &'static str, marked: impl IntoIterator<Item = Cell>) -> Self {
        let mut strengths = vec![0.0; grid.shape().bytes()];
        for cell in marked {
            strengths[cell] = 1.0;
        }
        Self { title: "Current grid", meaning, values: grid, strengths, emphasis: Emphasis::Marking }
    }

    pub fn set(&mut self, cell: Cell, value: u8, strength: f32) {
        self.values[cell] = value;
        self.strengths[cell] = strength;
    }
}

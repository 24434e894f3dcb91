//! Belief propagation estimates, for each candidate of each empty cell, the probability that a solution has it.
//!
//! The method is the sum-product algorithm of Kschischang, Frey and Loeliger, "Factor Graphs and the Sum-Product
//! Algorithm". It has a *variable* for each value that a box lacks: in which cell does the value go? Variables
//! compete, because a cell holds only one value, and a row or a column holds a value only once.
//!
//! Each variable sends a *message* to every cell, row and column that it could use: the odds that it needs it. The
//! *competition* that a variable meets there is the sum of the other variables' messages. A cell is a likely place
//! for the value if there is little competition for the cell, for its row and for its column.
//!
//! A *sweep* updates every message once. `plain.rs` has the formulas: read that first. `kernel.rs` computes the same
//! with vector instructions.

mod kernel;
#[cfg(any(test, feature = "bench"))]
mod plain;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use self::table::ValueTable;
use crate::algorithms::ejection::placements::Placement;
use crate::sudoku::{Board, Cell, Shape, UnitKind, bits};
use crate::support::random::Random;

/// This is added to every sum that is divided by, so that no result is infinite.
const SLACK: f32 = 0.05;
const LARGEST_MESSAGE: f32 = 1.0 / SLACK;
/// A message keeps this fraction of its old value, which stops it from swinging back and forth.
const DAMPING: f32 = 0.2;
/// A candidate's probability never falls below this, so it can rise again. Any other value has exactly 0.
const SMALLEST_PROBABILITY: f32 = 1e-12;

/// The estimated probabilities of one puzzle, and the messages that they come from.
#[derive(Clone)]
pub struct Beliefs {
    shape: Shape,
    /// The empty cells that have a candidate, box by box.
    cells: Arc<[EmptyCell]>,
    /// For each box, its part of `cells`.
    boxes: Arc<[Range<usize>]>,
    candidate_count: usize,
    /// A line for each of `cells`.
    probabilities: ValueTable,
    /// A line for each of `cells`.
    to_cells: ValueTable,
    /// A line for each row and each box that it crosses.
    to_rows: ValueTable,
    /// A line for each column and each box that it crosses.
    to_columns: ValueTable,
}

#[derive(Clone, Copy)]
struct EmptyCell {
    row: usize,
    column: usize,
}

/// The messages that one row or column gets, as lines of their table.
struct Senders {
    /// One line for each box that it crosses.
    all: Range<usize>,
    /// The line of the box that is being updated.
    own: usize,
}

/// The estimated probability that a cell holds a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: u8,
    pub probability: f32,
}

impl Beliefs {
    /// Starts with all candidates of a cell equally likely. The first messages to the cells are drawn at random, so
    /// that each start can lead to another solution.
    pub fn new(board: &Board, random: &mut Random) -> Self {
        let shape = board.shape();
        let mut cells = Vec::new();
        let mut boxes = Vec::new();
        for box_number in 0..shape.side() {
            let start = cells.len();
            for cell in shape.unit(UnitKind::Box, box_number) {
                if board.candidates(cell) != 0 {
                    let (row, column) = shape.locate(UnitKind::Row, cell);
                    cells.push(EmptyCell { row, column });
                }
            }
            boxes.push(start..cells.len());
        }

        let mut beliefs = Self {
            shape,
            candidate_count: 0,
            probabilities: ValueTable::zeros(cells.len(), shape),
            to_cells: ValueTable::zeros(cells.len(), shape),
            to_rows: ValueTable::zeros(shape.side() * shape.box_rows(), shape),
            to_columns: ValueTable::zeros(shape.side() * shape.box_columns(), shape),
            cells: cells.into(),
            boxes: boxes.into(),
        };
        for index in 0..beliefs.cells.len() {
            let EmptyCell { row, column } = beliefs.cells[index];
            let to_row = beliefs.senders_to_row(row, column / shape.box_columns()).own;
            let to_column = beliefs.senders_to_column(column, row / shape.box_rows()).own;
            let candidates = board.candidates(shape.cell(row, column));
            for value in bits(candidates) {
                beliefs.candidate_count += 1;
                beliefs.probabilities[(index, value)] = 1.0 / candidates.count_ones() as f32;
                beliefs.to_cells[(index, value)] = 0.1 + 0.2 * random.uniform() as f32;
                beliefs.to_rows[(to_row, value)] = 0.3;
                beliefs.to_columns[(to_column, value)] = 0.3;
            }
        }
        beliefs
    }

    /// The number of probabilities that a sweep updates.
    pub fn candidate_count(&self) -> usize {
        self.candidate_count
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.probabilities.bytes() + self.to_cells.bytes() + self.to_rows.bytes() + self.to_columns.bytes()
    }

    /// Each empty cell, box by box, with the estimates of its candidates.
    pub fn estimates(&self) -> impl Iterator<Item = (Cell, Vec<Estimate>)> {
        self.cells.iter().enumerate().map(|(index, cell)| {
            let mut estimates = Vec::new();
            for value in 1..=self.shape.side() {
                let probability = self.probabilities[(index, value)];
                if probability > 0.0 {
                    estimates.push(Estimate { value: value as u8, probability });
                }
            }
            (self.shape.cell(cell.row, cell.column), estimates)
        })
    }

    /// Every candidate of every empty cell, the most probable first.
    pub fn ranked_placements(&self) -> Vec<Placement> {
        let mut ranked = Vec::new();
        for (cell, estimates) in self.estimates() {
            let (row, column) = self.shape.locate(UnitKind::Row, cell);
            for estimate in estimates {
                ranked.push((estimate.probability, Placement { row, column, value: estimate.value.into() }));
            }
        }
        ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
        ranked.into_iter().map(|(_, placement)| placement).collect()
    }

    /// `boxes_to_the_left` says which of the row's boxes is being updated.
    #[inline(always)]
    fn senders_to_row(&self, row: usize, boxes_to_the_left: usize) -> Senders {
        let boxes_across = self.shape.box_rows();
        let first = row * boxes_across;
        Senders { all: first..first + boxes_across, own: first + boxes_to_the_left }
    }

    /// `boxes_above` says which of the column's boxes is being updated.
    #[inline(always)]
    fn senders_to_column(&self, column: usize, boxes_above: usize) -> Senders {
        let boxes_down = self.shape.box_columns();
        let first = column * boxes_down;
        Senders { all: first..first + boxes_down, own: first + boxes_above }
    }
}

/// The estimate with the highest probability, if there is any.
pub fn most_likely(estimates: &[Estimate]) -> Option<Estimate> {
    estimates.iter().copied().max_by(|first, second| first.probability.total_cmp(&second.probability))
}

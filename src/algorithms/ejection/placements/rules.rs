//! The tables of the ejection search that follow from the puzzle and never change.
//!
//! A *band* is a row of boxes, and a *stack* is a column of boxes.

use super::index::{BOXES, LINE, SQUARE, pair};
use crate::sudoku::{Board, Shape, UnitKind, Values, bits};

/// What the shape and the givens of a puzzle allow.
pub struct Rules {
    pub shape: Shape,
    /// For each row and column, the candidates of that cell.
    pub candidates: [Values; SQUARE],
    /// For each row and value, the columns in which the value is a candidate.
    pub possible_columns: [Values; SQUARE],
    /// For each column, the set of all columns of its stack.
    pub columns_of_stack: [Values; LINE],
    band_of_row: [u8; LINE],
    stack_of_column: [u8; LINE],
}

impl Rules {
    pub fn of(board: &Board) -> Self {
        let shape = board.shape();
        let width = shape.box_columns();
        let mut rules = Self {
            shape,
            candidates: [0; SQUARE],
            possible_columns: [0; SQUARE],
            columns_of_stack: [0; LINE],
            band_of_row: std::array::from_fn(|row| (row / shape.box_rows()) as u8),
            stack_of_column: std::array::from_fn(|column| (column / width) as u8),
        };
        for column in 0..shape.side() {
            let first_column = column - column % width;
            rules.columns_of_stack[column] = ((1 << width) - 1) << first_column;
        }
        for cell in shape.cells() {
            let (row, column) = shape.locate(UnitKind::Row, cell);
            rules.candidates[pair(row, column)] = board.candidates(cell);
            for value in bits(board.candidates(cell)) {
                rules.possible_columns[pair(row, value)] |= 1 << column;
            }
        }
        rules
    }

    #[inline(always)]
    pub fn band(&self, row: usize) -> usize {
        usize::from(self.band_of_row[row % LINE]) % BOXES
    }

    #[inline(always)]
    pub fn stack(&self, column: usize) -> usize {
        usize::from(self.stack_of_column[column % LINE]) % BOXES
    }

    /// The number of the box that a cell is in.
    #[inline(always)]
    pub fn box_number(&self, row: usize, column: usize) -> usize {
        self.band(row) * self.shape.box_rows() + self.stack(column)
    }
}

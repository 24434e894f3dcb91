//! One ant, which fills in its own copy of the puzzle.

use crate::sudoku::{Board, Cell, Propagator, Shape, Values};
use crate::support::random::Random;

pub struct Ant {
    /// Its number in the colony, from 0.
    pub number: usize,
    pub board: Board,
    shape: Shape,
    row: usize,
    column: usize,
}

impl Ant {
    pub fn on_random_cell(number: usize, puzzle: &Board, random: &mut Random) -> Self {
        let shape = puzzle.shape();
        let row = random.below(shape.side());
        let column = random.below(shape.side());
        Self { number, board: puzzle.clone(), shape, row, column }
    }

    #[inline]
    pub fn cell(&self) -> Cell {
        self.shape.cell(self.row, self.column)
    }

    #[inline]
    pub fn candidates(&self) -> Values {
        self.board.candidates(self.cell())
    }

    /// Places a digit in its cell, and fills in all that this forces.
    #[inline]
    pub fn place(&mut self, digit: u8, propagator: &mut Propagator) {
        let cell = self.cell();
        propagator.place(&mut self.board, cell, digit);
    }

    /// Goes on in reading order. After the last cell comes the first.
    #[inline]
    pub fn go_to_next_cell(&mut self) {
        self.column += 1;
        if self.column == self.shape.side() {
            self.column = 0;
            self.row = (self.row + 1) % self.shape.side();
        }
    }
}

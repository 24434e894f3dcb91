//! The table of pheromone. `pheromone[(cell, digit)]` is the amount on one digit of one cell.

use std::ops::{Index, IndexMut};

use crate::sudoku::{BLANK, Cell, Shape, Values, bits};

#[derive(Clone)]
pub struct Pheromone {
    /// The amount that every digit starts with, which is 1 / cells.
    pub first_amount: f32,
    digits: usize,
    amounts: Vec<f32>,
}

impl Pheromone {
    pub fn new(shape: Shape) -> Self {
        let first_amount = 1.0 / shape.cell_count() as f32;
        let digits = shape.side();
        Self { first_amount, digits, amounts: vec![first_amount; shape.bytes() * digits] }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.amounts.as_slice())
    }

    /// The sum over some digits of a cell.
    #[inline]
    pub fn total(&self, cell: Cell, candidates: Values) -> f32 {
        bits(candidates).map(|digit| self[(cell, digit as u8)]).sum()
    }

    /// The candidate with the most pheromone. Of several with as much, it is the lowest.
    pub fn strongest(&self, cell: Cell, candidates: Values) -> u8 {
        let mut strongest = BLANK;
        for digit in bits(candidates).map(|digit| digit as u8) {
            if strongest == BLANK || self[(cell, digit)] > self[(cell, strongest)] {
                strongest = digit;
            }
        }
        strongest
    }

    #[inline]
    fn position(&self, cell: Cell, digit: u8) -> usize {
        cell.index() * self.digits + usize::from(digit) - 1
    }
}

impl Index<(Cell, u8)> for Pheromone {
    type Output = f32;

    #[inline]
    fn index(&self, (cell, digit): (Cell, u8)) -> &f32 {
        &self.amounts[self.position(cell, digit)]
    }
}

impl IndexMut<(Cell, u8)> for Pheromone {
    #[inline]
    fn index_mut(&mut self, (cell, digit): (Cell, u8)) -> &mut f32 {
        let position = self.position(cell, digit);
        &mut self.amounts[position]
    }
}

//! The pheromone and the ants of the ant colony system (Lloyd and Amos, "Solving Sudoku with Ant Colony Optimization").

use crate::sudoku::{BLANK, Board, Cell, Grid, Propagator, Shape, Values, bits};
use crate::support::random::Random;

/// An amount for each digit of each cell.
#[derive(Clone)]
pub struct Pheromone {
    /// The amount that every digit starts with, which is 1 / cells.
    first_amount: f32,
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

    #[inline]
    pub fn on(&self, cell: Cell, digit: u8) -> f32 {
        self.amounts[self.index(cell, digit)]
    }

    /// The sum over some digits of a cell.
    #[inline]
    pub fn total(&self, cell: Cell, candidates: Values) -> f32 {
        bits(candidates).map(|digit| self.on(cell, digit as u8)).sum()
    }

    /// The candidate with the most pheromone. Of several with as much, it is the lowest.
    pub fn strongest(&self, cell: Cell, candidates: Values) -> u8 {
        let mut strongest = BLANK;
        for digit in bits(candidates).map(|digit| digit as u8) {
            if strongest == BLANK || self.on(cell, digit) > self.on(cell, strongest) {
                strongest = digit;
            }
        }
        strongest
    }

    /// Draws a candidate, with a probability that is proportional to its pheromone.
    #[inline]
    pub fn draw(&self, cell: Cell, candidates: Values, random: &mut Random) -> u8 {
        let mut rest = self.total(cell, candidates) * random.uniform() as f32;
        let mut drawn = BLANK;
        for digit in bits(candidates) {
            drawn = digit as u8;
            rest -= self.on(cell, drawn);
            if rest < 0.0 {
                break;
            }
        }
        drawn
    }

    /// The paper's local update, which moves a digit's pheromone part of the way back to its first amount.
    #[inline]
    pub fn evaporate(&mut self, cell: Cell, digit: u8, rate: f64) {
        self.move_towards(cell, digit, self.first_amount, rate as f32);
    }

    /// The paper's global update, which moves the pheromone on each digit of a grid part of the way to its reward.
    pub fn deposit(&mut self, stored: &StoredGrid, rate: f64) {
        for (index, &digit) in stored.grid.bytes().iter().enumerate() {
            if digit != BLANK {
                self.move_towards(Cell::at(index), digit, stored.reward, rate as f32);
            }
        }
    }

    #[inline]
    fn move_towards(&mut self, cell: Cell, digit: u8, target: f32, rate: f32) {
        let index = self.index(cell, digit);
        self.amounts[index] = (1.0 - rate) * self.amounts[index] + rate * target;
    }

    #[inline]
    fn index(&self, cell: Cell, digit: u8) -> usize {
        cell.index() * self.digits + usize::from(digit) - 1
    }
}

/// The grid whose digits get pheromone, and its reward.
#[derive(Clone)]
pub struct StoredGrid {
    pub grid: Grid,
    pub reward: f32,
}

impl StoredGrid {
    /// The grid of any ant is better than this one.
    pub fn without_reward(grid: Grid) -> Self {
        Self { grid, reward: 0.0 }
    }

    /// The reward is cells / empty cells. A solution counts as one empty cell, so that its reward is finite.
    pub fn with_reward(grid: Grid) -> Self {
        let cells = grid.shape().cell_count();
        Self { reward: cells as f32 / grid.empty_cells().max(1) as f32, grid }
    }
}

/// One ant, with the grid that it is filling in.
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

    #[inline]
    pub fn has_candidates(&self) -> bool {
        self.candidates() != 0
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

/// The digit that an ant has chosen for its cell.
#[derive(Clone, Copy)]
pub struct DigitChoice {
    pub cell: Cell,
    pub digit: u8,
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL_FOUR: Values = 0b11110;

    /// The pheromone of a 4x4 board after a deposit of 0.5 on the digit 3 in its first cell.
    fn after_one_deposit() -> (Pheromone, Cell) {
        let shape = Shape::new(2, 2).unwrap();
        let mut pheromone = Pheromone::new(shape);
        let stored = StoredGrid::with_reward(Grid::from_line(shape, "3.......12344321").unwrap());
        assert!((stored.reward - 16.0 / 7.0).abs() < 1e-6);
        pheromone.deposit(&stored, 0.5);
        (pheromone, shape.cell(0, 0))
    }

    #[test]
    fn deposit_and_evaporation_follow_the_formulas_of_the_paper() {
        let (mut pheromone, cell) = after_one_deposit();
        let deposited = 0.5 / 16.0 + 0.5 * 16.0 / 7.0;
        assert!((pheromone.on(cell, 3) - deposited).abs() < 1e-6);
        assert!((pheromone.on(cell, 2) - 1.0 / 16.0).abs() < 1e-6);
        pheromone.evaporate(cell, 3, 0.1);
        assert!((pheromone.on(cell, 3) - (0.9 * deposited + 0.1 / 16.0)).abs() < 1e-6);
    }

    #[test]
    fn only_candidates_are_chosen_and_in_proportion_to_their_pheromone() {
        let (pheromone, cell) = after_one_deposit();
        assert_eq!(pheromone.strongest(cell, ALL_FOUR), 3);
        assert_eq!(pheromone.strongest(cell, 0b10100), 2);

        let mut random = Random::new(1);
        let mut counts = [0.0_f32; 5];
        for _ in 0..20_000 {
            counts[usize::from(pheromone.draw(cell, 0b11010, &mut random))] += 1.0 / 20_000.0;
        }
        assert!(counts[0] + counts[2] == 0.0);
        for digit in [1, 3, 4] {
            let expected = pheromone.on(cell, digit) / pheromone.total(cell, 0b11010);
            assert!((counts[usize::from(digit)] - expected).abs() < 0.01, "{digit}");
        }
    }
}

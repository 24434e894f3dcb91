//! Places values and follows what they force.
//!
//! Each constraint keeps its remaining options as a set of bits: a cell its candidate values, and a value
//! of a unit the positions where it may still go. A constraint left with one option is a single: a naked
//! single for a cell, a hidden single for a value. One left with none is simply never filled.

use std::sync::Arc;

use super::{BLANK, Cell, Grid, MAX_SIDE, Shape, UnitKind};

/// Table sizes are powers of two, so that a mask stands in for a bounds check in the hot loop.
const CONSTRAINTS: usize = 4096;
const CELLS: usize = 1024;
/// Each unit has this many constraints, one for each value.
const UNIT_STRIDE: usize = 32;

/// Which forced placements to follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Singles {
    Naked,
    NakedAndHidden,
}

/// A partial grid without conflicts, with the options that remain.
#[derive(Clone)]
pub struct Board {
    /// Cells first, then the values of each unit.
    options: Box<[u32; CONSTRAINTS]>,
    values: Box<[u8; CELLS]>,
    /// The cells filled, in the order of their placement.
    placed: Vec<Cell>,
    shape: Shape,
}

/// A cell's place in one unit.
#[derive(Clone, Copy, Default)]
struct Membership {
    first_constraint: u16,
    position: u16,
}

struct Geometry {
    memberships: [[Membership; 3]; CELLS],
    /// The cell at `first_constraint + position`.
    cells: [Cell; CONSTRAINTS],
}

/// The rules of one shape, and room to work them out.
#[derive(Clone)]
pub struct Propagator {
    shape: Shape,
    singles: Singles,
    geometry: Arc<Geometry>,
    /// Constraints that came down to one option. Each does so once, so they all fit.
    queue: Box<[u16; CONSTRAINTS]>,
}

const _: () = assert!(MAX_SIDE * 32 + 3 * MAX_SIDE * UNIT_STRIDE < CONSTRAINTS);

impl Board {
    /// The values that a cell can still take, as a set. A filled cell has none.
    pub fn candidates(&self, cell: Cell) -> u32 {
        self.options[cell.index() % CELLS]
    }

    pub fn bytes(&self) -> &[u8] {
        &self.values[..self.shape.bytes()]
    }

    pub fn grid(&self) -> Grid {
        Grid::from_bytes(self.shape, self.bytes())
    }

    pub fn placed(&self) -> &[Cell] {
        &self.placed
    }

    pub fn is_full(&self) -> bool {
        self.placed.len() == self.shape.cell_count()
    }

    /// Becomes a copy of `other`, without allocating.
    pub fn reset_to(&mut self, other: &Self) {
        let used = self.shape.bytes() + 3 * self.shape.side() * UNIT_STRIDE;
        self.options[..used].copy_from_slice(&other.options[..used]);
        self.values[..self.shape.bytes()].copy_from_slice(other.bytes());
        self.placed.clone_from(&other.placed);
    }
}

impl Propagator {
    pub fn new(shape: Shape, singles: Singles) -> Self {
        let mut geometry = Geometry {
            memberships: [[Membership::default(); 3]; CELLS],
            cells: [Cell::default(); CONSTRAINTS],
        };
        for cell in shape.cells() {
            for kind in UnitKind::ALL {
                let (unit, position) = shape.locate(kind, cell);
                let first = shape.bytes() + (kind as usize * shape.side() + unit) * UNIT_STRIDE;
                geometry.memberships[cell.index()][kind as usize] =
                    Membership { first_constraint: first as u16, position: position as u16 };
                geometry.cells[first + position] = cell;
            }
        }
        Self { shape, singles, geometry: Arc::new(geometry), queue: Box::new([0; CONSTRAINTS]) }
    }

    /// The board after the givens, which must not clash, and all that they force.
    pub fn start(&mut self, givens: &Grid) -> Board {
        let shape = self.shape;
        let (options, values) = (Box::new([0; CONSTRAINTS]), Box::new([BLANK; CELLS]));
        let mut board = Board { options, values, placed: Vec::with_capacity(shape.cell_count()), shape };
        for cell in shape.cells() {
            board.options[cell] = shape.all_values();
        }
        for first in self.unit_constraints() {
            board.options[first + 1..=first + shape.side()].fill(shape.all_values() >> 1);
        }
        let mut queued = 0;
        for cell in shape.cells().filter(|&cell| givens[cell] != BLANK) {
            queued = self.fill(&mut board, cell, givens[cell], queued);
        }
        self.follow_singles(&mut board, queued);
        board
    }

    /// Places `value` if it is still a candidate, and then all that this forces.
    #[inline]
    pub fn place(&mut self, board: &mut Board, cell: Cell, value: u8) -> bool {
        let is_candidate = board.candidates(cell) >> value & 1 == 1;
        if is_candidate {
            let queued = self.fill(board, cell, value, 0);
            self.follow_singles(board, queued);
        }
        is_candidate
    }

    /// The placements of which one must be made, for an unmet constraint with the fewest options.
    /// There are none if the board is a dead end.
    pub fn tightest_choice(&self, board: &Board) -> Vec<(Cell, u8)> {
        let empty_cells = self.shape.cells().filter(|&cell| board.values[cell] == BLANK).map(Cell::index);
        let missing_values = self.unit_constraints().flat_map(|first| {
            let cells = &self.geometry.cells[first..first + self.shape.side()];
            let present = cells.iter().fold(0_u32, |set, &cell| set | 1 << board.values[cell]);
            (1..=self.shape.side())
                .filter(move |value| present >> value & 1 == 0)
                .map(move |value| first + value)
        });
        let tightest =
            empty_cells.chain(missing_values).min_by_key(|&index| board.options[index].count_ones());
        let options_of = |constraint: usize| {
            let options = (0..32).filter(move |option| board.options[constraint] >> option & 1 == 1);
            options.map(move |option| self.placement(constraint, option))
        };
        tightest.into_iter().flat_map(options_of).collect()
    }

    fn unit_constraints(&self) -> impl Iterator<Item = usize> + use<> {
        (self.shape.bytes()..).step_by(UNIT_STRIDE).take(3 * self.shape.side())
    }

    #[inline]
    fn placement(&self, constraint: usize, option: u32) -> (Cell, u8) {
        match constraint.checked_sub(self.shape.bytes()) {
            None => (Cell::at(constraint), option as u8),
            Some(offset) => {
                let value = offset % UNIT_STRIDE;
                (self.geometry.cells[(constraint - value + option as usize) % CONSTRAINTS], value as u8)
            }
        }
    }

    fn follow_singles(&mut self, board: &mut Board, mut queued: usize) {
        let mut next = 0;
        while next < queued {
            let constraint = usize::from(self.queue[next % CONSTRAINTS]);
            next += 1;
            let options = board.options[constraint % CONSTRAINTS];
            if options != 0 && (self.singles == Singles::NakedAndHidden || constraint < self.shape.bytes()) {
                let (cell, value) = self.placement(constraint, options.trailing_zeros());
                queued = self.fill(board, cell, value, queued);
            }
        }
    }

    /// Writes one value and strikes out what it excludes. Returns the new length of the queue.
    #[inline]
    fn fill(&mut self, board: &mut Board, cell: Cell, value: u8, mut queued: usize) -> usize {
        let (geometry, queue, options) = (&*self.geometry, &mut *self.queue, &mut *board.options);
        let constraint = |unit: Membership, value: u32| {
            (usize::from(unit.first_constraint) + value as usize) % CONSTRAINTS
        };
        // No branch here: whether a strike leaves a single is too random to predict.
        let mut strike = |options: &mut [u32; CONSTRAINTS], constraint: usize, option: u32| {
            let left = options[constraint] & !(1 << option);
            options[constraint] = left;
            queue[queued % CONSTRAINTS] = constraint as u16;
            queued += usize::from(is_single(left));
        };
        board.values[cell.index() % CELLS] = value;
        board.placed.push(cell);

        let value = u32::from(value);
        let units = geometry.memberships[cell.index() % CELLS];
        let mut other_values = std::mem::take(&mut options[cell.index() % CELLS]) & !(1 << value);
        while other_values != 0 {
            for unit in units {
                strike(options, constraint(unit, other_values.trailing_zeros()), unit.position.into());
            }
            other_values &= other_values - 1;
        }

        let mut rivals =
            units.map(|unit| std::mem::take(&mut options[constraint(unit, value)]) & !(1 << unit.position));
        for (unit, positions) in units.into_iter().zip(&mut rivals) {
            while *positions != 0 {
                let peer = geometry.cells[constraint(unit, positions.trailing_zeros())].index() % CELLS;
                *positions &= *positions - 1;
                if options[peer] >> value & 1 == 1 {
                    strike(options, peer, value);
                    for peer_unit in geometry.memberships[peer] {
                        strike(options, constraint(peer_unit, value), peer_unit.position.into());
                    }
                }
            }
        }
        queued
    }
}

/// Whether exactly one bit is set, in fewer instructions than `is_power_of_two` on a baseline x86-64.
fn is_single(options: u32) -> bool {
    let below = options.wrapping_sub(1);
    options ^ below > below
}

impl Singles {
    /// The givens and every cell that these singles force.
    pub fn apply(self, givens: &Grid) -> Board {
        Propagator::new(givens.shape(), self).start(givens)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::testing::{any_puzzle, seeded};
    use crate::sudoku::{Clash, Puzzle};

    #[test]
    fn naked_singles_solve_classic() {
        let puzzle = Puzzle::classic();
        assert!(puzzle.is_solved_by(&Singles::Naked.apply(puzzle.givens()).grid()));
    }

    #[test]
    fn only_hidden_singles_see_the_last_place_for_a_value() {
        let shape = Shape::new(2, 2).unwrap();
        let givens = Grid::from_line(shape, "......1..1......").unwrap();
        assert_eq!(Singles::Naked.apply(&givens).grid(), givens);
        assert_eq!(Singles::NakedAndHidden.apply(&givens).grid().to_string(), "1.....1..1.....1");
    }

    proptest! {
        #![proptest_config(seeded(60))]
        #[test]
        fn the_candidates_left_are_those_no_peer_holds_and_none_is_single(puzzle in any_puzzle()) {
            let board = Singles::NakedAndHidden.apply(puzzle.givens());
            let (grid, shape) = (board.grid(), puzzle.shape());
            prop_assert!(grid.keeps(puzzle.givens()) && Clash::find(&grid).is_none());
            for cell in shape.cells().filter(|&cell| grid[cell] == BLANK) {
                let held = UnitKind::ALL.map(|kind| grid.values_in(kind, shape.locate(kind, cell).0));
                prop_assert_eq!(board.candidates(cell), shape.all_values() & !(held[0] | held[1] | held[2]));
                prop_assert_ne!(board.candidates(cell).count_ones(), 1);
            }
        }
    }
}

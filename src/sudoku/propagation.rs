//! Places values and follows what they force.
//!
//! Each constraint keeps its remaining options as a set of bits: a cell its candidate values, and a value
//! of a unit the positions where it may still go. A constraint left with one option is a single: a naked
//! single for a cell, a hidden single for a value. One left with none is simply never filled.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::{BLANK, Cell, Grid, MAX_SIDE, Shape, UnitKind, bits};
use crate::simd::vectorised;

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
#[derive(Clone, Debug, PartialEq, Eq)]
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
    first_unit: usize,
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

    pub fn shape(&self) -> Shape {
        self.shape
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

    fn constraints(&self) -> usize {
        first_unit_constraint(self.shape) + 3 * self.shape.side() * UNIT_STRIDE
    }

    /// Becomes a copy of `other`, without allocating.
    pub fn reset_to(&mut self, other: &Self) {
        let used = self.constraints();
        self.options[..used].copy_from_slice(&other.options[..used]);
        self.values[..self.shape.bytes()].copy_from_slice(other.bytes());
        self.placed.clone_from(&other.placed);
    }
}

impl Propagator {
    pub fn new(shape: Shape, singles: Singles) -> Self {
        let mut geometry = Geometry {
            first_unit: first_unit_constraint(shape),
            memberships: [[Membership::default(); 3]; CELLS],
            cells: [Cell::default(); CONSTRAINTS],
        };
        for cell in shape.cells() {
            for kind in UnitKind::ALL {
                let (unit, position) = shape.locate(kind, cell);
                let first = geometry.first_unit + (kind as usize * shape.side() + unit) * UNIT_STRIDE;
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
        let units_of = |cell: Cell| self.geometry.memberships[cell.index()];
        // No value is 0, so that constraint of each unit is free to hold its givens for the while.
        for cell in shape.cells().filter(|&cell| givens[cell] != BLANK) {
            board.values[cell] = givens[cell];
            board.placed.push(cell);
            for unit in units_of(cell) {
                board.options[constraint(unit, 0)] |= 1 << givens[cell];
            }
        }
        for cell in shape.cells().filter(|&cell| givens[cell] == BLANK) {
            let held =
                units_of(cell).into_iter().fold(0, |held, unit| held | board.options[constraint(unit, 0)]);
            board.options[cell] = shape.all_values() & !held;
            for value in bits(board.options[cell]) {
                for unit in units_of(cell) {
                    board.options[constraint(unit, value as u32)] |= 1 << unit.position;
                }
            }
        }
        self.unit_constraints().for_each(|first| board.options[first] = 0);
        let mut queued = 0;
        for constraint in (0..board.constraints()).filter(|&constraint| is_single(board.options[constraint]))
        {
            self.queue[queued] = constraint as u16;
            queued += 1;
        }
        self.follow_singles(&mut board, None, queued);
        board
    }

    /// Places `value` if it is still a candidate, and then all that this forces.
    #[inline]
    pub fn place(&mut self, board: &mut Board, cell: Cell, value: u8) -> bool {
        let is_candidate = board.candidates(cell) >> value & 1 == 1;
        if is_candidate {
            self.follow_singles(board, Some((cell, value)), 0);
        }
        is_candidate
    }

    /// The cell's row, column and box, numbered from 0 across all three kinds.
    pub fn units_of(&self, cell: Cell) -> [usize; 3] {
        let units = self.geometry.memberships[cell.index() % CELLS];
        units.map(|unit| (usize::from(unit.first_constraint) - self.geometry.first_unit) / UNIT_STRIDE)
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
            bits(board.options[constraint])
                .map(move |option| self.geometry.placement(constraint, option as u32))
        };
        tightest.into_iter().flat_map(options_of).collect()
    }

    fn unit_constraints(&self) -> impl Iterator<Item = usize> + use<> {
        (self.geometry.first_unit..).step_by(UNIT_STRIDE).take(3 * self.shape.side())
    }

    /// Rules out locked candidates: where all the places for a value in one unit lie in a second unit as
    /// well, the rest of the second cannot hold it. Goes on until nothing changes.
    pub fn prune(&mut self, board: &mut Board) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for locked in self.geometry.first_unit..board.constraints() {
                let Some((rival, positions)) = self.locked_out(board, locked) else { continue };
                let mut strikes = Strikes {
                    geometry: &self.geometry,
                    options: &mut board.options,
                    queue: &mut self.queue,
                    queued: 0,
                };
                for position in bits(positions) {
                    let value = rival % UNIT_STRIDE;
                    strikes.candidate(self.geometry.cells[rival - value + position], value as u32, [0, 1, 2]);
                }
                let queued = strikes.queued;
                self.follow_singles(board, None, queued);
                has_changed = true;
            }
        }
    }

    /// The constraint that a unit's value is locked into, and the options that this takes from it.
    fn locked_out(&self, board: &Board, locked: usize) -> Option<(usize, u32)> {
        if board.options[locked].count_ones() as usize > self.shape.box_rows().max(self.shape.box_columns()) {
            return None;
        }
        let mut cells =
            bits(board.options[locked]).map(|option| self.geometry.placement(locked, option as u32).0);
        let first = self.geometry.memberships[cells.next()?.index()];
        // For each of the first cell's units, the positions that the cells take in it, while all lie in it.
        let mut shared = first.map(|unit| 1_u32 << unit.position);
        for cell in cells {
            for (kind, unit) in self.geometry.memberships[cell.index()].into_iter().enumerate() {
                let is_shared = shared[kind] != 0 && unit.first_constraint == first[kind].first_constraint;
                shared[kind] = u32::from(is_shared) * (shared[kind] | 1 << unit.position);
            }
        }
        let rivals =
            first.map(|unit| constraint(unit, (locked % UNIT_STRIDE) as u32)).into_iter().zip(shared);
        rivals
            .filter(|&(_, shared)| shared != 0)
            .map(|(rival, shared)| (rival, board.options[rival] & !shared))
            .find(|&(_, lost)| lost != 0)
    }

    /// Makes the first placement, if there is one, and then those of the singles in the queue.
    fn follow_singles(&mut self, board: &mut Board, first: Option<(Cell, u8)>, queued: usize) {
        let Board { options, values, placed, .. } = board;
        let mut strikes = Strikes { geometry: &self.geometry, options, queue: &mut self.queue, queued };
        let followed = if self.singles == Singles::Naked { self.geometry.first_unit } else { CONSTRAINTS };
        let (mut placement, mut next) = (first, 0);
        // There are no vectors here, but newer processors also have faster instructions for bits.
        vectorised!(_ => loop {
            if let Some((cell, value)) = placement.take() {
                values[cell.index() % CELLS] = value;
                placed.push(cell);
                strikes.all_excluded_by(cell, value.into());
            }
            while placement.is_none() {
                if next == strikes.queued {
                    return;
                }
                let single = usize::from(strikes.queue[next % CONSTRAINTS]) % CONSTRAINTS;
                let options = strikes.options[single];
                next += 1;
                if options != 0 && single < followed {
                    placement = Some(strikes.geometry.placement(single, options.trailing_zeros()));
                }
            }
        });
    }
}

impl Geometry {
    /// The cell and value that one option of a constraint stands for.
    #[inline(always)]
    fn placement(&self, constraint: usize, option: u32) -> (Cell, u8) {
        let value = constraint % UNIT_STRIDE;
        let hidden = (self.cells[(constraint - value + option as usize) % CONSTRAINTS], value as u8);
        select_unpredictable(constraint < self.first_unit, (Cell::at(constraint), option as u8), hidden)
    }
}

/// Takes options away, and queues the constraints that are left with one.
struct Strikes<'a> {
    geometry: &'a Geometry,
    options: &'a mut [u32; CONSTRAINTS],
    queue: &'a mut [u16; CONSTRAINTS],
    queued: usize,
}

impl Strikes<'_> {
    #[inline(always)]
    fn all_excluded_by(&mut self, cell: Cell, value: u32) {
        let units = self.geometry.memberships[cell.index() % CELLS];
        for other in bits(std::mem::take(&mut self.options[cell.index() % CELLS]) & !(1 << value)) {
            for unit in units {
                self.option(constraint(unit, other as u32), unit.position.into());
            }
        }
        for unit in units {
            self.options[constraint(unit, value)] &= !(1 << unit.position);
        }
        // A peer that shares two units is struck from the second while the first is cleared.
        self.peers(units[2], value, [0, 1]);
        self.peers(units[0], value, [1, 2]);
        self.peers(units[1], value, [0, 2]);
    }

    #[inline(always)]
    fn peers(&mut self, unit: Membership, value: u32, other_kinds: [usize; 2]) {
        for position in bits(std::mem::take(&mut self.options[constraint(unit, value)])) {
            self.candidate(self.geometry.cells[constraint(unit, position as u32)], value, other_kinds);
        }
    }

    #[inline(always)]
    fn candidate<const N: usize>(&mut self, cell: Cell, value: u32, kinds: [usize; N]) {
        self.option(cell.index() % CELLS, value);
        for kind in kinds {
            let unit = self.geometry.memberships[cell.index() % CELLS][kind];
            self.option(constraint(unit, value), unit.position.into());
        }
    }

    /// It has no branch: whether a strike leaves a single is too random to predict.
    #[inline(always)]
    fn option(&mut self, constraint: usize, option: u32) {
        self.options[constraint] &= !(1 << option);
        self.queue[self.queued % CONSTRAINTS] = constraint as u16;
        self.queued += usize::from(is_single(self.options[constraint]));
    }
}

/// The constraints of the cells come before it.
fn first_unit_constraint(shape: Shape) -> usize {
    shape.bytes().next_multiple_of(UNIT_STRIDE)
}

/// The constraint that a unit must hold a value.
fn constraint(unit: Membership, value: u32) -> usize {
    (usize::from(unit.first_constraint) + value as usize) % CONSTRAINTS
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
    use crate::sudoku::testing::{any_puzzle, bundled, seeded, solution_of};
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

    #[test]
    fn pruning_removes_candidates_but_never_the_solution() {
        let mut pruned_any = false;
        for puzzle in ["medium", "hard", "12x12", "16x16", "25x25"].map(bundled) {
            let mut propagator = Propagator::new(puzzle.shape(), Singles::NakedAndHidden);
            let (mut board, solution) = (propagator.start(puzzle.givens()), solution_of(&puzzle));
            let before = board.clone();
            propagator.prune(&mut board);
            for cell in puzzle.shape().cells() {
                assert!(
                    board.bytes()[cell] == solution[cell]
                        || board.candidates(cell) >> solution[cell] & 1 == 1
                );
                pruned_any |= board.candidates(cell) != before.candidates(cell);
            }
        }
        assert!(pruned_any);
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

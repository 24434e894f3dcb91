//! The tables behind propagation. They have room for `N` constraints and `CELLS` cells.
//!
//! A *constraint* says that a cell must hold some value, or that a unit must hold a certain value.
//! Each constraint keeps its remaining options as a set of bits: a cell its candidate values, and a value
//! of a unit the positions where it may still go. A constraint left with one option is a single: a naked
//! single for a cell, a hidden single for a value. One left with none is simply never filled.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::Singles;
use crate::sudoku::{BLANK, Cell, Grid, MAX_NARROW_SIDE, MAX_SIDE, Set, Shape, UnitKind, Values, bits};
use crate::support::simd::vectorised;

/// Table sizes are powers of two, so that `index % N` is cheap and makes a bounds check unnecessary.
pub const NARROW: usize = 4096;
pub const WIDE: usize = 16384;

/// Each unit has this many constraints, one for each value.
const fn stride(constraints: usize) -> usize {
    if constraints == NARROW { u32::CAPACITY } else { u64::CAPACITY }
}

const _: () = assert!(4 * MAX_NARROW_SIDE * stride(NARROW) < NARROW && 4 * MAX_SIDE * stride(WIDE) < WIDE);

/// A partial grid without conflicts, with the options that remain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board<S, const N: usize> {
    /// The options of each constraint: first those of the cells, then those of each unit's values.
    options: Box<[S; N]>,
    values: Box<[u8]>,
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

/// Which cells belong to which units. It depends only on the shape.
struct Geometry<const N: usize, const CELLS: usize> {
    /// The index of the first constraint of a unit.
    first_unit: usize,
    memberships: [[Membership; 3]; CELLS],
    /// The cell at `first_constraint + position`.
    cells: [Cell; N],
}

/// Places values on boards of one shape, and follows the singles that result.
#[derive(Clone)]
pub struct Propagator<const N: usize, const CELLS: usize> {
    shape: Shape,
    singles: Singles,
    geometry: Arc<Geometry<N, CELLS>>,
    /// Constraints that came down to one option. Each does so once, so they all fit.
    queue: Box<[u16; N]>,
}

impl<S: Set, const N: usize> Board<S, N> {
    pub fn candidates(&self, cell: Cell) -> Values {
        self.options[cell.index() % N].into()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.values
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn placed(&self) -> &[Cell] {
        &self.placed
    }

    fn constraints(&self) -> usize {
        first_unit_constraint::<N>(self.shape) + 3 * self.shape.side() * stride(N)
    }

    pub fn reset_to(&mut self, other: &Self) {
        let used = self.constraints();
        self.options[..used].copy_from_slice(&other.options[..used]);
        self.values.copy_from_slice(other.bytes());
        self.placed.clone_from(&other.placed);
    }
}

impl<const N: usize, const CELLS: usize> Propagator<N, CELLS> {
    pub fn new(shape: Shape, singles: Singles) -> Self {
        let mut geometry = Geometry {
            first_unit: first_unit_constraint::<N>(shape),
            memberships: [[Membership::default(); 3]; CELLS],
            cells: [Cell::default(); N],
        };
        for cell in shape.cells() {
            for kind in UnitKind::ALL {
                let (unit, position) = shape.locate(kind, cell);
                let first = geometry.first_unit + (kind as usize * shape.side() + unit) * stride(N);
                geometry.memberships[cell.index()][kind as usize] =
                    Membership { first_constraint: first as u16, position: position as u16 };
                geometry.cells[first + position] = cell;
            }
        }
        Self { shape, singles, geometry: Arc::new(geometry), queue: Box::new([0; N]) }
    }

    pub fn start<S: Set>(&mut self, givens: &Grid) -> Board<S, N> {
        let shape = self.shape;
        let options = Box::new([S::EMPTY; N]);
        let values = vec![BLANK; shape.bytes()].into();
        let mut board = Board { options, values, placed: Vec::with_capacity(shape.cell_count()), shape };
        let units_of = |cell: Cell| self.geometry.memberships[cell.index()];
        // There is no value 0, so each unit's entry for 0 can hold the set of its givens until it is cleared below.
        for cell in shape.cells().filter(|&cell| givens[cell] != BLANK) {
            board.values[cell] = givens[cell];
            board.placed.push(cell);
            for unit in units_of(cell) {
                board.options[constraint::<N>(unit, 0)] |= S::only(givens[cell].into());
            }
        }
        for cell in shape.cells().filter(|&cell| givens[cell] == BLANK) {
            let held = units_of(cell)
                .into_iter()
                .fold(S::EMPTY, |held, unit| held | board.options[constraint::<N>(unit, 0)]);
            board.options[cell] = S::from_values(shape.all_values()) & !held;
            for value in bits(board.options[cell]) {
                for unit in units_of(cell) {
                    board.options[constraint::<N>(unit, value as u32)] |= S::only(unit.position.into());
                }
            }
        }
        for first in self.unit_constraints() {
            board.options[first] = S::EMPTY;
        }
        let mut queued = 0;
        for constraint in (0..board.constraints()).filter(|&constraint| board.options[constraint].is_single())
        {
            self.queue[queued] = constraint as u16;
            queued += 1;
        }
        self.follow_singles(&mut board, None, queued);
        board
    }

    #[inline]
    pub fn place<S: Set>(&mut self, board: &mut Board<S, N>, cell: Cell, value: u8) -> bool {
        let is_candidate = board.candidates(cell) >> value & 1 == 1;
        if is_candidate {
            self.follow_singles(board, Some((cell, value)), 0);
        }
        is_candidate
    }

    pub fn units_of(&self, cell: Cell) -> [usize; 3] {
        let units = self.geometry.memberships[cell.index() % CELLS];
        units.map(|unit| (usize::from(unit.first_constraint) - self.geometry.first_unit) / stride(N))
    }

    pub fn fewest_options<S: Set>(&self, board: &Board<S, N>) -> Vec<(Cell, u8)> {
        let empty_cells = self.shape.cells().filter(|&cell| board.values[cell] == BLANK).map(Cell::index);
        let missing_values = self.unit_constraints().flat_map(|first| {
            let cells = &self.geometry.cells[first..first + self.shape.side()];
            let present = cells.iter().fold(0_u64, |set, &cell| set | 1 << board.values[cell]);
            (1..=self.shape.side())
                .filter(move |value| present >> value & 1 == 0)
                .map(move |value| first + value)
        });
        let fewest = empty_cells.chain(missing_values).min_by_key(|&index| board.options[index].size());
        let options_of = |constraint: usize| {
            bits(board.options[constraint])
                .map(move |option| self.geometry.placement(constraint, option as u32))
        };
        fewest.into_iter().flat_map(options_of).collect()
    }

    /// The index of the first constraint of each unit.
    fn unit_constraints(&self) -> impl Iterator<Item = usize> + use<N, CELLS> {
        (self.geometry.first_unit..).step_by(stride(N)).take(3 * self.shape.side())
    }

    pub fn prune<S: Set>(&mut self, board: &mut Board<S, N>) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for locked in self.geometry.first_unit..board.constraints() {
                let Some((overlapping, positions)) = self.locked_out(board, locked) else { continue };
                let mut eliminator = Eliminator {
                    geometry: &self.geometry,
                    options: &mut board.options,
                    queue: &mut self.queue,
                    queued: 0,
                };
                for position in bits(positions) {
                    let value = overlapping % stride(N);
                    eliminator.remove_candidate(
                        self.geometry.cells[overlapping - value + position],
                        value as u32,
                        [0, 1, 2],
                    );
                }
                let queued = eliminator.queued;
                self.follow_singles(board, None, queued);
                has_changed = true;
            }
        }
    }

    /// If all places for a value in one unit also lie in a second unit, returns the second unit's constraint
    /// for that value, and its positions outside the first unit, which can be ruled out.
    fn locked_out<S: Set>(&self, board: &Board<S, N>, locked: usize) -> Option<(usize, Values)> {
        if board.options[locked].size() as usize > self.shape.box_rows().max(self.shape.box_columns()) {
            return None;
        }
        let mut cells =
            bits(board.options[locked]).map(|option| self.geometry.placement(locked, option as u32).0);
        let first = self.geometry.memberships[cells.next()?.index()];
        // For each of the first cell's units, the positions that the cells take in it, while all lie in it.
        let mut shared = first.map(|unit| 1_u64 << unit.position);
        for cell in cells {
            for (kind, unit) in self.geometry.memberships[cell.index()].into_iter().enumerate() {
                let is_shared = shared[kind] != 0 && unit.first_constraint == first[kind].first_constraint;
                shared[kind] = if is_shared { shared[kind] | 1 << unit.position } else { 0 };
            }
        }
        let overlaps =
            first.map(|unit| constraint::<N>(unit, (locked % stride(N)) as u32)).into_iter().zip(shared);
        overlaps
            .filter(|&(_, shared)| shared != 0)
            .map(|(overlapping, shared)| (overlapping, board.options[overlapping].into() & !shared))
            .find(|&(_, lost)| lost != 0)
    }

    /// Makes the first placement, if there is one, and then those of the singles in the queue.
    fn follow_singles<S: Set>(&mut self, board: &mut Board<S, N>, first: Option<(Cell, u8)>, queued: usize) {
        let Board { options, values, placed, .. } = board;
        let mut eliminator = Eliminator { geometry: &self.geometry, options, queue: &mut self.queue, queued };
        // The constraints of cells come first, and only they give naked singles.
        let followed = if self.singles == Singles::Naked { self.geometry.first_unit } else { N };
        let mut placement = first;
        let mut next = 0;
        // There are no vectors here, but newer processors also have faster instructions for bits.
        vectorised!(_ => loop {
            if let Some((cell, value)) = placement.take() {
                values[cell] = value;
                placed.push(cell);
                eliminator.remove_excluded_by(cell, value.into());
            }
            while placement.is_none() {
                if next == eliminator.queued {
                    return;
                }
                let single = usize::from(eliminator.queue[next % N]) % N;
                let options = eliminator.options[single];
                next += 1;
                if options != S::EMPTY && single < followed {
                    placement = Some(eliminator.geometry.placement(single, options.lowest()));
                }
            }
        });
    }
}

impl<const N: usize, const CELLS: usize> Geometry<N, CELLS> {
    /// The cell and value that one option of a constraint stands for.
    #[inline(always)]
    fn placement(&self, constraint: usize, option: u32) -> (Cell, u8) {
        let value = constraint % stride(N);
        let hidden = (self.cells[(constraint - value + option as usize) % N], value as u8);
        select_unpredictable(constraint < self.first_unit, (Cell::at(constraint), option as u8), hidden)
    }
}

/// Takes options away, and queues the constraints that are left with one.
struct Eliminator<'a, S, const N: usize, const CELLS: usize> {
    geometry: &'a Geometry<N, CELLS>,
    options: &'a mut [S; N],
    queue: &'a mut [u16; N],
    queued: usize,
}

impl<S: Set, const N: usize, const CELLS: usize> Eliminator<'_, S, N, CELLS> {
    /// Removes every option that placing `value` in `cell` rules out.
    #[inline(always)]
    fn remove_excluded_by(&mut self, cell: Cell, value: u32) {
        let units = self.geometry.memberships[cell.index() % CELLS];
        for other in bits(std::mem::replace(&mut self.options[cell.index() % N], S::EMPTY) & !S::only(value))
        {
            for unit in units {
                self.remove_option(constraint::<N>(unit, other as u32), unit.position.into());
            }
        }
        for unit in units {
            self.options[constraint::<N>(unit, value)] &= !S::only(unit.position.into());
        }
        // A peer that shares two units is removed from the second while the first is cleared.
        self.remove_from_peers(units[2], value, [0, 1]);
        self.remove_from_peers(units[0], value, [1, 2]);
        self.remove_from_peers(units[1], value, [0, 2]);
    }

    /// Removes `value` from the other cells of a unit, which are called the peers of the placed cell.
    #[inline(always)]
    fn remove_from_peers(&mut self, unit: Membership, value: u32, other_kinds: [usize; 2]) {
        for position in bits(std::mem::replace(&mut self.options[constraint::<N>(unit, value)], S::EMPTY)) {
            self.remove_candidate(
                self.geometry.cells[constraint::<N>(unit, position as u32)],
                value,
                other_kinds,
            );
        }
    }

    #[inline(always)]
    fn remove_candidate<const KINDS: usize>(&mut self, cell: Cell, value: u32, kinds: [usize; KINDS]) {
        self.remove_option(cell.index() % N, value);
        for kind in kinds {
            let unit = self.geometry.memberships[cell.index() % CELLS][kind];
            self.remove_option(constraint::<N>(unit, value), unit.position.into());
        }
    }

    /// It has no `if`, because the processor cannot predict whether a single will be left. The constraint is
    /// always written to the queue, but the queue grows only for a single.
    #[inline(always)]
    fn remove_option(&mut self, constraint: usize, option: u32) {
        self.options[constraint] &= !S::only(option);
        self.queue[self.queued % N] = constraint as u16;
        self.queued += usize::from(self.options[constraint].is_single());
    }
}

/// The index of the first constraint of a unit. The constraints of the cells come before it.
fn first_unit_constraint<const N: usize>(shape: Shape) -> usize {
    shape.bytes().next_multiple_of(stride(N))
}

/// The constraint that a unit must hold a value.
fn constraint<const N: usize>(unit: Membership, value: u32) -> usize {
    (usize::from(unit.first_constraint) + value as usize) % N
}

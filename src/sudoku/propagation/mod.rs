//! Constraint propagation: placing a value, and then every value that this forces.
//!
//! The *candidates* of a blank cell are the values that its row, column and box do not hold yet. A *naked
//! single* is a cell with only one candidate. A *hidden single* is a value that has only one possible cell
//! in some unit. Either kind forces a placement, which may create further singles.

mod tables;

use self::tables::{NARROW, WIDE};
use super::{Cell, Grid, Shape, Values};

/// Which forced placements to follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Singles {
    Naked,
    NakedAndHidden,
}

/// A partial grid without conflicts, with the options that remain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board(ByWidth<tables::Board<u32, NARROW>, tables::Board<u64, WIDE>>);

/// Places values on boards of one shape, and follows the singles that result.
#[derive(Clone)]
pub struct Propagator(
    ByWidth<tables::Propagator<NARROW, { NARROW / 4 }>, tables::Propagator<WIDE, { WIDE / 4 }>>,
);

/// Boards up to 25x25 are narrow, and use smaller and faster tables than wide boards.
#[derive(Clone, Debug, PartialEq, Eq)]
enum ByWidth<Narrow, Wide> {
    Narrow(Narrow),
    Wide(Wide),
}

/// Evaluates the same expression for narrow tables or for wide tables, whichever are present.
macro_rules! either {
    ($($name:ident = $tables:expr),+ => $work:expr) => {
        match ($($tables,)+) {
            ($(ByWidth::Narrow($name),)+) => $work,
            ($(ByWidth::Wide($name),)+) => $work,
            #[allow(unreachable_patterns, reason = "it can be reached only where there are two")]
            _ => unreachable!("boards and their propagator have one shape"),
        }
    };
}

impl Board {
    /// The values that a cell can still take. A filled cell has none.
    #[inline(always)]
    pub fn candidates(&self, cell: Cell) -> Values {
        either!(board = &self.0 => board.candidates(cell))
    }

    pub fn bytes(&self) -> &[u8] {
        either!(board = &self.0 => board.bytes())
    }

    pub fn shape(&self) -> Shape {
        either!(board = &self.0 => board.shape())
    }

    pub fn grid(&self) -> Grid {
        Grid::from_bytes(self.shape(), self.bytes())
    }

    /// The cells filled, in the order of their placement.
    pub fn placed(&self) -> &[Cell] {
        either!(board = &self.0 => board.placed())
    }

    pub fn is_full(&self) -> bool {
        self.placed().len() == self.shape().cell_count()
    }

    /// The mean number of cells in which two grids differ, if each cell gets a random one of its candidates.
    pub fn random_distance(&self) -> f64 {
        // Two grids differ in a cell with n candidates with the probability 1 − 1/n.
        let counts = self.shape().cells().map(|cell| self.candidates(cell).count_ones());
        counts.map(|count| 1.0 - 1.0 / f64::from(count.max(1))).sum()
    }

    /// Roughly how many bytes a copy of this board and of its propagator take, with a second board to work on.
    pub fn memory_with_propagator(&self) -> usize {
        if self.shape().is_wide() { 320 << 10 } else { 48 << 10 }
    }

    /// Becomes a copy of `other`, without allocating.
    pub fn reset_to(&mut self, other: &Self) {
        either!(own = &mut self.0, other = &other.0 => own.reset_to(other));
    }
}

impl Propagator {
    pub fn new(shape: Shape, singles: Singles) -> Self {
        Self(if shape.is_wide() {
            ByWidth::Wide(tables::Propagator::new(shape, singles))
        } else {
            ByWidth::Narrow(tables::Propagator::new(shape, singles))
        })
    }

    /// The board after the givens, which must not clash, and all that they force.
    pub fn start(&mut self, givens: &Grid) -> Board {
        Board(match &mut self.0 {
            ByWidth::Narrow(rules) => ByWidth::Narrow(rules.start(givens)),
            ByWidth::Wide(rules) => ByWidth::Wide(rules.start(givens)),
        })
    }

    /// Places `value` if it is still a candidate, and then all that this forces. Returns whether it was one.
    #[inline(always)]
    pub fn place(&mut self, board: &mut Board, cell: Cell, value: u8) -> bool {
        either!(rules = &mut self.0, board = &mut board.0 => rules.place(board, cell, value))
    }

    /// The cell's row, column and box, numbered from 0 across all three kinds.
    #[inline(always)]
    pub fn units_of(&self, cell: Cell) -> [usize; 3] {
        either!(rules = &self.0 => rules.units_of(cell))
    }

    /// Finds the blank cell or the missing value with the fewest options, and returns those options.
    /// There are none if the board cannot be completed.
    pub fn fewest_options(&self, board: &Board) -> Vec<(Cell, u8)> {
        either!(rules = &self.0, board = &board.0 => rules.fewest_options(board))
    }

    /// Rules out locked candidates: where all the places for a value in one unit lie in a second unit as
    /// well, the rest of the second cannot hold it. Goes on until nothing changes.
    pub fn prune(&mut self, board: &mut Board) {
        either!(rules = &mut self.0, board = &mut board.0 => rules.prune(board));
    }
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
    use crate::sudoku::{BLANK, Clash, Puzzle, UnitKind};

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
            let mut board = propagator.start(puzzle.givens());
            let solution = solution_of(&puzzle);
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
            let grid = board.grid();
            let shape = puzzle.shape();
            prop_assert!(grid.keeps(puzzle.givens()) && Clash::find(&grid).is_none());
            for cell in shape.cells().filter(|&cell| grid[cell] == BLANK) {
                let held = UnitKind::ALL.map(|kind| grid.values_in(kind, shape.locate(kind, cell).0));
                prop_assert_eq!(board.candidates(cell), shape.all_values() & !(held[0] | held[1] | held[2]));
                prop_assert_ne!(board.candidates(cell).count_ones(), 1);
            }
        }
    }
}

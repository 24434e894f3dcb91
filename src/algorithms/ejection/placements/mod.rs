//! A partial grid without conflicts, on which a move takes the same time on a board of any size.
//!
//! A *placement* is a cell and one of its candidates. It meets four *constraints*: its cell is filled, and its row,
//! its column and its box have its value. No constraint may be met twice, so making a placement *ejects* (removes)
//! the placements that already meet any of the four.
//!
//! A placement that ejects at most one other lies in an empty cell, or has a value that its row lacks. So it is
//! enough to list the unmet constraints of cells and of rows.

mod index;
mod rules;
mod tables;
mod unmet;

use std::sync::Arc;

use self::index::{LINE, pair};
use self::rules::Rules;
use self::tables::Tables;
use crate::sudoku::{Board, Cell, Shape, UnitKind, Values};
use crate::support::random::Random;

/// An unmet constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    /// This cell is empty.
    Cell { row: usize, column: usize },
    /// This row lacks this value.
    Row { row: usize, value: usize },
}

/// A value in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Placement {
    pub row: usize,
    pub column: usize,
    pub value: usize,
}

/// The moves that meet one constraint, sorted by how many placements they eject. Each field is a set: of values if
/// the constraint is a cell's, and of columns if it is a row's.
#[derive(Clone, Copy)]
pub struct Moves {
    pub none: Values,
    pub one: Values,
    pub two: Values,
    pub three: Values,
}

/// How many placements a move is to eject, if there is no move that ejects none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MaxEjections {
    One = 1,
    Two,
    Three,
}

/// The placements of a partial grid. No two of them meet the same constraint.
#[derive(Clone)]
pub struct Placements {
    rules: Arc<Rules>,
    tables: Box<Tables>,
}

impl Constraint {
    /// The placement that meets this constraint by one member of a set of [`Moves`].
    #[inline(always)]
    pub fn met_by(self, member: usize) -> Placement {
        match self {
            Self::Cell { row, column } => Placement { row, column, value: member },
            Self::Row { row, value } => Placement { row, column: member, value },
        }
    }
}

impl Moves {
    /// The moves that eject nothing, if there are any. Otherwise those that eject this many.
    #[inline(always)]
    pub fn allowed(self, ejections: MaxEjections) -> Values {
        if self.none != 0 {
            return self.none;
        }
        match ejections {
            MaxEjections::One => self.one,
            MaxEjections::Two => self.two,
            MaxEjections::Three => self.three,
        }
    }
}

impl Placement {
    pub fn cell(self, shape: Shape) -> Cell {
        shape.cell(self.row, self.column)
    }
}

impl Placements {
    /// Starts with the filled cells of the board. They rule out candidates, so no move can eject them.
    pub fn on(board: &Board) -> Self {
        let shape = board.shape();
        let rules = Rules::of(board);
        let mut tables = Tables::of_empty_grid(shape);
        for &cell in board.placed() {
            let (row, column) = shape.locate(UnitKind::Row, cell);
            tables.put(&rules, Placement { row, column, value: board.bytes()[cell].into() });
        }
        Self { rules: Arc::new(rules), tables }
    }

    /// The number of *gaps*, which are the empty cells.
    #[inline(always)]
    pub fn gaps(&self) -> usize {
        self.tables.empty_cells.count()
    }

    /// The number of placements that the givens do not rule out.
    pub fn candidate_count(&self) -> usize {
        self.rules.candidates.iter().map(|candidates| candidates.count_ones() as usize).sum()
    }

    /// Draws an empty cell. There must be one.
    #[inline(always)]
    pub fn draw_empty_cell(&self, random: &mut Random) -> Constraint {
        let (row, column) = self.tables.empty_cells.draw(random);
        Constraint::Cell { row, column }
    }

    /// Draws a row and a value that it lacks. There must be an empty cell.
    #[inline(always)]
    pub fn draw_lacking_row(&self, random: &mut Random) -> Constraint {
        let (row, value) = self.tables.missing_in_rows.draw(random);
        Constraint::Row { row, value }
    }

    /// The moves that meet a constraint.
    #[inline(always)]
    pub fn moves(&self, constraint: Constraint) -> Moves {
        match constraint {
            Constraint::Cell { row, column } => self.moves_for_cell(row, column),
            Constraint::Row { row, value } => self.moves_for_row(row, value),
        }
    }

    /// Whether a placement fills a gap without any conflict.
    pub fn ejects_nothing(&self, placement: Placement) -> bool {
        let Placement { row, column, value } = placement;
        self.tables.is_empty(row, column) && (self.moves_for_cell(row, column).none >> value) & 1 == 1
    }

    /// A candidate ejects one placement for each of the cell's three units that holds it.
    #[inline(always)]
    fn moves_for_cell(&self, row: usize, column: usize) -> Moves {
        let candidates = self.rules.candidates[pair(row, column)];
        let in_row = self.tables.in_row[row % LINE];
        let in_column = self.tables.in_column[column % LINE];
        // A value that the box has in this row or column is the same placement, and must count only once.
        let in_box = self.tables.elsewhere_in_box(&self.rules, row, column);

        let in_two_or_three = (in_row & in_column) | ((in_row | in_column) & in_box);
        let in_one_or_three = in_row ^ in_column ^ in_box;
        Moves {
            none: candidates & !in_one_or_three & !in_two_or_three,
            one: candidates & in_one_or_three & !in_two_or_three,
            two: candidates & !in_one_or_three & in_two_or_three,
            three: candidates & in_one_or_three & in_two_or_three,
        }
    }

    /// Only the moves that eject nothing but the value of their own cell. The others are an empty cell's moves too.
    #[inline(always)]
    fn moves_for_row(&self, row: usize, value: usize) -> Moves {
        let possible_columns = self.rules.possible_columns[pair(row, value)];
        let blocked_columns = self.tables.columns_blocked_for(&self.rules, row, value);
        Moves { none: 0, one: possible_columns & !blocked_columns, two: 0, three: 0 }
    }

    /// Makes a placement, here and in `genes`, and ejects those that meet any of its constraints.
    #[inline(always)]
    pub fn make(&mut self, placement: Placement, genes: &mut [u8]) {
        let rules = &*self.rules;
        self.tables.eject_conflicts(rules, placement, genes);
        self.tables.put(rules, placement);
        genes[placement.cell(rules.shape)] = placement.value as u8;
    }

    /// The memory that a copy takes.
    pub const fn bytes() -> usize {
        size_of::<Tables>()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::testing::{any_puzzle, seeded};
    use crate::sudoku::{BLANK, Clash, Singles};

    proptest! {
        #![proptest_config(seeded(40))]
        #[test]
        fn every_move_ejects_as_many_as_it_says_and_leaves_no_conflict(puzzle in any_puzzle(), seed: u64) {
            let board = Singles::Naked.apply(puzzle.givens());
            let mut random = Random::new(seed);
            let mut placements = Placements::on(&board);
            let mut grid = board.grid();
            for turn in 0..3 * puzzle.shape().cell_count() {
                let empty_before = placements.gaps();
                if empty_before == 0 {
                    break;
                }
                let is_row = turn % 2 == 1;
                let constraint =
                    if is_row { placements.draw_lacking_row(&mut random) } else { placements.draw_empty_cell(&mut random) };
                let moves = placements.moves(constraint);
                let ejections = match random.below(20) {
                    0 => MaxEjections::Two,
                    1 => MaxEjections::Three,
                    _ => MaxEjections::One,
                };
                let Some(member) = random.pick_bit(moves.allowed(ejections)) else { continue };
                let placement = constraint.met_by(member as usize);
                let row_found_empty_cell = is_row && grid[placement.cell(grid.shape())] == BLANK;
                let ejected = if moves.none != 0 || row_found_empty_cell { 0 } else { ejections as usize };
                placements.make(placement, grid.bytes_mut());
                prop_assert_eq!(placements.gaps() + 1, empty_before + ejected);
            }
            prop_assert!(Clash::find(&grid).is_none() && grid.keeps(puzzle.givens()));
            prop_assert_eq!(grid.filled() + placements.gaps(), grid.shape().cell_count());
        }
    }
}

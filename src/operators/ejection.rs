//! A partial grid without conflicts, on which a move takes constant time.
//!
//! A placement is a cell and one of its candidates. It meets four needs: its cell, and its value in its row,
//! its column and its box. Making it ejects the placements that met any of them. Bit sets give at once all
//! the ways to meet a need that eject so many, so no draw is spent on a move that would be refused.
//!
//! A placement that ejects at most one lies in an empty cell, or has a value that its row lacks. So the needs
//! of cells and of rows lead to all such moves, and those of columns and boxes need no list.

use std::sync::Arc;

use crate::sudoku::{BLANK, Board, Cell, Shape, UnitKind, Values, bits};
use crate::support::random::Random;

/// The tables have this many entries a line, so that a mask replaces each bounds check.
const LINE: usize = 64;
const SQUARE: usize = LINE * LINE;
/// The most boxes across or down, with a side of 48 in boxes of 2x24, rounded up.
const BOXES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    Cell { row: usize, column: usize },
    Row { row: usize, value: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Placement {
    pub row: usize,
    pub column: usize,
    pub value: usize,
}

/// The ways to meet a need, as values for a cell or as columns for a row, by how many they eject.
#[derive(Clone, Copy)]
pub struct Moves {
    pub none: Values,
    pub one: Values,
    pub two: Values,
    pub three: Values,
}

/// How many a move ejects, if it cannot do without.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MaxEjections {
    One = 1,
    Two,
    Three,
}

/// What the givens settle.
struct Ground {
    shape: Shape,
    /// By row and column the candidates, and by row and value the columns that are open.
    candidates: [Values; SQUARE],
    places: [Values; SQUARE],
    /// For each row its band of boxes, and for each column its stack, and that stack's columns.
    band: [u8; LINE],
    stack: [u8; LINE],
    stack_columns: [Values; LINE],
}

#[derive(Clone)]
pub struct Placements {
    ground: Arc<Ground>,
    tables: Box<Tables>,
}

#[derive(Clone)]
struct Tables {
    /// By row and column.
    values: [u8; SQUARE],
    /// The values in each row and column, by band and stack in each box, and in each piece of a line within a box.
    in_row: [Values; LINE],
    in_column: [Values; LINE],
    in_box: [Values; BOXES * BOXES],
    in_row_piece: [Values; BOXES * LINE],
    in_column_piece: [Values; BOXES * LINE],
    /// For each value the columns that hold it, and by band and value those whose box does.
    columns_with: [Values; LINE],
    boxed_with: [Values; BOXES * LINE],
    /// Where each unit has a value, if it has.
    column_in_row: [u8; SQUARE],
    row_in_column: [u8; SQUARE],
    cell_in_box: [u16; SQUARE],
    empty_cells: Unmet,
    lacking_rows: Unmet,
}

/// A list of needs of one kind, each a row and a column or a value, that knows where each stands.
#[derive(Clone)]
struct Unmet {
    list: [u16; SQUARE],
    place: [u16; SQUARE],
    count: usize,
}

#[inline(always)]
fn at(first: usize, second: usize) -> usize {
    (first * LINE + second) % SQUARE
}

impl Unmet {
    const NONE: Self = Self { list: [0; SQUARE], place: [0; SQUARE], count: 0 };

    #[inline(always)]
    fn add(&mut self, need: usize) {
        (self.list[self.count % SQUARE], self.place[need]) = (need as u16, self.count as u16);
        self.count += 1;
    }

    #[inline(always)]
    fn remove(&mut self, need: usize) {
        self.count -= 1;
        let (place, last) = (self.place[need], self.list[self.count % SQUARE]);
        (self.list[usize::from(place) % SQUARE], self.place[usize::from(last) % SQUARE]) = (last, place);
    }

    #[inline(always)]
    fn draw(&self, random: &mut Random) -> (usize, usize) {
        let need = usize::from(self.list[random.below(self.count) % SQUARE]);
        (need / LINE % LINE, need % LINE)
    }
}

impl Constraint {
    #[inline(always)]
    pub fn met_by(self, way: usize) -> Placement {
        match self {
            Self::Cell { row, column } => Placement { row, column, value: way },
            Self::Row { row, value } => Placement { row, column: way, value },
        }
    }
}

impl Moves {
    /// Those that fill a gap, if there are any. Else those that eject so many.
    #[inline(always)]
    pub fn allowed(self, push: MaxEjections) -> Values {
        match (self.none, push) {
            (0, MaxEjections::One) => self.one,
            (0, MaxEjections::Two) => self.two,
            (0, MaxEjections::Three) => self.three,
            (filling, _) => filling,
        }
    }
}

impl Placement {
    pub fn cell(self, shape: Shape) -> Cell {
        shape.cell(self.row, self.column)
    }
}

impl Placements {
    /// Starts with what the board has placed, which no move can eject.
    pub fn on(board: &Board) -> Self {
        let shape = board.shape();
        let stack = std::array::from_fn(|column| (column / shape.box_columns()) as u8);
        let stack_of = |column: usize| (0..shape.side()).filter(move |&other| stack[other] == stack[column]);
        let mut ground = Ground {
            shape,
            candidates: [0; SQUARE],
            places: [0; SQUARE],
            band: std::array::from_fn(|row| (row / shape.box_rows()) as u8),
            stack,
            stack_columns: std::array::from_fn(|column| {
                stack_of(column).fold(0, |set, other| set | 1 << other)
            }),
        };
        let mut tables = Box::new(Tables::EMPTY);
        for cell in shape.cells() {
            let (row, column) = shape.locate(UnitKind::Row, cell);
            ground.candidates[at(row, column)] = board.candidates(cell);
            bits(board.candidates(cell)).for_each(|value| ground.places[at(row, value)] |= 1 << column);
            tables.empty_cells.add(at(row, column));
            tables.lacking_rows.add(at(row, column + 1));
        }
        for &cell in board.placed() {
            let (row, column) = shape.locate(UnitKind::Row, cell);
            tables.put(&ground, Placement { row, column, value: board.bytes()[cell].into() });
        }
        Self { ground: Arc::new(ground), tables }
    }

    /// The empty cells.
    #[inline(always)]
    pub fn gaps(&self) -> usize {
        self.tables.empty_cells.count
    }

    /// How many placements the givens leave open.
    pub fn open(&self) -> usize {
        self.ground.candidates.iter().map(|candidates| candidates.count_ones() as usize).sum()
    }

    /// There must be a gap.
    #[inline(always)]
    pub fn draw_empty_cell(&self, random: &mut Random) -> Constraint {
        let (row, column) = self.tables.empty_cells.draw(random);
        Constraint::Cell { row, column }
    }

    #[inline(always)]
    pub fn draw_lacking_row(&self, random: &mut Random) -> Constraint {
        let (row, value) = self.tables.lacking_rows.draw(random);
        Constraint::Row { row, value }
    }

    /// For a row, only the ways that eject nothing but what is in their cell. The rest are an empty cell's too.
    #[inline(always)]
    pub fn ways(&self, need: Constraint) -> Moves {
        let (ground, tables) = (&*self.ground, &*self.tables);
        match need {
            Constraint::Cell { row, column } => {
                let ((band, stack), open) = (ground.box_of(row, column), ground.candidates[at(row, column)]);
                let (in_row, in_column) = (tables.in_row[row % LINE], tables.in_column[column % LINE]);
                // What the box has in this row or column is one placement, and counts once.
                let elsewhere_in_box = tables.in_box[band * BOXES + stack]
                    & !(tables.in_row_piece[stack * LINE + row % LINE]
                        | tables.in_column_piece[band * LINE + column % LINE]);
                let several = in_row & in_column | (in_row | in_column) & elsewhere_in_box;
                let odd = in_row ^ in_column ^ elsewhere_in_box;
                Moves {
                    none: open & !odd & !several,
                    one: open & odd & !several,
                    two: open & !odd & several,
                    three: open & odd & several,
                }
            }
            Constraint::Row { row, value } => {
                let (band, _) = ground.box_of(row, 0);
                let taken = tables.columns_with[value % LINE] | tables.boxed_with[band * LINE + value % LINE];
                Moves { none: 0, one: ground.places[at(row, value)] & !taken, two: 0, three: 0 }
            }
        }
    }

    /// Makes a placement, in the tables and in `genes`, and ejects those that share a need with it.
    #[inline(always)]
    pub fn make(&mut self, placement: Placement, genes: &mut [u8]) {
        let (ground, tables, Placement { row, column, value }) =
            (&*self.ground, &mut *self.tables, placement);
        let (band, stack) = ground.box_of(row, column);
        if tables.values[at(row, column)] != BLANK {
            tables.eject(ground, (row, column), genes);
        }
        if tables.in_row[row % LINE] >> (value % LINE) & 1 == 1 {
            tables.eject(ground, (row, tables.column_in_row[at(row, value)].into()), genes);
        }
        if tables.in_column[column % LINE] >> (value % LINE) & 1 == 1 {
            tables.eject(ground, (tables.row_in_column[at(column, value)].into(), column), genes);
        }
        if tables.in_box[band * BOXES + stack] >> (value % LINE) & 1 == 1 {
            let cell = usize::from(tables.cell_in_box[ground.in_box(row, column, value)]);
            tables.eject(ground, (cell / LINE, cell % LINE), genes);
        }
        tables.put(ground, placement);
        genes[placement.cell(ground.shape)] = value as u8;
    }

    pub const fn bytes() -> usize {
        size_of::<Tables>()
    }
}

impl Ground {
    #[inline(always)]
    fn box_of(&self, row: usize, column: usize) -> (usize, usize) {
        (usize::from(self.band[row % LINE]) % BOXES, usize::from(self.stack[column % LINE]) % BOXES)
    }

    #[inline(always)]
    fn in_box(&self, row: usize, column: usize, value: usize) -> usize {
        let (band, stack) = self.box_of(row, column);
        at(band * self.shape.box_rows() + stack, value)
    }
}

impl Tables {
    const EMPTY: Self = Self {
        values: [BLANK; SQUARE],
        in_row: [0; LINE],
        in_column: [0; LINE],
        in_box: [0; BOXES * BOXES],
        in_row_piece: [0; BOXES * LINE],
        in_column_piece: [0; BOXES * LINE],
        columns_with: [0; LINE],
        boxed_with: [0; BOXES * LINE],
        column_in_row: [0; SQUARE],
        row_in_column: [0; SQUARE],
        cell_in_box: [0; SQUARE],
        empty_cells: Unmet::NONE,
        lacking_rows: Unmet::NONE,
    };

    #[inline(always)]
    fn put(&mut self, ground: &Ground, placement @ Placement { row, column, value }: Placement) {
        self.toggle(ground, placement);
        self.values[at(row, column)] = value as u8;
        self.column_in_row[at(row, value)] = column as u8;
        self.row_in_column[at(column, value)] = row as u8;
        self.cell_in_box[ground.in_box(row, column, value)] = at(row, column) as u16;
        self.empty_cells.remove(at(row, column));
        self.lacking_rows.remove(at(row, value));
    }

    #[inline(always)]
    fn eject(&mut self, ground: &Ground, (row, column): (usize, usize), genes: &mut [u8]) {
        let value = std::mem::replace(&mut self.values[at(row, column)], BLANK).into();
        self.toggle(ground, Placement { row, column, value });
        self.empty_cells.add(at(row, column));
        self.lacking_rows.add(at(row, value));
        genes[ground.shape.cell(row, column)] = BLANK;
    }

    #[inline(always)]
    fn toggle(&mut self, ground: &Ground, placement: Placement) {
        let (row, column, value) = (placement.row % LINE, placement.column % LINE, placement.value % LINE);
        let (band, stack) = ground.box_of(row, column);
        self.in_row[row] ^= 1 << value;
        self.in_column[column] ^= 1 << value;
        self.in_box[band * BOXES + stack] ^= 1 << value;
        self.in_row_piece[stack * LINE + row] ^= 1 << value;
        self.in_column_piece[band * LINE + column] ^= 1 << value;
        self.columns_with[value] ^= 1 << column;
        self.boxed_with[band * LINE + value] ^= ground.stack_columns[column];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::testing::{any_puzzle, seeded};
    use crate::sudoku::{Clash, Singles};

    proptest! {
        #![proptest_config(seeded(40))]
        #[test]
        fn every_way_ejects_as_many_as_it_says_and_leaves_no_conflict(puzzle in any_puzzle(), seed: u64) {
            let (board, mut random) = (Singles::Naked.apply(puzzle.givens()), Random::new(seed));
            let (mut placements, mut grid) = (Placements::on(&board), board.grid());
            for turn in 0..3 * puzzle.shape().cell_count() {
                if placements.gaps() == 0 {
                    break;
                }
                let need = if turn % 2 == 0 { placements.draw_empty_cell(&mut random) } else { placements.draw_lacking_row(&mut random) };
                let (ways, gaps) = (placements.ways(need), placements.gaps());
                let push = [MaxEjections::Two, MaxEjections::Three].get(random.below(20)).copied().unwrap_or(MaxEjections::One);
                let ejected = if ways.none == 0 { push as usize } else { 0 };
                let Some(way) = random.pick_bit(ways.allowed(push)) else { continue };
                let placement = need.met_by(way as usize);
                let fills = matches!(need, Constraint::Row { .. }) && grid[placement.cell(grid.shape())] == BLANK;
                placements.make(placement, grid.bytes_mut());
                prop_assert_eq!(placements.gaps() + 1, gaps + ejected - usize::from(fills));
            }
            prop_assert!(Clash::find(&grid).is_none() && grid.keeps(puzzle.givens()));
            prop_assert_eq!(grid.filled() + placements.gaps(), grid.shape().cell_count());
        }
    }
}

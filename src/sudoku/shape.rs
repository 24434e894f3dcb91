//! Board sizes, and where each cell lives in memory.
//!
//! A grid is stored column by column, each column padded with zeros to 16, 32 or 64 bytes. One SIMD vector
//! then holds the same position of every row, so one instruction can work on all rows at once.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::str::FromStr;

use anyhow::{Context, Error, Result, anyhow};
use serde::{Deserialize, Serialize};

use crate::support::text;

/// The number of cells in a row of the largest board.
pub const MAX_SIDE: usize = 49;
/// Up to this side a value is one symbol, and a set of values fits 32 bits.
pub const MAX_NARROW_SIDE: usize = 25;

/// A set of values or of positions in a unit: bit `v` stands for `v`.
pub type Values = u64;

/// The height and width of a box, which fix the size of the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shape {
    box_rows: u8,
    box_columns: u8,
}

/// A cell's place in a grid's bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(u16);

/// The three ways to divide a board into units that must hold each value once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Row,
    Column,
    Box,
}

impl Shape {
    pub const CLASSIC: Self = Self { box_rows: 3, box_columns: 3 };

    pub fn new(box_rows: usize, box_columns: usize) -> Option<Self> {
        let fits = box_rows >= 2 && box_columns >= 2 && box_rows.saturating_mul(box_columns) <= MAX_SIDE;
        if fits { Some(Self { box_rows: box_rows as u8, box_columns: box_columns as u8 }) } else { None }
    }

    /// Every shape whose board is `side` wide.
    pub fn all_with_side(side: usize) -> impl Iterator<Item = Self> {
        let heights = (2..=side.min(MAX_SIDE) / 2).filter(move |&rows| side.is_multiple_of(rows));
        heights.filter_map(move |rows| Self::new(rows, side / rows))
    }

    /// The shape that puzzle books use for a side: as square as can be, and wider than tall.
    pub fn usual(side: usize) -> Option<Self> {
        let rows = (2..=side.isqrt().min(MAX_SIDE)).rfind(|&rows| side.is_multiple_of(rows))?;
        Self::new(rows, side / rows)
    }

    pub const fn box_rows(self) -> usize {
        self.box_rows as usize
    }

    pub const fn box_columns(self) -> usize {
        self.box_columns as usize
    }

    /// The number of cells in a row.
    pub const fn side(self) -> usize {
        self.box_rows() * self.box_columns()
    }

    pub const fn cell_count(self) -> usize {
        self.side() * self.side()
    }

    /// The bytes that one column takes, padding included.
    pub const fn lanes(self) -> usize {
        match self.side() {
            ..=16 => 16,
            17..=MAX_NARROW_SIDE => 32,
            _ => 64,
        }
    }

    /// Whether the board is larger than 25x25. Its values are then written as numbers, with spaces between them.
    pub const fn is_wide(self) -> bool {
        self.side() > MAX_NARROW_SIDE
    }

    /// The bytes that one grid takes, padding included.
    pub const fn bytes(self) -> usize {
        self.side() * self.lanes()
    }

    /// The board's size, such as `9x9`.
    pub fn size(self) -> String {
        format!("{0}x{0}", self.side())
    }

    /// The set of the values from 1 to the side.
    pub const fn all_values(self) -> Values {
        (2 << self.side()) - 2
    }

    pub const fn cell(self, row: usize, column: usize) -> Cell {
        Cell((column * self.lanes() + row) as u16)
    }

    /// Every cell in reading order.
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (0..self.side()).flat_map(move |row| self.unit(UnitKind::Row, row))
    }

    /// The cells of one unit in reading order.
    pub fn unit(self, kind: UnitKind, unit: usize) -> impl Iterator<Item = Cell> {
        (0..self.side()).map(move |position| self.cell_in(kind, unit, position))
    }

    /// The cell at a position of a unit. Units and positions count from 0, in reading order.
    pub const fn cell_in(self, kind: UnitKind, unit: usize, position: usize) -> Cell {
        let height = self.box_rows();
        let width = self.box_columns();
        match kind {
            UnitKind::Row => self.cell(unit, position),
            UnitKind::Column => self.cell(position, unit),
            UnitKind::Box => {
                self.cell(unit / height * height + position / width, unit % height * width + position % width)
            }
        }
    }

    /// The unit of this kind that holds the cell, and the cell's position in it.
    pub const fn locate(self, kind: UnitKind, cell: Cell) -> (usize, usize) {
        // The lanes are a power of two, so a mask and a shift give the remainder and the quotient.
        let row = cell.index() & (self.lanes() - 1);
        let column = cell.index() >> self.lanes().trailing_zeros();
        let height = self.box_rows();
        let width = self.box_columns();
        match kind {
            UnitKind::Row => (row, column),
            UnitKind::Column => (column, row),
            UnitKind::Box => (row / height * height + column / width, row % height * width + column % width),
        }
    }

    /// The cell as people write it, such as `r2c6`.
    pub fn name_of(self, cell: Cell) -> String {
        let (row, column) = self.locate(UnitKind::Row, cell);
        format!("r{}c{}", row + 1, column + 1)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.box_rows, self.box_columns)
    }
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        let sides = written.split_once(['x', 'X', '×']);
        let sides = sides.and_then(|(rows, columns)| rows.parse().ok().zip(columns.parse().ok()));
        let (rows, columns) = sides.with_context(|| {
            format!("'{}' is not a box shape; write rows x columns, as in 2x3", text::excerpt(written))
        })?;
        Self::new(rows, columns)
            .ok_or_else(|| anyhow!("a box is at least 2x2 and has at most {MAX_SIDE} cells"))
    }
}

impl TryFrom<String> for Shape {
    type Error = Error;

    fn try_from(written: String) -> Result<Self> {
        written.parse()
    }
}

impl From<Shape> for String {
    fn from(shape: Shape) -> Self {
        shape.to_string()
    }
}

impl Cell {
    pub const fn at(index: usize) -> Self {
        Self(index as u16)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Lets a slice or a vector be indexed by a [`Cell`].
macro_rules! index_by_cell {
    ($container:ty) => {
        impl<T> Index<Cell> for $container {
            type Output = T;

            fn index(&self, cell: Cell) -> &T {
                &self[cell.index()]
            }
        }

        impl<T> IndexMut<Cell> for $container {
            fn index_mut(&mut self, cell: Cell) -> &mut T {
                &mut self[cell.index()]
            }
        }
    };
}
index_by_cell!([T]);
index_by_cell!(Vec<T>);

impl UnitKind {
    pub const ALL: [Self; 3] = [Self::Row, Self::Column, Self::Box];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Column => "column",
            Self::Box => "box",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_cover_every_board_and_locate_finds_their_cells() {
        for shape in (0..60).flat_map(Shape::all_with_side) {
            for kind in UnitKind::ALL {
                for cell in shape.cells() {
                    let (unit, position) = shape.locate(kind, cell);
                    assert_eq!(shape.cell_in(kind, unit, position), cell);
                    assert!(unit < shape.side() && position < shape.side());
                }
            }
        }
    }

    #[test]
    fn usual_boxes_are_wider_than_tall() {
        let usual = [4, 6, 7, 8, 12, 25, 49, 64].map(|side| Shape::usual(side).map(String::from));
        assert_eq!(usual.map(Option::unwrap_or_default), ["2x2", "2x3", "", "2x4", "3x4", "5x5", "7x7", ""]);
    }
}

//! A board with values in it, and its two written forms.

use std::fmt;
use std::ops::{Index, IndexMut};

use super::{Cell, Fitness, Shape, UnitKind, Values, fitness};
use crate::support::text;

/// The value of an empty cell.
pub const BLANK: u8 = 0;

/// A board that may have blanks and conflicts. It displays in line form: row by row, `.` for a blank,
/// 1-9 and then A-P. Above 25x25 the values are numbers, with spaces between the cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    shape: Shape,
    bytes: Box<[u8]>,
}

impl Shape {
    /// How a value is written on this board.
    pub fn symbol(self, value: u8) -> String {
        if self.is_wide() && value != BLANK { value.to_string() } else { letter(value).into() }
    }
}

fn letter(value: u8) -> char {
    match value {
        BLANK => '.',
        _ => char::from_digit(value.into(), 36).map_or('?', |digit| digit.to_ascii_uppercase()),
    }
}

impl Grid {
    /// The number of cells in a row.
    #[must_use]
    pub fn side(&self) -> usize {
        self.shape.side()
    }

    /// The values row by row, with 0 for a blank.
    pub fn values(&self) -> impl Iterator<Item = u8> {
        self.shape.cells().map(|cell| self[cell])
    }

    pub(crate) fn empty(shape: Shape) -> Self {
        Self { shape, bytes: vec![BLANK; shape.bytes()].into() }
    }

    pub(crate) fn from_bytes(shape: Shape, bytes: &[u8]) -> Self {
        Self { shape, bytes: bytes[..shape.bytes()].into() }
    }

    /// The grid with these values, row by row.
    pub(crate) fn from_values(shape: Shape, values: impl IntoIterator<Item = u8>) -> Self {
        let mut grid = Self::empty(shape);
        for (cell, value) in shape.cells().zip(values) {
            grid[cell] = value;
        }
        grid
    }

    /// Reads exactly the line form that [`Grid`] displays in.
    pub(crate) fn from_line(shape: Shape, line: &str) -> Option<Self> {
        let words: Vec<&str> =
            if shape.is_wide() { line.split(' ').collect() } else { line.matches(|_| true).collect() };
        // In base 36, the letters A to P are the numbers 10 to 25.
        let radix = if shape.is_wide() { 10 } else { 36 };
        let mut values = Vec::new();
        for word in words {
            values.push(if word == "." { BLANK } else { u8::from_str_radix(word, radix).ok()? });
        }
        let is_valid = values.len() == shape.cell_count()
            && values.iter().all(|&value| usize::from(value) <= shape.side());
        if is_valid { Some(Self::from_values(shape, values)) } else { None }
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    /// The cells as they are stored: column by column, with padding. A [`Cell`] is an index into them.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    #[inline(always)]
    pub(crate) fn fitness(&self) -> Fitness {
        fitness(self.shape, &self.bytes)
    }

    /// The number of cells that are not blank.
    pub(crate) fn filled(&self) -> usize {
        self.bytes.iter().filter(|&&value| value != BLANK).count()
    }

    /// The number of cells without a value.
    pub(crate) fn empty_cells(&self) -> usize {
        self.shape.cell_count() - self.filled()
    }

    /// The values in one unit, as a set.
    pub(crate) fn values_in(&self, kind: UnitKind, unit: usize) -> Values {
        self.shape.unit(kind, unit).fold(0, |set, cell| set | 1 << self[cell]) & self.shape.all_values()
    }

    /// Whether every value of `givens` is in the same place here.
    pub(crate) fn keeps(&self, givens: &Self) -> bool {
        let kept = |(&value, &given): (&u8, &u8)| given == BLANK || value == given;
        self.shape == givens.shape && self.bytes.iter().zip(&givens.bytes).all(kept)
    }

    /// The grid on several lines, with its boxes ruled in ASCII.
    pub(crate) fn boxed(&self) -> String {
        let height = self.shape.box_rows();
        let width = self.shape.box_columns();
        let digits = if self.shape.is_wide() { 2 } else { 1 };
        let rule = format!("+{}", format!("{}+", "-".repeat((digits + 1) * width + 1)).repeat(height));
        let symbols: Vec<String> =
            self.values().map(|value| format!("{:>digits$}", self.shape.symbol(value))).collect();
        let mut lines = vec![rule.clone()];
        for band in symbols.chunks(self.side() * height) {
            for row in band.chunks(self.side()) {
                let boxes = row.chunks(width).map(|cells| text::joined(cells, " "));
                lines.push(format!("| {} |", text::joined(boxes, " | ")));
            }
            lines.push(rule.clone());
        }
        lines.join("\n")
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.shape.is_wide() {
            return f.write_str(&text::joined(self.values().map(|value| self.shape.symbol(value)), " "));
        }
        f.write_str(&self.values().map(letter).collect::<String>())
    }
}

impl Index<Cell> for Grid {
    type Output = u8;

    fn index(&self, cell: Cell) -> &u8 {
        &self.bytes[cell]
    }
}

impl IndexMut<Cell> for Grid {
    fn index_mut(&mut self, cell: Cell) -> &mut u8 {
        &mut self.bytes[cell]
    }
}

//! Stage 3: collects rows into blocks, and splits each block into raw puzzles.
//!
//! A *block* is the rows between two lines of words. It may hold one grid or many.

mod grids;
mod margins;
mod rows;

use self::grids::Splitter;
pub use self::grids::one_line;
use self::rows::{BORDER_GAP, EMPTY_LINE_GAP};
use super::entry::{Found, Row};
use super::options::Options;
use crate::sudoku::Shape;

/// The rows since the last line of words, and what stood before them.
#[derive(Default)]
pub struct Block {
    rows: Vec<Row>,
    /// The gap since the last row.
    gap: usize,
    title: String,
    /// Numbers that stand alone before the rows. The last two may be the box shape.
    header: Vec<usize>,
}

impl Block {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The width of the grid that is being read, unless it is complete.
    pub fn expected_width(&self) -> Option<usize> {
        let width = self.rows.last()?.width();
        // Counting only the last rows keeps a long block from taking quadratic time.
        let limit = 8 * width;
        let equal_rows = self.rows.iter().rev().take(limit).take_while(|row| row.width() == width).count();
        let is_complete = equal_rows < limit && equal_rows.is_multiple_of(width);
        if is_complete { None } else { Some(width) }
    }

    /// The width of the block's first grid, if some of its rows have been read and others are missing.
    pub fn width_of_unfinished_grid(&self) -> Option<usize> {
        let width = self.rows.last()?.width();
        let first_written =
            self.rows.iter().position(|row| row.tokens.iter().any(|token| !token.is_blank()))?;
        let grid = &self.rows[first_written..];
        let is_unfinished = self.expected_width().is_some() && grid.len() < width;
        if is_unfinished && grid.iter().all(|row| row.width() == width) { Some(width) } else { None }
    }

    pub fn add_row(&mut self, row: Row) {
        self.rows.push(Row { gap: self.gap, ..row });
        self.gap = 0;
    }

    pub fn add_empty_line(&mut self) {
        self.gap += EMPTY_LINE_GAP;
    }

    pub fn add_border(&mut self) {
        self.gap += BORDER_GAP;
    }

    /// The first comment above the rows serves as their title.
    pub fn add_comment(&mut self, comment: &str) {
        self.add_empty_line();
        if self.rows.is_empty() && self.title.is_empty() {
            comment.clone_into(&mut self.title);
        }
    }

    pub fn add_title(&mut self, title: &str) {
        let numbers: Result<Vec<usize>, _> = title.split([' ', '\t', ',', 'x']).map(str::parse).collect();
        match numbers {
            Ok(numbers) => self.header.extend(numbers),
            Err(_) => title.clone_into(&mut self.title),
        }
    }

    /// Returns the puzzles of this block, and starts a new block.
    pub fn take_puzzles(&mut self, options: Options) -> Vec<Found> {
        if self.rows.is_empty() {
            return Vec::new();
        }
        let Self { mut rows, title, header, .. } = std::mem::take(self);
        margins::trim(&mut rows);
        let header_shape = match header[..] {
            [.., box_rows, box_columns] => Shape::new(box_rows, box_columns),
            _ => None,
        };
        let mut splitter = Splitter { title, header_shape, chosen_shape: options.shape, found: Vec::new() };
        splitter.split(&rows);
        splitter.found
    }
}

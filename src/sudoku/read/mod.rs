//! Reads puzzles from whatever text people keep them in.
//!
//! ```text
//! text ─ arrays ─▶ logical lines ─ lines ─▶ whole puzzles ──────────┬─ interpret ─▶ Collection
//!                                       └─▶ rows ─ grids ─▶ puzzles ┘
//! ```
//! Whatever looks like a puzzle becomes an entry, sound or damaged, so numbering never shifts.

mod arrays;
mod collection;
mod grids;
mod interpret;
mod lines;
mod mark;
mod source;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};

pub use self::collection::Collection;
use self::collection::Origin;
use self::grids::Block;
pub use self::interpret::{Alphabet, infer_shape};
use self::lines::Line;
use self::mark::Mark;
pub use self::source::Reference;
use super::{Clash, MAX_SIDE, Shape};
use crate::text;

const MAX_LINES: usize = 5_000_000;

/// What the user has settled about a file.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub shape: Option<Shape>,
    pub alphabet: Option<Alphabet>,
}

/// Why something that looks like a puzzle cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Damage {
    #[error(
        "{0} cells make no puzzle; a 9x9 has 81, and other sizes 16, 36, 256, 625 and so on. \
         Look for a missing or extra character"
    )]
    CellCount(usize),
    #[error("this row has {found} cells where the others have {expected}; write a blank as . or 0")]
    RowLength { found: usize, expected: usize },
    #[error("the grid that starts here has {} of {width} cells; look for a missing or extra row", text::counted(*rows, "row"))]
    RowCount { rows: usize, width: usize },
    #[error(
        "row {row}, column {column} holds {found}, which is no value of a {side}x{side} puzzle; \
         write one value or a blank (. or 0) there, without pencil marks"
    )]
    Value { row: usize, column: usize, found: Mark, side: usize },
    #[error(transparent)]
    Clash(Box<Clash>),
    #[error("the givens fit boxes of both {0} and {1}; settle it with --box {0} or --box {1}")]
    WhichShape(Shape, Shape),
    #[error("the symbols fit both {0} and {1}; settle it with --alphabet {0} or --alphabet {1}")]
    WhichAlphabet(Alphabet, Alphabet),
    #[error("these lines could be {} puzzles or the rows of a {}; settle it with --box {} or --box {}", .0.size(), .1.size(), .0, .1)]
    LinesOrRows(Shape, Shape),
    #[error("a {0}x{0} is too large; boards go up to {MAX_SIDE}x{MAX_SIDE}")]
    TooLarge(usize),
}

impl Collection {
    /// Reads every puzzle in `source`. `name` says where it came from.
    pub fn parse(name: &str, source: &str, options: Options) -> Result<Self> {
        let mut puzzles = Self::new(name, options);
        let mut block = Block::default();
        let mut marks = Vec::new();
        for (count, (line, content)) in arrays::logical_lines(source).enumerate() {
            ensure!(count < MAX_LINES, "{name} has over {} lines; split it", text::grouped(MAX_LINES as u64));
            if block.is_empty() && puzzles.add_plain_9x9(&content, line) {
                continue;
            }
            match lines::classify(&content) {
                Line::Puzzles { words, note } => {
                    block.finish(&mut puzzles);
                    for word in words {
                        marks.clear();
                        marks.extend(word.bytes().map(Mark::of_byte));
                        puzzles.add(&marks, &Origin::line(line, &note));
                    }
                }
                Line::Cells(row)
                    if row.is_a_whole_puzzle() && block.awaited_width() != Some(row.marks.len()) =>
                {
                    block.finish(&mut puzzles);
                    puzzles.add(&row.marks, &Origin::line(line, ""));
                }
                Line::Cells(row) => block.add_row(row, line),
                Line::Empty => block.add_empty_line(),
                Line::Rule => block.add_rule(),
                Line::Comment(comment) => block.add_comment(comment),
                Line::Text(title) => {
                    block.finish(&mut puzzles);
                    block.add_title(title);
                }
            }
        }
        block.finish(&mut puzzles);
        puzzles.finished()
    }
}

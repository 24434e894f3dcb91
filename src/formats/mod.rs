//! Reads puzzles from whatever text people keep them in.
//!
//! ```text
//! text ─ wrapping, arrays ─▶ lines ─┬─▶ whole puzzles ───────────┬─ interpret ─▶ entries ─ sifting ─▶ Collection
//!                                   └─▶ rows ─ grids ─▶ puzzles ─┘
//! ```
//! Whatever is nearly a puzzle stays an entry, sound or damaged, so numbering never shifts.

mod arrays;
mod cells;
mod collection;
mod damage;
mod grids;
mod interpret;
pub mod library;
mod lines;
mod margins;
mod mark;
mod source;
#[cfg(test)]
mod tests;
mod wrapping;

use anyhow::{Result, ensure};

pub use self::collection::Collection;
use self::collection::{Likeness, Origin};
use self::damage::Damage;
use self::grids::Block;
pub use self::interpret::{Alphabet, infer_shape};
use self::lines::Line;
use self::mark::Mark;
pub use self::source::Reference;
use crate::sudoku::Shape;
use crate::support::text;

const MAX_LINES: usize = 5_000_000;

/// What the user has settled about a file.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub shape: Option<Shape>,
    pub alphabet: Option<Alphabet>,
}

impl Collection {
    /// Reads every puzzle in `source`. `name` says where it came from.
    pub fn parse(name: &str, source: &str, options: Options) -> Result<Self> {
        match wrapping::strip(source) {
            Some(stripped) => Self::of_lines(name, wrapping::lines(&stripped), options),
            None => Self::of_lines(name, (1..).zip(source.split_terminator('\n')), options),
        }
    }

    fn of_lines(
        name: &str,
        lines: impl Iterator<Item = (usize, impl AsRef<str>)>,
        options: Options,
    ) -> Result<Self> {
        let mut puzzles = Self::new(name, options);
        let mut block = Block::default();
        let mut marks = Vec::new();
        for (count, (line, content)) in lines.enumerate() {
            ensure!(count < MAX_LINES, "{name} has over {} lines; split it", text::grouped(MAX_LINES as u64));
            if block.is_empty() && puzzles.add_plain_9x9(content.as_ref(), line) {
                continue;
            }
            let content = lines::without_placed_values(content.as_ref());
            match lines::classify(&content, block.awaited_width()) {
                Line::Puzzles { words, note } => {
                    block.finish(&mut puzzles);
                    for word in words {
                        marks.clear();
                        marks.extend(word.bytes().map(Mark::of_byte));
                        puzzles.add(&marks, &Origin::line(line, &note));
                    }
                }
                Line::Cells(rows) => {
                    for row in rows {
                        if row.is_a_whole_puzzle() && block.awaited_width() != Some(row.marks.len()) {
                            block.finish(&mut puzzles);
                            puzzles.add(&row.marks, &Origin::line(line, ""));
                        } else {
                            block.add_row(row, line);
                        }
                    }
                }
                Line::Rounded => {
                    block.finish(&mut puzzles);
                    puzzles.add_damage(line, Damage::Rounded, Likeness::Puzzle);
                }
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

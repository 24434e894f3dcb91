//! Passes a text through the five stages.

use anyhow::{Result, ensure};

use super::classify::{Line, classify, row_with_words};
use super::collection::Collection;
use super::confidence::Confidence;
use super::entry::{Damaged, Entry, Found, RawPuzzle};
use super::group::{self, Block};
use super::options::Options;
use super::token::Token;
use super::{clean, filter, interpret, strays};
use crate::support::text;

const MAX_LINES: usize = 5_000_000;

impl Collection {
    /// Reads every puzzle in `source`. `name` says where it came from.
    pub fn parse(name: &str, source: &str, options: Options) -> Result<Self> {
        let mut reader = Reader { options, ..Reader::default() };
        // A line of dashes or asterisks is usually a border, but not if there is nothing else.
        let is_only_blanks = source.trim().chars().all(|c| Token::of_char(c).is_blank());
        let dots = if is_only_blanks { ".".repeat(source.trim().chars().count()) } else { String::new() };
        let cleaned = clean::clean(if is_only_blanks { &dots } else { source });
        for (count, (number, line)) in cleaned.lines().enumerate() {
            ensure!(count < MAX_LINES, "{name} has over {} lines; split it", text::grouped(MAX_LINES as u64));
            reader.read_line(&line, number);
        }
        reader.end_block();
        let mut entries = reader.entries;
        strays::name_symbols(source, &mut entries);
        filter::drop_noise(&mut entries);
        filter::drop_solutions(&mut entries);
        Self::new(name, entries, options)
    }
}

/// The state of stages 2 to 4, which work line by line so that a large file takes little memory.
#[derive(Default)]
struct Reader {
    options: Options,
    block: Block,
    entries: Vec<Entry>,
    /// Whether the last puzzle was written in rows. Forum posts often repeat such a puzzle as one line.
    last_was_grid: bool,
}

impl Reader {
    fn read_line(&mut self, line: &str, number: usize) {
        if self.block.is_empty()
            && !self.last_was_grid
            && let Some(entry) = interpret::plain_9x9(line, number, self.options)
        {
            self.entries.push(entry);
            return;
        }
        match classify(line, number, self.block.expected_width()) {
            Line::Puzzles(puzzles) => {
                self.end_block();
                for puzzle in puzzles {
                    self.add_puzzle(puzzle);
                }
            }
            Line::Rows(rows) => {
                for row in rows {
                    if row.is_whole_puzzle() && self.block.expected_width() != Some(row.width()) {
                        self.end_block();
                        self.add(group::one_line(&[row]));
                    } else {
                        self.block.add_row(row);
                    }
                }
            }
            Line::Damaged(error) => {
                self.end_block();
                self.add(Err(Damaged { line: number, error, confidence: Confidence::Puzzle }));
            }
            Line::Empty => self.block.add_empty_line(),
            Line::Border => self.block.add_border(),
            Line::Comment(comment) => self.block.add_comment(&comment),
            Line::Words(title) => {
                if let Some(width) = self.block.width_of_unfinished_grid()
                    && let Some(row) = row_with_words(line, number, width)
                {
                    self.block.add_row(row);
                } else {
                    self.end_block();
                    self.block.add_title(&title);
                }
            }
        }
    }

    fn end_block(&mut self) {
        for found in self.block.take_puzzles(self.options) {
            self.add(found);
        }
    }

    fn add(&mut self, found: Found) {
        match found {
            Ok(puzzle) => self.add_puzzle(puzzle),
            Err(damaged) => self.entries.push(damaged.into()),
        }
    }

    fn add_puzzle(&mut self, puzzle: RawPuzzle) {
        let is_grid = puzzle.is_grid();
        let Some(entry) = interpret::interpret(puzzle, self.options) else { return };
        let equals_last =
            entry.values().is_some() && entry.values() == self.entries.last().and_then(Entry::values);
        let repeats_grid = self.last_was_grid && !is_grid && equals_last;
        if !repeats_grid {
            self.entries.push(entry);
        }
        self.last_was_grid = is_grid;
    }
}

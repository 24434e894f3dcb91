//! Finds the text behind a puzzle argument: a bundled name, a file, standard input, or the puzzle itself.

use std::io::IsTerminal;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::{Collection, Options};
use crate::formats::library;
use crate::sudoku::Puzzle;
use crate::support::files::{self, SizeLimit};
use crate::support::text;

/// Room for a million lines of 16x16, or of 9x9 with their solutions.
const SIZE_LIMIT: SizeLimit = SizeLimit(256);

impl Collection {
    /// The name of a puzzle that was typed or pasted.
    pub const CUSTOM: &str = "custom";

    pub fn open(argument: &str, options: Options) -> Result<Self> {
        let path = Path::new(argument);
        if argument == "-" {
            if std::io::stdin().is_terminal() {
                eprintln!("Type or paste a puzzle, then press Ctrl-D.");
            }
            let source =
                files::read_stream(std::io::stdin(), SIZE_LIMIT).context("cannot read standard input")?;
            Self::parse("stdin", &source, options)
        } else if let Some(source) = library::source(argument) {
            Self::parse(argument, source, options)
        } else if path.exists() {
            Self::parse(argument, &files::read_text(path, SIZE_LIMIT)?, options)
        } else if is_puzzle_text(argument) {
            Self::parse(Self::CUSTOM, argument, options)
        } else if argument.contains(['/', '\\', '.']) {
            bail!("there is no file {}; check the path, or see `evoku puzzle list`", text::excerpt(argument))
        } else {
            Err(text::unknown("puzzle or file", argument, library::names()))
        }
    }
}

/// A source of puzzles, perhaps with `#3` after it for the third of them.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub source: &'a str,
    /// Counted from 1.
    pub number: Option<usize>,
}

impl<'a> Reference<'a> {
    pub fn parse(written: &'a str) -> Self {
        let numbered = written.rsplit_once('#').filter(|_| !Path::new(written).exists());
        let numbered =
            numbered.and_then(|(source, number)| Some(Self { source, number: Some(number.parse().ok()?) }));
        numbered.unwrap_or(Self { source: written, number: None })
    }

    /// The indices that it stands for in its collection: the one that it names, or all.
    pub fn indices(self, puzzles: &Collection) -> RangeInclusive<usize> {
        match self.number {
            // Number 0 becomes an index that no collection has.
            Some(number) => number.wrapping_sub(1)..=number.wrapping_sub(1),
            None => 0..=puzzles.count() - 1,
        }
    }
}

impl Puzzle {
    /// The first puzzle that a [`Reference`] stands for.
    pub(crate) fn open(reference: &str) -> Result<Self> {
        let reference = Reference::parse(reference);
        let puzzles = Collection::open(reference.source, Options::default())?;
        puzzles.get(*reference.indices(&puzzles).start())
    }
}

/// Tells a puzzle, even one of the wrong length, from a misspelt name or path.
fn is_puzzle_text(argument: &str) -> bool {
    let cells = argument.chars().filter(|c| c.is_ascii_digit() || ".-_*, \n".contains(*c)).count();
    let is_mostly_cells = cells * 4 >= argument.len() * 3 && argument.len() >= 4;
    is_mostly_cells || argument.len() >= 36 && !argument.contains(['/', '\\']) || argument.len() >= 81
}

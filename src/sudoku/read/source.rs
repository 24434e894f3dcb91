//! Finds the text behind a puzzle argument: a bundled name, a file, standard input, or the puzzle itself.

use std::io::IsTerminal;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::{Collection, Options};
use crate::files::{self, SizeLimit};
use crate::sudoku::{Puzzle, library};
use crate::text;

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

impl Puzzle {
    /// Opens one puzzle as data files name it: a source, with `#3` after it for the third of a set.
    pub(crate) fn open(reference: &str) -> Result<Self> {
        Self::open_with(reference, Options::default())
    }

    pub(crate) fn open_with(reference: &str, options: Options) -> Result<Self> {
        let indexed = reference
            .rsplit_once('#')
            .and_then(|(source, index)| Some((source, index.parse::<usize>().ok()?)));
        let (source, index) = indexed.unwrap_or((reference, 1));
        Collection::open(source, options)?.get(index.wrapping_sub(1))
    }
}

/// Tells a puzzle, even one of the wrong length, from a misspelt name or path.
fn is_puzzle_text(argument: &str) -> bool {
    let cells = argument.chars().filter(|c| c.is_ascii_digit() || ".-_*, \n".contains(*c)).count();
    let is_mostly_cells = cells * 4 >= argument.len() * 3 && argument.len() >= 4;
    is_mostly_cells || argument.len() >= 36 && !argument.contains(['/', '\\']) || argument.len() >= 81
}

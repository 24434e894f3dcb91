//! Finds the text behind a puzzle argument: a bundled name, a file, standard input, or the puzzle itself.

use std::io::{IsTerminal, stdin};
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::collection::Collection;
use super::library;
use super::options::Options;
use crate::sudoku::Puzzle;
use crate::support::files::{self, SizeLimit};
use crate::support::text;

/// This is enough for a million lines of 16x16 puzzles, or of 9x9 puzzles with their solutions.
const SIZE_LIMIT: SizeLimit = SizeLimit(256);

impl Collection {
    /// The name of a puzzle that was typed or pasted.
    pub const CUSTOM: &str = "custom";

    /// Reads the puzzles that a command's argument stands for.
    pub fn open(argument: &str, options: Options) -> Result<Self> {
        if argument == "-" {
            if stdin().is_terminal() {
                eprintln!("Type or paste a puzzle, then press Ctrl-D.");
            }
            let source = files::read_stream(stdin(), SIZE_LIMIT).context("cannot read standard input")?;
            return Self::parse("stdin", &source, options);
        }
        if let Some(source) = library::source(argument) {
            return Self::parse(argument, source, options);
        }
        let path = Path::new(argument);
        if path.exists() {
            return Self::parse(argument, &files::read_text(path, SIZE_LIMIT)?, options);
        }
        if is_mostly_cells(argument) || argument.len() >= 36 {
            let typed = Self::parse(Self::CUSTOM, argument, options);
            let has_valid_puzzle =
                typed.as_ref().is_ok_and(|puzzles| puzzles.damaged().count() < puzzles.count());
            if has_valid_puzzle || !looks_like_file_name(argument) {
                return typed;
            }
        }
        if argument.contains(['/', '\\', '.']) {
            bail!("there is no file {}; check the path, or see `evoku puzzle list`", text::excerpt(argument));
        }
        Err(text::unknown("puzzle or file", argument, library::names()))
    }
}

/// A source of puzzles, perhaps with `#3` after it for the third of them.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub source: &'a str,
    /// The number of the puzzle, counted from 1.
    pub number: Option<usize>,
}

impl<'a> Reference<'a> {
    pub fn parse(written: &'a str) -> Self {
        // The name of a file may itself end in `#3`.
        if let Some((source, number)) = written.rsplit_once('#')
            && let Ok(number) = number.parse()
            && !Path::new(written).exists()
        {
            return Self { source, number: Some(number) };
        }
        Self { source: written, number: None }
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

/// Whether an argument that begins with a dash is a puzzle, and not a flag.
pub fn may_be_typed_puzzle(argument: &str) -> bool {
    let is_long = is_mostly_cells(argument) && argument.len() >= 12 || argument.len() >= 36;
    is_long && !argument.contains('=') && !looks_like_file_name(argument)
}

fn is_mostly_cells(argument: &str) -> bool {
    let cells = argument.chars().filter(|&c| c.is_ascii_digit() || ".-_*, \n".contains(c)).count();
    argument.len() >= 4 && cells * 4 >= argument.len() * 3
}

/// Tells the name of a missing file from a puzzle with a typing error, so that the error names the true cause.
fn looks_like_file_name(argument: &str) -> bool {
    if argument.contains('\n') {
        return false;
    }
    let is_extension = |ending: &str| {
        (2..=5).contains(&ending.len()) && ending.bytes().all(|byte| byte.is_ascii_alphabetic())
    };
    let name = argument.rsplit(['/', '\\']).next().unwrap_or_default();
    let has_extension = name.matches('.').count() <= 3
        && name.rsplit_once('.').is_some_and(|(_, ending)| is_extension(ending));
    let has_folder = name.len() < argument.len();
    if is_mostly_cells(argument) {
        // Slashes may also separate the rows of a puzzle, but no puzzle has fewer than 16 cells.
        return has_extension || has_folder && argument.len() < 16;
    }
    let has_few_blanks = argument.matches(['.', '0']).count() * 5 < argument.len();
    // A longer text without folders is more likely a large puzzle that is written in letters.
    has_extension || has_few_blanks && (has_folder || argument.len() < 200)
}

//! The options that say which puzzles a command works on.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use super::options::at_least_one;
use super::output::{Exit, note};
use crate::algorithms::Preset;
use crate::formats::{self, Alphabet, Collection, Reference};
use crate::sudoku::{Puzzle, Shape};

/// The most damaged puzzles that are listed one by one when another is used.
const MAX_WARNINGS: usize = 5;

#[derive(clap::Args)]
pub struct PuzzleOptions {
    /// A bundled name, a file, the puzzle itself as one line, or - for standard input
    #[arg(default_value = "classic")]
    pub puzzle: String,
    #[command(flatten)]
    pick: PickOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the puzzle")]
pub struct PickOptions {
    /// Which puzzle of a collection, counted from 1; PUZZLE#N says the same
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    index: Option<u64>,
    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the puzzle")]
pub struct ReadOptions {
    /// The rows and columns of a box, as in 2x3, where the givens leave it open
    #[arg(long = "box", value_name = "RxC")]
    shape: Option<Shape>,
    /// The symbols, where the file leaves them open
    #[arg(long, value_name = "NAME", ignore_case = true)]
    alphabet: Option<Alphabet>,
}

/// A collection, and which of its puzzles were asked for: one, or all.
pub struct Picked {
    pub puzzles: Collection,
    indices: RangeInclusive<usize>,
}

impl ReadOptions {
    pub fn get(&self) -> formats::Options {
        formats::Options { shape: self.shape, alphabet: self.alphabet }
    }
}

impl PuzzleOptions {
    pub fn open(&self) -> Result<Picked> {
        self.pick.open(&self.puzzle).map_err(|error| {
            // Only a name or a regular file is worth reading a second time.
            let is_preset = (std::path::Path::new(&self.puzzle).is_file()
                || Preset::names().any(|name| self.puzzle.split(':').next() == Some(name)))
                && Preset::open_variant(&self.puzzle).is_ok();
            if is_preset {
                anyhow::anyhow!("{0} is a preset, not a puzzle; write --preset {0}", self.puzzle)
            } else {
                error
            }
        })
    }
}

impl PickOptions {
    pub fn open(&self, argument: &str) -> Result<Picked> {
        let mut reference = Reference::parse(argument);
        if let Some(index) = self.index {
            ensure!(reference.number.is_none(), "give the puzzle's number after # or with --index, not both");
            reference.number = Some(index as usize);
        }
        let puzzles = Collection::open(reference.source, self.reading.get())?;
        Ok(Picked { indices: reference.indices(&puzzles), puzzles })
    }
}

impl Picked {
    pub fn is_several(&self) -> bool {
        self.indices.start() < self.indices.end()
    }

    /// The first. Damage elsewhere in the collection is only noted.
    pub fn first(&self) -> Result<Puzzle> {
        let Self { puzzles, indices } = self;
        let puzzle = puzzles.get(*indices.start()).map_err(|error| {
            let has_others = self.is_several() && puzzles.damaged().count() < puzzles.count();
            if has_others { anyhow::anyhow!("{error}. Or choose another with --index") } else { error }
        })?;
        note_remarks(puzzles.remark(*indices.start()));
        for error in puzzles.damaged().take(MAX_WARNINGS).filter_map(|index| puzzles.get(index).err()) {
            note(format_args!("warning: {error}"));
        }
        Ok(puzzle)
    }

    /// Goes through them all. A damaged one is reported and does not stop the rest.
    pub fn for_each(&self, mut act: impl FnMut(&Puzzle) -> Result<Exit>) -> Result<Exit> {
        let mut exit = Exit::Done;
        note_remarks(self.indices.clone().filter_map(|index| self.puzzles.remark(index)));
        for index in self.indices.clone() {
            exit = exit.max(match self.puzzles.get(index) {
                Ok(puzzle) => act(&puzzle)?,
                Err(error) => {
                    note(format_args!("error: {error}"));
                    Exit::BadInput
                }
            });
        }
        Ok(exit)
    }
}

/// Says which box shapes were guessed: the first few, and how many more.
pub fn note_remarks(remarks: impl IntoIterator<Item = String>) {
    let mut remarks = remarks.into_iter();
    remarks.by_ref().take(MAX_WARNINGS).for_each(|remark| note(format_args!("note: {remark}")));
    if let more @ 1.. = remarks.count() {
        note(format_args!("note: {more} more fit several box shapes; --box settles them all"));
    }
}

//! The options that say which puzzles a command works on.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::options::at_least_one;
use super::output::{Exit, note, warn};
use crate::algorithms::Preset;
use crate::formats::{self, Alphabet, Collection, Reference};
use crate::sudoku::{Puzzle, Shape};
use crate::support::text;

/// At most this many warnings or remarks are printed for one collection.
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
    /// A program that brings its own puzzle is offered an empty one, if `--box` does not fit the default puzzle.
    pub fn open_for(&self, preset: &Preset) -> Result<Picked> {
        match self.pick.reading.shape {
            Some(shape) if preset.is_program() && self.puzzle == "classic" && shape != Shape::CLASSIC => {
                Ok(Picked { puzzles: Collection::of(&Puzzle::empty(shape)), indices: 0..=0 })
            }
            _ => self.open(),
        }
    }

    pub fn open(&self) -> Result<Picked> {
        let picked = self.pick.open(&self.puzzle);
        if picked.is_err() && is_preset(&self.puzzle) {
            bail!("{0} is a preset, not a puzzle; write --preset {0}", self.puzzle);
        }
        picked
    }
}

fn is_preset(argument: &str) -> bool {
    let has_preset_name = Preset::names().any(|name| argument.split(':').next() == Some(name));
    // A pipe or a device cannot be read a second time.
    (has_preset_name || Path::new(argument).is_file()) && Preset::open_variant(argument).is_ok()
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

    /// The first of the puzzles. Other damaged puzzles of the collection only cause warnings.
    pub fn first(&self) -> Result<Puzzle> {
        let puzzles = &self.puzzles;
        let index = *self.indices.start();
        let puzzle = match puzzles.get(index) {
            Err(error) if self.is_several() && puzzles.damaged().count() < puzzles.count() => {
                bail!("{error}. Or choose another with --index")
            }
            puzzle => puzzle?,
        };
        note_remarks(puzzles.remark(index));
        warn(puzzles.damaged().take(MAX_WARNINGS).filter_map(|index| puzzles.get(index).err()));
        Ok(puzzle)
    }

    /// Calls `act` for each puzzle. A damaged one is reported and does not stop the rest.
    pub fn for_each(&self, mut act: impl FnMut(&Puzzle) -> Result<Exit>) -> Result<Exit> {
        let mut worst = Exit::Done;
        note_remarks(self.indices.clone().filter_map(|index| self.puzzles.remark(index)));
        for index in self.indices.clone() {
            let exit = match self.puzzles.get(index) {
                Ok(puzzle) => act(&puzzle)?,
                Err(error) => {
                    note(format_args!("error: {error}"));
                    Exit::BadInput
                }
            };
            worst = worst.max(exit);
        }
        Ok(worst)
    }
}

/// Prints the first few remarks on how puzzles were read, and says how many more there are.
pub fn note_remarks(remarks: impl IntoIterator<Item = String>) {
    let mut remarks = remarks.into_iter();
    for remark in remarks.by_ref().take(MAX_WARNINGS) {
        note(format_args!("note: {remark}"));
    }
    let more = remarks.count();
    if more > 0 {
        note(format_args!("note: there are such notes on {}", text::counted(more, "more puzzle")));
    }
}

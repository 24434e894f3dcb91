//! The puzzles of one file, as the rest of the program sees them.

use anyhow::{Result, bail, ensure};

use super::confidence::Confidence;
use super::entry::{Doubt, Entry, Givens};
use super::options::Options;
use crate::sudoku::{BLANK, Grid, Puzzle, Shape};
use crate::support::text;

/// The entries of one file. There is at least one, and some may be damaged. Indices count from 0.
#[derive(Clone)]
pub struct Collection {
    name: String,
    entries: Vec<Entry>,
}

impl Collection {
    /// Refuses a file without puzzles, and a `--box` that applies to none of them.
    pub(super) fn new(name: &str, entries: Vec<Entry>, options: Options) -> Result<Self> {
        let name = text::sanitise(name);
        ensure!(
            !entries.is_empty(),
            "{name} holds no puzzle. Write one as a line of 81 cells or as 9 rows of 9, with . or 0 for a blank"
        );
        if let Some(shape) = options.shape {
            let may_apply = |entry: &Entry| entry.shape().is_none_or(|own| own.side() == shape.side());
            ensure!(
                entries.iter().any(may_apply),
                "--box {shape} is for {} puzzles, and {name} holds none; correct it or leave it out",
                shape.size()
            );
        }
        Ok(Self { name, entries })
    }

    /// A collection of one puzzle.
    pub fn of(puzzle: &Puzzle) -> Self {
        let givens =
            Givens { shape: puzzle.shape(), values: puzzle.givens().values().collect(), doubt: None };
        let entry =
            Entry { line: 1, note: Box::default(), givens: Ok(givens), confidence: Confidence::Puzzle };
        Self { name: puzzle.name().into(), entries: vec![entry] }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn rename(&mut self, name: &str) {
        self.name = text::sanitise(name);
    }

    pub fn holds_the_same_as(&self, other: &Self) -> bool {
        self.entries.iter().filter_map(Entry::values).eq(other.entries.iter().filter_map(Entry::values))
    }

    /// The number of entries, damaged ones included.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The puzzle at `index`, or what is wrong with it.
    pub fn get(&self, index: usize) -> Result<Puzzle> {
        let name = &self.name;
        let count = self.count();
        let Some(entry) = self.entries.get(index) else {
            bail!("{name} holds {}; choose an index from 1 to {count}", text::counted(count, "puzzle"));
        };
        match &entry.givens {
            Ok(Givens { shape, values, .. }) => {
                Ok(Puzzle::new(&self.name_of(index), Grid::from_values(*shape, values.iter().copied()))?)
            }
            Err(error) if count == 1 => bail!("{name}, line {}: {error}", entry.line),
            Err(error) => bail!("{name}, line {} (puzzle {}): {error}", entry.line, index + 1),
        }
    }

    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = Result<Puzzle>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// The indices of the damaged entries.
    pub fn damaged(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&index| self.entries[index].is_damaged())
    }

    /// The name of one puzzle, such as `hard.txt#3`.
    pub fn name_of(&self, index: usize) -> String {
        if self.count() == 1 { self.name.clone() } else { format!("{}#{}", self.name, index + 1) }
    }

    /// The id, rating or title that stood beside the puzzle.
    pub fn note(&self, index: usize) -> &str {
        &self.entries[index].note
    }

    /// A sentence for the user, if the puzzle may have been meant in another way than it was read.
    pub fn remark(&self, index: usize) -> Option<String> {
        let Givens { shape, doubt, .. } = self.entries.get(index)?.givens.as_ref().ok()?;
        let (reason, other) = match (*doubt)? {
            Doubt::WorseShape(other) => ("which make the better puzzle", other),
            Doubt::EqualShape(other) if Shape::usual(shape.side()) == Some(*shape) => {
                ("the usual shape", other)
            }
            Doubt::EqualShape(other) => ("which fit", other),
            Doubt::MayBeRounded => {
                return Some(format!(
                    "{} has givens only in its first 15 cells; if it should have more, a spreadsheet may have \
                     turned them into zeros",
                    self.name_of(index)
                ));
            }
        };
        Some(format!(
            "{} is read with boxes of {shape}, {reason}; {other} fits too, and --box {other} takes that",
            self.name_of(index)
        ))
    }

    /// The shape and the number of givens, unless the entry is damaged.
    pub fn summary(&self, index: usize) -> Option<(Shape, usize)> {
        let givens = self.entries[index].givens.as_ref().ok()?;
        Some((givens.shape, givens.values.iter().filter(|&&value| value != BLANK).count()))
    }
}

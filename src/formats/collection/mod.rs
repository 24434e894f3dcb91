//! The puzzles of one file, stored compactly enough for a million of them.

mod sifting;

use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};

use super::Options;
use super::damage::{Damage, is_nearly_a_puzzle};
use super::interpret::{Basis, fits, interpret};
use super::lines::is_padded;
use super::mark::Mark;
use crate::sudoku::{BLANK, Grid, MAX_SIDE, Puzzle, Shape};
use crate::support::text;

#[derive(Clone)]
pub struct Collection {
    name: String,
    options: Options,
    entries: Vec<Entry>,
    /// The values of every sound puzzle, end to end.
    values: Vec<u8>,
    /// Every note, end to end.
    notes: String,
    /// Whether the last entry was a grid, which forum posts repeat as a line.
    last_was_grid: bool,
}

#[derive(Clone)]
struct Entry {
    line: usize,
    note: Range<usize>,
    /// The shape and where the values start.
    content: Result<(Shape, usize), Box<Damage>>,
    basis: Basis,
    likeness: Likeness,
}

/// How much something looks like a puzzle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Puzzle,
    /// It has no blank, and may be another's solution.
    Full,
    /// Nearly a 4x4 or a 6x6, as many small tables are by chance.
    Small,
    /// A bare run of cells, which among puzzles on lines is one that was cut short.
    Fragment,
    Noise,
}

impl Likeness {
    pub fn of(marks: &[Mark], side: usize) -> Self {
        match side {
            _ if !is_nearly_a_puzzle(marks, side) => Self::Noise,
            ..=6 => Self::Small,
            _ => Self::Puzzle,
        }
    }

    fn of_line(marks: &[Mark]) -> Self {
        let is_bare = || marks.iter().all(|mark| matches!(mark, Mark::Number(_) | Mark::Blank(b'.')));
        let is_near =
            |side: &usize| marks.len().abs_diff(side * side) <= *side && Shape::usual(*side).is_some();
        match (9..=MAX_SIDE).find(is_near).map(|side| Self::of(marks, side)) {
            Some(Self::Puzzle) => Self::Puzzle,
            _ if marks.len() > 12
                && is_bare()
                && marks.iter().any(|mark| matches!(mark, Mark::Number(1..))) =>
            {
                Self::Fragment
            }
            _ => Self::Noise,
        }
    }
}

/// Where some marks were found, and what stood beside them.
pub struct Origin<'a> {
    pub layout: Layout<'a>,
    pub note: &'a str,
    pub hint: Option<Shape>,
}

pub enum Layout<'a> {
    Line(usize),
    /// The line of each row.
    Rows(&'a [usize]),
}

impl<'a> Origin<'a> {
    pub fn line(line: usize, note: &'a str) -> Self {
        Self { layout: Layout::Line(line), note, hint: None }
    }

    fn line_of_row(&self, row: usize) -> usize {
        match self.layout {
            Layout::Line(line) => line,
            Layout::Rows(lines) => lines[row],
        }
    }
}

impl Collection {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn of(puzzle: &Puzzle) -> Self {
        let mut puzzles = Self::new(puzzle.name(), Options::default());
        puzzles.push(1, "", Ok((puzzle.shape(), 0)), (Basis::Certain, Likeness::Puzzle));
        puzzles.values.extend(puzzle.givens().values());
        puzzles
    }

    pub fn rename(&mut self, name: &str) {
        self.name = text::sanitise(name);
    }

    pub fn holds_the_same_as(&self, other: &Self) -> bool {
        self.values == other.values
    }

    /// The number of entries, damaged ones included.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The puzzle at `index`, counted from 0, or what is wrong with it.
    pub fn get(&self, index: usize) -> Result<Puzzle> {
        let Some(entry) = self.entries.get(index) else {
            bail!(
                "{} holds {}; choose an index from 1 to {}",
                self.name,
                text::counted(self.count(), "puzzle"),
                self.count()
            );
        };
        let (shape, values) = self.values_of(entry).map_err(|damage| match self.count() {
            1 => anyhow!("{}, line {}: {damage}", self.name, entry.line),
            _ => anyhow!("{}, line {} (puzzle {}): {damage}", self.name, entry.line, index + 1),
        })?;
        Ok(Puzzle::new(&self.name_of(index), Grid::from_values(shape, values.iter().copied()))?)
    }

    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = Result<Puzzle>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// The indices of the damaged entries.
    pub fn damaged(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&index| self.entries[index].content.is_err())
    }

    pub fn name_of(&self, index: usize) -> String {
        if self.count() == 1 { self.name.clone() } else { format!("{}#{}", self.name, index + 1) }
    }

    /// The id, rating or title that stood beside the puzzle.
    pub fn note(&self, index: usize) -> &str {
        &self.notes[self.entries[index].note.clone()]
    }

    /// Which box shape was taken and how to change it, if the givens fit several.
    pub fn remark(&self, index: usize) -> Option<String> {
        let entry = self.entries.get(index)?;
        let (why, other) = match entry.basis {
            Basis::Certain => return None,
            Basis::BetterThan(other) => ("which make the better puzzle", other),
            Basis::AsGoodAs(other) => ("the usual shape", other),
        };
        let (shape, _) = entry.content.as_ref().ok()?;
        let why = if Shape::usual(shape.side()) == Some(*shape) || !matches!(entry.basis, Basis::AsGoodAs(_))
        {
            why
        } else {
            "which fit"
        };
        Some(format!(
            "{} is read with boxes of {shape}, {why}; {other} fits too, and --box {other} takes that",
            self.name_of(index)
        ))
    }

    /// The shape and the number of givens, unless the entry is damaged.
    pub fn summary(&self, index: usize) -> Option<(Shape, usize)> {
        let (shape, values) = self.values_of(&self.entries[index]).ok()?;
        Some((shape, values.iter().filter(|&&value| value != BLANK).count()))
    }

    pub(super) fn new(name: &str, options: Options) -> Self {
        let (entries, values, notes) = Default::default();
        Self { name: text::sanitise(name), options, entries, values, notes, last_was_grid: false }
    }

    pub(super) fn options(&self) -> Options {
        self.options
    }

    pub(super) fn add(&mut self, marks: &[Mark], origin: &Origin) {
        let is_a_banner = marks.iter().all(|mark| matches!(mark, Mark::Blank(sign) if *sign != b'.'));
        if is_a_banner {
            return;
        }
        let (marks, start) = (&*Mark::with_named_blanks(marks), self.values.len());
        let is_grid = matches!(origin.layout, Layout::Rows(_));
        match interpret(marks, self.options, origin.hint, &mut self.values) {
            Ok(_) if !is_grid && self.repeats_last_grid(&self.values[start..]) => self.values.truncate(start),
            Ok((shape, basis)) => {
                let values = &self.values[start..];
                let likeness = match () {
                    () if !values.contains(&BLANK) => Likeness::Full,
                    // Programs hold grids of zeros to be filled in.
                    () if (is_grid || !origin.note.is_empty())
                        && values.iter().all(|&value| value == BLANK) =>
                    {
                        Likeness::Noise
                    }
                    () => Likeness::Puzzle,
                };
                self.push(origin.line_of_row(0), origin.note, Ok((shape, start)), (basis, likeness));
            }
            Err(damage) => {
                self.values.truncate(start);
                let row = if let Damage::Value { row, .. } = damage { row - 1 } else { 0 };
                let likeness = match origin.layout {
                    _ if matches!(damage, Damage::TooLarge(_) | Damage::WhichAlphabet(..)) => {
                        Likeness::Puzzle
                    }
                    Layout::Rows(rows) => Likeness::of(marks, rows.len()),
                    Layout::Line(_) => Likeness::of_line(marks),
                };
                self.add_damage(origin.line_of_row(row), damage, likeness);
            }
        }
        self.last_was_grid = is_grid;
    }

    /// Takes a line that is a sound 9x9 and nothing else, as most lines of a large file are, without the
    /// work of telling formats apart. Says whether it was one.
    pub(super) fn add_plain_9x9(&mut self, content: &str, line: usize) -> bool {
        let Ok(bytes) = <&[u8; 81]>::try_from(content.as_bytes()) else { return false };
        let count = |is: fn(u8) -> bool| bytes.iter().map(|&byte| u8::from(is(byte))).sum::<u8>();
        let (dots, zeros, digits) =
            (count(|b| b == b'.'), count(|b| b == b'0'), count(|b| b.is_ascii_digit()));
        let values = bytes.map(|byte| byte.saturating_sub(b'0'));
        // With both kinds of blank, or none, there is more to decide.
        let is_plain = dots + digits == 81 && (dots == 0) != (zeros == 0);
        let is_taken = is_plain
            && !is_padded(content)
            && !self.last_was_grid
            && self.options.alphabet.is_none()
            && fits(&values, Shape::CLASSIC);
        if is_taken {
            self.push(line, "", Ok((Shape::CLASSIC, self.values.len())), (Basis::Certain, Likeness::Puzzle));
            self.values.extend_from_slice(&values);
        }
        is_taken
    }

    pub(super) fn add_damage(&mut self, line: usize, damage: Damage, likeness: Likeness) {
        self.push(line, "", Err(damage.into()), (Basis::Certain, likeness));
    }

    pub(super) fn finished(mut self) -> Result<Self> {
        self.drop_noise();
        self.drop_solutions();
        ensure!(
            !self.entries.is_empty(),
            "{} holds no puzzle. Write one as a line of 81 cells or as 9 rows of 9, with . or 0 for a blank",
            self.name
        );
        if let Some(shape) = self.options.shape {
            let mut sides = self
                .entries
                .iter()
                .filter_map(|entry| entry.content.as_ref().ok())
                .map(|(found, _)| found.side());
            let is_used = self.damaged().next().is_some() || sides.any(|side| side == shape.side());
            ensure!(
                is_used,
                "--box {shape} is for {} puzzles, and {} holds none; correct it or leave it out",
                shape.size(),
                self.name
            );
        }
        Ok(self)
    }

    fn push(
        &mut self,
        line: usize,
        note: &str,
        content: Result<(Shape, usize), Box<Damage>>,
        (basis, likeness): (Basis, Likeness),
    ) {
        let start = self.notes.len();
        if !note.is_empty() {
            self.notes.push_str(&text::excerpt(note));
        }
        self.entries.push(Entry { line, note: start..self.notes.len(), content, basis, likeness });
    }

    fn values_of<'a>(&'a self, entry: &'a Entry) -> Result<(Shape, &'a [u8]), &'a Damage> {
        let &(shape, start) = entry.content.as_ref().map_err(Box::as_ref)?;
        Ok((shape, &self.values[start..start + shape.cell_count()]))
    }

    fn repeats_last_grid(&self, values: &[u8]) -> bool {
        self.last_was_grid
            && self
                .entries
                .last()
                .is_some_and(|last| self.values_of(last).is_ok_and(|(_, last)| last == values))
    }
}

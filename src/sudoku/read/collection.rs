//! The puzzles of one file, stored compactly enough for a million of them.

use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};

use super::interpret::{fits, interpret};
use super::mark::Mark;
use super::{Damage, Options};
use crate::sudoku::{BLANK, Grid, Puzzle, Shape};
use crate::text;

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
        puzzles.push(1, "", Ok((puzzle.shape(), 0)));
        puzzles.values.extend(puzzle.givens().values());
        puzzles
    }

    pub fn rename(&mut self, name: &str) {
        self.name = text::harmless(name);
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

    /// The shape and the number of givens, unless the entry is damaged.
    pub fn summary(&self, index: usize) -> Option<(Shape, usize)> {
        let (shape, values) = self.values_of(&self.entries[index]).ok()?;
        Some((shape, values.iter().filter(|&&value| value != BLANK).count()))
    }

    pub(super) fn new(name: &str, options: Options) -> Self {
        let (entries, values, notes) = Default::default();
        Self { name: text::harmless(name), options, entries, values, notes, last_was_grid: false }
    }

    pub(super) fn options(&self) -> Options {
        self.options
    }

    pub(super) fn add(&mut self, marks: &[Mark], origin: &Origin) {
        let start = self.values.len();
        let is_grid = matches!(origin.layout, Layout::Rows(_));
        match interpret(marks, self.options, origin.hint, &mut self.values) {
            Ok(_) if self.restates_last(&self.values[start..], is_grid) => self.values.truncate(start),
            Ok(shape) => self.push(origin.line_of_row(0), origin.note, Ok((shape, start))),
            Err(damage) => {
                self.values.truncate(start);
                let row = if let Damage::Value { row, .. } = damage { row - 1 } else { 0 };
                self.add_damage(origin.line_of_row(row), damage);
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
            && !self.last_was_grid
            && self.options.alphabet.is_none()
            && fits(&values, Shape::CLASSIC);
        if is_taken {
            self.push(line, "", Ok((Shape::CLASSIC, self.values.len())));
            self.values.extend_from_slice(&values);
        }
        is_taken
    }

    pub(super) fn add_damage(&mut self, line: usize, damage: Damage) {
        self.push(line, "", Err(damage.into()));
    }

    pub(super) fn finished(self) -> Result<Self> {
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

    fn push(&mut self, line: usize, note: &str, content: Result<(Shape, usize), Box<Damage>>) {
        let start = self.notes.len();
        if !note.is_empty() {
            self.notes.push_str(&text::excerpt(note));
        }
        self.entries.push(Entry { line, note: start..self.notes.len(), content });
    }

    fn values_of<'a>(&'a self, entry: &'a Entry) -> Result<(Shape, &'a [u8]), &'a Damage> {
        let &(shape, start) = entry.content.as_ref().map_err(Box::as_ref)?;
        Ok((shape, &self.values[start..start + shape.cell_count()]))
    }

    /// Whether these values are the last puzzle's solution, or the last grid again as a line.
    fn restates_last(&self, values: &[u8], is_grid: bool) -> bool {
        let Some(Ok((_, last))) = self.entries.last().map(|entry| self.values_of(entry)) else {
            return false;
        };
        let completes = || {
            let agrees = last.iter().zip(values).all(|(&given, &value)| given == BLANK || given == value);
            agrees && last.contains(&BLANK) && last.iter().any(|&given| given != BLANK)
        };
        last.len() == values.len()
            && (!values.contains(&BLANK) && completes() || self.last_was_grid && !is_grid && last == values)
    }
}

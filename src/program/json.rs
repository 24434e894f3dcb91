//! Reads the values of grids from JSON, in one pass and without keeping the JSON.
//!
//! A grid is a list of rows, a flat list, or a string in the line form.

use std::fmt;

use anyhow::{Context, Result};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::sudoku::{BLANK, MAX_NARROW_SIDE, MAX_SIDE, Shape};
use crate::support::text;

pub const SINGLE_GRID_ADVICE: &str = ". A single grid also goes inside a list: {\"population\": [GRID]}";

const NESTED: &str = "holds more than a grid, perhaps a fitness too; send only the grid";
const MAX_INDIVIDUALS: usize = 500_000;
/// A string this short is one cell, and a longer one holds several.
const MAX_CELL_CHARS: usize = 2;

/// The values of each individual, in reading order.
pub struct PopulationValues(pub Vec<Vec<u8>>);

/// The values of the puzzle, in reading order.
pub struct PuzzleValues(pub Vec<u8>);

impl<'de> Deserialize<'de> for PopulationValues {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_seq(PopulationVisitor)
    }
}

impl<'de> Deserialize<'de> for PuzzleValues {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let mut values = Vec::new();
        Part { level: Level::Grid, owner: Owner::Puzzle, values: &mut values }.deserialize(json)?;
        Ok(Self(values))
    }
}

struct PopulationVisitor;

impl<'de> Visitor<'de> for PopulationVisitor {
    type Value = PopulationValues;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the population as a list of grids")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut grids = Vec::new();
        loop {
            let mut values = Vec::with_capacity(Shape::CLASSIC.cell_count());
            let owner = Owner::Individual(grids.len() + 1);
            if list.next_element_seed(Part { level: Level::Grid, owner, values: &mut values })?.is_none() {
                return Ok(PopulationValues(grids));
            }
            if grids.len() == MAX_INDIVIDUALS {
                let limit = text::grouped(MAX_INDIVIDUALS as u64);
                return Err(Error::custom(format!("it has over {limit} individuals; send a sample of them")));
            }
            grids.push(values);
        }
    }
}

/// A grid or a part of one, whose values are appended to `values`.
struct Part<'a> {
    level: Level,
    owner: Owner,
    values: &'a mut Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Grid,
    RowOrCell,
    Cell,
}

/// Whose grid it is, for an error.
#[derive(Clone, Copy)]
enum Owner {
    Puzzle,
    Individual(usize),
}

impl Part<'_> {
    #[cold]
    fn error<E: Error>(&self, problem: impl fmt::Display) -> E {
        match self.owner {
            Owner::Puzzle => E::custom(format!("the puzzle {problem}")),
            Owner::Individual(number) => E::custom(format!("individual {number} {problem}")),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Part<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Part<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.level == Level::Grid { "a grid" } else { "a number, with 0 for a blank" })
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<(), E> {
        if self.level == Level::Grid {
            return Err(self.error(format!("is the number {number}, and not a grid{SINGLE_GRID_ADVICE}")));
        }
        let value = value_of_number(number).ok_or_else(|| self.error(not_a_cell(&number.to_string())))?;
        self.values.push(value);
        Ok(())
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<(), E> {
        let is_one_cell = self.level != Level::Grid && word.len() <= MAX_CELL_CHARS;
        if self.level == Level::Cell && !is_one_cell {
            return Err(self.error(NESTED));
        }
        let read = if is_one_cell { read_word(word, self.values) } else { read_line_form(word, self.values) };
        read.map_err(|problem| self.error(problem))
    }

    fn visit_map<A: MapAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        Err(self.error("is an object; send only the grid that is inside it"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let level = match self.level {
            Level::Grid => Level::RowOrCell,
            Level::RowOrCell => Level::Cell,
            Level::Cell => return Err(self.error(NESTED)),
        };
        // A grid's items are all cells, or all rows of one length.
        let mut item_length = None;
        loop {
            let before = self.values.len();
            if list.next_element_seed(Part { level, owner: self.owner, values: self.values })?.is_none() {
                return Ok(());
            }
            let length = self.values.len() - before;
            let first = *item_length.get_or_insert(length);
            if first != length && first.min(length) == 1 {
                return Err(self.error(NESTED));
            } else if first != length {
                return Err(self.error(format!("has a row of {first} cells and a row of {length}")));
            }
        }
    }
}

/// The same JSON, with each list of single digits written as a string, which is read several times as fast.
pub fn digit_lists_as_strings(json: &str) -> Vec<u8> {
    let mut shorter = Vec::with_capacity(json.len());
    let mut rest = json.as_bytes();
    while let Some(bracket) = rest.iter().position(|&byte| byte == b'[') {
        shorter.extend_from_slice(&rest[..bracket]);
        rest = &rest[bracket + 1..];
        let start = shorter.len();
        shorter.push(b'"');
        let mut cells = rest;
        while let [digit @ b'0'..=b'9', b',', b' ', more @ ..] | [digit @ b'0'..=b'9', b',', more @ ..] =
            cells
        {
            shorter.push(*digit);
            cells = more;
        }
        // A shorter string would be taken for one cell.
        let is_long = shorter.len() - start > MAX_CELL_CHARS;
        if is_long && let [digit @ b'0'..=b'9', b']', more @ ..] = cells {
            shorter.extend([*digit, b'"']);
            rest = more;
        } else {
            shorter.truncate(start);
            shorter.push(b'[');
        }
    }
    shorter.extend_from_slice(rest);
    shorter
}

fn read_word(word: &str, values: &mut Vec<u8>) -> Result<()> {
    let value = word.parse().ok().or_else(|| value_of_symbol(word.parse().ok()?));
    values.push(value.with_context(|| not_a_cell(&format!("'{word}'")))?);
    Ok(())
}

fn read_line_form(line: &str, values: &mut Vec<u8>) -> Result<()> {
    // The usual case, a board of up to 9x9, can be converted all at once.
    // A sum compiles to vector instructions, which `all` would not.
    let other_bytes: usize = line.bytes().map(|byte| usize::from(!matches!(byte, b'0'..=b'9' | b'.'))).sum();
    if other_bytes == 0 {
        values.extend(line.bytes().map(|byte| byte.saturating_sub(b'0')));
        return Ok(());
    }
    let has_spaced_cells =
        line.contains(' ') && line.split_whitespace().all(|word| word.len() <= MAX_CELL_CHARS);
    if has_spaced_cells {
        for word in line.split_whitespace() {
            read_word(word, values)?;
        }
    } else {
        for symbol in line.chars().filter(|symbol| !symbol.is_whitespace()) {
            values.push(value_of_symbol(symbol).with_context(|| not_a_cell(&format!("'{symbol}'")))?);
        }
    }
    Ok(())
}

fn value_of_number(number: f64) -> Option<u8> {
    let value = number as u8;
    let is_whole = (f64::from(value) - number).abs() < f64::EPSILON;
    if is_whole && usize::from(value) <= MAX_SIDE { Some(value) } else { None }
}

fn value_of_symbol(symbol: char) -> Option<u8> {
    match symbol {
        '.' => Some(BLANK),
        _ => symbol.to_digit(MAX_NARROW_SIDE as u32 + 1).map(|value| value as u8),
    }
}

fn not_a_cell(written: &str) -> String {
    format!(
        "has the cell {}, but a cell is a digit of the grid, or 0 for a blank; send nothing but the grid",
        text::excerpt(written)
    )
}

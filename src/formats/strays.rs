//! Finds grids that have the right number of cells, but whose symbols are so unusual that the stages took them apart.

use super::confidence::Confidence;
use super::entry::{Damaged, Entry};
use super::error::ParseError;
use super::token::Token;
use crate::sudoku::{MAX_SIDE, Shape};
use crate::support::text;

/// Gives each such grid one entry that names its symbols, in place of errors that count its rows or cells.
pub fn name_symbols(source: &str, entries: &mut Vec<Entry>) {
    if !entries.is_empty() && !entries.iter().any(Entry::is_damaged) {
        return;
    }
    for split in [fields, characters] {
        let mut grid: Vec<(usize, Vec<&str>)> = Vec::new();
        for (number, line) in (1..).zip(source.lines()).filter(|(_, line)| may_be_row(line)) {
            let cells = split(line);
            let side = cells.len();
            if grid.last().is_some_and(|(_, last)| last.len() != side) || Shape::usual(side).is_none() {
                grid.clear();
            }
            grid.push((number, cells));
            if grid.len() == side && Shape::usual(side).is_some() {
                replace_entries(&std::mem::take(&mut grid), entries);
            }
        }
    }
}

fn replace_entries(grid: &[(usize, Vec<&str>)], entries: &mut Vec<Entry>) {
    let side = grid.len();
    let line = grid[0].0;
    let cells = || grid.iter().flat_map(|(_, cells)| cells.iter().copied());
    let blanks = cells().filter(|cell| !Token::of_field(cell).is_surely_value()).count();
    let mut strays: Vec<&str> = cells().filter(|cell| !Token::of_field(cell).is_valid_for(side)).collect();
    strays.sort_unstable();
    strays.dedup();
    let start = entries.partition_point(|entry| entry.line < line);
    let end = entries.partition_point(|entry| entry.line <= grid[side - 1].0).max(start);
    let is_miscounted = |entry: &Entry| entry.givens.as_ref().is_err_and(|error| error.is_about_a_count());
    let was_misread = entries.is_empty() || start < end && entries[start..end].iter().all(is_miscounted);
    if was_misread && !strays.is_empty() && 4 * blanks >= side * side {
        let error = ParseError::Symbols { symbols: text::excerpt(&strays.join(" ")), side };
        entries.splice(start..end, [Damaged { line, error, confidence: Confidence::Puzzle }.into()]);
    }
}

fn may_be_row(line: &str) -> bool {
    let is_border =
        !line.contains(char::is_alphanumeric) && ["---", "==="].iter().any(|stroke| line.contains(stroke));
    !line.trim().is_empty() && !is_border && line.len() < 10 * MAX_SIDE
}

fn fields(line: &str) -> Vec<&str> {
    if line.contains([',', ';', '\t']) {
        return line.split([',', ';', '\t']).map(str::trim).collect();
    }
    line.split([' ', '|']).filter(|word| !word.is_empty()).collect()
}

fn characters(line: &str) -> Vec<&str> {
    line.matches(|c: char| !c.is_whitespace() && c != '|').collect()
}

//! Splits the rows of a block into grids.

use super::rows::{BORDER_GAP, EMPTY_LINE_GAP, all_tokens, usual_width, with_columns};
use crate::formats::confidence::Confidence;
use crate::formats::entry::{Damaged, Found, Layout, RawPuzzle, Row};
use crate::formats::error::ParseError;
use crate::formats::token::{Token, repeated_values};
use crate::sudoku::{MAX_SIDE, Shape};
use crate::support::text;

/// Splits one block, and collects what it finds.
pub struct Splitter {
    /// The title of the block, which becomes the note of its first grid.
    pub title: String,
    pub header_shape: Option<Shape>,
    /// The value of `--box`.
    pub chosen_shape: Option<Shape>,
    pub found: Vec<Found>,
}

impl Splitter {
    /// Splits at the widest gaps first, so that a damaged grid does not harm its neighbours.
    pub fn split(&mut self, rows: &[Row]) {
        let Some(first) = rows.first() else { return };
        let width = usual_width(rows);
        if let Some(puzzles) = self.small_puzzles(rows, width) {
            self.found.extend(puzzles);
            return;
        }
        let parts = split_at_gaps(rows, widest_gap(rows));
        if width > MAX_SIDE && 2 * rows.len() > width {
            self.add_error(first.line, ParseError::TooLarge(width), Confidence::Puzzle);
        } else if parts.len() > 1 && !are_whole_grids(rows, width) {
            for part in parts {
                self.split(part);
            }
        } else if rows.len() == 9 && rows.iter().all(|row| row.width() == 18) {
            // Two grids stand side by side.
            self.add_grid(&with_columns(rows, 0..9));
            self.add_grid(&with_columns(rows, 9..18));
        } else if rows.len().is_multiple_of(width) {
            for grid in rows.chunks(width) {
                self.add_grid(grid);
            }
        } else if rows.len() == 1 || width == 27 && all_tokens(rows).len() == 81 {
            // This is a puzzle in one line, which may have been wrapped after every third row.
            self.found.push(one_line(rows));
        } else {
            self.add_error(
                first.line,
                ParseError::RowCount { rows: rows.len(), width },
                confidence(rows, width),
            );
        }
    }

    /// Reads lines of 16 or 36 cells as 4x4 or 6x6 puzzles. `None` if they are rows of a larger grid.
    fn small_puzzles(&self, rows: &[Row], width: usize) -> Option<Vec<Found>> {
        let small = Shape::usual(width.isqrt()).filter(|shape| shape.cell_count() == width)?;
        let large = Shape::usual(width)?;
        let fits_small = |row: &&Row| row.tokens.iter().all(|token| token.is_valid_for(small.side()));
        let small_rows = rows.iter().filter(fits_small).count();
        let could_be_rows =
            rows.len().is_multiple_of(width) && !rows.iter().any(|row| has_repeat(&row.tokens));
        let are_puzzles = match self.chosen_shape.map(Shape::side) {
            Some(side) if side == small.side() => true,
            Some(side) if side == large.side() => false,
            _ if could_be_rows && small_rows == rows.len() => {
                let error = ParseError::LinesOrRows(small, large);
                return Some(vec![Err(Damaged {
                    line: rows[0].line,
                    error,
                    confidence: Confidence::Puzzle,
                })]);
            }
            _ => rows.len() == 1 || small_rows * 2 > rows.len() && !could_be_rows,
        };
        if are_puzzles { Some(rows.chunks(1).map(one_line).collect()) } else { None }
    }

    fn add_grid(&mut self, rows: &[Row]) {
        let side = rows.len();
        if let Some(damaged) = spreadsheet_error(rows) {
            self.found.push(Err(damaged));
        } else if let Some(odd) = rows.iter().find(|row| row.width() != side) {
            let error = ParseError::RowLength { found: odd.width(), expected: side };
            self.add_error(odd.line, error, confidence(rows, side));
        } else {
            self.found.push(Ok(RawPuzzle {
                tokens: all_tokens(rows),
                layout: Layout::Rows(rows.iter().map(|row| row.line).collect()),
                note: std::mem::take(&mut self.title),
                shape_hint: self
                    .header_shape
                    .filter(|shape| shape.side() == side)
                    .or(shape_from_borders(rows)),
            }));
        }
    }

    fn add_error(&mut self, line: usize, error: ParseError, confidence: Confidence) {
        self.found.push(Err(Damaged { line, error, confidence }));
    }
}

/// Takes the rows as one puzzle that is written in one line.
pub fn one_line(rows: &[Row]) -> Found {
    match spreadsheet_error(rows) {
        // One short line may be anything, such as a row of sums below a grid.
        Some(damaged) if rows[0].is_whole_puzzle() => Err(damaged),
        _ => Ok(RawPuzzle::in_line(all_tokens(rows), rows[0].line, "")),
    }
}

/// The first error of a spreadsheet in the rows, unless it was in a margin that has been dropped.
fn spreadsheet_error(rows: &[Row]) -> Option<Damaged> {
    let row =
        rows.iter().find(|row| row.spreadsheet_error.is_some() && row.tokens.contains(&Token::Unreadable))?;
    let error = ParseError::SpreadsheetError(text::excerpt(row.spreadsheet_error.as_ref()?));
    Some(Damaged { line: row.line, error, confidence: Confidence::Puzzle })
}

/// The box shape whose height matches the gaps between the rows.
fn shape_from_borders(rows: &[Row]) -> Option<Shape> {
    let side = rows.len();
    let matches =
        |shape: &Shape| (1..side).all(|row| (rows[row].gap > 0) == row.is_multiple_of(shape.box_rows()));
    Shape::all_with_side(side).find(matches)
}

/// Judges only the rows of about the right width, so that one odd line cannot make a grid look like noise.
fn confidence(rows: &[Row], width: usize) -> Confidence {
    let mut tokens = Vec::new();
    for row in rows.iter().filter(|row| row.width().abs_diff(width) <= 1) {
        tokens.extend(row.tokens.iter().copied().chain([Token::Empty]).take(width));
    }
    Confidence::of_grid(&tokens, width)
}

/// More than three empty lines or borders count as three, which limits the depth of the recursion.
fn widest_gap(rows: &[Row]) -> usize {
    let widest = rows.iter().skip(1).map(|row| row.gap).max().unwrap_or(0);
    let unit = if widest >= EMPTY_LINE_GAP { EMPTY_LINE_GAP } else { BORDER_GAP };
    (widest / unit).clamp(1, 3) * unit
}

/// Splits at gaps of at least `gap`, but joins neighbouring parts that are each too short to be a grid.
fn split_at_gaps(rows: &[Row], gap: usize) -> Vec<&[Row]> {
    let mut parts: Vec<&[Row]> = Vec::new();
    let mut end = 0;
    let mut previous_width = 0;
    let mut previous_is_short = false;
    for part in rows.chunk_by(|_, next| next.gap < gap) {
        let width = usual_width(part);
        let is_short = part.len() < width;
        let mut start = end;
        end += part.len();
        if is_short && previous_is_short && width.abs_diff(previous_width) <= 1 {
            start -= parts.pop().unwrap_or_default().len();
        }
        parts.push(&rows[start..end]);
        previous_width = width;
        previous_is_short = is_short;
    }
    parts
}

/// Whether the rows make whole grids as they come. If one is missing, later grids repeat values in a column.
fn are_whole_grids(rows: &[Row], width: usize) -> bool {
    if !rows.len().is_multiple_of(width) || rows.iter().any(|row| row.width() != width) {
        return false;
    }
    let column = |grid: &[Row], index: usize| grid.iter().map(|row| row.tokens[index]).collect::<Vec<_>>();
    let repeats_in_column = |grid: &[Row]| (0..width).any(|index| has_repeat(&column(grid, index)));
    rows.len() == width || !rows.chunks(width).any(repeats_in_column)
}

fn has_repeat(tokens: &[Token]) -> bool {
    repeated_values(tokens).next().is_some()
}

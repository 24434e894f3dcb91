//! Drops what stands around a grid and looks like cells: borders, dates, headings and empty columns.

use super::rows::{BORDER_GAP, EMPTY_LINE_GAP, usual_width, with_columns};
use crate::formats::entry::Row;
use crate::formats::token::Token;

/// A line made of only one of these is either a border or a row without givens.
const FILLERS: [Token; 4] = [Token::Blank(b'-'), Token::Blank(b'*'), Token::Blank(b'_'), Token::Empty];

pub fn trim(rows: &mut Vec<Row>) {
    if let Some(grid) = single_9x9(rows) {
        *rows = grid;
    }
    drop_borders(rows);
    drop_header_and_footer(rows);
    drop_empty_columns(rows);
    drop_headings(rows);
}

/// Cuts a 9x9 out of a sheet with empty cells on several sides, which could be mistaken for a larger grid.
fn single_9x9(rows: &[Row]) -> Option<Vec<Row>> {
    let is_written = |token: &Token| *token != Token::Empty;
    let top = rows.iter().position(|row| row.tokens.iter().any(is_written))?;
    let bottom = rows.iter().rposition(|row| row.tokens.iter().any(is_written))?;
    let left = rows.iter().filter_map(|row| row.tokens.iter().position(is_written)).min()?;
    let right = rows.iter().filter_map(|row| row.tokens.iter().rposition(is_written)).max()?;
    let is_9x9 = bottom - top == 8 && right - left == 8;
    let fits = |row: &Row| row.width() > right.max(9) && row.tokens.iter().all(|token| token.is_valid_for(9));
    if is_9x9 && rows.iter().all(fits) {
        Some(with_columns(&rows[top..=bottom], left..right + 1))
    } else {
        None
    }
}

fn filler_of(row: &Row) -> Option<Token> {
    FILLERS.into_iter().find(|filler| row.tokens.iter().all(|token| token == filler))
}

/// Drops lines of only dashes or delimiters, unless they are empty rows of a grid with such blanks.
fn drop_borders(rows: &mut Vec<Row>) {
    let written: Vec<&Row> = rows.iter().filter(|row| filler_of(row).is_none()).collect();
    if written.is_empty() {
        // Such lines are a grid without givens, if those of one kind make a square.
        let is_square = |filler: &Token| {
            let own = || rows.iter().filter(|row| filler_of(row) == Some(*filler));
            own().count() == usual_width(own())
        };
        let blank = FILLERS.into_iter().find(is_square);
        return rows.retain(|row| filler_of(row) == blank);
    }
    let width = usual_width(written.iter().copied());
    let is_used = |filler: &Token| written.iter().any(|row| row.tokens.contains(filler));
    let blanks: Vec<Token> = FILLERS.into_iter().filter(is_used).collect();
    let is_empty_row =
        |row: &Row| row.width() == width && filler_of(row).is_some_and(|filler| blanks.contains(&filler));
    let with_empty_rows = written.len() + rows.iter().filter(|row| is_empty_row(row)).count();
    let has_empty_lines = rows.iter().skip(1).any(|row| row.gap >= EMPTY_LINE_GAP);
    let keep_empty_rows = with_empty_rows.is_multiple_of(width.max(1))
        || !written.len().is_multiple_of(width.max(1))
        || has_empty_lines && with_empty_rows > 3 * width;
    let mut gap = 0;
    rows.retain_mut(|row| {
        let keep = filler_of(row).is_none() || keep_empty_rows && is_empty_row(row);
        if keep {
            row.gap += gap;
            gap = 0;
        } else {
            gap += row.gap + BORDER_GAP;
        }
        keep
    });
}

/// Drops a date or an id that stands alone, and first and last lines of another width than the rows.
fn drop_header_and_footer(rows: &mut Vec<Row>) {
    let width = usual_width(&*rows);
    let count = rows.len();
    let is_odd = |row: &&Row| {
        let is_number = row.could_be_number && (count == 1 || row.width() != width);
        is_number || row.width().abs_diff(width) > 1 && count > width
    };
    let start = rows.iter().take_while(is_odd).count();
    let end = count - rows[start..].iter().rev().take_while(is_odd).count();
    let not_numbers = rows[..start].iter().chain(&rows[end..]).filter(|row| !row.could_be_number).count();
    // If the rest is not a whole grid, the odd line is a damaged row and must be reported.
    if not_numbers <= 2 && (end - start).is_multiple_of(width.max(1)) {
        rows.truncate(end);
        rows.drain(..start);
    }
}

/// Drops empty columns on the right and then on the left, until the rows make whole grids.
fn drop_empty_columns(rows: &mut [Row]) {
    let are_grids = |rows: &[Row]| rows.len().is_multiple_of(usual_width(rows).max(1));
    while !are_grids(rows) && rows.iter().all(|row| row.tokens.last() == Some(&Token::Empty)) {
        for row in &mut *rows {
            row.tokens.pop();
        }
    }
    while !are_grids(rows) && rows.iter().all(|row| row.tokens.first() == Some(&Token::Empty)) {
        drop_first_column(rows);
    }
}

/// Drops the numbers or letters that a spreadsheet writes above the columns and before the rows.
fn drop_headings(rows: &mut Vec<Row>) {
    let Some((top, below)) = rows.split_first() else { return };
    let headings = top.tokens.strip_prefix(&[Token::Empty]).unwrap_or(&top.tokens);
    if headings.len() == below.len() && counts_up(headings) {
        rows.remove(0);
    }
    let has_extra_column = rows.iter().all(|row| row.width() == rows.len() + 1);
    let labels: Vec<Token> = rows.iter().filter_map(|row| row.tokens.first().copied()).collect();
    let are_all = |label: Token| labels.iter().all(|&token| token == label);
    // In YAML, each row starts with a dash.
    if has_extra_column && (counts_up(&labels) || are_all(Token::Unreadable) || are_all(Token::Blank(b'-'))) {
        drop_first_column(rows);
    }
}

fn drop_first_column(rows: &mut [Row]) {
    for row in rows {
        row.tokens.remove(0);
    }
}

/// Whether the tokens are 0, 1, 2 and so on, or 1, 2, 3, or A, B, C.
fn counts_up(tokens: &[Token]) -> bool {
    let counts_from = |label: fn(u8) -> Token, first: u8| {
        tokens.iter().zip(first..=u8::MAX).all(|(&token, number)| token == label(number))
    };
    counts_from(Token::Number, 0) || counts_from(Token::Number, 1) || counts_from(Token::Letter, 0)
}

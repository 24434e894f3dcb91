//! Small functions on lists of rows.

use std::ops::Range;

use crate::formats::entry::Row;
use crate::formats::token::Token;

/// What a border adds to the gap between two rows.
pub const BORDER_GAP: usize = 1;
/// What an empty line adds. It separates rows more than any usual number of borders.
pub const EMPTY_LINE_GAP: usize = 100;

/// The most common width. If several are as common, it is the greatest of them.
pub fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> usize {
    let mut counts = [0_usize; 256];
    for row in rows {
        counts[row.width().min(255)] += 1;
    }
    (0..counts.len()).max_by_key(|&width| counts[width]).unwrap_or(0)
}

/// The rows with only these columns, which all of them must have.
pub fn with_columns(rows: &[Row], columns: Range<usize>) -> Vec<Row> {
    rows.iter().map(|row| Row { tokens: row.tokens[columns.clone()].to_vec(), ..row.clone() }).collect()
}

pub fn all_tokens(rows: &[Row]) -> Vec<Token> {
    rows.iter().flat_map(|row| row.tokens.iter().copied()).collect()
}

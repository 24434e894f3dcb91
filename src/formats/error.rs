//! What can be wrong with a puzzle in a file.

use super::options::Alphabet;
use super::token::Token;
use crate::sudoku::{Clash, MAX_SIDE, Shape};
use crate::support::text;

/// Why something that looks like a puzzle cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseError {
    #[error(
        "{0} cells make no puzzle; a 9x9 has 81, and other sizes 16, 36, 256, 625 and so on. \
         Look for a missing or extra character"
    )]
    CellCount(usize),
    #[error("this row has {found} cells where the others have {expected}; write a blank as . or 0")]
    RowLength { found: usize, expected: usize },
    #[error("the grid that starts here has {} of {width} cells; look for a missing or extra row", text::counted(*rows, "row"))]
    RowCount { rows: usize, width: usize },
    #[error(
        "row {row}, column {column} holds {found}, which is no value of a {side}x{side} puzzle; \
         write one value or a blank (. or 0) there, without pencil marks"
    )]
    Value { row: usize, column: usize, found: Token, side: usize },
    #[error(
        "the grid that starts here holds signs or letters that are no values of a {side}x{side} puzzle: {symbols}; \
         write each cell as a number from 1 to {side}, or as . for a blank"
    )]
    Symbols { symbols: String, side: usize },
    #[error(transparent)]
    Clash(Box<Clash>),
    #[error("the symbols fit both {0} and {1}; settle it with --alphabet {0} or --alphabet {1}")]
    WhichAlphabet(Alphabet, Alphabet),
    #[error("these lines could be {} puzzles or the rows of a {}; settle it with --box {} or --box {}", .0.size(), .1.size(), .0, .1)]
    LinesOrRows(Shape, Shape),
    #[error("a {0}x{0} is too large; boards go up to {MAX_SIDE}x{MAX_SIDE}")]
    TooLarge(usize),
    #[error(
        "a spreadsheet has rounded the puzzle as a number, as in 9.05E+78, and its digits are lost; go back to the original file, or import that column as text"
    )]
    Rounded,
    #[error(
        "only the first 15 digits are not 0, as when a spreadsheet has rounded the puzzle as a number; go back to \
         the original file, or import that column as text. If the puzzle is meant so, write its blanks as ."
    )]
    PaddedWithZeros,
    #[error(
        "a cell holds {0}, an error of the spreadsheet; correct its formula, or write a value or a blank there"
    )]
    SpreadsheetError(String),
}

impl ParseError {
    pub fn is_about_a_count(&self) -> bool {
        matches!(self, Self::CellCount(_) | Self::RowLength { .. } | Self::RowCount { .. })
    }
}

//! What can be wrong with a puzzle in a file.

use super::interpret::Alphabet;
use super::mark::Mark;
use crate::sudoku::{Clash, MAX_SIDE, Shape};
use crate::support::text;

/// Why something that looks like a puzzle cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Damage {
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
    Value { row: usize, column: usize, found: Mark, side: usize },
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
}

/// Whether these marks are a puzzle with a slip in it, and not a banner, a header or a table in a program.
pub fn is_nearly_a_puzzle(marks: &[Mark], side: usize) -> bool {
    let is_value = |mark: &&Mark| !mark.is_blank() && **mark != Mark::Number(0) && **mark != Mark::X;
    let values = marks.iter().filter(is_value).count();
    let strays = marks.iter().filter(|mark| !mark.suits(side)).count();
    let repeats_in = |row: &[Mark]| {
        row.iter().enumerate().filter(|(at, mark)| is_value(mark) && row[..*at].contains(mark)).count()
    };
    // A cell that is lost moves all later ones, and so brings a repeat into some rows.
    let repeats: usize = marks.chunks(side.max(1)).map(repeats_in).sum();
    2 * marks.len() > side * side && values >= side.min(9) && 4 * strays <= values && 3 * repeats <= values
}

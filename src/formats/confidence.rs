//! Files also hold banners, dates and other tables. This module judges how much tokens look like a puzzle.

use super::token::{Token, count, repeated_values};
use crate::sudoku::{MAX_SIDE, Shape};

/// How sure the reader is that an entry was meant as a puzzle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confidence {
    Puzzle,
    /// It has no blank, so it may be the solution of another entry.
    Full,
    /// It is nearly a 4x4 or a 6x6 puzzle, as many small tables are by chance.
    Small,
    /// It is a short line of cells. In a list of puzzles, that is a puzzle that was cut short.
    Fragment,
    /// It does not look like a puzzle.
    Noise,
    /// It is a table of 0 and 1, with which a program marks the givens of its puzzle.
    Flags,
}

impl Confidence {
    /// The confidence in a damaged puzzle that is written in rows.
    pub fn of_grid(tokens: &[Token], side: usize) -> Self {
        if tokens.len() >= 16 && tokens.iter().all(|token| matches!(token, Token::Number(0 | 1))) {
            Self::Flags
        } else if !is_nearly_a_puzzle(tokens, side) {
            Self::Noise
        } else if side <= 6 {
            Self::Small
        } else {
            Self::Puzzle
        }
    }

    /// The confidence in a damaged puzzle that is written in one line.
    pub fn of_line(tokens: &[Token]) -> Self {
        let is_near =
            |&side: &usize| tokens.len().abs_diff(side * side) <= side && Shape::usual(side).is_some();
        if (9..=MAX_SIDE).find(is_near).is_some_and(|side| is_nearly_a_puzzle(tokens, side)) {
            return Self::Puzzle;
        }
        let is_digits_and_dots =
            tokens.iter().all(|token| matches!(token, Token::Number(_) | Token::Blank(b'.')));
        let has_value = tokens.iter().any(|token| matches!(token, Token::Number(1..)));
        if tokens.len() > 12 && is_digits_and_dots && has_value { Self::Fragment } else { Self::Noise }
    }
}

/// Whether over half of the cells are there, and few of the values are invalid or repeated.
fn is_nearly_a_puzzle(tokens: &[Token], side: usize) -> bool {
    let values = count(tokens, Token::is_surely_value);
    let invalid = count(tokens, |token| !token.is_valid_for(side));
    // A lost cell moves all later cells, and so brings a repeat into some rows.
    let repeats = tokens.chunks(side.max(1)).flat_map(repeated_values).count();
    2 * tokens.len() > side * side && values >= side.min(9) && 4 * invalid <= values && 3 * repeats <= values
}

//! Finds puzzles that are written as one word, such as `53..7....6..195...`.

use std::borrow::Cow;

use super::cells::{MIN_SIDE, cells};
use crate::formats::entry::RawPuzzle;
use crate::formats::token::Token;
use crate::sudoku::{MAX_NARROW_SIDE, Shape};

/// The number of cells of the smallest board.
const MIN_CELLS: usize = MIN_SIDE * MIN_SIDE;

/// The puzzles in a line, without the solutions beside them. The rest of the line becomes their note.
pub fn puzzles(line: &str, number: usize) -> Option<Vec<RawPuzzle>> {
    let raw =
        |word: &str, note: &str| RawPuzzle::in_line(word.bytes().map(Token::of_byte).collect(), number, note);
    // Most lines of a large file are one word.
    if !line.bytes().any(is_separator) {
        let is_puzzle = line.len() > MAX_NARROW_SIDE && resembles_puzzle(line);
        return if is_puzzle { Some(vec![raw(line, "")]) } else { None };
    }
    let mut found = puzzle_words(line);
    let note = match found[..] {
        [] => return None,
        // A comment beside a single puzzle keeps its accents and punctuation.
        [only] if !line.contains(['"', '<']) => {
            line.replacen(only, "", 1).trim_matches([' ', '\t', ',', ';', ':', '#']).to_owned()
        }
        _ => words(line).filter(|word| word.len() < MIN_CELLS).take(12).collect::<Vec<_>>().join(" "),
    };
    if found.iter().any(|word| has_blanks(word)) {
        found.retain(|word| has_blanks(word));
    }
    Some(found.into_iter().map(|word| raw(word, &note)).collect())
}

/// The words of a line that are puzzles, damaged puzzles or solutions.
fn puzzle_words(line: &str) -> Vec<&str> {
    let mut found: Vec<&str> =
        words(line).filter(|word| word.len() >= MIN_CELLS && resembles_puzzle(word)).collect();
    let Some(size) = found.iter().filter(|word| is_complete(word)).map(|word| word.len()).max() else {
        // No word is a complete puzzle. Either all words together are one, or the longest is a damaged one.
        let longest = found.into_iter().max_by_key(|word| word.len()).unwrap_or_default();
        if longest.len() <= MAX_NARROW_SIDE || cells(line).is_some_and(|tokens| is_cell_count(tokens.len())) {
            return Vec::new();
        }
        return vec![longest];
    };
    // A damaged puzzle beside its solution must be kept, or the solution would be taken for the puzzle.
    let has_only_solutions = !found.iter().any(|word| word.len() == size && has_blanks(word));
    let is_damaged_puzzle =
        |word: &str| word.len() > size / 3 && word.len() > MAX_NARROW_SIDE && has_blanks(word);
    found.retain(|word| {
        word.len().abs_diff(size) <= size / 8 || has_only_solutions && is_damaged_puzzle(word)
    });
    // Words of 16 cells are the rows of a 16x16 unless each of them is a 4x4 puzzle.
    if size == MIN_CELLS && found.len() < words(line).filter(|word| word.len() == MIN_CELLS).count() {
        return Vec::new();
    }
    found
}

/// The program `HoDoKu` writes `+5` for a value that the player placed. That is no given, so it becomes a blank.
pub fn without_placed_values(line: &str) -> Cow<'_, str> {
    if !line.contains('+') {
        return line.into();
    }
    let Some(word) = line.split([':', ' ', '\t']).find(|word| has_placed_values(word)) else {
        return line.into();
    };
    let mut pieces = word.split('+');
    let mut givens = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        givens.push('.');
        givens += &piece[1..];
    }
    line.replacen(word, &givens, 1).into()
}

fn has_placed_values(word: &str) -> bool {
    let placed = word.matches('+').count();
    let starts_with_digit = |piece: &str| piece.starts_with(|c: char| c.is_ascii_digit());
    placed > 0 && word.len() == 81 + placed && word.split('+').skip(1).all(starts_with_digit)
}

fn is_separator(byte: u8) -> bool {
    Token::of_byte(byte) == Token::Unreadable
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_ascii() || is_separator(c as u8)).filter(|word| !word.is_empty())
}

/// Whether some board has this many cells.
fn is_cell_count(cells: usize) -> bool {
    Shape::usual(cells.isqrt()).is_some_and(|shape| shape.cell_count() == cells)
}

fn is_complete(word: &str) -> bool {
    let side = word.len().isqrt();
    // A short word with an invalid symbol is more likely an id, or a row of a larger board.
    is_cell_count(word.len())
        && (side >= 9 || word.bytes().all(|byte| Token::of_byte(byte).is_valid_for(side)))
}

fn has_blanks(word: &str) -> bool {
    let is_blank = |&byte: &u8| byte == b'0' || byte == b'x' || Token::of_byte(byte).is_blank();
    let blanks = word.bytes().filter(is_blank).count();
    // Sixteen zeros in a 16x16 may be the value 0 of a solution.
    let is_solution_from_zero = word.len() == 256 && blanks == 16 && word.matches('0').count() == 16;
    blanks > 0 && !is_solution_from_zero
}

/// Tells a puzzle, even a damaged one, from a hash, a long word or a row of dashes.
fn resembles_puzzle(word: &str) -> bool {
    let side = (word.len().isqrt() + 1).max(9);
    let mut invalid = 0;
    let mut letters = 0;
    let mut dashes = 0;
    for token in word.bytes().map(Token::of_byte) {
        invalid += usize::from(!token.is_valid_for(side));
        letters += usize::from(token.is_value_letter());
        dashes += usize::from(matches!(token, Token::Blank(sign) if sign != b'.'));
    }
    let has_board_size = is_cell_count(word.len());
    let is_nearly_empty_puzzle =
        || has_board_size && word.len() >= 81 && word.contains(char::is_alphanumeric);
    let is_border = dashes + 2 >= word.len() && !is_nearly_empty_puzzle();
    let may_use_letters = word.len() > 90 || has_board_size && word.contains('.');
    !is_border && invalid * 10 <= word.len() && (letters * 10 <= word.len() || may_use_letters)
}

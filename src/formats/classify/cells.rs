//! Splits one line into tokens, whatever separates them.

use crate::formats::token::{Token, count, repeated_values};
use crate::sudoku::MAX_NARROW_SIDE;

const BARS: [char; 8] = ['|', '!', '¦', '│', '║', '┃', '┆', '╎'];
pub const DELIMITERS: [char; 3] = [';', '\t', ','];
/// Signs that may end a row whose cells are separated by another sign.
const ROW_ENDS: [char; 7] = [';', ',', '|', '/', '\\', '\t', ' '];
/// The side of the smallest board. A line with fewer cells is a header or a count.
pub const MIN_SIDE: usize = 4;

/// The tokens of a line, if it is made of cells.
pub fn cells(line: &str) -> Option<Vec<Token>> {
    let line = line.trim_matches([' ', '\u{a0}']);
    let tokens =
        fields(line).or_else(|| between_bars(line)).or_else(|| spaced(line)).or_else(|| packed(line))?;
    if tokens.len() >= MIN_SIDE { Some(tokens) } else { None }
}

/// Reads `5,3,,,7`, with any delimiter.
fn fields(line: &str) -> Option<Vec<Token>> {
    for delimiter in DELIMITERS {
        if line.matches(delimiter).count() < MIN_SIDE - 1 {
            continue;
        }
        let row = line.trim_end_matches(|c| c != delimiter && ROW_ENDS.contains(&c));
        // After a spreadsheet has saved such a row, the semicolon is part of its last cell.
        let fields = row.split(delimiter).map(|field| field.trim_end_matches([';', '"']));
        let tokens = if_mostly_readable(fields.map(Token::of_field).collect());
        // A delimiter that is found only at the end, as in `5,3,,,7;;;`, does not separate the cells.
        let is_only_at_end = !line.trim_end_matches(delimiter).contains(delimiter);
        if tokens.is_some() || !is_only_at_end {
            return tokens;
        }
    }
    None
}

/// Reads `| 5 3   |   7   |` and `║ 5 │   ║`, where a blank is a space.
fn between_bars(line: &str) -> Option<Vec<Token>> {
    let Some(inside) = line.strip_prefix(BARS).and_then(|rest| rest.strip_suffix(BARS)) else {
        // Without a frame, only a bar after every cell shows where the blanks are.
        return one_cell_between_bars(line, 6);
    };
    let boxes: Vec<Vec<char>> = inside.split(BARS).map(|field| field.chars().collect()).collect();
    let width = boxes[0].len();
    let is_spaced = |chars: &Vec<char>| chars.len() == width && chars.iter().step_by(2).all(|&c| c == ' ');
    if width > 1 && width % 2 == 1 && boxes.iter().all(is_spaced) {
        let cells = boxes.iter().flat_map(|chars| chars.iter().skip(1).step_by(2));
        return if_mostly_readable(cells.copied().map(Token::of_char_or_space).collect());
    }
    one_cell_between_bars(inside, MIN_SIDE)
}

fn one_cell_between_bars(line: &str, min_cells: usize) -> Option<Vec<Token>> {
    let tokens: Vec<Token> = line.split(BARS).map(Token::of_field).collect();
    if tokens.len() >= min_cells && !tokens.contains(&Token::Unreadable) { Some(tokens) } else { None }
}

/// Reads `5 3 . | . 12 .`.
fn spaced(line: &str) -> Option<Vec<Token>> {
    let tokens: Vec<Token> = words(line).map(Token::of_field).collect();
    // A line of pencil marks counts as a row, so that the error can name them.
    let has_pencil_marks = tokens.len() == 9
        && line.contains(BARS)
        && words(line).all(|word| word.bytes().all(|byte| (b'1'..=b'9').contains(&byte)))
        && words(line).any(|word| word.len() < 9);
    if has_pencil_marks {
        return Some(tokens);
    }
    if_mostly_readable(tokens).filter(|tokens| !is_prose(tokens))
}

/// Reads `53.|.7.|...`.
fn packed(line: &str) -> Option<Vec<Token>> {
    let tokens: Vec<Token> = words(line).flat_map(str::chars).map(Token::of_char).collect();
    let letters = count(&tokens, |token| matches!(token, Token::Letter(_)));
    let first_len = words(line).next()?.len();
    let has_equal_words = words(line).all(|word| word.len() == first_len);
    if !is_prose(&tokens) && (letters <= 1 || has_equal_words) { Some(tokens) } else { None }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_separator =
        |c: char| c.is_whitespace() || BARS.contains(&c) || DELIMITERS.contains(&c) || "\"'/\\[]".contains(c);
    line.split(is_separator).filter(|word| !word.is_empty())
}

fn if_mostly_readable(tokens: Vec<Token>) -> Option<Vec<Token>> {
    let unreadable = count(&tokens, |token| token == Token::Unreadable);
    let written = count(&tokens, |token| token != Token::Empty);
    if tokens.len() >= MIN_SIDE && unreadable * 4 <= written { Some(tokens) } else { None }
}

/// Whether the tokens are the letters of ordinary words. Words repeat letters, or use letters that the
/// board is too small for.
fn is_prose(tokens: &[Token]) -> bool {
    let side = if tokens.len() > MAX_NARROW_SIDE + 1 { tokens.len().isqrt() + 1 } else { tokens.len() };
    let invalid = count(tokens, |token| !matches!(token, Token::Number(_)) && !token.is_valid_for(side));
    let has_only_letters = tokens.iter().all(|token| token.is_value_letter());
    let mut repeated_letters = Vec::new();
    if tokens.len() <= MAX_NARROW_SIDE {
        repeated_letters.extend(repeated_values(tokens).filter(|token| token.is_value_letter()));
    }
    let repeats_several_letters = repeated_letters.iter().any(|&letter| letter != repeated_letters[0]);
    repeats_several_letters
        || invalid * 8 > tokens.len()
        || has_only_letters && (invalid > 0 || !repeated_letters.is_empty())
}

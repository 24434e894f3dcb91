//! Stage 2: decides what one line is.

mod cells;
mod one_line;
mod spreadsheet;

use self::cells::cells;
pub use self::spreadsheet::{ends_in_many_zeros, row_with_words};
use super::entry::{RawPuzzle, Row};
use super::error::ParseError;
use super::token::Token;

/// The kinds of line.
pub enum Line {
    /// One or more puzzles, each written as one word.
    Puzzles(Vec<RawPuzzle>),
    /// One row, or several that each stand in quotes.
    Rows(Vec<Row>),
    /// A puzzle that a spreadsheet has destroyed.
    Damaged(ParseError),
    Empty,
    /// A line of a frame, or other punctuation.
    Border,
    Comment(String),
    Words(String),
}

/// `expected_width` is the width of the rows above, if their grid is not yet complete.
pub fn classify(line: &str, number: usize, expected_width: Option<usize>) -> Line {
    let line = one_line::without_placed_values(line);
    let trimmed = line.trim();
    // This comes first, because an error such as `#REF!` looks like the start of a comment.
    if let Some(row) = spreadsheet::row_with_error(&line, number) {
        return Line::Rows(vec![row]);
    }
    if let Some(comment) = comment(trimmed) {
        return Line::Comment(comment.into());
    }
    if spreadsheet::has_padded_puzzle(trimmed) {
        return Line::Damaged(ParseError::PaddedWithZeros);
    }
    if let Some(puzzles) = one_line::puzzles(trimmed, number) {
        return Line::Puzzles(puzzles);
    }
    if spreadsheet::has_rounded_puzzle(trimmed) {
        return Line::Damaged(ParseError::Rounded);
    }
    let rows = quoted_rows(trimmed, number);
    if !rows.is_empty() {
        return Line::Rows(rows);
    }
    if is_surely_border(trimmed) {
        return Line::Border;
    }
    match row_tokens(&line, expected_width) {
        Some(tokens) => {
            Line::Rows(vec![Row { could_be_number: could_be_number(trimmed), ..Row::new(tokens, number) }])
        }
        None if trimmed.is_empty() => Line::Empty,
        None if trimmed.contains(char::is_alphanumeric) => Line::Words(trimmed.into()),
        None => Line::Border,
    }
}

fn comment(line: &str) -> Option<&str> {
    let unquoted = line.trim_start_matches('"');
    ["#", "//", "%"].iter().find_map(|opener| unquoted.strip_prefix(opener)).map(str::trim)
}

/// Dashes may be blanks, so a line of only dashes and bars stays a row until its neighbours are known.
fn is_surely_border(line: &str) -> bool {
    let has_stroke = ["---", "===", "──", "══", "━━", "~~~"].iter().any(|stroke| line.contains(stroke));
    has_stroke && !line.contains(char::is_alphanumeric) && line.contains(|c| !"-| ".contains(c))
}

/// The tokens of a row, without a comment, a note or a label beside it.
fn row_tokens(line: &str, expected_width: Option<usize>) -> Option<Vec<Token>> {
    // Some files have sums after an equals sign.
    let end = ["#", "//", " = "].iter().filter_map(|opener| line.find(opener)).min().unwrap_or(line.len());
    let tokens = cells(&line[..end]);
    if let Some(width) = expected_width
        && tokens.as_ref().is_none_or(|tokens| tokens.len() != width)
        && let Some(tokens) = row_before_note(line, width)
    {
        return Some(tokens);
    }
    tokens.or_else(|| row_after_label(line.trim()))
}

/// Reads `5 3 . . 7 . . . .   rated 7.2`.
fn row_before_note(line: &str, width: usize) -> Option<Vec<Token>> {
    let spaces = line.match_indices([' ', '\t']).map(|(position, _)| position).take(8 * width);
    let ends = spaces.filter(|&position| is_note(&line[position..]));
    ends.filter_map(|end| cells(&line[..end])).find(|tokens| tokens.len() == width)
}

/// Whether the rest of a line is a note, and not just more cells.
fn is_note(rest: &str) -> bool {
    let word = rest.split_whitespace().next().unwrap_or_default();
    let is_one_cell = Token::of_field(word) != Token::Unreadable;
    let is_several_cells =
        word.chars().all(|c| c.is_ascii_digit() || ".|".contains(c)) && !rest.starts_with("  ");
    // A note may start with an arrow, but after a delimiter come more cells.
    let is_arrow_before_words = !word.contains([',', ';', '|']) && rest.contains(char::is_alphabetic);
    !is_one_cell && !is_several_cells && (word.contains(char::is_alphanumeric) || is_arrow_before_words)
}

/// Reads `row 1: 530070000`.
fn row_after_label(line: &str) -> Option<Vec<Token>> {
    let (_, rest) = line.rsplit_once([':', '='])?;
    let tokens = cells(rest)?;
    let has_letters = tokens.iter().any(|token| matches!(token, Token::Letter(_)));
    let is_date_or_decimal = rest.contains('0') && rest.contains(['.', '-']);
    if tokens.len() == 9 && !has_letters && !is_date_or_decimal { Some(tokens) } else { None }
}

/// The strings in a line of source code that are rows.
fn quoted_rows(line: &str, number: usize) -> Vec<Row> {
    let pieces: Vec<&str> = line.split(['"', '\'']).collect();
    // With an odd number of quotes, a string begins or ends on another line, so any piece may be one.
    let has_open_string = pieces.len().is_multiple_of(2);
    let mut rows = Vec::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        let is_string = index % 2 == 1 || has_open_string;
        if is_string && let Some(tokens) = string_tokens(piece) {
            rows.push(Row { could_be_number: could_be_number(piece), ..Row::new(tokens, number) });
        }
    }
    rows
}

/// The tokens of a string. In a string of 9 or 81 characters, a space may be a blank.
fn string_tokens(string: &str) -> Option<Vec<Token>> {
    let has_fitting_length = string.len() == 9 || string.len() == 81 && string.contains("  ");
    if has_fitting_length && string.bytes().all(|byte| b" 123456789".contains(&byte)) {
        return Some(string.chars().map(Token::of_char_or_space).collect());
    }
    cells(string)
        .filter(|tokens| tokens.iter().any(|token| matches!(token, Token::Number(_) | Token::Blank(_))))
}

fn could_be_number(line: &str) -> bool {
    let parts = || line.split(['-', '/', '.', ':']);
    line.len() <= 10 && parts().count() <= 3 && parts().all(|part| part.parse::<u32>().is_ok())
}

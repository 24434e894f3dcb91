//! Recognises the harm that spreadsheets do to puzzles.

use super::cells::{DELIMITERS, MIN_SIDE};
use crate::formats::entry::Row;
use crate::formats::token::Token;

/// Whether a field could be a 9x9 puzzle that was stored as a number. A spreadsheet keeps 15 digits of a
/// number, drops its leading zeros, and writes the remaining digits as zeros.
pub fn ends_in_many_zeros(field: &str) -> bool {
    (70..=81).contains(&field.len())
        && (9..=15).contains(&field.trim_end_matches('0').len())
        && field.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the line's puzzle [`ends_in_many_zeros`], and is not likely to be meant so.
pub fn has_padded_puzzle(line: &str) -> bool {
    let Some(field) = line.split(DELIMITERS).find(|field| field.len() >= 70) else { return false };
    // People try out puzzles that have only their first row, or only their first few cells, filled in.
    let start = field.trim_end_matches('0');
    let may_be_meant = field.len() == 81 && (start.len() <= 9 || !start.contains('0'));
    ends_in_many_zeros(field) && !may_be_meant
}

/// Whether a field is a number such as `9.05E+78`, which has about as many digits as a 9x9 puzzle.
pub fn has_rounded_puzzle(line: &str) -> bool {
    line.split(DELIMITERS).any(|field| {
        let parts = field.trim_matches(['"', ' ']).split_once("E+").or_else(|| field.trim().split_once("e+"));
        let Some((digits, exponent)) = parts else { return false };
        digits.parse::<f64>().is_ok() && matches!(exponent.parse::<u8>(), Ok(60..=80))
    })
}

/// The line as a row, if it is a row of fields in which a formula has failed.
pub fn row_with_error(line: &str, number: usize) -> Option<Row> {
    if !line.contains(['#', ':']) {
        return None;
    }
    let delimiter =
        DELIMITERS.into_iter().find(|&delimiter| line.matches(delimiter).count() >= MIN_SIDE - 1)?;
    let fields: Vec<&str> = line.split(delimiter).map(|field| field.trim().trim_matches('"')).collect();
    let column = fields.iter().position(|field| is_error(field))?;
    let is_right_of_grid = column + 1 == fields.len() && [4, 9, 16, 25].contains(&column);
    let has_words =
        fields.iter().any(|field| Token::of_field(field) == Token::Unreadable && !is_error(field));
    if is_right_of_grid || has_words {
        return None;
    }
    let tokens = fields.iter().map(|field| Token::of_field(field)).collect();
    Some(Row { spreadsheet_error: Some(fields[column].into()), ..Row::new(tokens, number) })
}

/// The line as a row of `width` fields, if it has both numbers and words. Only the rows around such a line
/// can show that it is a row with a wrong cell, and not a title.
pub fn row_with_words(line: &str, number: usize, width: usize) -> Option<Row> {
    let delimiter = DELIMITERS.into_iter().find(|&delimiter| line.split(delimiter).count() == width)?;
    let tokens: Vec<Token> = line.split(delimiter).map(Token::of_field).collect();
    if tokens.iter().any(|token| matches!(token, Token::Number(_))) {
        Some(Row::new(tokens, number))
    } else {
        None
    }
}

/// Whether a field is `#DIV/0!`, `#NAME?`, `#N/A`, `####` or `Err:502`, or one of these in another language.
fn is_error(field: &str) -> bool {
    let Some(name) = field.strip_prefix('#') else { return field.starts_with("Err:") };
    let is_in_capitals =
        name.contains(char::is_uppercase) && !name.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_named_error = is_in_capitals && (name.ends_with(['!', '?']) || name.contains('/') || name == "NV");
    let is_too_wide_for_column = name.len() >= 2 && name.bytes().all(|byte| byte == b'#');
    is_named_error || is_too_wide_for_column
}

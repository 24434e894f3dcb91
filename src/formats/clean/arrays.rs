//! Turns each innermost array of cells into a row, in any programming language.

use super::control::{JOINED_LINE, ROW_END, joined_lines};
use crate::formats::token::Token;

const OPENING_BRACKETS: [char; 3] = ['[', '{', '('];
const BRACKETS: [char; 6] = ['[', '{', '(', ']', '}', ')'];
/// MATLAB and `MiniZinc` write these between the rows of one array.
const ROW_SEPARATORS: [char; 2] = [';', '|'];
/// A line of code up to this length is too short to hold a puzzle.
const MAX_SYNTAX_LEN: usize = 60;

/// An array of cells that was found.
#[derive(Clone, Copy)]
struct Array {
    /// The number of brackets around it.
    depth: isize,
    cells: usize,
}

/// The text with each array of cells replaced by its rows.
pub fn to_rows(source: String) -> String {
    if !source.contains(OPENING_BRACKETS) {
        return source;
    }
    let mut text = String::with_capacity(source.len());
    let mut copied_up_to = 0;
    let mut last_opening = None;
    let mut depth = 0;
    let mut previous: Option<Array> = None;
    let mut least_depth_since_previous = 0;
    for (position, bracket) in brackets(&source) {
        if bracket.starts_with(OPENING_BRACKETS) {
            depth += 1;
            least_depth_since_previous = least_depth_since_previous.min(depth);
            last_opening = Some(position);
            continue;
        }
        depth -= 1;
        least_depth_since_previous = least_depth_since_previous.min(depth);
        let Some(opening) = last_opening.take() else { continue };
        let Some((rows, cells)) = rows_of(&source[opening + 1..position]) else { continue };
        let between = &source[copied_up_to..opening];
        let is_like_previous =
            previous.is_some_and(|array| array.depth == depth && array.cells.abs_diff(cells) <= 1);
        if is_like_previous && is_only_syntax(between) {
            // An outer array has ended, so a border shows that a new grid may start here.
            if least_depth_since_previous < depth {
                text += "===";
            }
            text += &joined_lines(between);
        } else {
            text += between;
        }
        text += &rows;
        copied_up_to = position + 1;
        previous = Some(Array { depth, cells });
        least_depth_since_previous = depth;
    }
    text + &source[copied_up_to..]
}

/// Each bracket outside comments, with its position.
fn brackets(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next_start = 0;
    source.split_inclusive('\n').flat_map(move |line| {
        let start = next_start;
        next_start += line.len();
        without_comment(line).match_indices(BRACKETS).map(move |(offset, bracket)| (start + offset, bracket))
    })
}

/// Whether the text between two arrays holds no more than their types, names and comments.
fn is_only_syntax(between: &str) -> bool {
    let lines = || between.split('\n').map(without_comment);
    let lines_with_words = lines().filter(|line| line.contains(char::is_alphanumeric)).count();
    lines_with_words <= 1 && lines().all(|line| line.trim().len() <= MAX_SYNTAX_LEN)
}

fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    for (position, sign) in line.match_indices(['"', '#', '/', '%']) {
        if sign == "\"" {
            is_quoted = !is_quoted;
        }
        let opens_comment =
            ["#", "//", "% ", "%%", "%\n"].iter().any(|opener| line[position..].starts_with(opener));
        if opens_comment && !is_quoted {
            return &line[..position];
        }
    }
    line
}

/// The text between two brackets as rows, and the number of its cells. `None` if it is not made of cells.
fn rows_of(inside: &str) -> Option<(String, usize)> {
    if inside.contains([':', '=']) && !inside.contains('\n') {
        return None;
    }
    // MATLAB continues in the next line after three dots.
    let lines = inside.split('\n').map(|line| without_comment(line).trim().trim_end_matches(" ..."));
    let joined = lines.collect::<Vec<_>>().join(&format!(" {JOINED_LINE}"));
    let is_space = |c: char| c.is_whitespace() || c == JOINED_LINE;
    let is_separator = |c: char| is_space(c) || c == ',' || ROW_SEPARATORS.contains(&c);
    let items = || joined.split(is_separator).filter(|item| !item.is_empty());
    let count = items().count();
    let unreadable: Vec<&str> = items().filter(|item| Token::of_field(item) == Token::Unreadable).collect();
    let has_code = unreadable.iter().any(|item| item.contains([':', '/', '=']));
    // A row with one typing error is still a row, so that the error can be reported.
    if count <= 3 || unreadable.len() * 8 > count || has_code {
        return None;
    }
    let mut rows = String::from(ROW_END);
    for row in joined.split(ROW_SEPARATORS) {
        let cells = row.trim_end_matches(is_space);
        rows += cells.trim_end_matches(',');
        rows += &row[cells.len()..];
        rows.push(ROW_END);
    }
    Some((rows, count))
}

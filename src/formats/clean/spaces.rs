//! Finds grids whose blanks are spaces, and writes a dot for each blank.
//!
//! One line cannot show this: `1 2 3 4 5` may be five cells or nine. So whole paragraphs are examined.

use std::borrow::Cow;

use crate::sudoku::{MAX_NARROW_SIDE, Shape};

pub fn blanks_as_dots(source: &str) -> Cow<'_, str> {
    if !source.contains(' ') || !source.lines().any(has_only_values_and_spaces) {
        return source.into();
    }
    let mut text = String::with_capacity(source.len());
    let mut lines = source.split_terminator('\n').peekable();
    while let Some(first) = lines.next() {
        let mut paragraph = vec![first];
        while let Some(line) = lines.next_if(|line| continues(line, paragraph[paragraph.len() - 1])) {
            paragraph.push(line);
        }
        // A first line that does not belong to the grid may be a title or a number.
        if let Some(rows) = with_dots(&paragraph) {
            text += &rows;
        } else if let Some(rows) = with_dots(&paragraph[1..]) {
            text.extend([first, "\n", &rows]);
        } else {
            text.extend(paragraph.iter().flat_map(|line| [line, "\n"]));
        }
    }
    text.into()
}

fn has_only_values_and_spaces(line: &str) -> bool {
    !line.is_empty() && line.bytes().all(|byte| matches!(byte, b' ' | b'1'..=b'9' | b'A'..=b'P'))
}

/// Whether `line` belongs to the same paragraph. A line of only spaces does if it is as long as a row.
fn continues(line: &str, previous: &str) -> bool {
    let separates = line.trim().is_empty() && line.len() != previous.len();
    has_only_values_and_spaces(previous) && has_only_values_and_spaces(line) && !separates
}

/// The lines with dots for blanks, if they are whole grids or whole 9x9 puzzles with spaces for blanks.
fn with_dots(lines: &[&str]) -> Option<String> {
    let has_digits = lines.iter().any(|line| line.contains(|c: char| c.is_ascii_digit()));
    let lines_with_spaces = lines.iter().filter(|line| line.contains(' ')).count();
    if !has_digits || 2 * lines_with_spaces < lines.len() || !has_only_values_and_spaces(lines[0]) {
        return None;
    }
    if lines.iter().all(|line| line.len() == 81 && line.contains("   ")) {
        return Some(lines.join("\n").replace(' ', ".") + "\n");
    }
    // The cells are either side by side, or one space apart.
    let are_apart = lines.iter().all(|line| line.bytes().skip(1).step_by(2).all(|byte| byte == b' '));
    let step = if are_apart { 2 } else { 1 };
    let rows: Vec<String> = lines.iter().map(|line| line.chars().step_by(step).collect()).collect();
    // An editor may have added or removed spaces at the end of a line.
    let widths = [rows.iter().map(|row| row.trim_end().len()).max()?, rows.iter().map(String::len).max()?];
    let is_side = |&side: &usize| {
        side <= MAX_NARROW_SIDE && Shape::usual(side).is_some() && rows.len().is_multiple_of(side)
    };
    let side = widths.into_iter().find(is_side)?;
    let rows: Vec<String> =
        rows.iter().map(|row| format!("{:side$}", row.trim_end()).replace(' ', ".")).collect();
    if have_scattered_blanks(&rows) { Some(rows.join("\n") + "\n") } else { None }
}

/// Blanks are at different places in different rows. Spaces that separate cells or boxes are not.
fn have_scattered_blanks(rows: &[String]) -> bool {
    let blanks_of = |row: &str| row.match_indices('.').map(|(column, _)| column).collect::<Vec<_>>();
    let differing_rows = rows.iter().filter(|row| blanks_of(row) != blanks_of(&rows[0])).count();
    // Without such a blank, the lines are only numbers of different lengths.
    let has_blank_before_value = rows.iter().any(|row| row.trim_end_matches('.').contains('.'));
    2 * differing_rows >= rows.len() && has_blank_before_value
}

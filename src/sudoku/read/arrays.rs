//! Puts each innermost array of JSON, Python or C on a line of its own, however it was wrapped.

use std::borrow::Cow;
use std::iter::from_fn;
use std::ops::Range;

use crate::sudoku::MAX_NARROW_SIDE;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

/// The lines of `source` with their numbers. An array counts as one line, without its brackets.
pub fn logical_lines(source: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let next_array = move |from: usize| find_array(source, from).unwrap_or(source.len()..source.len());
    let has_brackets = OPENERS.iter().any(|&opener| source.contains(opener));
    let mut array = next_array(if has_brackets { 0 } else { source.len() });
    let (mut position, mut line) = (0, 1);
    from_fn(move || {
        let number = line;
        if position >= source.len() {
            None
        } else if position == array.start {
            let inside = &source[array.start + 1..array.end - 1];
            line += inside.matches('\n').count();
            position = array.end;
            array = next_array(position);
            let items = inside.split_whitespace().collect::<Vec<_>>().join(" ");
            Some((number, Cow::Owned(items.trim_end_matches(',').to_owned())))
        } else {
            let before_array = &source[position..array.start];
            let (content, breaks) =
                before_array.split_once('\n').map_or((before_array, 0), |(first, _)| (first, 1));
            position += content.len() + breaks;
            line += breaks;
            Some((number, Cow::Borrowed(content)))
        }
    })
}

/// The next brackets that hold a row or a flat puzzle, outside comment lines.
fn find_array(source: &str, from: usize) -> Option<Range<usize>> {
    let mut opened = None;
    let mut in_comment = false;
    for (offset, c) in source[from..].char_indices() {
        let at = from + offset;
        match c {
            '#' => (in_comment, opened) = (true, None),
            '\n' => in_comment = false,
            _ if in_comment => {}
            _ if OPENERS.contains(&c) => opened = Some(at),
            _ if CLOSERS.contains(&c) => {
                if let Some(start) = opened.take().filter(|&start| holds_cells(&source[start + 1..at])) {
                    return Some(start..at + 1);
                }
            }
            _ => {}
        }
    }
    None
}

fn holds_cells(inside: &str) -> bool {
    let items = || inside.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty());
    let is_cell_or_row = |item: &str| {
        let is_quoted = item.starts_with(['"', '\'']);
        item.len() <= if is_quoted { MAX_NARROW_SIDE + 2 } else { "null".len() }
    };
    !inside.contains([':', '/']) && items().nth(3).is_some() && items().all(is_cell_or_row)
}

//! Sets each innermost array of cells apart as a row, in whatever language and however it is wrapped.

use super::mark::Mark;

/// Ends a row within a line of the file.
pub const BREAK: char = '\x1e';
/// Stands for the end of a line of the file that ends no row.
pub const JOINT: char = '\x1f';

const OPENERS: [char; 3] = ['[', '{', '('];
/// Of MATLAB and of MiniZinc.
const ROW_ENDS: [char; 2] = [';', '|'];

/// The text without the brackets of such arrays, if it has any brackets.
pub fn set_apart(source: &str) -> Option<String> {
    OPENERS.iter().any(|&opener| source.contains(opener)).then_some(())?;
    let (mut text, mut copied, mut opened) = (String::with_capacity(source.len()), 0, None);
    let mut start = 0;
    for line in source.split_inclusive('\n') {
        for (offset, bracket) in code_of(line).match_indices(['[', '{', '(', ']', '}', ')']) {
            let at = start + offset;
            if bracket.starts_with(OPENERS) {
                opened = Some(at);
            } else if let Some(open) = opened.take()
                && let Some(rows) = rows_of(&source[open + 1..at])
            {
                text.extend([&source[copied..open], &rows]);
                copied = at + 1;
            }
        }
        start += line.len();
    }
    Some(text + &source[copied..])
}

/// The line without its comment.
fn code_of(line: &str) -> &str {
    let mut is_quoted = false;
    let opens_comment = |&(at, c): &(usize, char)| {
        is_quoted ^= c == '"';
        !is_quoted && ["#", "//", "% ", "%%", "%\n"].iter().any(|opener| line[at..].starts_with(opener))
    };
    &line[..line
        .char_indices()
        .filter(|(_, c)| "\"#/%".contains(*c))
        .find(opens_comment)
        .map_or(line.len(), |(at, _)| at)]
}

/// What stands between two brackets as rows, if it is all cells.
fn rows_of(inside: &str) -> Option<String> {
    // MATLAB goes on in the next line after three dots.
    let lines = inside.split('\n').map(|line| code_of(line).trim().trim_end_matches(" ..."));
    let joined = lines.collect::<Vec<_>>().join(&format!(" {JOINT}"));
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == JOINT || ROW_ENDS.contains(&c);
    let items = || joined.split(is_separator).filter(|item| !item.is_empty());
    let unreadable = items().filter(|item| Mark::of_field(item) == Mark::Unreadable).count();
    // One slip still makes it a row, so that it can be reported.
    let holds_cells =
        items().nth(3).is_some() && unreadable * 8 <= items().count() && !joined.contains([':', '/', '=']);
    let row = |row: &str| {
        let cells = row.trim_end_matches(|c: char| c.is_whitespace() || c == JOINT);
        format!("{}{}{BREAK}", cells.trim_end_matches(','), &row[cells.len()..])
    };
    holds_cells.then(|| [BREAK.to_string()].into_iter().chain(joined.split(ROW_ENDS).map(row)).collect())
}

//! Sets each innermost array of cells apart as a row, in whatever language and however it is wrapped.

use super::mark::Mark;

/// Ends a row within a line of the file.
pub const BREAK: char = '\x1e';
/// Stands for the end of a line of the file that ends no row.
pub const JOINT: char = '\x1f';

const OPENERS: [char; 3] = ['[', '{', '('];
/// Of MATLAB and of `MiniZinc`.
const ROW_ENDS: [char; 2] = [';', '|'];

/// Too short for a puzzle to stand in it.
const LONGEST_SYNTAX: usize = 60;

/// The text without the brackets of such arrays, if it has any brackets.
pub fn set_apart(source: &str) -> Option<String> {
    OPENERS.iter().any(|&opener| source.contains(opener)).then_some(())?;
    let (mut text, mut copied, mut opened) = (String::with_capacity(source.len()), 0, None);
    // How deep the brackets are now, at their least since the last array, and at that array, with its length.
    let (mut start, mut depth, mut least, mut last) = (0, 0_isize, 0, None);
    for line in source.split_inclusive('\n') {
        for (offset, bracket) in code_of(line).match_indices(['[', '{', '(', ']', '}', ')']) {
            let at = start + offset;
            depth += if bracket.starts_with(OPENERS) { 1 } else { -1 };
            least = least.min(depth);
            if bracket.starts_with(OPENERS) {
                opened = Some(at);
            } else if let Some(open) = opened.take()
                && let Some((rows, cells)) = rows_of(&source[open + 1..at])
            {
                let between = &source[copied..open];
                if last.is_some_and(|(deep, long): (isize, usize)| deep == depth && long.abs_diff(cells) <= 1)
                    && is_mere_syntax(between)
                {
                    // A rule, where the rows may belong to different grids.
                    text.extend((least < depth).then_some("==="));
                    text.extend(between.matches(['\n', JOINT]).map(|_| JOINT));
                } else {
                    text.push_str(between);
                }
                text.push_str(&rows);
                (copied, least, last) = (at + 1, depth, Some((depth, cells)));
            }
        }
        start += line.len();
    }
    Some(text + &source[copied..])
}

/// Whether what parts two arrays is no more than their types, names and comments.
fn is_mere_syntax(between: &str) -> bool {
    let lines = || between.split('\n').map(code_of);
    let has_words = |line: &&str| line.contains(char::is_alphanumeric);
    lines().filter(has_words).count() <= 1 && lines().all(|line| line.trim().len() <= LONGEST_SYNTAX)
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

/// What stands between two brackets as rows, if it is all cells, and how many they are.
fn rows_of(inside: &str) -> Option<(String, usize)> {
    if inside.contains([':', '=']) && !inside.contains('\n') {
        return None;
    }
    // MATLAB goes on in the next line after three dots.
    let lines = inside.split('\n').map(|line| code_of(line).trim().trim_end_matches(" ..."));
    let joined = lines.collect::<Vec<_>>().join(&format!(" {JOINT}"));
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == JOINT || ROW_ENDS.contains(&c);
    let items = || joined.split(is_separator).filter(|item| !item.is_empty());
    let count = items().count();
    let unreadable = items().filter(|item| Mark::of_field(item) == Mark::Unreadable).count();
    // One slip still makes it a row, so that it can be reported.
    let holds_cells = count > 3 && unreadable * 8 <= count && !joined.contains([':', '/', '=']);
    let row = |row: &str| {
        let cells = row.trim_end_matches(|c: char| c.is_whitespace() || c == JOINT);
        format!("{}{}{BREAK}", cells.trim_end_matches(','), &row[cells.len()..])
    };
    holds_cells
        .then(|| ([BREAK.to_string()].into_iter().chain(joined.split(ROW_ENDS).map(row)).collect(), count))
}

//! Stage 1: removes what other languages put around a grid, and leaves one row on each line.

mod arrays;
mod control;
mod markup;
mod spaces;

use std::borrow::Cow;

use self::control::{JOINED_LINE, ROW_END};

/// The text of a file after cleaning.
pub enum Cleaned<'a> {
    /// The lines are those of the file.
    Plain(Cow<'a, str>),
    /// Lines may have been split or joined, as the characters of [`control`] show.
    Rewritten(String),
}

pub fn clean(source: &str) -> Cleaned<'_> {
    let text = spaces::blanks_as_dots(source);
    if !markup::may_be_in(&text) {
        return Cleaned::Plain(text);
    }
    let text = markup::remove(text.into_owned());
    Cleaned::Rewritten(arrays::to_rows(text))
}

impl Cleaned<'_> {
    /// Each line, with the number of the line of the file where it starts.
    pub fn lines(&self) -> Box<dyn Iterator<Item = (usize, Cow<'_, str>)> + '_> {
        match self {
            Self::Plain(text) => Box::new((1..).zip(text.split_terminator('\n').map(Cow::Borrowed))),
            Self::Rewritten(text) => Box::new(rewritten_lines(text)),
        }
    }
}

fn rewritten_lines(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut next_number = 1;
    text.split_terminator('\n').flat_map(move |line| {
        let mut number = next_number;
        next_number += 1 + line.matches(JOINED_LINE).count();
        let is_split = line.contains(ROW_END);
        line.split(ROW_END).filter_map(move |piece| {
            let first_line = number + piece.chars().take_while(|&c| c == JOINED_LINE).count();
            number += piece.matches(JOINED_LINE).count();
            let piece = piece.replace(JOINED_LINE, "");
            // The space between two rows of one line is not an empty line of the file.
            if is_split && piece.trim().is_empty() { None } else { Some((first_line, piece.into())) }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_keep_their_numbers() {
        let cleaned = clean("/* a\nb */\n<tr>\n<td>1</td>\n<td>2</td></tr>\n[1, 2,\n3, 4; 5, 6, 7, 8]\nend");
        let found: Vec<_> = cleaned.lines().filter(|(_, line)| !line.is_empty()).collect();
        assert_eq!(found.iter().map(|(number, _)| *number).collect::<Vec<_>>(), [3, 6, 7, 8], "{found:?}");
    }
}

//! Decides what one line is: whole puzzles, a row of cells, a rule, or words.

use std::borrow::Cow;

use super::cells::{DELIMITERS, MIN_SIDE, cells};
use super::mark::Mark;
use crate::sudoku::{MAX_NARROW_SIDE, MAX_SIDE, Shape};

pub enum Line<'a> {
    /// Words that are each a puzzle, and whatever else the line says.
    Puzzles {
        words: Vec<&'a str>,
        note: String,
    },
    /// One row, or several that each stand in quotes.
    Cells(Vec<Row>),
    /// What a spreadsheet has left of a puzzle.
    Rounded,
    Empty,
    /// A border, or punctuation alone.
    Rule,
    Comment(&'a str),
    Text(&'a str),
}

#[derive(Clone)]
pub struct Row {
    pub marks: Vec<Mark>,
    /// The line could also be a date, an id or a rating.
    pub could_be_number: bool,
}

impl Row {
    /// Whether it is too long for a row. One of a board that is too large gives itself away by its numbers.
    pub fn is_a_whole_puzzle(&self) -> bool {
        let (count, side) = (self.marks.len(), self.marks.len().isqrt() + 1);
        let too_high =
            || self.marks.iter().filter(|mark| matches!(mark, Mark::Number(_)) && !mark.suits(side)).count();
        count > MAX_SIDE + 1 && (count > 3 * MAX_SIDE || too_high() < 3)
    }
}

/// `HoDoKu` writes `+5` for a value that was placed, and so is no given.
pub fn without_placed_values(line: &str) -> Cow<'_, str> {
    let is_marked = |word: &&str| {
        let placed = word.split('+').skip(1);
        word.len() == 81 + placed.clone().count() && word.len() > 81 && { placed }
            .all(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let Some(word) = line.contains('+').then(|| line.split([':', ' ', '\t']).find(is_marked)).flatten()
    else {
        return line.into();
    };
    let givens = word
        .split('+')
        .enumerate()
        .map(|(at, piece)| if at == 0 { piece.into() } else { format!(".{}", &piece[1..]) });
    line.replacen(word, &givens.collect::<String>(), 1).into()
}

/// `awaited` is the width of the rows above, if their grid is not yet whole.
pub fn classify(line: &str, awaited: Option<usize>) -> Line<'_> {
    let trimmed = line.trim();
    if let Some(comment) =
        ["#", "//", "%"].iter().find_map(|opener| trimmed.trim_start_matches('"').strip_prefix(opener))
    {
        return Line::Comment(comment.trim());
    }
    if trimmed.len() >= 70 && trimmed.split(DELIMITERS).find(|field| field.len() >= 70).is_some_and(is_padded)
    {
        return Line::Rounded;
    } else if let Some(puzzles) = whole_puzzles(trimmed) {
        return puzzles;
    } else if trimmed.split(DELIMITERS).any(is_rounded) {
        return Line::Rounded;
    } else if let Some(rows) = quoted_rows(trimmed) {
        return Line::Cells(rows);
    }
    let has_symbols = trimmed.contains(char::is_alphanumeric);
    let is_ruled = ["---", "===", "──", "══", "━━", "~~~"].iter().any(|stroke| trimmed.contains(stroke));
    // Dashes may be blanks, so a line of nothing else stays a row until its neighbours are known.
    if is_ruled && !has_symbols && trimmed.contains(|c| !"-| ".contains(c)) {
        return Line::Rule;
    }
    let marks = cells(without_remark(line));
    let noted = awaited
        .filter(|&width| marks.as_ref().is_none_or(|marks| marks.len() != width))
        .and_then(|width| before_a_note(line, width));
    match noted.or(marks).or_else(|| after_a_label(trimmed)) {
        Some(marks) => Line::Cells(vec![Row { marks, could_be_number: could_be_number(trimmed) }]),
        None if trimmed.is_empty() => Line::Empty,
        None if has_symbols => Line::Text(trimmed),
        None => Line::Rule,
    }
}

/// A spreadsheet keeps 15 digits of a number, and may write the rest as zeros.
pub fn is_padded(field: &str) -> bool {
    (70..=81).contains(&field.len())
        && (9..=15).contains(&field.trim_end_matches('0').len())
        && field.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_rounded(field: &str) -> bool {
    let parts = field.trim_matches(['"', ' ']).split_once("E+").or_else(|| field.trim().split_once("e+"));
    parts.is_some_and(|(digits, power)| {
        digits.parse::<f64>().is_ok() && power.parse().is_ok_and(|power: u8| (60..=80).contains(&power))
    })
}

/// The strings of a line of source code that are rows. In one of 9 or 81 characters a space may be a blank.
fn quoted_rows(line: &str) -> Option<Vec<Row>> {
    let row = |piece: &str| {
        let is_spaced_out = [9, 81].contains(&piece.len())
            && piece.contains("  ") | (piece.len() == 9)
            && piece.bytes().all(|byte| b" 123456789".contains(&byte));
        let by_character =
            || piece.chars().map(|c| if c == ' ' { Mark::Nothing } else { Mark::of_char(c) }).collect();
        let marks = if is_spaced_out { Some(by_character()) } else { cells(piece) }?;
        marks
            .iter()
            .any(|mark| matches!(mark, Mark::Number(_) | Mark::Blank(_)) || is_spaced_out)
            .then_some(Row { marks, could_be_number: could_be_number(piece) })
    };
    let pieces: Vec<&str> = line.split(['"', '\'']).collect();
    // With a lone quote, the string begins or ends on another line.
    let strings = pieces.iter().enumerate().filter(|(at, _)| at % 2 == 1 || pieces.len().is_multiple_of(2));
    Some(strings.filter_map(|(_, piece)| row(piece)).collect::<Vec<_>>()).filter(|rows| !rows.is_empty())
}

/// `5 3 . . 7 . . . .   rated 7.2`. What follows the row must not be just more cells.
fn before_a_note(line: &str, width: usize) -> Option<Vec<Mark>> {
    let is_note = |rest: &str| {
        let word = rest.split_whitespace().next().unwrap_or_default();
        let is_cells = Mark::of_field(word) != Mark::Unreadable
            || word.chars().all(|c| c.is_ascii_digit() || ".|".contains(c)) && !rest.starts_with("  ");
        // An arrow may lead a note, but a delimiter leads more cells.
        let says_something = word.contains(char::is_alphanumeric)
            || !word.contains([',', ';', '|']) && rest.contains(char::is_alphabetic);
        !is_cells && says_something
    };
    let ends =
        line.match_indices([' ', '\t']).map(|(at, _)| at).take(8 * width).filter(|&at| is_note(&line[at..]));
    ends.filter_map(|at| cells(&line[..at])).find(|marks| marks.len() == width)
}

/// `row 1: 530070000`
fn after_a_label(line: &str) -> Option<Vec<Mark>> {
    let (_, rest) = line.rsplit_once([':', '='])?;
    cells(rest).filter(|marks| {
        marks.len() == 9
            && marks.iter().all(|mark| !matches!(mark, Mark::Letter(_)))
            && !(rest.contains('0') && rest.contains(['.', '-']))
    })
}

/// Finds puzzles written as one word, and leaves out the solutions beside them.
fn whole_puzzles(line: &str) -> Option<Line<'_>> {
    let is_separator = |byte: u8| Mark::of_byte(byte) == Mark::Unreadable;
    // Most lines of a large file are one puzzle and nothing else.
    if !line.bytes().any(is_separator) {
        let is_puzzle = line.len() > MAX_NARROW_SIDE && resembles_puzzle(line);
        return is_puzzle.then(|| Line::Puzzles { words: vec![line], note: String::new() });
    }
    let words =
        || line.split(|c: char| !c.is_ascii() || is_separator(c as u8)).filter(|word| !word.is_empty());
    let long: Vec<&str> =
        words().filter(|word| word.len() >= MIN_SIDE * MIN_SIDE && resembles_puzzle(word)).collect();
    let longest = long.iter().filter(|word| is_whole(word)).map(|word| word.len()).max();
    let mut puzzles: Vec<&str> = match longest {
        Some(longest) => {
            // A broken puzzle beside its solution must not leave the solution to stand in for it.
            let is_rival =
                |word: &str| word.len() > longest / 3 && word.len() > MAX_NARROW_SIDE && has_blanks(word);
            let any_sound = long.iter().any(|word| word.len() == longest && has_blanks(word));
            let near = |word: &str| word.len().abs_diff(longest) <= longest / 8;
            long.into_iter().filter(|word| near(word) || !any_sound && is_rival(word)).collect()
        }
        None if cells(line).is_some_and(|marks| is_puzzle_length(marks.len())) => return None,
        None => long
            .into_iter()
            .filter(|word| word.len() > MAX_NARROW_SIDE)
            .max_by_key(|word| word.len())
            .into_iter()
            .collect(),
    };
    if puzzles.is_empty()
        || longest == Some(16) && puzzles.len() < words().filter(|word| word.len() == 16).count()
    {
        return None;
    }
    let note = words().filter(|word| word.len() < 16).take(12).collect::<Vec<_>>().join(" ");
    // A comment beside a lone puzzle keeps its accents and punctuation.
    let note = match puzzles[..] {
        [only] if !line.contains(['"', '<']) => {
            line.replacen(only, "", 1).trim_matches([' ', '\t', ',', ';', ':', '#']).to_owned()
        }
        _ => note,
    };
    if puzzles.iter().any(|word| has_blanks(word)) {
        puzzles.retain(|word| has_blanks(word));
    }
    Some(Line::Puzzles { words: puzzles, note })
}

fn is_puzzle_length(cells: usize) -> bool {
    cells.isqrt().pow(2) == cells && Shape::usual(cells.isqrt()).is_some()
}

fn is_whole(word: &str) -> bool {
    let side = word.len().isqrt();
    // On a small board a stray symbol more likely means an id, or a row of a larger board.
    is_puzzle_length(word.len()) && (side >= 9 || word.bytes().all(|byte| Mark::of_byte(byte).suits(side)))
}

fn has_blanks(word: &str) -> bool {
    let blanks =
        word.bytes().filter(|&byte| byte == b'0' || byte == b'x' || Mark::of_byte(byte).is_blank()).count();
    // Sixteen zeros in a 16x16 may be the value 0 of a solution.
    blanks > 0 && !(word.len() == 256 && blanks == 16 && word.matches('0').count() == 16)
}

/// Tells a puzzle, even a broken one, from a hash, a long word or a row of dashes.
fn resembles_puzzle(word: &str) -> bool {
    let side = word.len().isqrt() + 1;
    let (mut strays, mut letters, mut dashes) = (0, 0, 0);
    for mark in word.bytes().map(Mark::of_byte) {
        strays += usize::from(!mark.suits(side.max(9)));
        letters += usize::from(matches!(mark, Mark::Letter(_)) && mark != Mark::X);
        dashes += usize::from(matches!(mark, Mark::Blank(sign) if sign != b'.'));
    }
    let is_sized = is_puzzle_length(word.len());
    let is_rule =
        dashes + 2 >= word.len() && !(is_sized && word.len() >= 81 && word.contains(char::is_alphanumeric));
    let has_alphabet_of_letters = word.len() > 90 || is_sized && word.contains('.');
    !is_rule && strays * 10 <= word.len() && (letters * 10 <= word.len() || has_alphabet_of_letters)
}

/// A row without what follows it: a comment, or sums after an equals sign.
fn without_remark(line: &str) -> &str {
    let end = ["#", "//", " = "].iter().filter_map(|opener| line.find(opener)).min();
    &line[..end.unwrap_or(line.len())]
}

fn could_be_number(line: &str) -> bool {
    let parts = || line.split(['-', '/', '.', ':']);
    line.len() <= 10 && parts().count() <= 3 && parts().all(|part| part.parse::<u32>().is_ok())
}

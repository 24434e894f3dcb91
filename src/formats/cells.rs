//! Finds the cells of one line, however they are parted.

use super::mark::Mark;
use crate::sudoku::MAX_NARROW_SIDE;

const BARS: [char; 8] = ['|', '!', '¦', '│', '║', '┃', '┆', '╎'];
pub const DELIMITERS: [char; 3] = [';', '\t', ','];
/// The smallest board's side: a line with fewer cells is a header or a count.
pub const MIN_SIDE: usize = 4;

pub fn cells(line: &str) -> Option<Vec<Mark>> {
    let line = line.trim_matches([' ', '\u{a0}']);
    let marks =
        fields(line).or_else(|| between_bars(line)).or_else(|| spaced(line)).or_else(|| packed(line))?;
    (marks.len() >= MIN_SIDE).then_some(marks)
}

fn mostly_readable(marks: Vec<Mark>) -> Option<Vec<Mark>> {
    let unreadable = marks.iter().filter(|&&mark| mark == Mark::Unreadable).count();
    let written = marks.iter().filter(|&&mark| mark != Mark::Nothing).count();
    (marks.len() >= MIN_SIDE && unreadable * 4 <= written).then_some(marks)
}

/// `5,3,,,7`, with any delimiter.
fn fields(line: &str) -> Option<Vec<Mark>> {
    let delimiter =
        DELIMITERS.into_iter().find(|&delimiter| line.matches(delimiter).nth(MIN_SIDE - 2).is_some())?;
    mostly_readable(line.split(delimiter).map(Mark::of_field).collect())
}

/// `| 5 3   |   7   |` and `║ 5 │   ║`, where a blank is a space.
fn between_bars(line: &str) -> Option<Vec<Mark>> {
    let Some(inside) = line.strip_prefix(BARS).and_then(|rest| rest.strip_suffix(BARS)) else {
        // Without a frame, only a bar after every cell shows where the blanks are.
        let marks: Vec<Mark> = line.split(BARS).map(Mark::of_field).collect();
        return (marks.len() > 5 && !marks.contains(&Mark::Unreadable)).then_some(marks);
    };
    let boxes: Vec<Vec<char>> = inside.split(BARS).map(|field| field.chars().collect()).collect();
    let is_spaced = |chars: &Vec<char>| {
        chars.len() == boxes[0].len() && chars.len() % 2 == 1 && chars.iter().step_by(2).all(|&c| c == ' ')
    };
    if boxes[0].len() > 1 && boxes.iter().all(is_spaced) {
        let cells = boxes.iter().flat_map(|chars| chars.iter().skip(1).step_by(2));
        return mostly_readable(
            cells.map(|&c| if c == ' ' { Mark::Nothing } else { Mark::of_char(c) }).collect(),
        );
    }
    let marks: Vec<Mark> = inside.split(BARS).map(Mark::of_field).collect();
    (marks.len() >= MIN_SIDE && !marks.contains(&Mark::Unreadable)).then_some(marks)
}

fn groups(line: &str) -> impl Iterator<Item = &str> {
    let separates =
        |c: char| c.is_whitespace() || BARS.contains(&c) || DELIMITERS.contains(&c) || "\"'/\\[]".contains(c);
    line.split(separates).filter(|group| !group.is_empty())
}

/// `5 3 . | . 12 .`
fn spaced(line: &str) -> Option<Vec<Mark>> {
    let marks: Vec<Mark> = groups(line).map(Mark::of_field).collect();
    // Pencil marks still make a row, so that the refusal can name them.
    let is_pencilled = marks.len() == 9
        && line.contains(BARS)
        && groups(line).all(|group| group.bytes().all(|byte| (b'1'..=b'9').contains(&byte)))
        && groups(line).any(|group| group.len() < 9);
    if is_pencilled { Some(marks) } else { mostly_readable(marks).filter(|marks| !is_prose(marks)) }
}

/// `53.|.7.|...`
fn packed(line: &str) -> Option<Vec<Mark>> {
    let marks: Vec<Mark> = groups(line).flat_map(str::chars).map(Mark::of_char).collect();
    let letters = marks.iter().filter(|mark| matches!(mark, Mark::Letter(_))).count();
    let is_grouped_evenly =
        || groups(line).all(|group| Some(group.len()) == groups(line).next().map(str::len));
    (!is_prose(&marks) && (letters <= 1 || is_grouped_evenly())).then_some(marks)
}

/// Words use letters that the board is too small for, several letters twice, or no blank or digit at all.
fn is_prose(marks: &[Mark]) -> bool {
    let side = if marks.len() > MAX_NARROW_SIDE + 1 { marks.len().isqrt() + 1 } else { marks.len() };
    let is_stray = |mark: &&Mark| !matches!(mark, Mark::Number(_)) && !mark.suits(side);
    let strays = marks.iter().filter(is_stray).count();
    let only_letters = marks.iter().all(|mark| matches!(mark, Mark::Letter(_)) && *mark != Mark::X);
    let repeats =
        || marks.len() <= MAX_NARROW_SIDE && (1..marks.len()).any(|at| marks[..at].contains(&marks[at]));
    let is_said_before = |at: &usize| {
        matches!(marks[*at], Mark::Letter(_)) && marks[*at] != Mark::X && marks[..*at].contains(&marks[*at])
    };
    let is_a_name = marks.len() <= MAX_NARROW_SIDE
        && (1..marks.len())
            .filter(is_said_before)
            .map(|at| marks[at])
            .collect::<Vec<_>>()
            .windows(2)
            .any(|two| two[0] != two[1]);
    is_a_name || strays * 8 > marks.len() || only_letters && (strays > 0 || repeats())
}

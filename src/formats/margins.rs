//! Drops what stands around a grid and looks like cells: rules, dates, headings and empty columns.

use std::ops::Range;

use super::lines::Row;
use super::mark::Mark;

/// An empty line parts rows more than any number of rules does.
pub const EMPTY_LINE: usize = 100;

#[derive(Clone)]
pub struct Placed {
    pub row: Row,
    pub line: usize,
    /// How strongly the row is parted from the one before.
    pub gap: usize,
}

pub fn trim(rows: &mut Vec<Placed>) {
    crop(rows);
    drop_fillers(rows);
    drop_stray_numbers(rows);
    drop_margins(rows);
}

/// The commonest row length; the longest, if several are as common.
pub fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Placed>) -> usize {
    let mut counts = [0_usize; 256];
    rows.into_iter().for_each(|placed| counts[placed.row.marks.len().min(255)] += 1);
    (0..counts.len()).max_by_key(|&width| counts[width]).unwrap_or(0)
}

/// Cuts a lone 9x9 out of a sheet with empty cells on several sides, which could pass for a larger grid.
fn crop(rows: &mut Vec<Placed>) {
    let is_written = |mark: &Mark| *mark != Mark::Nothing;
    let lines = || rows.iter().map(|placed| &placed.row.marks);
    let ends =
        |first: Option<usize>, last: Option<usize>| Some(first?..last? + 1).filter(|span| span.len() == 9);
    let down = ends(
        lines().position(|marks| marks.iter().any(is_written)),
        lines().rposition(|marks| marks.iter().any(is_written)),
    );
    let across = ends(
        lines().filter_map(|marks| marks.iter().position(is_written)).min(),
        lines().filter_map(|marks| marks.iter().rposition(is_written)).max(),
    );
    if let Some((down, across)) = down.zip(across)
        && lines().all(|marks| {
            marks.len() > 9 && marks.len() >= across.end && marks.iter().all(|mark| mark.suits(9))
        })
    {
        *rows = columns(&rows[down], across);
    }
}

/// The rows with only these columns, which all of them must have.
pub fn columns(rows: &[Placed], span: Range<usize>) -> Vec<Placed> {
    let mut rows = rows.to_vec();
    for placed in &mut rows {
        placed.row.marks = placed.row.marks[span.clone()].to_vec();
    }
    rows
}

/// Drops lines of only dashes or delimiters, unless they are empty rows of a grid that writes blanks so.
fn drop_fillers(rows: &mut Vec<Placed>) {
    let filler_of = |placed: &Placed| {
        let mut fillers =
            [Mark::Blank(b'-'), Mark::Blank(b'*'), Mark::Blank(b'_'), Mark::Nothing].into_iter();
        fillers.find(|filler| placed.row.marks.iter().all(|mark| mark == filler))
    };
    let written = || rows.iter().filter(|placed| filler_of(placed).is_none());
    let width = usual_width(written());
    let is_whole = written().count().is_multiple_of(width.max(1));
    let has_gaps = rows.iter().skip(1).any(|placed| placed.gap >= EMPTY_LINE);
    let mut in_use: Vec<Mark> = Vec::new();
    for &mark in written().flat_map(|placed| &placed.row.marks) {
        if mark.is_blank() && !in_use.contains(&mark) {
            in_use.push(mark);
        }
    }
    let is_empty_row = |placed: &Placed| {
        filler_of(placed).is_some_and(|filler| in_use.contains(&filler) && placed.row.marks.len() == width)
    };
    let with_empty_rows = written().count() + rows.iter().filter(|placed| is_empty_row(placed)).count();
    let keep_empty_rows =
        with_empty_rows.is_multiple_of(width.max(1)) || !is_whole || has_gaps && with_empty_rows > 3 * width;
    let mut gap = 0;
    rows.retain_mut(|placed| {
        let keep = filler_of(placed).is_none() || keep_empty_rows && is_empty_row(placed);
        if keep {
            placed.gap += std::mem::take(&mut gap);
        } else {
            gap += placed.gap + 1;
        }
        keep
    });
}

/// Drops a date or an id that stands alone, and a header or a footer of another length than the rows.
fn drop_stray_numbers(rows: &mut Vec<Placed>) {
    let (width, count) = (usual_width(&*rows), rows.len());
    let is_stray = |placed: &Placed| {
        let off_by = placed.row.marks.len().abs_diff(width);
        placed.row.could_be_number && (count == 1 || off_by > 0) || off_by > 1 && count > width
    };
    let leading = rows.iter().take_while(|placed| is_stray(placed)).count();
    let trailing = rows[leading..].iter().rev().take_while(|placed| is_stray(placed)).count();
    // If the rest is no whole grid, the odd line is a broken row and must be reported as one.
    let are_few = rows[..leading]
        .iter()
        .chain(&rows[count - trailing..])
        .filter(|placed| !placed.row.could_be_number)
        .count()
        <= 2;
    if are_few && (count - leading - trailing).is_multiple_of(width.max(1)) {
        rows.truncate(count - trailing);
        rows.drain(..leading);
    }
}

/// Drops what spreadsheets put around a grid: empty columns, and numbered or lettered headings.
fn drop_margins(rows: &mut Vec<Placed>) {
    let is_square = |rows: &[Placed]| rows.len().is_multiple_of(usual_width(rows).max(1));
    while !is_square(rows) && rows.iter().all(|placed| placed.row.marks.last() == Some(&Mark::Nothing)) {
        for placed in &mut *rows {
            placed.row.marks.pop();
        }
    }
    while !is_square(rows) && rows.iter().all(|placed| placed.row.marks.first() == Some(&Mark::Nothing)) {
        for placed in &mut *rows {
            placed.row.marks.remove(0);
        }
    }
    let Some((top, below)) = rows.split_first() else { return };
    let headings = top.row.marks.strip_prefix(&[Mark::Nothing]).unwrap_or(&top.row.marks);
    if headings.len() == below.len() && counts_up(headings) {
        rows.remove(0);
    }
    let has_room = rows.iter().all(|placed| placed.row.marks.len() == rows.len() + 1);
    let labels: Vec<Mark> = rows.iter().filter_map(|placed| placed.row.marks.first().copied()).collect();
    let are_all = |label: Mark| labels.iter().all(|&mark| mark == label);
    // Dashes are YAML's bullets.
    if has_room && (counts_up(&labels) || are_all(Mark::Unreadable) || are_all(Mark::Blank(b'-'))) {
        for placed in &mut *rows {
            placed.row.marks.remove(0);
        }
    }
}

fn counts_up(marks: &[Mark]) -> bool {
    let follows = |label: fn(u8) -> Mark, first: u8| {
        marks.iter().zip(first..=u8::MAX).all(|(&mark, n)| mark == label(n))
    };
    follows(Mark::Number, 0) || follows(Mark::Number, 1) || follows(Mark::Letter, 0)
}

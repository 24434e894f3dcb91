//! Stacks rows into grids.

use super::collection::{Collection, Layout, Likeness, Origin};
use super::damage::Damage;
use super::lines::Row;
use super::margins::{self, EMPTY_LINE, Placed, usual_width};
use super::mark::Mark;
use crate::sudoku::{MAX_SIDE, Shape};

/// The rows since the last line of words.
#[derive(Default)]
pub struct Block {
    rows: Vec<Placed>,
    gap: usize,
    title: String,
    /// Numbers that stand alone before the rows, which may give the box shape.
    header: Vec<usize>,
}

impl Block {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The width of a grid that is begun and not yet whole.
    pub fn awaited_width(&self) -> Option<usize> {
        let width = self.rows.last()?.row.marks.len();
        let alike = self
            .rows
            .iter()
            .rev()
            .take(8 * width)
            .take_while(|placed| placed.row.marks.len() == width)
            .count();
        (alike == 8 * width || !alike.is_multiple_of(width)).then_some(width)
    }

    pub fn add_row(&mut self, row: Row, line: usize) {
        self.rows.push(Placed { row, line, gap: std::mem::take(&mut self.gap) });
    }

    pub fn add_empty_line(&mut self) {
        self.gap += EMPTY_LINE;
    }

    pub fn add_rule(&mut self) {
        self.gap += 1;
    }

    pub fn add_comment(&mut self, comment: &str) {
        self.add_empty_line();
        if self.rows.is_empty() && self.title.is_empty() {
            comment.clone_into(&mut self.title);
        }
    }

    pub fn add_title(&mut self, title: &str) {
        let numbers = title.split([' ', '\t', ',', 'x']).map(str::parse).collect::<Result<Vec<usize>, _>>();
        match numbers {
            Ok(numbers) => self.header.extend(numbers),
            Err(_) => title.clone_into(&mut self.title),
        }
    }

    /// Adds the block's puzzles to the collection and starts afresh.
    pub fn finish(&mut self, puzzles: &mut Collection) {
        if self.rows.is_empty() {
            return;
        }
        let Self { mut rows, title, header, .. } = std::mem::take(self);
        margins::trim(&mut rows);
        let hint = match header[..] {
            [.., box_rows, box_columns] => Shape::new(box_rows, box_columns),
            _ => None,
        };
        Stacker { puzzles, title: &title, hint }.stack(&rows);
    }
}

struct Stacker<'a> {
    puzzles: &'a mut Collection,
    title: &'a str,
    hint: Option<Shape>,
}

impl Stacker<'_> {
    /// Splits at the widest gaps first, so that one broken grid does not take its neighbours with it.
    fn stack(&mut self, rows: &[Placed]) {
        let width = usual_width(rows);
        if rows.is_empty() || self.add_as_lines(rows, width) {
            return;
        } else if width > MAX_SIDE && 2 * rows.len() > width {
            return self.puzzles.add_damage(rows[0].line, Damage::TooLarge(width), Likeness::Puzzle);
        }
        let widest = rows.iter().skip(1).map(|placed| placed.gap).max().unwrap_or(0);
        // Gaps of any number of empty lines beyond three count alike, which bounds the recursion.
        let widest =
            if widest >= EMPTY_LINE { (widest / EMPTY_LINE).min(3) * EMPTY_LINE } else { widest.min(3) };
        let parts = pooled(rows, widest.max(1));
        if parts.len() > 1 && !is_sound(rows, width) {
            for part in parts {
                self.stack(part);
            }
        } else if rows.len() == 9 && rows.iter().all(|placed| placed.row.marks.len() == 18) {
            // Two grids side by side.
            for half in [0..9, 9..18] {
                self.add_grid(&margins::columns(rows, half));
            }
        } else if rows.len().is_multiple_of(width) {
            rows.chunks(width).for_each(|grid| self.add_grid(grid));
        } else if rows.len() == 1 || width == 27 && marks_of(rows).len() == 81 {
            // A line, or one that was wrapped after each band.
            self.puzzles.add(&marks_of(rows), &Origin::line(rows[0].line, ""));
        } else {
            self.puzzles.add_damage(
                rows[0].line,
                Damage::RowCount { rows: rows.len(), width },
                likeness(rows, width),
            );
        }
    }

    /// Takes lines of 16 or 36 cells as 4x4 or 6x6 puzzles, if that is what they are.
    fn add_as_lines(&mut self, rows: &[Placed], width: usize) -> bool {
        let shapes = Shape::usual(width.isqrt()).zip(Shape::usual(width));
        let Some((lesser, greater)) = shapes.filter(|(lesser, _)| lesser.cell_count() == width) else {
            return false;
        };
        let is_small = |placed: &&Placed| placed.row.marks.iter().all(|mark| mark.suits(lesser.side()));
        let small = rows.iter().filter(is_small).count();
        let repeats = |placed: &Placed| has_repeat(placed.row.marks.iter());
        let could_be_rows = rows.len().is_multiple_of(width) && !rows.iter().any(repeats);
        let as_lines = match self.puzzles.options().shape.map(Shape::side) {
            Some(side) if side == lesser.side() || side == width => side == lesser.side(),
            _ if could_be_rows && small == rows.len() => {
                self.puzzles.add_damage(rows[0].line, Damage::LinesOrRows(lesser, greater), Likeness::Puzzle);
                return true;
            }
            _ => small * 2 > rows.len() && !could_be_rows || rows.len() == 1,
        };
        if as_lines {
            for placed in rows {
                self.puzzles.add(&placed.row.marks, &Origin::line(placed.line, ""));
            }
        }
        as_lines
    }

    fn add_grid(&mut self, rows: &[Placed]) {
        let side = rows.len();
        if let Some(odd) = rows.iter().find(|placed| placed.row.marks.len() != side) {
            let damage = Damage::RowLength { found: odd.row.marks.len(), expected: side };
            return self.puzzles.add_damage(odd.line, damage, likeness(rows, side));
        }
        let ruled: Vec<usize> = (1..side).filter(|&row| rows[row].gap > 0).collect();
        let drawn = Shape::all_with_side(side)
            .find(|shape| ruled.iter().copied().eq((shape.box_rows()..side).step_by(shape.box_rows())));
        let lines: Vec<usize> = rows.iter().map(|placed| placed.line).collect();
        let hint = self.hint.filter(|shape| shape.side() == side).or(drawn);
        let note = std::mem::take(&mut self.title);
        self.puzzles.add(&marks_of(rows), &Origin { layout: Layout::Rows(&lines), note, hint });
    }
}

/// By the rows of about the right width, so that a stray line among them cannot make a real grid pass for noise.
fn likeness(rows: &[Placed], width: usize) -> Likeness {
    let fitting =
        rows.iter().map(|placed| &placed.row.marks).filter(|marks| marks.len().abs_diff(width) <= 1);
    let padded = fitting.flat_map(|marks| marks.iter().copied().chain([Mark::Nothing]).take(width));
    Likeness::of(&padded.collect::<Vec<_>>(), width)
}

fn marks_of(rows: &[Placed]) -> Vec<Mark> {
    rows.iter().flat_map(|placed| placed.row.marks.iter().copied()).collect()
}

/// Splits at gaps of at least `gap`, and joins neighbouring parts that are too short to be grids.
fn pooled(rows: &[Placed], gap: usize) -> Vec<&[Placed]> {
    let mut parts: Vec<&[Placed]> = Vec::new();
    let (mut start, mut pooled_width) = (0, None);
    for part in rows.chunk_by(|_, next| next.gap < gap) {
        let width = usual_width(part);
        let short_width = (part.len() < width).then_some(width);
        let joins = short_width
            .zip(pooled_width)
            .is_some_and(|(now, before): (usize, usize)| now.abs_diff(before) <= 1);
        let joined = if joins { parts.pop().map_or(0, <[Placed]>::len) } else { 0 };
        parts.push(&rows[start - joined..start + part.len()]);
        start += part.len();
        pooled_width = short_width;
    }
    parts
}

/// Whether the rows make whole grids as they come. Rows that have slipped repeat values down a column.
fn is_sound(rows: &[Placed], width: usize) -> bool {
    let is_regular =
        rows.len().is_multiple_of(width) && rows.iter().all(|placed| placed.row.marks.len() == width);
    let repeats = |grid: &[Placed]| {
        (0..width).any(|column| has_repeat(grid.iter().map(|placed| &placed.row.marks[column])))
    };
    is_regular && (rows.len() == width || !rows.chunks(width).any(repeats))
}

fn has_repeat<'a>(marks: impl Iterator<Item = &'a Mark>) -> bool {
    let mut seen = Vec::new();
    marks.filter(|&&mark| !mark.is_blank() && mark != Mark::Number(0) && mark != Mark::X).any(|mark| {
        seen.push(mark);
        seen[..seen.len() - 1].contains(&mark)
    })
}

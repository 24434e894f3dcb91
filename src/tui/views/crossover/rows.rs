//! One unit of a mating, position under position.
//!
//! ```text
//!           ▼
//! mask  1   2   2
//!       current position weight 0.20, fitness 231
//! 1     1   2   3   4   5
//!  becomes  5───────────2
//! child 1   5   ·
//! ```

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explain::mating::Frame;
use crate::operators::crossover::MaskRule;
use crate::sudoku::{BLANK, Cell, Grid, MAX_NARROW_SIDE};
use crate::tui::theme::{Theme, ThemeName};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, width, window};
use crate::tui::widgets::digits::{Weight, glyph};

/// The columns for the names at the left.
const MARGIN: u16 = 10;
/// The rows that a mating of three parents takes besides its five rows of values.
const OTHER_ROWS: u16 = 13;

/// The columns that large digits must leave for the whole child.
pub const ROOMY_CHILD: u16 = 41;

/// Where things go, and the next free row.
struct Table<'a> {
    frame: &'a Frame,
    /// None in the sandbox.
    givens: Option<&'a Grid>,
    area: Rect,
    pitch: u16,
    /// The height of a digit.
    size: u16,
    row: u16,
    /// The positions that there is room for.
    shown: Range<usize>,
}

/// The columns that the panel around the rows should get in a view of this size.
pub fn wanted_width(frame: &Frame, view: Rect, theme: &Theme) -> u16 {
    let size = digit_size_in(frame, view, theme);
    let length = frame.cells().len() as u16;
    // The values close up rather than leave no room for a picture of the child.
    let spaced = (MARGIN + 2 * size * length + 4).min(view.width.saturating_sub(length + 4));
    spaced.max(view.width * 2 / 5).max(47)
}

pub fn digit_size_in(frame: &Frame, view: Rect, theme: &Theme) -> u16 {
    digit_size(frame, view.width.saturating_sub(4 + ROOMY_CHILD), view.height.saturating_sub(5), theme)
}

/// The height of the largest digits that fit.
fn digit_size(frame: &Frame, columns: u16, rows: u16, theme: &Theme) -> u16 {
    let length = frame.cells().len() as u16;
    let can_grow =
        length <= 9 && frame.rows.iter().flatten().all(|&value| value <= 9) && theme.name != ThemeName::Ascii;
    [5, 3]
        .into_iter()
        .find(|size| can_grow && MARGIN + 2 * size * length <= columns && 5 * size + OTHER_ROWS <= rows)
        .unwrap_or(1)
}

/// Draws the rows in the middle of `area`, and returns the part that they take.
pub fn draw(canvas: &mut Canvas, area: Rect, frame: &Frame, givens: Option<&Grid>) -> Rect {
    let length = frame.cells().len() as u16;
    let parents = frame.rows.len() as u16;
    let theme = canvas.theme;
    // Numbers cannot close up as symbols can, so a row of them moves along with the cursor.
    let least_pitch = if usize::from(length) > MAX_NARROW_SIDE { 3 } else { 1 };
    let columns = area.width.saturating_sub(MARGIN);
    let focus = frame.cursor.or(frame.touched[0].first().copied()).unwrap_or(0);
    let shown = window(focus, length.into(), (columns / least_pitch).max(1));
    let length = shown.len() as u16;
    let room = columns / length;
    let size = digit_size(frame, area.width, area.height, theme);
    let pitch = room.clamp(1, 2 * size + 2);
    // Captions, swaps and empty rows are added in this order, for as long as there is room.
    let essential = 1 + (parents + 2 + u16::from(frame.second_child.is_some())) * size + 2;
    let extras = [parents, parents, 1, 1, 1];
    let affordable = |count: usize| essential + extras[..count].iter().sum::<u16>();
    let afforded = (0..=extras.len()).rfind(|&count| affordable(count) <= area.height).unwrap_or(0);
    let area = centred(area, (MARGIN + pitch * length).max(55), affordable(afforded));
    let mut table = Table { frame, givens, area, pitch, size, row: 1, shown };

    if let Some(cursor) = frame.cursor {
        canvas.put(area, table.middle_of(cursor), 0, canvas.strong("▼"));
    }
    if table.shown.len() < frame.cells().len() {
        canvas.put(area, 0, 0, canvas.muted(format!("at {}-{}", table.shown.start + 1, table.shown.end)));
    }
    table.mask(canvas);
    table.row += u16::from(afforded > 2);
    let captions: Vec<Line> =
        (0..frame.rows.len()).map(|parent| caption(canvas, frame, parent, area.width)).collect();
    let indent =
        if captions.iter().all(|caption| width(caption) + MARGIN <= area.width) { MARGIN } else { 0 };
    for (parent, caption) in captions.into_iter().enumerate() {
        if afforded > 0 {
            canvas.put(area, indent, table.row, caption);
            table.row += 1;
        }
        let style = |position| {
            if frame.touched[parent].contains(&position) {
                theme.series[parent].reversed()
            } else {
                theme.series[parent]
            }
        };
        // The parent is shown before its swap, and the line below it shows what the swap makes of it.
        let mut row = frame.rows[parent].clone();
        if let Some([first, second]) = frame.swap_of(parent) {
            row.swap(first, second);
        }
        let values = row.iter().enumerate().map(|(position, &value)| (table.show(value), style(position)));
        let name = if frame.inputs.rule.is_some() || parents > 1 {
            format!("parent {}", parent + 1)
        } else {
            String::new()
        };
        table.values(canvas, Span::styled(name, theme.series[parent]), &values.collect::<Vec<_>>(), givens);
        if afforded > 1 {
            table.swap(canvas, parent);
        }
    }
    table.row += u16::from(afforded > 3);
    table.child(canvas);
    if let Some(progress) = &frame.progress {
        let row = table.row + u16::from(afforded > 4);
        if row + 2 <= area.height {
            canvas.prose(area, row, &progress.to_string(), theme.muted);
        }
    }
    area
}

fn caption(canvas: &Canvas, frame: &Frame, parent: usize, columns: u16) -> Line<'static> {
    let record = &frame.inputs.parents[parent];
    let weight = record.weight.map(|weight| format!("weight {weight:.2}"));
    let fitness = frame.inputs.fitness_of(&record.genes).map(|fitness| format!("fitness {fitness}"));
    let mut facts: Vec<String> = weight.into_iter().chain(fitness).collect();
    if record.role.name().len() + 1 + facts.join(", ").len() > columns.into() {
        facts.pop();
    }
    let facts = canvas.muted(format!(" {}", facts.join(", ")));
    vec![Span::styled(record.role.name(), canvas.theme.series[parent].bold()), facts].into()
}

impl Table<'_> {
    fn left_of(&self, position: usize) -> u16 {
        MARGIN + (position.clamp(self.shown.start, self.shown.end) - self.shown.start) as u16 * self.pitch
    }

    /// The columns of a value with the margin that its highlight covers.
    fn cell_width(&self) -> u16 {
        self.pitch.saturating_sub(1).clamp(1, self.size + 2)
    }

    fn middle_of(&self, position: usize) -> u16 {
        self.left_of(position) + (self.cell_width() - 1) / 2
    }

    fn show(&self, value: u8) -> String {
        if value == BLANK { "·".into() } else { self.frame.inputs.show(value) }
    }

    fn mask(&mut self, canvas: &mut Canvas) {
        let entry = |(position, &cell)| {
            let (entry, parent) = self.frame.inputs.mask_entry(cell)?;
            let style = parent.map_or(canvas.theme.base, |parent| canvas.theme.series[parent]);
            Some((entry, if self.frame.cursor == Some(position) { style.reversed() } else { style }))
        };
        let Some(entries) = self.frame.cells().iter().enumerate().map(entry).collect::<Option<Vec<_>>>()
        else {
            self.row += self.size;
            return;
        };
        for position in self.shown.clone() {
            canvas.target(
                part(self.area, self.left_of(position), self.row, self.pitch, self.size),
                Target::Item(position),
            );
        }
        self.values(canvas, canvas.strong("mask"), &entries, None);
    }

    fn child(&mut self, canvas: &mut Canvas) {
        let frame = self.frame;
        let theme = canvas.theme;
        let value = |&cell: &Cell| {
            let style = frame.origins[cell].map_or(theme.base, |parent| theme.series[usize::from(parent)]);
            let style = if frame.written.contains(&cell) { style.reversed() } else { style };
            (self.show(frame.child[cell]), if frame.child[cell] == BLANK { theme.muted } else { style })
        };
        let values: Vec<_> = frame.cells().iter().map(value).collect();
        self.values(canvas, canvas.strong("child"), &values, self.givens);
        if let Some(second_child) = &frame.second_child {
            let values: Vec<_> = second_child.iter().map(|&value| (self.show(value), theme.base)).collect();
            self.values(canvas, canvas.strong("child 2"), &values, None);
        }
    }

    fn values(&mut self, canvas: &mut Canvas, name: Span, values: &[(String, Style)], givens: Option<&Grid>) {
        canvas.put(self.area, 0, self.row + self.size / 2, name);
        let columns = usize::from(self.cell_width());
        for (position, (value, style)) in
            values.iter().enumerate().filter(|(position, _)| self.shown.contains(position))
        {
            let is_given = givens.is_some_and(|givens| givens[self.frame.cells()[position]] != BLANK);
            let style = if is_given { style.bold() } else { style.not_bold() };
            // Heavy strokes read better from afar, where no given needs them for itself.
            let weight = if is_given || self.givens.is_none() { Weight::Heavy } else { Weight::Light };
            let rows = if self.size > 1 {
                glyph(value.chars().next().unwrap_or(' '), self.size, weight)
            } else {
                vec![value.clone()]
            };
            for (y, row) in (self.row..).zip(rows) {
                canvas.put(
                    self.area,
                    self.left_of(position),
                    y,
                    Span::styled(format!("{row:^columns$}"), style),
                );
            }
        }
        self.cuts(canvas);
        self.row += self.size;
    }

    /// A bar wherever the mask changes parent, for the operators that cut.
    fn cuts(&self, canvas: &mut Canvas) {
        let inputs = &self.frame.inputs;
        if !matches!(inputs.rule, Some(MaskRule::Pmx | MaskRule::Order | MaskRule::Segment | MaskRule::Tail))
            || self.pitch < 2
        {
            return;
        }
        let is_inside: Vec<bool> = inputs
            .unit_cells
            .iter()
            .flatten()
            .map(|&cell| usize::from(inputs.mask[cell]) == inputs.between)
            .collect();
        let length = self.frame.cells().len();
        let start = self.frame.unit * length;
        let line = if matches!(inputs.rule, Some(MaskRule::Segment | MaskRule::Tail)) {
            0..is_inside.len()
        } else {
            start..start + length
        };
        let first = line.clone().find(|&index| is_inside[index]);
        let end = line
            .rev()
            .find(|&index| is_inside[index] && inputs.rule != Some(MaskRule::Tail))
            .map(|last| last + 1);
        for position in (self.shown.start..=self.shown.end)
            .filter(|position| [first, end].contains(&Some(start + position)))
        {
            for y in self.row..self.row + self.size {
                canvas.put(self.area, self.left_of(position) - 1, y, canvas.strong("│"));
            }
        }
    }

    /// Joins the two positions of a parent's swap, with the values that they get.
    fn swap(&mut self, canvas: &mut Canvas, parent: usize) {
        let style = canvas.theme.series[parent];
        if let Some([first, second]) = self.frame.swap_of(parent)
            && self.shown.contains(&first)
            && self.shown.contains(&second)
        {
            let left = self.middle_of(first.min(second));
            let right = self.middle_of(first.max(second));
            canvas.put(self.area, 1, self.row, canvas.muted("becomes"));
            canvas.put(self.area, left, self.row, Span::styled("─".repeat((right - left).into()), style));
            let columns = usize::from(self.cell_width());
            for position in [first, second] {
                let value = self.show(self.frame.rows[parent][position]);
                let indent = columns.saturating_sub(value.len()) as u16 / 2;
                canvas.put(
                    self.area,
                    self.left_of(position) + indent,
                    self.row,
                    Span::styled(value, style.bold()),
                );
            }
        }
        self.row += 1;
    }
}

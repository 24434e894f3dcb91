//! One unit of a mating, position under position.
//!
//! ```text
//!           ▼
//! mask  1   2   2
//!       current position weight 0.20, fitness 231
//! 1     1   5   3   4   2
//!           ╰───────────╯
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
/// The rows that a mating of three parents takes besides its five strips.
const OTHER_ROWS: u16 = 13;

/// The columns that large digits must leave for the whole child.
pub const ROOMY_CHILD: u16 = 41;

/// Where things go, and the next free row.
struct Sheet<'a> {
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

/// The columns that the panel around the strips should get in a view of this size.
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

/// Draws the strips in the middle of `area`, and returns the part that they take.
pub fn draw(canvas: &mut Canvas, area: Rect, frame: &Frame, givens: Option<&Grid>) -> Rect {
    let (length, parents, theme) = (frame.cells().len() as u16, frame.rows.len() as u16, canvas.theme);
    // Numbers cannot close up as symbols can, so a strip of them moves along with the cursor.
    let least_pitch = if usize::from(length) > MAX_NARROW_SIDE { 3 } else { 1 };
    let columns = area.width.saturating_sub(MARGIN);
    let focus = frame.cursor.or(frame.touched[0].first().copied()).unwrap_or(0);
    let shown = window(focus, length.into(), (columns / least_pitch).max(1));
    let (room, length) = (columns / shown.len() as u16, shown.len() as u16);
    let size = digit_size(frame, area.width, area.height, theme);
    let pitch = room.clamp(1, 2 * size + 2);
    // What is always there, and then captions, brackets and air, for as long as rows remain.
    let essential = 1 + (parents + 2 + u16::from(frame.sibling.is_some())) * size + 2;
    let extras = [parents, parents, 1, 1, 1];
    let affordable = |count: usize| essential + extras[..count].iter().sum::<u16>();
    let afforded = (0..=extras.len()).rfind(|&count| affordable(count) <= area.height).unwrap_or(0);
    let area = centred(area, (MARGIN + pitch * length).max(55), affordable(afforded));
    let mut sheet = Sheet { frame, givens, area, pitch, size, row: 1, shown };

    if let Some(cursor) = frame.cursor {
        canvas.put(area, sheet.middle_of(cursor), 0, canvas.strong("▼"));
    }
    if sheet.shown.len() < frame.cells().len() {
        canvas.put(area, 0, 0, canvas.muted(format!("at {}-{}", sheet.shown.start + 1, sheet.shown.end)));
    }
    sheet.mask(canvas);
    sheet.row += u16::from(afforded > 2);
    let captions: Vec<Line> =
        (0..frame.rows.len()).map(|parent| caption(canvas, frame, parent, area.width)).collect();
    let indent =
        if captions.iter().all(|caption| width(caption) + MARGIN <= area.width) { MARGIN } else { 0 };
    for (parent, caption) in captions.into_iter().enumerate() {
        if afforded > 0 {
            canvas.put(area, indent, sheet.row, caption);
            sheet.row += 1;
        }
        let style = |position| {
            if frame.touched[parent].contains(&position) {
                theme.series[parent].reversed()
            } else {
                theme.series[parent]
            }
        };
        let values = frame.rows[parent]
            .iter()
            .enumerate()
            .map(|(position, &value)| (sheet.show(value), style(position)));
        let name = if frame.scene.rule.is_some() || parents > 1 {
            format!("parent {}", parent + 1)
        } else {
            String::new()
        };
        sheet.strip(canvas, Span::styled(name, theme.series[parent]), &values.collect::<Vec<_>>(), givens);
        if afforded > 1 {
            sheet.bracket(canvas, &frame.touched[parent], theme.series[parent]);
        }
    }
    sheet.row += u16::from(afforded > 3);
    sheet.child(canvas);
    if let Some(measure) = &frame.measure {
        let row = sheet.row + u16::from(afforded > 4);
        if row + 2 <= area.height {
            canvas.prose(area, row, &measure.to_string(), theme.muted);
        }
    }
    area
}

fn caption(canvas: &Canvas, frame: &Frame, parent: usize, columns: u16) -> Line<'static> {
    let relative = &frame.scene.parents[parent];
    let weight = relative.weight.map(|weight| format!("weight {weight:.2}"));
    let fitness = frame.scene.fitness_of(&relative.genes).map(|fitness| format!("fitness {fitness}"));
    let mut facts: Vec<String> = weight.into_iter().chain(fitness).collect();
    if relative.role.name().len() + 1 + facts.join(", ").len() > columns.into() {
        facts.pop();
    }
    let facts = canvas.muted(format!(" {}", facts.join(", ")));
    vec![Span::styled(relative.role.name(), canvas.theme.series[parent].bold()), facts].into()
}

impl Sheet<'_> {
    fn left_of(&self, position: usize) -> u16 {
        MARGIN + (position.clamp(self.shown.start, self.shown.end) - self.shown.start) as u16 * self.pitch
    }

    /// The columns of a value with the margin that its highlight covers.
    fn cell_width(&self) -> u16 {
        self.pitch.saturating_sub(1).clamp(1, self.size + 2)
    }

    fn middle_of(&self, position: usize) -> u16 {
        self.left_of(position) + self.cell_width() / 2
    }

    fn show(&self, value: u8) -> String {
        if value == BLANK { "·".into() } else { self.frame.scene.show(value) }
    }

    fn mask(&mut self, canvas: &mut Canvas) {
        let entry = |(position, &cell)| {
            let (entry, parent) = self.frame.scene.mask_entry(cell)?;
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
        self.strip(canvas, canvas.strong("mask"), &entries, None);
    }

    fn child(&mut self, canvas: &mut Canvas) {
        let (frame, theme) = (self.frame, canvas.theme);
        let value = |&cell: &Cell| {
            let style = frame.origins[cell].map_or(theme.base, |parent| theme.series[usize::from(parent)]);
            let style = if frame.written.contains(&cell) { style.reversed() } else { style };
            (self.show(frame.child[cell]), if frame.child[cell] == BLANK { theme.muted } else { style })
        };
        let values: Vec<_> = frame.cells().iter().map(value).collect();
        self.strip(canvas, canvas.strong("child"), &values, self.givens);
        if let Some(sibling) = &frame.sibling {
            let values: Vec<_> = sibling.iter().map(|&value| (self.show(value), theme.base)).collect();
            self.strip(canvas, canvas.strong("child 2"), &values, None);
        }
    }

    fn strip(&mut self, canvas: &mut Canvas, name: Span, values: &[(String, Style)], givens: Option<&Grid>) {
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
        let scene = &self.frame.scene;
        if !matches!(scene.rule, Some(MaskRule::Pmx | MaskRule::Order | MaskRule::Segment | MaskRule::Tail))
            || self.pitch < 2
        {
            return;
        }
        let is_inside: Vec<bool> = scene
            .strips
            .iter()
            .flatten()
            .map(|&cell| usize::from(scene.mask[cell]) == scene.between)
            .collect();
        let (length, start) = (self.frame.cells().len(), self.frame.strip * self.frame.cells().len());
        let line = if matches!(scene.rule, Some(MaskRule::Segment | MaskRule::Tail)) {
            0..is_inside.len()
        } else {
            start..start + length
        };
        let first = line.clone().find(|&index| is_inside[index]);
        let end = line
            .rev()
            .find(|&index| is_inside[index] && scene.rule != Some(MaskRule::Tail))
            .map(|last| last + 1);
        for position in (self.shown.start..=self.shown.end)
            .filter(|position| [first, end].contains(&Some(start + position)))
        {
            for y in self.row..self.row + self.size {
                canvas.put(self.area, self.left_of(position) - 1, y, canvas.strong("│"));
            }
        }
    }

    /// Joins the two positions of a swap.
    fn bracket(&mut self, canvas: &mut Canvas, touched: &[usize], style: Style) {
        if let (&[first, second], Some(MaskRule::Sorting) | None) = (touched, self.frame.scene.rule)
            && touched.iter().all(|position| self.shown.contains(position))
        {
            let (left, right) = (self.middle_of(first.min(second)), self.middle_of(first.max(second)));
            canvas.put(
                self.area,
                left,
                self.row,
                Span::styled(format!("╰{}╯", "─".repeat(usize::from(right.saturating_sub(left + 1)))), style),
            );
        }
        self.row += 1;
    }
}

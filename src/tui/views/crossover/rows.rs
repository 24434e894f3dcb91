//! One unit of a mating, position under position.
//!
//! ```text
//! position  1   ▼   3   4   5
//! mask      1   2   2
//!           particle, weight 0.20, fitness 231
//! parent 1  1   2   3   4   5
//!      now  1   5   3   4   2
//! child     1   5   ·
//! ```

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::explain::mating::Frame;
use crate::operators::crossover::MaskRule;
use crate::search::Role;
use crate::sudoku::{BLANK, Cell, Grid, MAX_NARROW_SIDE};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, width, window};
use crate::tui::widgets::digits;

/// The columns for the names at the left.
const MARGIN: u16 = 10;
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

/// The columns that the rows need for digits of this height.
pub fn columns(frame: &Frame, size: u16) -> u16 {
    MARGIN + 2 * size * frame.cells().len() as u16
}

/// The rows that the values need for digits of this height. The parents' captions are left out if there are no more.
pub fn least_rows(frame: &Frame, size: u16) -> u16 {
    let rows_of_parents = frame.rows.len() as u16 * if parents_change(frame) { 2 } else { 1 };
    1 + (rows_of_parents + 2 + u16::from(frame.second_child.is_some())) * size
}

/// Large digits are only for short rows of single symbols.
pub fn can_enlarge(frame: &Frame) -> bool {
    frame.cells().len() <= 9
        && frame.rows.iter().flatten().all(|&value| frame.inputs.show(value).chars().count() == 1)
}

fn parents_change(frame: &Frame) -> bool {
    frame.inputs.rule == Some(MaskRule::Sorting)
}

/// Draws the rows in the middle of `area`, with digits of the height `size`.
pub fn draw(canvas: &mut Canvas, area: Rect, frame: &Frame, givens: Option<&Grid>, size: u16) {
    let length = frame.cells().len() as u16;
    let parents = frame.rows.len() as u16;
    // Numbers cannot close up as symbols can, so a row of them moves along with the cursor.
    let least_pitch = if usize::from(length) > MAX_NARROW_SIDE { 3 } else { 1 };
    let columns = area.width.saturating_sub(MARGIN);
    let focus = frame.cursor.or(frame.touched[0].first().copied()).unwrap_or(0);
    let shown = window(focus, length.into(), (columns / least_pitch).max(1));
    let length = shown.len() as u16;
    let pitch = (columns / length).clamp(1, 2 * size + 2);
    // Captions and empty rows are added in this order, for as long as there is room.
    let spare_rows = area.height.saturating_sub(least_rows(frame, size));
    let has_captions = spare_rows >= parents;
    let gap = u16::from(spare_rows > 2 * parents);
    let rows = least_rows(frame, size) + if has_captions { parents + gap * (parents + 1) } else { 0 };
    let area = centred(area, (MARGIN + pitch * length).max(55), rows);
    let mut table = Table { frame, givens, area, pitch, size, row: 1, shown };

    table.positions(canvas);
    table.mask(canvas);
    let captions: Vec<Line> =
        (0..frame.rows.len()).map(|parent| caption(canvas, frame, parent, area.width)).collect();
    let indent =
        if captions.iter().all(|caption| width(caption) + MARGIN <= area.width) { MARGIN } else { 0 };
    for (parent, caption) in captions.into_iter().enumerate() {
        table.row += gap;
        if has_captions {
            canvas.put(area, indent, table.row, caption);
            table.row += 1;
        }
        table.parent(canvas, parent);
    }
    table.row += gap;
    table.child(canvas);
}

fn caption(canvas: &Canvas, frame: &Frame, parent: usize, columns: u16) -> Line<'static> {
    let record = &frame.inputs.parents[parent];
    let weight = record.weight.map(|weight| format!("weight {weight:.2}"));
    let fitness = frame.inputs.fitness_of(&record.genes).map(|fitness| format!("fitness {fitness}"));
    let mut facts: Vec<String> = weight.into_iter().chain(fitness).collect();
    // The name of the row already says which of the parents it is.
    let has_name = !matches!(record.role, Role::FirstParent | Role::SecondParent | Role::ThirdParent);
    let name = if has_name { format!("{} ", record.role.name()) } else { String::new() };
    if name.len() + facts.join(", ").len() > columns.into() {
        facts.pop();
    }
    vec![
        Span::styled(name, canvas.theme.series[parent].bold()),
        Span::styled(facts.join(", "), canvas.theme.series[parent].not_bold()),
    ]
    .into()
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

    /// The numbers of the positions. Where they would touch, only every fifth is written.
    fn positions(&self, canvas: &mut Canvas) {
        canvas.put(self.area, 0, 0, canvas.muted("position"));
        let is_crowded = self.shown.end.to_string().len() >= self.pitch.into();
        for position in self.shown.clone().filter(|position| !is_crowded || (position + 1) % 5 == 0) {
            canvas.put(self.area, self.middle_of(position), 0, canvas.muted((position + 1).to_string()));
        }
        if let Some(cursor) = self.frame.cursor {
            let mark = if is_crowded { "▼" } else { "▼ " };
            canvas.put(self.area, self.middle_of(cursor), 0, canvas.strong(mark));
        }
    }

    fn mask(&mut self, canvas: &mut Canvas) {
        let mut entries = Vec::new();
        for (position, &cell) in self.frame.cells().iter().enumerate() {
            let Some((entry, parent)) = self.frame.inputs.mask_entry(cell) else {
                self.row += self.size;
                return;
            };
            let style = parent.map_or(canvas.theme.base, |parent| canvas.theme.series[parent]);
            entries.push((entry, if self.frame.cursor == Some(position) { style.reversed() } else { style }));
        }
        for position in self.shown.clone() {
            let area = part(self.area, self.left_of(position), self.row, self.pitch, self.size);
            canvas.target(area, Target::Item(position));
        }
        self.values(canvas, canvas.strong("mask"), &entries, None);
    }

    /// A parent that makes swaps has two rows: as it began, and as it is now.
    fn parent(&mut self, canvas: &mut Canvas, parent: usize) {
        let frame = self.frame;
        let style = canvas.theme.series[parent];
        let has_name = frame.inputs.rule.is_some() || frame.rows.len() > 1;
        let mut name = if has_name { format!("parent {}", parent + 1) } else { String::new() };
        if parents_change(frame) {
            let first_row = &frame.inputs.rows(frame.unit)[parent];
            let values: Vec<_> =
                first_row.iter().map(|&value| (self.show(value), canvas.theme.muted)).collect();
            self.values(canvas, Span::styled(name, style), &values, self.givens);
            name = "     now".into();
        }
        let mut values = Vec::new();
        for (position, &value) in frame.rows[parent].iter().enumerate() {
            let is_touched = frame.touched[parent].contains(&position);
            values.push((self.show(value), if is_touched { style.reversed() } else { style }));
        }
        self.values(canvas, Span::styled(name, style), &values, self.givens);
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
        for position in self.shown.clone() {
            let (value, style) = &values[position];
            let is_given = givens.is_some_and(|givens| givens[self.frame.cells()[position]] != BLANK);
            let mut style = if is_given { style.bold() } else { style.not_bold() };
            // A large digit has no margin above it, so it cannot be read in reverse.
            if self.size > 1
                && style.add_modifier.contains(Modifier::REVERSED)
                && let Some(tint) = canvas.theme.faded(style.fg.unwrap_or_default(), 0.35)
            {
                style = style.not_reversed().bg(tint);
            }
            for (y, row) in (self.row..).zip(digits::enlarged(value, self.size)) {
                let padded = Span::styled(format!("{row:^columns$}"), style);
                canvas.put(self.area, self.left_of(position), y, padded);
            }
        }
        self.cuts(canvas);
        self.row += self.size;
    }

    /// A bar wherever the mask changes parent, for the operators that cut.
    fn cuts(&self, canvas: &mut Canvas) {
        let inputs = &self.frame.inputs;
        // One-point and two-point crossover read all units as one long line.
        let (line, start) = match inputs.rule {
            _ if self.pitch < 2 => return,
            Some(MaskRule::Pmx | MaskRule::Order) => (self.frame.cells().to_vec(), 0),
            Some(MaskRule::Segment | MaskRule::Tail) => {
                (inputs.unit_cells.concat(), self.frame.unit * self.frame.cells().len())
            }
            _ => return,
        };
        let is_inside = |&cell: &Cell| usize::from(inputs.mask[cell]) == inputs.between;
        let first = line.iter().position(is_inside);
        let has_second_cut = inputs.rule != Some(MaskRule::Tail);
        let end = if has_second_cut { line.iter().rposition(is_inside).map(|last| last + 1) } else { None };
        let is_cut = |position: &usize| [first, end].contains(&Some(start + position));
        for position in (self.shown.start..=self.shown.end).filter(is_cut) {
            for y in self.row..self.row + self.size {
                canvas.put(self.area, self.left_of(position) - 1, y, canvas.strong("│"));
            }
        }
    }
}

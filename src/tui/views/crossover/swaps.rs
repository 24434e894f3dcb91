//! What happens in one frame, in large digits: each swap, and the value that the child gets.
//!
//! ```text
//! parent 2 swaps   parent 3 swaps   child gets
//!    3 ◀─▶ 1          2 ◀─▶ 1           1
//! ```

use ratatui::layout::{Constraint, Flex, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use crate::explain::mating::Frame;
use crate::operators::crossover::MaskRule;
use crate::sudoku::BLANK;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, centred};
use crate::tui::widgets::digits;

const ARROW: &str = " ◀─▶ ";
/// The columns between two items.
const GAP: u16 = 2;

/// One value, or two that are swapped, under a heading.
struct Item {
    heading: String,
    values: Vec<String>,
    style: Style,
}

/// The columns that the widest frame of an operator needs, so that the digits keep their size from frame to frame.
pub fn columns(frame: &Frame, rows: u16) -> u16 {
    let swaps = if frame.inputs.rule == Some(MaskRule::Sorting) { frame.rows.len() as u16 - 1 } else { 0 };
    let digit = digits::columns(rows);
    swaps * (2 * digit + ARROW.chars().count() as u16 + GAP) + digit + 2 * GAP
}

/// Draws the items as large as fits, but with digits of at most `most_rows`.
pub fn draw(canvas: &mut Canvas, area: Rect, frame: &Frame, most_rows: u16) {
    let items = items(frame, canvas.theme);
    let total = |rows| items.iter().map(|item| item.columns(rows) + GAP).sum::<u16>();
    let rows = digits::largest(canvas.theme, |rows| rows <= most_rows && total(rows) <= area.width + GAP);
    let area = centred(area, area.width, rows + 1);
    let widths = items.iter().map(|item| Constraint::Length(item.columns(rows)));
    let slots = Layout::horizontal(widths).flex(Flex::SpaceEvenly).split(area);
    for (item, &slot) in items.iter().zip(slots.iter()) {
        canvas.centre(slot, 0, Span::styled(&item.heading, item.style.bold()));
        for (row, line) in (1..).zip(item.lines(rows)) {
            canvas.centre(slot, row, Span::styled(line, item.style.not_bold()));
        }
    }
}

fn items(frame: &Frame, theme: &Theme) -> Vec<Item> {
    let show = |value| frame.inputs.show(value);
    let mut items = Vec::new();
    let mut add = |heading: &str, values, style| items.push(Item { heading: heading.into(), values, style });
    for (parent, row) in frame.rows.iter().enumerate() {
        if let Some([first, second]) = frame.swap_of(parent) {
            let values = vec![show(row[second]), show(row[first])];
            add(&format!("parent {} swaps", parent + 1), values, theme.series[parent]);
        }
    }
    let before = &frame.inputs.parents[0].genes;
    if let Some(position) = frame.cursor {
        let cell = frame.cells()[position];
        let value = if frame.child[cell] == BLANK { "?".into() } else { show(frame.child[cell]) };
        let style = frame.origins[cell].map_or(theme.base, |parent| theme.series[usize::from(parent)]);
        add("child gets", vec![value], style);
    } else if let [first, second] = frame.written[..]
        && frame.rows.len() == 1
        && [before[first], before[second]] == [frame.child[second], frame.child[first]]
    {
        add("swapped", vec![show(before[first]), show(before[second])], theme.accent);
    } else if let Some(fitness) = frame.inputs.fitness_of(&frame.child)
        && frame.inputs.unit_cells.iter().flatten().all(|&cell| frame.child[cell] != BLANK)
    {
        add("fitness of the child", vec![fitness.to_string()], theme.base);
    }
    items
}

impl Item {
    fn lines(&self, rows: u16) -> Vec<String> {
        let values: Vec<Vec<String>> =
            self.values.iter().map(|value| digits::enlarged(value, rows)).collect();
        let mut lines = Vec::new();
        for row in 0..usize::from(rows) {
            let between = if row == usize::from(rows - 1) / 2 { ARROW } else { "     " };
            lines.push(values.iter().map(|value| value[row].as_str()).collect::<Vec<_>>().join(between));
        }
        lines
    }

    fn columns(&self, rows: u16) -> u16 {
        self.lines(rows)[0].chars().count().max(self.heading.len()) as u16
    }
}

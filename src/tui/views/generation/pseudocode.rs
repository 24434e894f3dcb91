//! The algorithm's pseudocode, with the line of the current event highlighted.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::cursor::Cursor;
use crate::tui::widgets::canvas::{Canvas, window, wrap};

/// The rest of a line that wraps is indented further by this much.
const HANGING_INDENT: &str = "  ";

/// One row of the screen. A long line of pseudocode takes several.
struct Row {
    /// The number of the line that it is a part of.
    line: usize,
    text: String,
}

/// The height of a panel of this width that shows all of the pseudocode.
pub fn height(cursor: &Cursor, width: u16) -> u16 {
    rows(cursor, width).len() as u16 + 2
}

/// If the panel is too low, it shows the part around the highlighted line.
pub fn draw(canvas: &mut Canvas, area: Rect, cursor: &Cursor) {
    canvas.panel(area, cursor.narration.labels.generation.outline.title);
    let inside = area.inner(Margin::new(1, 1));
    let rows = rows(cursor, area.width);
    let highlighted = cursor.narration.line(cursor.at());
    let first_highlighted = rows.iter().position(|row| row.line == highlighted).unwrap_or(0);
    let shown = window(first_highlighted + 1, rows.len(), inside.height);
    match (shown.start > 0, shown.end < rows.len()) {
        (true, true) => canvas.footnote(area, canvas.muted("more lines above and below")),
        (true, false) => canvas.footnote(area, canvas.muted("more lines above")),
        (false, true) => canvas.footnote(area, canvas.muted("more lines below")),
        (false, false) => false,
    };

    let width = usize::from(inside.width.saturating_sub(1));
    for (y, index) in (0..).zip(shown) {
        let Row { line, text } = &rows[index];
        let arrow = if index == first_highlighted { '▶' } else { ' ' };
        let style = if *line == highlighted { canvas.theme.selected } else { canvas.theme.base };
        canvas.put(inside, 0, y, Span::styled(format!("{arrow}{text:<width$}"), style));
    }
}

fn rows(cursor: &Cursor, panel_width: u16) -> Vec<Row> {
    // The frame takes two columns, and the arrow takes one.
    let width = panel_width.saturating_sub(3);
    let mut rows = Vec::new();
    for (line, (text, _)) in cursor.narration.labels.generation.pseudocode.lines.iter().enumerate() {
        let words = text.trim_start();
        let indent = " ".repeat(text.len() - words.len());
        let room = width.saturating_sub(indent.len() as u16);
        let first = wrap(words, room).swap_remove(0);
        let rest = words[first.len()..].trim_start();
        rows.push(Row { line, text: format!("{indent}{first}") });
        if !rest.is_empty() {
            for part in wrap(rest, room.saturating_sub(HANGING_INDENT.len() as u16)) {
                rows.push(Row { line, text: format!("{indent}{HANGING_INDENT}{part}") });
            }
        }
    }
    rows
}

//! A picture that is a small table.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::search::story::Emphasis;
use crate::tui::widgets::canvas::Canvas;

/// Draws as many rows as fit. The winning row is always among them, and has an arrow.
pub fn draw(canvas: &mut Canvas, area: Rect, headings: &[&str], rows: &[(Vec<String>, Emphasis)]) {
    let mut widths: Vec<usize> = headings.iter().map(|heading| heading.chars().count()).collect();
    for (cells, _) in rows {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.chars().count().max(*width);
        }
    }
    // The sign takes two columns, and so does each gap if there is room for that.
    let has_room = widths.iter().sum::<usize>() + 2 * widths.len() <= area.width.into();
    let gap = if has_room { "  " } else { " " };
    let aligned = |cells: Vec<&str>| {
        let padded: Vec<String> =
            cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}")).collect();
        padded.join(gap).trim_end().to_owned()
    };
    canvas.put(area, 2, 0, canvas.muted(aligned(headings.to_vec())));

    let room = usize::from(area.height.saturating_sub(1));
    let mut shown: Vec<_> = rows.iter().take(room).collect();
    if let Some(winner) = rows.iter().skip(room).find(|(_, emphasis)| *emphasis == Emphasis::Wins)
        && let Some(last) = shown.last_mut()
    {
        *last = winner;
    }
    for (row, (cells, emphasis)) in (1..).zip(shown) {
        let (sign, style) = match emphasis {
            Emphasis::Wins => ("▶", canvas.theme.success),
            Emphasis::Loses => ("×", canvas.theme.warning),
            Emphasis::Involved => (" ", canvas.theme.base),
        };
        let line = aligned(cells.iter().map(String::as_str).collect());
        canvas.put(area, 0, row, Span::styled(format!("{sign} {line}"), style));
    }
}

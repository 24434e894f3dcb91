//! The picture of a decision by chance: a line from 0 to 1, with the random number on it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::widgets::canvas::{Canvas, part};

pub const HEIGHT: u16 = 3;

pub fn draw(canvas: &mut Canvas, area: Rect, probability: f64, random_number: f64) {
    let theme = canvas.theme;
    // The labels of the two ends take two columns each.
    let length = area.width.saturating_sub(4);
    let accept = Span::styled(format!("█ accept, up to {probability:.3}"), theme.success);
    canvas.centre(area, 0, Line::from(vec![accept, canvas.muted("   ░ reject")]));
    let [accepted, rejected] = canvas.bar(probability, length, theme.success);
    canvas.put(area, 0, 1, Line::from(vec![canvas.muted("0 "), accepted, rejected, canvas.muted(" 1")]));

    let below_bar = part(area, 2, 2, length, 1);
    let column = (random_number * f64::from(length.saturating_sub(1))).round() as u16;
    let style = if random_number <= probability { theme.success } else { theme.warning };
    let label = format!("random {random_number:.3}");
    let label_column =
        if column > length / 2 { column.saturating_sub(label.len() as u16 + 1) } else { column + 2 };
    canvas.put(below_bar, column, 0, Span::styled("▲", style));
    canvas.put(below_bar, label_column, 0, Span::styled(label, style));
}

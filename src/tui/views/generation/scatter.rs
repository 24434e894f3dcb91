//! A picture of points in a plane, each with the sign of its class.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::search::story::{Labels, Scatter};
use crate::support::text;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom, split_left, split_top};

pub fn draw(canvas: &mut Canvas, area: Rect, labels: &Labels, scatter: &Scatter) {
    let Scatter { threshold, classes, ref points, .. } = *scatter;
    let signs = signs(canvas.theme);
    let legend_entry = |((sign, style), meaning)| Span::styled(format!("{sign} {meaning}"), style);
    let mut entries: Vec<Span> = signs.into_iter().zip(classes).rev().map(legend_entry).collect();
    entries.push(canvas.muted(format!("┊ threshold {threshold}")));
    let legend = flow(entries.into_iter().map(Into::into), area.width);
    let (chart, below_chart) = split_bottom(area, legend.len() as u16);
    canvas.centre_lines(below_chart, legend);

    let heights = || points.iter().map(|&(_, y, _)| y);
    let lowest = heights().reduce(f32::min).unwrap_or(0.0);
    let highest = heights().fold(lowest, f32::max);
    let farthest = points.iter().map(|&(x, _, _)| x).fold(threshold + 1, u32::max);
    let [lowest_label, highest_label] = [lowest, highest].map(|y| labels.show(y) + "┤");
    let margin = lowest_label.chars().count().max(highest_label.chars().count()) as u16;
    let (caption, rest) = split_top(chart, 1);
    let (upper, lower) = split_bottom(rest, 1);
    let (y_axis, plot) = split_left(upper, margin);
    let (_, x_axis) = split_left(lower, margin);
    let last_row = plot.height.saturating_sub(1);

    canvas.put(caption, 0, 0, canvas.muted(scatter.y_title));
    for row in 0..plot.height {
        let label = match row {
            _ if row == last_row => lowest_label.as_str(),
            0 => highest_label.as_str(),
            _ => "│",
        };
        canvas.right(y_axis, row, canvas.muted(label));
    }
    canvas.put(x_axis, 0, 0, canvas.muted("0"));
    canvas.centre(x_axis, 0, canvas.muted(scatter.x_title));
    canvas.right(x_axis, 0, canvas.muted(farthest.to_string()));

    let column_of = |x: u32| {
        (f64::from(x) / f64::from(farthest) * f64::from(plot.width.saturating_sub(1))).round() as u16
    };
    for row in 0..plot.height {
        canvas.put(plot, column_of(threshold), row, canvas.muted("┊"));
    }
    let mut points = points.clone();
    points.sort_by_key(|&(_, _, class)| class);
    for (x, y, class) in points {
        // The highest value is in row 0.
        let depth = text::fraction_of((highest - y).into(), (0.0, (highest - lowest).into()));
        let row = (depth * f64::from(last_row)).round() as u16;
        let (sign, style) = signs[usize::from(class)];
        canvas.put(plot, column_of(x), row, Span::styled(sign, style));
    }
}

fn signs(theme: &Theme) -> [(&'static str, Style); 4] {
    [("×", theme.muted), ("·", theme.accent.bold()), ("●", theme.warning), ("◆", theme.success)]
}

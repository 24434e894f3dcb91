//! The pictures that show why an event went as it did.

use std::f64::consts::TAU;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explain::generation::{Labels, Plotted, Summary};
use crate::sudoku::{BLANK, Cell, Grid, UnitKind};
use crate::support::text;
use crate::tui::widgets::board::{Board, Look, Role, Scale, Viewport, Zoom};
use crate::tui::widgets::canvas::{Canvas, centred, spaced, split_bottom, split_left, split_top, wrap};

/// Slices run clockwise from the top. A cell is about twice as tall as it is wide.
pub fn wheel(canvas: &mut Canvas, area: Rect, labels: &Labels, pointer: f64, arms: u32) {
    let (slices, theme) = (&labels.trace().wheel, canvas.theme);
    let rows = area.height.min(area.width / 2).min(25).saturating_sub(1) | 1;
    let (disc, radius) = (centred(area, 2 * rows, rows), f64::from(rows) / 2.0);
    let slice_at = |turn: f64| slices.partition_point(|&(_, end)| end <= turn).min(slices.len() - 1);
    let place = |turn: f64, reach: f64| {
        let (across, up) = (turn * TAU).sin_cos();
        ((2.0 * radius * (1.0 + reach * across)) as u16, (radius * (1.0 - reach * up)) as u16)
    };
    let paint = |slice: usize| {
        let shade = if slice == slice_at(pointer) { 2 } else { slice % 2 };
        let colour = if shade == 2 { theme.success } else { theme.accent };
        match theme.faded(colour.fg.unwrap_or_default(), [0.18, 0.34, 0.5][shade]) {
            Some(colour) => (' ', Style::new().bg(colour)),
            None => (['░', '▒', '█'][shade], colour),
        }
    };
    for position in disc.positions() {
        let (column, row) = (position.x - disc.x, position.y - disc.y);
        let (across, up) = (f64::from(column).midpoint(0.5) - radius, radius - f64::from(row) - 0.5);
        if across.hypot(up) <= radius {
            let (fill, style) = paint(slice_at((across.atan2(up) / TAU).rem_euclid(1.0)));
            canvas.put(disc, column, row, Span::styled(fill.to_string(), style));
        }
    }
    for arm in (1..arms).filter(|_| arms <= 4 * u32::from(rows)) {
        let (column, row) = place(pointer + f64::from(arm) / f64::from(arms), 0.95);
        canvas.put(disc, column, row, Span::styled("◆", theme.given));
    }
    for step in 0..=2 * rows {
        let (column, row) = place(pointer, 0.95 * f64::from(step) / f64::from(2 * rows));
        canvas.put(disc, column, row, Span::styled(if step == 2 * rows { "◆" } else { "●" }, theme.warning));
    }
    let starts = [0.0].into_iter().chain(slices.iter().map(|&(_, end)| end));
    for (&(id, end), start) in slices.iter().zip(starts).filter(|_| slices.len() <= 26) {
        let (column, row) = place(f64::midpoint(start, end), 0.75);
        canvas.put(disc, column, row, Span::styled(labels.label(id), theme.given));
    }
}

pub fn chance(canvas: &mut Canvas, area: Rect, chance: f64, draw: f64) {
    let (bar, theme) = (split_left(area, 2).1, canvas.theme);
    let length = bar.width.saturating_sub(2);
    canvas.put(area, 0, 1, canvas.muted(format!("kept if the draw falls within {chance:.3}")));
    canvas.put(
        area,
        0,
        2,
        [canvas.muted("0 ")]
            .into_iter()
            .chain(canvas.bar(chance, length, theme.success))
            .chain([canvas.muted(" 1")])
            .collect::<Line>(),
    );
    let (column, label) =
        ((draw * f64::from(length.saturating_sub(1))).round() as u16, format!("draw {draw:.3}"));
    let style = if draw <= chance { theme.success } else { theme.warning };
    canvas.put(bar, column, 3, Span::styled("▲", style));
    canvas.put(
        bar,
        if column > length / 2 { column.saturating_sub(label.len() as u16 + 1) } else { column + 2 },
        3,
        Span::styled(label, style),
    );
}

/// Each point is a distance, an objective and its kind. The best lie at the bottom right.
pub fn front(canvas: &mut Canvas, area: Rect, threshold: u32, points: &[(u32, f32, Plotted)]) {
    let theme = canvas.theme;
    let look = |kind| match kind {
        Plotted::TooNear => ("×", "too near", theme.muted),
        Plotted::Beaten => ("·", "beaten", theme.accent.bold()),
        Plotted::OnTheFront => ("●", "front", theme.warning),
        Plotted::Picked => ("◆", "picked", theme.success),
    };
    let farthest = points.iter().map(|point| point.0).fold(threshold + 1, u32::max);
    let (best, worst) =
        points.iter().fold((f32::MAX, 0.0_f32), |(low, high), point| (low.min(point.1), high.max(point.1)));
    let ((caption, rest), digits) = (split_top(area, 1), worst.to_string().len() as u16);
    let (upper, lower) = split_bottom(rest, 2);
    let (y_axis, plot) = split_left(upper, digits + 1);
    let (x_axis, last_row) = (split_left(lower, y_axis.width).1, plot.height.saturating_sub(1));
    let column_of = |distance: u32| {
        (f64::from(distance) / f64::from(farthest) * f64::from(plot.width.saturating_sub(1))).round() as u16
    };
    canvas.put(caption, 0, 0, canvas.muted("objective"));
    if threshold > 0 {
        let column = column_of(threshold);
        (0..plot.height).for_each(|row| canvas.put(plot, column, row, Span::styled("┊", theme.muted)));
        let label = format!("threshold {threshold}");
        let start = (y_axis.width + column).clamp(11, area.width.saturating_sub(label.len() as u16).max(11));
        canvas.put(caption, start, 0, canvas.muted(label));
    }
    for row in 0..plot.height {
        let label = [(0, worst), (last_row, best)].into_iter().rfind(|&(at, _)| at == row);
        canvas.right(y_axis, row, canvas.muted(label.map_or("│".into(), |(_, value)| format!("{value}┤"))));
    }
    let mut points = points.to_vec();
    points.sort_by_key(|point| point.2);
    for (distance, objective, kind) in points {
        let height = f64::from(objective - best) / f64::from((worst - best).max(f32::EPSILON));
        canvas.put(
            plot,
            column_of(distance),
            ((1.0 - height) * f64::from(last_row)).round() as u16,
            Span::styled(look(kind).0, look(kind).2),
        );
    }
    canvas.put(x_axis, 0, 0, canvas.muted("0"));
    canvas.centre(
        x_axis,
        0,
        canvas.muted(if x_axis.width > 38 { "cells to the nearest survivor" } else { "distance" }),
    );
    canvas.right(x_axis, 0, canvas.muted(farthest.to_string()));
    let kinds = [Plotted::Picked, Plotted::OnTheFront, Plotted::Beaten, Plotted::TooNear];
    let legend = kinds.map(look).map(|(sign, name, style)| Span::styled(format!("{sign} {name}"), style));
    canvas.centre(lower, 1, spaced(legend.into_iter().take(usize::from(area.width / 10)), "  "));
}

/// The grid around a cell, with the value that it gets and those that are ejected.
pub fn placement(
    canvas: &mut Canvas,
    area: Rect,
    before: &Grid,
    (focus, value): (Cell, Option<u8>),
    ejected: &[Cell],
) {
    let (shape, theme) = (before.shape(), canvas.theme);
    let row_of = |cell| shape.locate(UnitKind::Row, cell).0;
    // A draw that moves nothing is about an empty cell, or else about a row.
    let is_about_the_row = value.is_none() && before[focus] != BLANK;
    let look = |cell| match (before[cell], value.filter(|_| cell == focus)) {
        (_, Some(new)) => Look::new(new, theme.success.reversed(), Role::Loud),
        (old, _) if ejected.contains(&cell) => Look::new(old, theme.repeated, Role::Loud),
        (BLANK, _) if cell == focus => Look::new(BLANK, theme.selected, Role::Loud),
        (BLANK, _) => Look::new(BLANK, theme.muted.reversed(), Role::Loud),
        (old, _) if is_about_the_row && row_of(cell) == row_of(focus) => {
            Look::new(old, theme.accent, Role::Searched)
        }
        (old, _) => Look::new(old, theme.muted, Role::Searched),
    };
    let (upper, lower) = split_bottom(area, 1);
    let scale = Scale::best(shape, (upper.width, upper.height), Zoom::Digits, theme);
    Board { view: Viewport::Around(focus), ..Board::new(shape, scale, &look, theme) }.draw(canvas, upper);
    let legend = [
        (" placed ", theme.success.reversed()),
        (" ejected ", theme.repeated),
        (" gap ", theme.muted.reversed()),
    ];
    canvas.centre(lower, 0, spaced(legend.map(|(word, style)| Span::styled(word, style.not_bold())), "  "));
}

/// Returns the rows that it takes.
pub fn summary(canvas: &mut Canvas, area: Rect, summary: &Summary) -> u16 {
    let pitch = if area.width >= 44 { 7 } else { 6 };
    let names = usize::from(area.width).saturating_sub(3 * pitch).min(24);
    let row = |name: &str, cells: [String; 3]| {
        format!("{name:<names$}{}", text::joined(cells.map(|cell| format!("{cell:>pitch$}")), ""))
    };
    let mut lines: Vec<Line> = Vec::new();
    if !summary.operators.is_empty() {
        lines.push(
            canvas
                .muted(row(
                    if names >= 23 { "against the best parent" } else { "" },
                    ["better", "equal", "worse"].map(String::from),
                ))
                .into(),
        );
    }
    for (operator, counts) in &summary.operators {
        let name = if names >= 16 { format!("after {operator}") } else { (*operator).into() };
        lines.push(row(&name, counts.map(|count| text::grouped(count as u64))).into());
    }
    lines.extend(summary.remarks().iter().flat_map(|remark| wrap(remark, area.width)).map(Line::from));
    lines.extend(summary.changes.iter().map(|(name, before, after)| {
        vec![canvas.muted(format!("{name:<13}")), format!("{before} → {after}").into()].into()
    }));
    let count = (lines.len() as u16).min(area.height);
    (0..count).zip(lines).for_each(|(row, line)| canvas.put(area, 0, row, line));
    count
}

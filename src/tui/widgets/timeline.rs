//! The fitness panel, which is also the timeline: curves, ghosts of other futures, and a mark at each edit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::run::{Point, Snapshot};
use crate::sudoku::Fitness;
use crate::tui::widgets::canvas::{Canvas, Target, spaced, split_bottom, split_right, width};
use crate::tui::widgets::chart::{self, Bounds, Series, Stroke};

const LEAST_CHART_ROWS: u16 = 7;
/// The first steps do not stretch across the whole width.
const LEAST_STEPS: f64 = 20.0;

pub fn draw(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, max_fitness: Fitness) {
    let (theme, now) = (canvas.theme, snapshot.status.now);
    let title = format!("Fitness {}/{max_fitness}", now.best);
    let inside = canvas.panel(area, &title);
    let series = |points: &[Point], value: &dyn Fn(&Point) -> f64, style, stroke| Series {
        points: points.iter().map(|point| (point.step as f64, value(point))).collect(),
        style,
        stroke,
    };
    let best = |point: &Point| f64::from(point.best);
    let reached = snapshot.curve.partition_point(|point| point.step <= now.step);
    let past = &snapshot.curve[..reached];
    let mut all: Vec<Series> = snapshot
        .abandoned_curves
        .iter()
        .map(|ghost| series(ghost, &best, theme.series[3], Stroke::Dotted))
        .collect();
    all.push(series(&snapshot.curve[reached.saturating_sub(1)..], &best, theme.muted, Stroke::Solid));

    let mut legend = vec![Span::styled(format!("mean {:.1}", now.mean), theme.series[1])];
    let (upper, marks_row) = split_bottom(inside, 1);
    let (plot, bounds) = if inside.height >= LEAST_CHART_ROWS {
        all.push(series(past, &|point| point.mean.into(), theme.series[1], Stroke::Solid));
        all.push(series(past, &best, theme.accent.bold(), Stroke::Solid));
        let bounds = Bounds { high: max_fitness.into(), ..Bounds::around(&all, LEAST_STEPS) };
        let (left, right_axis) = split_right(upper, if now.diversity.is_some() { 5 } else { 0 });
        legend.insert(0, Span::styled("best", theme.accent));
        if now.diversity.is_some() {
            let scaled = |point: &Point| {
                bounds.low + f64::from(point.diversity.unwrap_or(0.0)) * (bounds.high - bounds.low)
            };
            all.insert(0, series(past, &scaled, theme.series[2], Stroke::Dotted));
            canvas.put(right_axis, 1, 0, Span::styled("100%", theme.series[2]));
            canvas.put(right_axis, 1, upper.height - 2, Span::styled("0%", theme.series[2]));
            legend.push(Span::styled("··diversity", theme.series[2]));
        }
        (chart::lines(canvas, left, &all, bounds, "steps"), bounds)
    } else {
        all.push(series(past, &best, theme.accent, Stroke::Solid));
        let bounds = Bounds::around(&all, LEAST_STEPS);
        chart::sparkline(canvas, upper, &all, bounds);
        legend = vec![
            canvas.muted(format!("mean {:.1}", now.mean)),
            canvas.muted(format!("scale {}–{}", bounds.low, bounds.high)),
        ];
        (upper, bounds)
    };
    // The panel's border shows the last of these that fits.
    for shown in 1..=legend.len() {
        canvas.aside(area, &title, spaced(legend[..shown].to_vec(), "  "));
    }
    if !snapshot.abandoned_curves.is_empty() {
        canvas.footnote(area, Span::styled("··the future you left", theme.series[3]));
    }
    canvas.target(Rect { height: inside.height, ..plot }, Target::Timeline(bounds.span as u64));
    marks(canvas, Rect { y: marks_row.y, height: marks_row.height, ..plot }, snapshot, bounds);
}

/// An arrow for every edit, and labels for as many as fit, the newest first.
fn marks(canvas: &mut Canvas, row: Rect, snapshot: &Snapshot, bounds: Bounds) {
    let column_of = |step: u64| bounds.column_of(step as f64, row);
    let cursor = (snapshot.status.now.step < snapshot.frontier).then(|| column_of(snapshot.status.now.step));
    let mut taken: Vec<bool> = (0..row.width).map(|column| Some(column) == cursor).collect();
    for column in snapshot.marks.iter().map(|mark| column_of(mark.step)) {
        canvas.put(row, column, 0, Span::styled("↑", canvas.theme.warning));
    }
    for mark in snapshot.marks.iter().rev() {
        let label = Line::from(format!(" {} {}→{} ", mark.name, mark.from, mark.to));
        let (column, length) = (column_of(mark.step), width(&label));
        // Beside its arrow, or else next in line after a label of the same step.
        let free_after = (column + 1..row.width).find(|&other| !taken[usize::from(other)]);
        let free_before = (0..column.min(row.width))
            .rfind(|&other| !taken[usize::from(other)])
            .and_then(|last| (last + 1).checked_sub(length));
        let shares_step = snapshot.marks.iter().filter(|other| other.step == mark.step).count() > 1;
        let starts = [Some(column + 1), column.checked_sub(length)]
            .into_iter()
            .chain([free_after, free_before].into_iter().filter(|_| shares_step))
            .flatten();
        let span = |start: u16| usize::from(start)..usize::from(start + length);
        if let Some(start) = starts
            .into_iter()
            .find(|&start| taken.get(span(start)).is_some_and(|cells| !cells.contains(&true)))
        {
            taken[span(start)].fill(true);
            canvas.put(row, start, 0, label);
        }
        if let Some(cell) = taken.get_mut(usize::from(column)) {
            *cell = true;
        }
    }
    if let Some(column) = cursor {
        canvas.put(row, column, 0, Span::styled("▲", canvas.theme.accent.bold()));
    }
}

//! The charts of a run over time. They are also its timeline: a click on one goes to that generation.

use std::collections::HashMap;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Target, split_bottom, width};
use super::chart::{Plot, Series, Stroke, XAxis, YAxis};
use super::pixels::Ink;
use crate::run::{Point, Snapshot};
use crate::support::text;
use crate::tui::theme::Theme;

/// The shortest x axis, so that the first few generations do not stretch across the whole width.
const LEAST_END: u64 = 20;

/// Draws the panel with the best and the mean fitness, and a mark at each change and each restart.
pub fn fitness(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    const TITLE: &str = "Fitness";
    let theme = canvas.theme;
    let now = snapshot.status.now;
    let best = |point: &Point| Some(point.best.into());
    let best_ink = Ink::new(theme.accent, '█');
    let mean_ink = Ink::faded(theme.accent, 0.42, '░', theme);
    let abandoned_ink = Ink::new(theme.given, '-');
    let (past, future) = past_and_future(snapshot);
    let mut curves = vec![
        series(future, best, future_ink(theme), Stroke::Area),
        series(past, best, best_ink, Stroke::Area),
        series(past, |point| Some(point.mean.into()), mean_ink, Stroke::Area),
        // The mean may reach the best, whose edge must stay in sight.
        series(past, best, best_ink, Stroke::Line),
    ];
    let mut notes = Vec::new();
    let charted = snapshot.status.readouts.iter().filter(|readout| readout.fitness.is_some());
    for (index, (readout, ink)) in
        charted.zip([Ink::new(theme.series[1], 'x'), Ink::new(theme.series[2], 'o')]).enumerate()
    {
        curves.push(series(past, |point| point.fitnesses[index].map(f64::from), ink, Stroke::Points));
        if past.iter().any(|point| point.fitnesses[index].is_some()) {
            notes.extend([" ".into(), ink.sample(theme), canvas.muted(format!(" {} ", readout.label))]);
        }
    }
    for abandoned in &snapshot.abandoned_curves {
        curves.push(series(abandoned, best, abandoned_ink, Stroke::Line));
    }
    if !snapshot.abandoned_curves.is_empty() {
        notes.extend([" ".into(), abandoned_ink.sample(theme), canvas.muted(" before going back ")]);
    } else if future.len() > 1 {
        notes.extend([" ".into(), future_ink(theme).sample(theme), canvas.muted(" later ")]);
    }
    if !snapshot.restart_steps.is_empty() {
        notes.push(canvas.muted(" ↻ restart "));
    }

    let inside = canvas.panel(area, TITLE);
    // The mean of a single grid is just that grid's fitness.
    let mean = match now.diversity {
        Some(_) => format!(" mean {}", text::decimal(now.mean.into(), 1)),
        None => format!(" now {:.0}", now.mean),
    };
    let best = Span::styled(format!(" best {}", now.best), theme.accent.bold());
    let legend = vec![best_ink.sample(theme), best, "  ".into(), mean_ink.sample(theme), mean.into()];
    let wordings = [legend.clone(), legend[..2].to_vec()];
    canvas.aside_that_fits(area, TITLE, wordings.map(Line::from));

    let notes = Line::from(notes);
    let has_notes = !notes.spans.is_empty() && width(&notes) <= inside.width && inside.height > 5;
    let (chart, below) = split_bottom(inside, has_notes.into());
    canvas.right(below, 0, notes);
    let y_axis = YAxis::fitness_of(&curves, snapshot.status.best.shape().max_fitness().into());
    let unit = snapshot.status.settings.method().outline().nouns.iterations;
    let plot = draw_curves(canvas, chart, snapshot, Some(unit), y_axis, &curves);
    let lower_border = split_bottom(area, 1).1;
    draw_marks(canvas, Rect { x: plot.area.x, width: plot.area.width, ..lower_border }, snapshot, plot);
}

/// Draws the diversity over time, without a panel.
pub fn diversity(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    let percent = |point: &Point| Some(100.0 * f64::from(point.diversity?));
    draw_area(canvas, area, snapshot, YAxis::Percent, percent);
}

/// Draws the mean of a program's own fitness over time, without a panel.
pub fn own_fitness(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    let mean = |point: &Point| point.own_mean.map(f64::from).filter(|mean| mean.is_finite());
    let low = snapshot.curve.iter().filter_map(mean).fold(f64::INFINITY, f64::min);
    let high = snapshot.curve.iter().filter_map(mean).fold(low, f64::max);
    let line = series(past_and_future(snapshot).0, mean, Ink::new(canvas.theme.series[1], '█'), Stroke::Line);
    draw_curves(canvas, area, snapshot, None, YAxis::Linear { low, high }, &[line]);
}

/// Draws the temperature over time, without a panel.
pub fn temperature(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    let temperature = |point: &Point| point.temperature.map(f64::from);
    let highest = snapshot.curve.iter().filter_map(temperature).fold(0.1, f64::max);
    draw_area(canvas, area, snapshot, YAxis::Linear { low: 0.0, high: highest }, temperature);
}

fn draw_area(
    canvas: &mut Canvas,
    area: Rect,
    snapshot: &Snapshot,
    y_axis: YAxis,
    value: impl Fn(&Point) -> Option<f64>,
) {
    let (past, future) = past_and_future(snapshot);
    let curves = [
        series(future, &value, future_ink(canvas.theme), Stroke::Area),
        series(past, &value, Ink::new(canvas.theme.success, '█'), Stroke::Area),
    ];
    draw_curves(canvas, area, snapshot, None, y_axis, &curves);
}

fn future_ink(theme: &Theme) -> Ink {
    Ink::faded(theme.muted, 0.3, '·', theme)
}

/// The curve up to the generation on show, and from there on. Both hold the point at which they meet.
fn past_and_future(snapshot: &Snapshot) -> (&[Point], &[Point]) {
    let reached = snapshot.curve.partition_point(|point| point.step <= snapshot.status.now.step);
    (&snapshot.curve[..reached], &snapshot.curve[reached.saturating_sub(1)..])
}

fn series(points: &[Point], value: impl Fn(&Point) -> Option<f64>, ink: Ink, stroke: Stroke) -> Series {
    let points = points.iter().filter_map(|point| Some((point.step as f64, value(point)?)));
    Series { points: points.collect(), ink, stroke }
}

fn draw_curves(
    canvas: &mut Canvas,
    area: Rect,
    snapshot: &Snapshot,
    unit: Option<&str>,
    y_axis: YAxis,
    curves: &[Series],
) -> Plot {
    let abandoned_ends = snapshot.abandoned_curves.iter().filter_map(|curve| curve.last());
    let end = abandoned_ends.chain(snapshot.curve.last()).map(|point| point.step).fold(LEAST_END, u64::max);
    let plot = Plot::draw_axes(canvas, area, XAxis { end: end as f64, unit }, y_axis);
    plot.draw_curves(canvas, curves);
    canvas.target(Rect { height: area.height, ..plot.area }, Target::Timeline(end));
    plot
}

/// Draws a sign at every change, at every restart and at the generation on show. As many as fit get a label, the newest first.
fn draw_marks(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, plot: Plot) {
    let theme = canvas.theme;
    let now = snapshot.status.now.step;
    let mut marks = Vec::new();
    if now < snapshot.frontier {
        marks.push((now, Span::styled("▲", theme.accent.bold()), vec![" now ".to_owned()]));
    }
    for change in snapshot.marks.iter().rev() {
        let to = change.to.short();
        let wordings = vec![
            format!(" {} {}→{to} ", change.name, change.from.short()),
            format!(" {}→{to} ", change.name),
        ];
        marks.push((change.step, canvas.strong("↑"), wordings));
    }
    marks.extend(snapshot.restart_steps.iter().rev().map(|&step| (step, canvas.strong("↻"), Vec::new())));

    // Writes a text if all its columns are free, and returns whether it did.
    let mut is_taken = vec![false; area.width.into()];
    let mut write = |start: u16, text: &Span| {
        let columns = is_taken.get_mut(start.into()..usize::from(start) + text.width());
        let Some(columns) = columns.filter(|columns| !columns.contains(&true)) else { return false };
        columns.fill(true);
        canvas.put(area, start, 0, text.clone());
        true
    };
    // The signs come first, so that no label covers one.
    for (step, sign, _) in &marks {
        write(plot.column_of(*step as f64), sign);
    }
    // A second label for the same sign may also stand next to the first.
    let mut label_ends = HashMap::new();
    for (step, _, wordings) in marks {
        let column = plot.column_of(step as f64);
        for label in wordings.into_iter().map(Span::raw) {
            let length = label.width() as u16;
            let starts = [Some(column + 1), column.checked_sub(length), label_ends.get(&column).copied()];
            if let Some(start) = starts.into_iter().flatten().find(|&start| write(start, &label)) {
                label_ends.insert(column, (start + length).max(column + 1));
                break;
            }
        }
    }
}

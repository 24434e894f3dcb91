//! Curves over time: a chart with axes where there is room, and a sparkline where there is not.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::Span;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType, Widget};

use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left};

const BLOCKS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub struct Series {
    /// In order of x.
    pub points: Vec<(f64, f64)>,
    pub style: Style,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dotted,
}

/// From 0 to `span` across, and from `low` to `high` up.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub span: f64,
    pub low: f64,
    pub high: f64,
}

impl Series {
    /// The last value at or before `x`, if the series reaches that far.
    fn at(&self, x: f64, slack: f64) -> Option<f64> {
        let reached = self.points.partition_point(|point| point.0 <= x).checked_sub(1)?;
        (reached + 1 < self.points.len() || x <= self.points[reached].0 + slack)
            .then(|| self.points[reached].1)
    }
}

impl Bounds {
    /// Scaled to the values in view: from zero, 207 and 243 would look the same.
    pub fn around(series: &[Series], least_span: f64) -> Self {
        let points = || series.iter().flat_map(|series| &series.points);
        let high = points().map(|point| point.1).fold(0.0, f64::max).ceil();
        let low = points().map(|point| point.1).fold(high - 2.0, f64::min).floor();
        Self { span: points().map(|point| point.0).fold(least_span, f64::max), low, high }
    }

    pub fn column_of(self, x: f64, plot: Rect) -> u16 {
        (x / self.span * f64::from(plot.width.saturating_sub(1))).round() as u16
    }
}

/// Draws the series, the last on top, with labelled axes. Returns the plot's own area.
pub fn lines(canvas: &mut Canvas, area: Rect, series: &[Series], bounds: Bounds, unit: &str) -> Rect {
    let digits = bounds.high.to_string().len();
    let (upper, x_axis) = split_bottom(area, 1);
    let (y_axis, plot) = split_left(upper, digits as u16 + 1);
    let last_row = plot.height.saturating_sub(1);
    for row in 0..plot.height {
        let is_labelled = row == 0 || row == last_row || row == last_row / 2 && last_row >= 6;
        let value = bounds.high - (bounds.high - bounds.low) * f64::from(row) / f64::from(last_row.max(1));
        canvas.right(
            y_axis,
            row,
            canvas.muted(if is_labelled { format!("{value:.0}┤") } else { "│".into() }),
        );
    }
    let x_axis = split_left(x_axis, y_axis.width).1;
    canvas.put(x_axis, 0, 0, canvas.muted("0"));
    if x_axis.width >= 40 {
        canvas.centre(x_axis, 0, canvas.muted(text::compact(bounds.span / 2.0)));
    }
    canvas.right(x_axis, 0, canvas.muted(format!("{} {unit}", text::compact(bounds.span))));

    // A dot in every other column, however many points the series has.
    let dot_gap = 2.0 * bounds.span / f64::from(plot.width.max(1));
    let thinned = |series: &Series| match series.stroke {
        Stroke::Solid => series.points.clone(),
        Stroke::Dotted => (0..=plot.width)
            .map(|dot| f64::from(dot) * dot_gap / 2.0)
            .filter_map(|x| Some((x, series.at(x, 0.0)?)))
            .collect(),
    };
    let points: Vec<Vec<(f64, f64)>> = series.iter().map(thinned).collect();
    let datasets = series.iter().zip(&points).map(|(series, points)| {
        let kind = if series.stroke == Stroke::Solid { GraphType::Line } else { GraphType::Scatter };
        Dataset::default().marker(Marker::Braille).graph_type(kind).style(series.style).data(points)
    });
    let (x, y) =
        (Axis::default().bounds([0.0, bounds.span]), Axis::default().bounds([bounds.low, bounds.high]));
    Chart::new(datasets.collect()).x_axis(x).y_axis(y).style(canvas.theme.base).render(plot, canvas.buffer);
    plot
}

/// Draws solid series as bars, and dotted ones as dots where no bar hides them.
pub fn sparkline(canvas: &mut Canvas, plot: Rect, series: &[Series], bounds: Bounds) {
    let column_span = bounds.span / f64::from(plot.width.max(2) - 1);
    for series in series {
        for column in 0..plot.width {
            let Some(value) = series.at(f64::from(column) * column_span, column_span / 2.0) else { continue };
            let eighths = 1
                + ((value - bounds.low) / (bounds.high - bounds.low)
                    * f64::from((8 * plot.height).saturating_sub(1))) as u16;
            let top = (eighths - 1) / 8;
            for level in (0..=top).filter(|&level| series.stroke == Stroke::Solid || level == top) {
                let block = if series.stroke == Stroke::Dotted {
                    '·'
                } else {
                    BLOCKS[usize::from((eighths - 8 * level).min(8) - 1)]
                };
                canvas.put(
                    plot,
                    column,
                    plot.height.saturating_sub(level + 1),
                    Span::styled(block.to_string(), series.style),
                );
            }
        }
    }
}

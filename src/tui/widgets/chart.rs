//! A chart with two labelled axes, on which areas, lines and single points are drawn in half blocks.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::canvas::{Canvas, split_bottom, split_left};
use super::pixels::{Ink, Pixels};
use crate::support::text;

/// The columns for the labels of the y axis. Charts above each other have the same, so that their x axes line up.
pub const MARGIN: u16 = 5;
/// Each of the last few points before a solution moves a curve by a pixel at least.
const LAST_POINTS: u16 = 5;

/// One curve. It keeps each value until its next point.
pub struct Series {
    /// The points, in order of x.
    pub points: Vec<(f64, f64)>,
    pub ink: Ink,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// Everything under the curve is filled.
    Area,
    Line,
    /// Only the points themselves.
    Points,
}

/// The x axis, which starts at 0.
#[derive(Clone, Copy)]
pub struct XAxis<'a> {
    pub end: f64,
    /// What is counted, in the plural. Without it the axis has no labels, because a chart above has them.
    pub unit: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub enum YAxis {
    /// The height goes by the logarithm of the points that are missing, which gives room to the end of a search.
    /// The top row is kept for a solution, so that nothing else can look like one.
    Fitness {
        low: f64,
        solution: f64,
    },
    /// From 0% to 100%.
    Percent,
    Linear {
        low: f64,
        high: f64,
    },
}

/// The area between the axes, and where values lie in it.
#[derive(Clone, Copy)]
pub struct Plot {
    pub area: Rect,
    x_end: f64,
    y_axis: YAxis,
}

impl YAxis {
    /// An axis from the lowest of the values up to the fitness of a solution.
    pub fn fitness(values: impl IntoIterator<Item = f64>, solution: f64) -> Self {
        Self::Fitness { low: values.into_iter().fold(solution - 10.0, f64::min), solution }
    }

    /// Like [`Self::fitness`], for the values of some curves.
    pub fn fitness_of(series: &[Series], solution: f64) -> Self {
        Self::fitness(series.iter().flat_map(|series| &series.points).map(|point| point.1), solution)
    }

    /// The values that could get a label, with the most important first.
    fn ticks(self) -> Vec<(f64, String)> {
        match self {
            Self::Fitness { low, solution } => {
                let mut values = vec![solution, solution - 2.0, solution - 4.0];
                for gap in [1000.0, 100.0, 10.0, 5.0] {
                    let multiples = (low / gap).ceil() as u32..=((solution - 5.0) / gap) as u32;
                    values.extend(multiples.rev().take(9).map(|times| f64::from(times) * gap));
                }
                values.into_iter().map(|value| (value, format!("{value:.0}"))).collect()
            }
            Self::Percent => [100.0, 0.0, 50.0].map(|value| (value, format!("{value:.0}%"))).into(),
            Self::Linear { low, high } => {
                // A label that does not fit the margin is left out, because a part of a number would be false.
                let fitting = |value: f64| {
                    (0..=2)
                        .rev()
                        .map(|places| format!("{value:.places$}"))
                        .find(|label| label.len() < MARGIN.into())
                };
                [high, low].into_iter().filter_map(|value| Some((value, fitting(value)?))).collect()
            }
        }
    }
}

impl Plot {
    /// Draws the labels of the axes at the left and the bottom of `area`, and the line of a solution.
    pub fn draw_axes(canvas: &mut Canvas, area: Rect, x_axis: XAxis, y_axis: YAxis) -> Self {
        let (upper, lower) = split_bottom(area, x_axis.unit.is_some().into());
        let (y_labels, area) = split_left(upper, MARGIN);
        let plot = Self { area, x_end: x_axis.end, y_axis };
        if area.is_empty() {
            return plot;
        }
        plot.label_y_axis(canvas, split_left(y_labels, MARGIN - 1).0);
        if let Some(unit) = x_axis.unit {
            plot.label_x_axis(canvas, split_left(lower, MARGIN).1, unit);
        }
        if let YAxis::Fitness { .. } = y_axis {
            plot.draw_solution_line(canvas, &[]);
        }
        plot
    }

    /// Draws the line of a solution's fitness. Its label keeps away from the `avoided` columns if it can.
    pub fn draw_solution_line(self, canvas: &mut Canvas, avoided: &[u16]) {
        const LABEL: &str = " solution ";
        let style = canvas.theme.success.not_bold();
        canvas.put(self.area, 0, 0, Span::styled("╌".repeat(self.area.width.into()), style));
        let last_start = self.area.width.saturating_sub(LABEL.len() as u16);
        let is_free = |start: &u16| {
            let columns = start.saturating_sub(2)..start + LABEL.len() as u16;
            !avoided.iter().any(|column| columns.contains(column))
        };
        let middle = last_start / 2;
        let start = (0..=last_start).filter(is_free).min_by_key(|start| start.abs_diff(middle));
        canvas.put(self.area, start.unwrap_or(middle), 0, Span::styled(LABEL, style));
    }

    pub fn column_of(self, x: f64) -> u16 {
        ((x / self.x_end).clamp(0.0, 1.0) * f64::from(self.area.width.saturating_sub(1))).round() as u16
    }

    pub fn row_of(self, y: f64) -> u16 {
        self.depth_of(y) / 2
    }

    /// How many pixels a value lies below the top.
    pub fn depth_of(self, y: f64) -> u16 {
        let bottom = (2 * self.area.height).saturating_sub(1);

        match self.y_axis {
            // The height of an area is then in proportion to its value, which has at least one pixel.
            YAxis::Percent => (((1.0 - y / 100.0) * f64::from(bottom + 1)).round() as u16).min(bottom),
            YAxis::Linear { low, high } => {
                ((1.0 - text::fraction_of(y, (low, high)).clamp(0.0, 1.0)) * f64::from(bottom)).round() as u16
            }
            YAxis::Fitness { solution, .. } if y >= solution => 0,
            YAxis::Fitness { low, solution } => {
                let by_logarithm = |missing: f64| {
                    let fraction = missing.max(1.0).ln() / (solution - low).ln();
                    2 + (fraction * f64::from(bottom.saturating_sub(2))).round() as u16
                };
                let missing = solution - y;
                let mut least = 2;
                for points in 2..=LAST_POINTS.min(missing.round() as u16) {
                    least = by_logarithm(points.into()).max(least + 1);
                }
                by_logarithm(missing).max(least).min(bottom)
            }
        }
    }

    /// Draws the curves in their order. Where lines lie on each other, they take turns, so that none is hidden.
    pub fn draw_curves(self, canvas: &mut Canvas, curves: &[Series]) {
        let mut pixels = Pixels::new(self.area);
        let mut lines: Vec<Vec<Option<u16>>> = Vec::new();
        for series in curves {
            let depths = self.depth_in_each_column(series);
            for (x, depth) in (0..).zip(&depths) {
                let Some(depth) = *depth else { continue };
                let column = usize::from(x);
                let previous = depths[column.saturating_sub(1)].unwrap_or(depth);
                let shared = lines.iter().filter(|line| line[column] == Some(depth)).count();
                let painted = match series.stroke {
                    Stroke::Area => depth..=2 * self.area.height,
                    Stroke::Points => depth..=depth,
                    Stroke::Line if !(column / 2).is_multiple_of(shared + 1) => continue,
                    Stroke::Line => depth.min(previous + 1)..=depth.max(previous.saturating_sub(1)),
                };
                for y in painted {
                    pixels.set(x, y, series.ink);
                }
            }
            if series.stroke == Stroke::Line {
                lines.push(depths);
            }
        }
        pixels.draw(canvas);
    }

    /// Of several points in one column, the last one counts.
    fn depth_in_each_column(self, series: &Series) -> Vec<Option<u16>> {
        let mut depths = vec![None; self.area.width.into()];
        for (index, &(x, y)) in series.points.iter().enumerate() {
            let first = self.column_of(x);
            let next = series.points.get(index + 1).map(|next| self.column_of(next.0));
            let end = match next {
                Some(next) if series.stroke != Stroke::Points || next == first => next,
                _ => first + 1,
            };
            if let Some(columns) = depths.get_mut(usize::from(first)..usize::from(end))
                && !columns.is_empty()
            {
                columns.fill(Some(self.depth_of(y)));
            }
        }
        depths
    }

    fn label_y_axis(self, canvas: &mut Canvas, area: Rect) {
        let least_gap =
            if area.height > 12 || matches!(self.y_axis, YAxis::Percent) && area.height > 2 { 2 } else { 1 };
        let mut labelled_rows: Vec<u16> = Vec::new();
        for (value, label) in self.y_axis.ticks() {
            let row = self.row_of(value);
            if labelled_rows.iter().all(|other| other.abs_diff(row) >= least_gap) {
                canvas.right(area, row, canvas.muted(label));
                labelled_rows.push(row);
            }
        }
    }

    /// Labels both ends, and round values between them where there is room.
    fn label_x_axis(self, canvas: &mut Canvas, area: Rect, unit: &str) {
        let number = |x: f64| if x < 1e5 { text::grouped(x as u64) } else { text::compact(x) };
        let mut end = format!("{} {unit}", number(self.x_end));
        if end.len() + 2 > area.width.into() {
            end = number(self.x_end);
        }
        let room = area.width.saturating_sub(end.len() as u16 + 2);
        canvas.right(area, 0, canvas.muted(end));
        let least_gap = (self.x_end * 14.0 / f64::from(area.width)).max(1.0);
        let power = 10_f64.powf(least_gap.log10().floor());
        let gap =
            [1.0, 2.0, 5.0].into_iter().find(|times| times * power >= least_gap).unwrap_or(10.0) * power;
        for times in 0..=(self.x_end / gap) as u32 {
            let x = f64::from(times) * gap;
            let label = number(x);
            let start = self.column_of(x).saturating_sub(label.len() as u16 / 2);
            if start + label.len() as u16 <= room {
                canvas.put(area, start, 0, canvas.muted(label));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_solution_reaches_the_top_row_and_each_of_the_last_points_moves_a_curve() {
        for (rows, low) in (4..40).flat_map(|rows| [90.0, 200.0, 233.0].map(|low| (rows, low))) {
            let plot =
                Plot { area: Rect::new(0, 0, 30, rows), x_end: 1.0, y_axis: YAxis::fitness([low], 243.0) };
            assert_eq!([243.0, 242.9, low].map(|fitness| plot.row_of(fitness)), [0, 1, rows - 1]);
            let depths: Vec<u16> = (90..=243).map(|fitness| plot.depth_of(fitness.into())).collect();
            assert!(depths.is_sorted_by(|lower, higher| lower >= higher));
            assert!(depths[238 - 90..].is_sorted_by(|lower, higher| lower > higher), "{depths:?}");
        }
    }
}

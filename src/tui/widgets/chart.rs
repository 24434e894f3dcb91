//! A chart with two labelled axes, on which curves or single points are drawn in Braille dots.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::canvas::{Canvas, split_bottom, split_left};
use super::dots::{Dots, Place};
use crate::support::text;

/// The middle of the first row of characters, in dots from the top.
const MIDDLE_OF_ROW: f64 = 1.5;
const DOTS_IN_ROW: f64 = 4.0;

/// One curve.
pub struct Series {
    /// The points, in order of x.
    pub points: Vec<(f64, f64)>,
    pub style: Style,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Thick,
    Thin,
    Dotted,
}

/// The x axis, which starts at 0.
#[derive(Clone, Copy)]
pub struct XAxis<'a> {
    pub end: f64,
    /// What is counted, in the plural.
    pub unit: &'a str,
}

#[derive(Clone, Copy)]
pub enum YAxis {
    /// The top row is kept for a solution's fitness, so that nothing else can look like a solution.
    Fitness { low: f64, solution: f64 },
    /// From 0% to 100%.
    Percent,
    /// From 0 up to this value.
    UpTo(f64),
}

/// The area between the axes, and where values lie in it.
#[derive(Clone, Copy)]
pub struct Plot {
    pub area: Rect,
    x_end: f64,
    y_axis: YAxis,
}

impl Series {
    /// The last value at or before `x`.
    fn at(&self, x: f64) -> Option<f64> {
        let reached = self.points.partition_point(|point| point.0 <= x);
        let has_ended = self.points.last()?.0 < x;
        if reached == 0 || has_ended { None } else { Some(self.points[reached - 1].1) }
    }
}

impl<'a> XAxis<'a> {
    /// An axis that is long enough for every series, and reaches at least to `least_end`.
    pub fn covering(series: &[Series], least_end: f64, unit: &'a str) -> Self {
        let points = series.iter().flat_map(|series| &series.points);
        Self { end: points.map(|point| point.0).fold(least_end, f64::max), unit }
    }
}

impl YAxis {
    /// An axis from a multiple of five below all the values, up to the fitness of a solution.
    pub fn fitness(values: impl IntoIterator<Item = f64>, solution: f64) -> Self {
        let lowest = values.into_iter().fold(solution - 1.0, f64::min);
        Self::Fitness { low: (lowest / 5.0).floor() * 5.0, solution }
    }

    /// Like [`Self::fitness`], for the values of some curves.
    pub fn fitness_of(series: &[Series], solution: f64) -> Self {
        Self::fitness(series.iter().flat_map(|series| &series.points).map(|point| point.1), solution)
    }

    fn range(self) -> (f64, f64) {
        match self {
            Self::Fitness { low, solution } => (low, solution),
            Self::Percent => (0.0, 100.0),
            Self::UpTo(high) => (0.0, high),
        }
    }

    fn label(self, value: f64) -> String {
        match self {
            Self::Fitness { .. } => format!("{value:.0}"),
            Self::Percent => format!("{value:.0}%"),
            Self::UpTo(_) => format!("{value:.1}"),
        }
    }
}

impl Plot {
    /// Draws the axes at the left and the bottom of `area`, and the line of a solution.
    pub fn draw_axes(canvas: &mut Canvas, area: Rect, x_axis: XAxis, y_axis: YAxis) -> Self {
        // Charts that stand above each other get the same margin, so that their x axes line up.
        let margin = y_axis.label(y_axis.range().1).len().max(4) as u16 + 1;
        let (upper, lower) = split_bottom(area, 1);
        let (y_labels, area) = split_left(upper, margin);
        let plot = Self { area, x_end: x_axis.end, y_axis };
        if area.is_empty() {
            return plot;
        }
        plot.label_y_axis(canvas, y_labels);
        plot.label_x_axis(canvas, split_left(lower, margin).1, x_axis.unit);
        if let YAxis::Fitness { .. } = y_axis {
            plot.draw_solution_line(canvas, &[]);
        }
        plot
    }

    /// Draws the line of a solution's fitness. Its label keeps away from the `avoided` columns if it can.
    pub fn draw_solution_line(self, canvas: &mut Canvas, avoided: &[u16]) {
        const LABEL: &str = " solution ";
        let style = canvas.theme.series[2];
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

    /// Where a point lies, in dots.
    pub fn place(self, x: f64, y: f64) -> Place {
        let across = (x / self.x_end).clamp(0.0, 1.0) * (2.0 * f64::from(self.area.width) - 1.0);
        let (low, high) = self.y_axis.range();
        let top = match self.y_axis {
            YAxis::Fitness { solution, .. } if y < solution => DOTS_IN_ROW,
            _ => MIDDLE_OF_ROW,
        };
        let bottom = (DOTS_IN_ROW * (f64::from(self.area.height) - 1.0) + MIDDLE_OF_ROW).max(top);
        let fraction = text::fraction_of(y, (low, high)).clamp(0.0, 1.0);
        (across, bottom - fraction * (bottom - top))
    }

    pub fn column_of(self, x: f64) -> u16 {
        (self.place(x, 0.0).0 / 2.0) as u16
    }

    pub fn row_of(self, y: f64) -> u16 {
        (self.place(0.0, y).1 / DOTS_IN_ROW) as u16
    }

    /// Draws a curve over whatever is there.
    pub fn draw_curve(self, canvas: &mut Canvas, series: &Series) {
        let mut dots = Dots { canvas, area: self.area };
        if series.stroke == Stroke::Dotted {
            for column in 0..self.area.width {
                let x = self.x_end * f64::from(column) / f64::from(self.area.width.max(2) - 1);
                if let Some(y) = series.at(x) {
                    dots.dot(self.place(x, y), series.style);
                }
            }
            return;
        }
        let mut previous = None;
        for &(x, y) in &series.points {
            let to = self.place(x, y);
            let from = previous.replace(to).unwrap_or(to);
            dots.line_over(from, to, series.style);
            if series.stroke == Stroke::Thick {
                dots.line_over((from.0, from.1 + 1.0), (to.0, to.1 + 1.0), series.style);
            }
        }
    }

    /// Labels both ends, and round values between them where there is room.
    fn label_y_axis(self, canvas: &mut Canvas, area: Rect) {
        let (low, high) = self.y_axis.range();
        let least_gap = (high - low) * 2.5 / f64::from(area.height);
        let gap = [5.0, 10.0, 25.0, 50.0, 100.0, 250.0, 500.0].into_iter().find(|&gap| gap >= least_gap);
        let mut values = vec![high];
        if let Some(gap) = gap {
            let multiples =
                ((low / gap).ceil() as u32..=(high / gap) as u32).map(|times| f64::from(times) * gap);
            values.extend(
                multiples.filter(|&value| (2..area.height.saturating_sub(2)).contains(&self.row_of(value))),
            );
        }
        values.push(low);
        for row in 0..area.height {
            let label = match values.iter().find(|&&value| self.row_of(value) == row) {
                Some(&value) => format!("{}┤", self.y_axis.label(value)),
                None => "│".into(),
            };
            canvas.right(area, row, canvas.muted(label));
        }
    }

    fn label_x_axis(self, canvas: &mut Canvas, area: Rect, unit: &str) {
        let number = |x: f64| if x < 1e5 { text::grouped(x as u64) } else { text::compact(x) };
        let end = format!("{} {unit}", number(self.x_end));
        canvas.put(area, 0, 0, canvas.muted("0"));
        if usize::from(area.width) >= 2 * end.len() + 12 {
            let middle = (self.x_end / 2.0).floor();
            let label = number(middle);
            canvas.put(
                area,
                self.column_of(middle).saturating_sub(label.len() as u16 / 2),
                0,
                canvas.muted(label),
            );
        }
        canvas.right(area, 0, canvas.muted(end));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_solution_reaches_the_top_row() {
        for height in 2..30 {
            let y_axis = YAxis::fitness([1203.0], 1875.0);
            let plot = Plot { area: Rect::new(0, 0, 20, height), x_end: 1.0, y_axis };
            assert_eq!([1875.0, 1874.0, 1200.0].map(|fitness| plot.row_of(fitness)), [0, 1, height - 1]);
        }
    }
}

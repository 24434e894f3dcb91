//! Draws each kind of chart.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::font::text_width;
use super::model::{BoxPlot, HeatMap, IntervalChart, LineChart, Spacing, range};
use super::painter::{Area, CHART_WIDTH, Drawn, GREY, Painter, colour, pixel_of};
use crate::support::text;

/// The labels of marks take turns in this many rows, so that neighbours do not cover each other.
const MARK_ROWS: i32 = 8;

impl LineChart {
    pub fn draw<B: DrawingBackend>(&self, painter: Painter, plot: &Area<B>, legend: &Area<B>) -> Drawn<B> {
        let mut xs = Vec::new();
        let mut ys = self.y_includes.clone();
        ys.extend(self.solved_at);
        for line in &self.lines {
            xs.extend(line.points.iter().map(|&(x, _)| x));
            ys.extend(line.points.iter().map(|&(_, y)| y));
            ys.extend(line.band.iter().flat_map(|&(_, low, high)| [low, high]));
        }
        let x_axis = Axis::of_numbers(range(xs), self.x_spacing);
        let y_axis = Axis::of_numbers(range(ys), Spacing::Linear);
        let (left, right) = x_axis.ends();
        let (bottom, top) = y_axis.ends();
        let x_label = x_axis.label(self.x_label);
        let axes = painter.axes(plot, (x_axis, &x_label), (y_axis, self.y_label))?;
        let pixel = |point| pixel_of(point, &axes, plot);

        let opacity = if self.lines.len() > 4 { 0.08 } else { 0.18 };
        for line in self.lines.iter().filter(|line| !line.band.is_empty()) {
            let lower_edge = line.band.iter().map(|&(x, low, _)| pixel((x, low)));
            let upper_edge = line.band.iter().map(|&(x, _, high)| pixel((x, high)));
            let outline: Vec<_> = lower_edge.chain(upper_edge.rev()).collect();
            plot.draw(&Polygon::new(outline, colour(line.colour).mix(opacity)))?;
        }
        if let Some(fitness) = self.solved_at {
            let start = pixel((left, fitness));
            let ends = [start, pixel((right, fitness))];
            plot.draw(&PathElement::new(ends, painter.stroke(GREY, 1)))?;
            let position = (start.0 + painter.pixels(6), start.1 + painter.pixels(12));
            plot.draw_text(&format!("solved at {fitness}"), &painter.text(14, HPos::Left), position)?;
        }
        for (row, (x, label)) in (0..MARK_ROWS).cycle().zip(&self.marks) {
            let foot = pixel((*x, bottom));
            let ends = [foot, pixel((*x, top))];
            let stroke = painter.stroke(GREY, 1);
            plot.draw(&DashedPathElement::new(ends, painter.pixels(2), painter.pixels(3), stroke))?;
            let is_in_right_half = *x > f64::midpoint(left, right);
            let anchor = if is_in_right_half { HPos::Right } else { HPos::Left };
            let gap = if is_in_right_half { -4 } else { 4 };
            let position = (foot.0 + painter.pixels(gap), foot.1 - painter.pixels(12 + 16 * row));
            plot.draw_text(label, &painter.text(13, anchor), position)?;
        }
        for line in &self.lines {
            painter.path(plot, line, line.points.iter().copied().map(pixel).collect())?;
        }
        painter.legend(legend, &self.lines)
    }
}

impl IntervalChart {
    pub fn draw<B: DrawingBackend>(&self, painter: Painter, plot: &Area<B>, legend: &Area<B>) -> Drawn<B> {
        let most_labels = labels_that_fit(&self.x_values);
        let numbers = self.x_numbers();
        let to_scale = numbers
            .as_ref()
            .and_then(|numbers| Axis::of_chosen_numbers(numbers, &self.x_values, most_labels));
        let positions = if to_scale.is_some() { numbers.as_ref() } else { None };
        let remark = if numbers.is_some() && to_scale.is_none() { " (values evenly spaced)" } else { "" };
        let x_axis = to_scale.unwrap_or_else(|| Axis::of_names(&self.x_values, most_labels));
        let mut ys = self.y_includes.clone();
        ys.extend(self.lines.iter().flat_map(|line| &line.band).flat_map(|&(_, low, high)| [low, high]));
        let y_axis = Axis::of_numbers(range(ys), Spacing::Linear);
        let x_label = x_axis.label(&self.x_label) + remark;
        let axes = painter.axes(plot, (x_axis, &x_label), (y_axis, self.y_label))?;

        for (index, line) in (0..).zip(&self.lines) {
            // Each line is moved a little to the side, so that the error bars do not cover each other.
            let count = self.lines.len() as i32;
            let shift = painter.pixels(2 * index + 1 - count) * 12 / count.max(4);
            let pixel = |(x, y): (f64, f64)| {
                let x = positions.map_or(x, |positions| positions[x as usize]);
                let (column, row) = pixel_of((x, y), &axes, plot);
                (column + shift, row)
            };
            let ink = colour(line.colour);
            for (&point, &(x, low, high)) in line.points.iter().zip(&line.band) {
                draw_error_bar(painter, plot, [pixel((x, low)), pixel((x, high))], ink)?;
                plot.draw(&Circle::new(pixel(point), painter.pixels(4), ink.filled()))?;
            }
            if numbers.is_some() {
                painter.path(plot, line, line.points.iter().copied().map(pixel).collect())?;
            }
        }
        painter.legend(legend, &self.lines)
    }

    /// The values along the x axis as numbers, if they all are.
    fn x_numbers(&self) -> Option<Vec<f64>> {
        let number = |value: &String| value.parse().ok().filter(|number: &f64| number.is_finite());
        self.x_values.iter().map(number).collect()
    }
}

fn draw_error_bar<B: DrawingBackend>(
    painter: Painter,
    plot: &Area<B>,
    ends: [(i32, i32); 2],
    ink: RGBColor,
) -> Drawn<B> {
    let stroke = painter.stroke(ink, 1);
    let half_cap = painter.pixels(3);
    for (x, y) in ends {
        plot.draw(&PathElement::new([(x - half_cap, y), (x + half_cap, y)], stroke))?;
    }
    if ends[0] != ends[1] {
        plot.draw(&PathElement::new(ends, stroke))?;
    }
    Ok(())
}

impl BoxPlot {
    pub fn draw<B: DrawingBackend>(&self, painter: Painter, area: &Area<B>) -> Drawn<B> {
        let values = self.rows.iter().flat_map(|row| [row.range.0, row.range.1]).chain([self.x_includes]);
        let names: Vec<String> = self.rows.iter().map(|row| row.label.clone()).collect();
        let x_axis = Axis::of_numbers(range(values), Spacing::Linear);
        let y_axis = Axis::of_names(&names, usize::MAX).reversed();
        let axes = painter.axes(area, (x_axis, self.x_label), (y_axis, ""))?;
        let plot = axes.plotting_area();
        for (index, row) in self.rows.iter().enumerate() {
            let [lower_quartile, median, upper_quartile] = row.quartiles;
            let (lowest, highest) = row.range;
            let y = index as f64;
            let ink = colour(index);
            let corners = [(lower_quartile, y - 0.3), (upper_quartile, y + 0.3)];
            plot.draw(&Rectangle::new(corners, ink.mix(0.3).filled()))?;
            plot.draw(&Rectangle::new(corners, painter.stroke(ink, 1)))?;
            for (from, to) in [(lowest, lower_quartile), (upper_quartile, highest)] {
                if from < to {
                    plot.draw(&PathElement::new([(from, y), (to, y)], painter.stroke(ink, 1)))?;
                }
            }
            for (x, half_height, width) in [(lowest, 0.15, 1), (highest, 0.15, 1), (median, 0.3, 3)] {
                let ends = [(x, y - half_height), (x, y + half_height)];
                plot.draw(&PathElement::new(ends, painter.stroke(ink, width)))?;
            }
        }
        Ok(())
    }
}

impl HeatMap {
    pub fn draw<B: DrawingBackend>(&self, painter: Painter, plot: &Area<B>, legend: &Area<B>) -> Drawn<B> {
        let x_axis = Axis::of_names(&self.columns, labels_that_fit(&self.columns));
        let y_axis = Axis::of_names(&self.rows, 16);
        let axes = painter.axes(plot, (x_axis, &self.column_label), (y_axis, &self.row_label))?;
        let has_room_for_numbers = self.columns.len() <= 12 && self.rows.len() <= 16;
        for cell in &self.cells {
            let x = cell.column as f64;
            let y = cell.row as f64;
            let fraction = text::fraction_of(cell.value, self.scale);
            let corners = [(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)];
            axes.plotting_area().draw(&Rectangle::new(corners, heat_colour(fraction).filled()))?;
            if has_room_for_numbers {
                let ink = if fraction > 0.5 { &BLACK } else { &WHITE };
                let style = painter.text(14, HPos::Center).color(ink);
                axes.plotting_area().draw(&Text::new(self.format(cell.value), (x, y), style))?;
            }
        }
        for stripe in 0..50 {
            let corners = [painter.at(20, 4 * stripe), painter.at(36, 4 * stripe + 5)];
            legend.draw(&Rectangle::new(corners, heat_colour(1.0 - f64::from(stripe) / 49.0).filled()))?;
        }
        let (lowest, highest) = self.scale;
        legend.draw_text(&self.format(highest), &painter.text(14, HPos::Left), painter.at(42, 6))?;
        legend.draw_text(&self.format(lowest), &painter.text(14, HPos::Left), painter.at(42, 195))
    }
}

fn heat_colour(fraction: f64) -> RGBColor {
    let colorous::Color { r, g, b } = colorous::VIRIDIS.eval_continuous(fraction);
    RGBColor(r, g, b)
}

/// How many such labels fit side by side under a chart.
fn labels_that_fit(labels: &[String]) -> usize {
    let label_width = text_width(labels.iter().map(String::as_str)).max(40);
    ((CHART_WIDTH - 120) / label_width).max(1) as usize
}

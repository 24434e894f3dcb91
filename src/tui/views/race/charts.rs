//! The charts of a race, with one line for each lane.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::run::{CostUnit, Point, Snapshot, Stop};
use crate::tui::component::LANE_LETTERS;
use crate::tui::model::RunHandle;
use crate::tui::widgets::canvas::{Canvas, split_right};
use crate::tui::widgets::chart::{Plot, Series, Stroke, XAxis, YAxis};
use crate::tui::widgets::pixels::Ink;

pub fn has_diversity(race: &RunHandle) -> bool {
    race.snapshots().iter().any(|lane| lane.status.now.diversity.is_some())
}

pub fn fitness(canvas: &mut Canvas, area: Rect, race: &RunHandle) {
    let curves = curves(canvas, race, |lane| lane.result.curve.corners(lane.result.cost));
    let y_axis = YAxis::fitness_of(&curves, race.puzzle.shape().max_fitness().into());
    let inside = canvas.panel(area, "Best fitness");
    let plot = draw_axes(canvas, inside, race, y_axis);
    let solved_lanes = race.snapshots().iter().filter(|lane| lane.status.stop == Some(Stop::Solved));
    let ends: Vec<u16> = solved_lanes.map(|lane| plot.column_of(lane.result.cost as f64)).collect();
    plot.draw_solution_line(canvas, &ends);
    draw_lines(canvas, plot, &curves);
}

pub fn diversity(canvas: &mut Canvas, area: Rect, race: &RunHandle) {
    let curves = curves(canvas, race, |lane| {
        let cost = |point: &Point| {
            if lane.result.unit == CostUnit::Evaluations { point.evaluations } else { point.step }
        };
        let past = lane.curve.iter().filter(|point| point.step <= lane.status.now.step);
        past.filter_map(|point| {
            Some((cost(point).min(lane.result.cost) as f64, 100.0 * f64::from(point.diversity?)))
        })
        .collect()
    });
    let inside = canvas.panel(area, "Diversity");
    let plot = draw_axes(canvas, inside, race, YAxis::Percent);
    draw_lines(canvas, plot, &curves);
}

fn curves(
    canvas: &Canvas,
    race: &RunHandle,
    points_of: impl Fn(&Snapshot) -> Vec<(f64, f64)>,
) -> Vec<Series> {
    let mut curves = Vec::new();
    for ((lane, style), sign) in race.snapshots().iter().zip(canvas.theme.series).zip('a'..) {
        curves.push(Series { points: points_of(lane), ink: Ink::new(style, sign), stroke: Stroke::Line });
    }
    curves
}

/// Keeps a column at the right for the letter of each lane.
fn draw_axes(canvas: &mut Canvas, area: Rect, race: &RunHandle, y_axis: YAxis) -> Plot {
    let unit = race.cost_unit();
    let least_end = if unit == CostUnit::Evaluations { 1000 } else { 10 };
    let end = race.snapshots().iter().map(|lane| lane.result.cost).fold(least_end, u64::max);
    let x_axis = XAxis { end: end as f64, unit: if area.height > 4 { Some(unit.plural()) } else { None } };
    Plot::draw_axes(canvas, split_right(area, race.lanes.len() as u16).0, x_axis, y_axis)
}

/// A letter at the end of each line tells them apart without colour.
fn draw_lines(canvas: &mut Canvas, plot: Plot, curves: &[Series]) {
    plot.draw_curves(canvas, curves);
    let with_margin = Rect { width: plot.area.width + curves.len() as u16, ..plot.area };
    let mut taken = Vec::new();
    for (lane, series) in curves.iter().enumerate() {
        let Some(&(x, y)) = series.points.last() else { continue };
        let mut column = plot.column_of(x) + 1;
        let row = plot.row_of(y);
        while taken.contains(&(column, row)) {
            column += 1;
        }
        taken.push((column, row));
        let style = canvas.theme.series[lane].bold().bg(canvas.theme.base.bg.unwrap_or_default());
        canvas.put(with_margin, column, row, Span::styled(LANE_LETTERS[lane], style));
    }
}

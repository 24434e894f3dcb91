//! Where the panels of a race go, and its grids and its chart. Grids are left out if their digits do not fit.
//!
//! ```text
//!  A grid   B grid   ╭ Parameters ╮      ╭ Best fitness ╮╭ Parameters ╮
//! ╭ Best fitness    ╮╭ Standings  ╮      ╭ Standings                  ╮
//! ```

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Span;

use super::standings::{LETTERS, Standings, badge};
use crate::run::{CostUnit, Snapshot, Stop};
use crate::sudoku::Conflicts;
use crate::tui::component::Context;
use crate::tui::model::RunHandle;
use crate::tui::widgets::board::{Board, Look, Scale};
use crate::tui::widgets::canvas::{Canvas, Target, split_bottom, split_left, split_right, split_top, width};
use crate::tui::widgets::chart::{Plot, Series, Stroke, XAxis, YAxis};
use crate::tui::widgets::radar::Radar;

const LEAST_CHART_ROWS: u16 = 7;
const LEAST_PARAMS_ROWS: u16 = 9;
const LEAST_MAP_COLUMNS: u16 = 19;
const LEAST_SIDE: u16 = 36;
const ROOMY_SIDE: u16 = 46;
/// The shortest x axis, in evaluations.
const LEAST_END: f64 = 1000.0;

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect) {
    let race = match &cx.model.race {
        Some(race) if !race.snapshots().is_empty() => race,
        _ => return canvas.centred_message(area, "Making the first generations…"),
    };
    let shape = race.puzzle.shape();
    let count = race.snapshots().len() as u16;
    let side_columns = LEAST_SIDE.max(area.width / 3);
    let fitting = |columns: u16, rows: u16| {
        Scale::fitting(shape, (columns / count).saturating_sub(1), rows.saturating_sub(1), cx.theme)
    };
    // A large board may be shown as a picture, but only if that leaves the chart plenty of room.
    let picture = |columns: u16| {
        let scale = Scale::whole(shape, (columns / count).saturating_sub(1), area.height / 2, cx.theme);
        if area.height >= 30 { scale } else { None }
    };

    let lower_rows = LEAST_PARAMS_ROWS + count;
    // In a large terminal, half of the width is kept for a map of each lane.
    let has_maps = area.width >= 150 && area.height >= 38;
    let grid_columns = if has_maps { area.width / 2 } else { area.width };
    let across = fitting(grid_columns, area.height.saturating_sub(lower_rows))
        .filter(|&scale| scale >= Scale::COMPACT || has_maps);
    let beside = fitting(area.width - side_columns, area.height.saturating_sub(LEAST_CHART_ROWS));
    let standings_rows = |columns| Standings::new(race, columns).height();
    let picture_across = if beside.is_none() { picture(area.width) } else { None };
    let (chart, parameters, standings) = if let Some(scale) = across.or(picture_across) {
        let (top, mut below) = split_top(area, scale.size(shape).1 + 1);
        draw_lanes(cx, canvas, top, race, scale);
        if below.height > lower_rows {
            canvas.centre(below, 0, legend(canvas, scale, has_maps));
            below = split_top(below, 1).1;
        }
        let (left, side) = split_right(below, side_columns.max(ROOMY_SIDE).min(area.width / 2));
        let (above_standings, standings) = split_bottom(side, standings_rows(side.width));
        if above_standings.height >= LEAST_CHART_ROWS || left.width < 2 * LEAST_SIDE {
            (left, above_standings, standings)
        } else {
            let (chart, parameters) = split_right(left, LEAST_SIDE.max(left.width * 2 / 5));
            (chart, parameters, side)
        }
    } else if let Some(scale) = beside {
        let (left, side) = split_right(area, side_columns);
        let (top, chart) = split_top(left, scale.size(shape).1 + 1);
        draw_lanes(cx, canvas, top, race, scale);
        let (parameters, standings) = split_bottom(side, standings_rows(side.width));
        (chart, parameters, standings)
    } else {
        let (top, standings) = split_bottom(area, standings_rows(area.width));
        let (chart, parameters) = split_right(top, side_columns.min(area.width / 2));
        (chart, parameters, standings)
    };
    draw_chart(canvas, chart, race);
    cx.draw_params(canvas, parameters, &format!("Parameters of {}", LETTERS[race.chosen]));
    Standings::new(race, standings.width).draw(canvas, standings);
}

fn legend(canvas: &Canvas, scale: Scale, has_maps: bool) -> Vec<Span<'static>> {
    let theme = canvas.theme;
    let mut spans = vec![canvas.muted("The best grid of each lane:  ")];
    if scale.is_picture() {
        spans.extend([Span::styled("▄", theme.warning), canvas.muted(" a repeated or empty cell")]);
    } else {
        spans.push(Span::styled("given  ", theme.given));
        spans.push(Span::styled("guessed  ", theme.accent));
        spans.push(Span::styled(" repeated ", theme.repeated));
    }
    if has_maps {
        spans.push(
            canvas.muted("    Its map, as in view 7: rings count the cells from ★, and are not linear."),
        );
    }
    spans
}

/// Draws the lanes side by side, each with a map if there is room.
fn draw_lanes(cx: &Context, canvas: &mut Canvas, area: Rect, race: &RunHandle, scale: Scale) {
    let lanes = race.snapshots();
    let grid_columns = scale.size(race.puzzle.shape()).0;
    let slots = Layout::horizontal(vec![Constraint::Fill(1); lanes.len()]).split(area);
    for (index, (lane, &slot)) in lanes.iter().zip(slots.iter()).enumerate() {
        let (heading, mut room) = split_top(slot, 1);
        // The standings always give the whole name.
        let mut name = vec![badge(canvas, race, index)];
        if width(&race.labels[index].as_str().into()) + 5 <= heading.width {
            name.push(Span::styled(format!(" {}", race.labels[index]), cx.theme.series[index]));
        }
        canvas.centre(heading, 0, name);
        if let Some(sample) = &lane.sample
            && slot.width >= grid_columns + LEAST_MAP_COLUMNS + 2
        {
            let (left, right) = split_left(room, grid_columns + 2);
            Radar::draw(canvas, right, &cx.map(&race.puzzle, sample, &lane.status.best));
            room = left;
        }
        draw_grid(canvas, room, race, lane, scale);
        canvas.target(slot, Target::Item(index));
    }
}

fn draw_grid(canvas: &mut Canvas, area: Rect, race: &RunHandle, lane: &Snapshot, scale: Scale) {
    let theme = canvas.theme;
    let best = &lane.status.best;
    let conflicts = Conflicts::of(best);
    let look = |cell| Look::among_conflicts(best, race.puzzle.givens(), &conflicts, cell, theme);
    let frame = if lane.status.stop == Some(Stop::Solved) { theme.success } else { theme.frame };
    Board { frame, ..Board::new(best.shape(), scale, &look, theme) }.marking(&conflicts).draw(canvas, area);
}

fn draw_chart(canvas: &mut Canvas, area: Rect, race: &RunHandle) {
    let lanes = race.snapshots();
    let mut curves = Vec::new();
    for (lane, style) in lanes.iter().zip(canvas.theme.series) {
        let points = lane.result.curve.corners(lane.result.cost);
        curves.push(Series { points, style, stroke: Stroke::Thin });
    }
    let inside = canvas.panel(area, "Best fitness");
    let x_axis = match lanes[0].result.unit {
        CostUnit::Evaluations => XAxis::covering(&curves, LEAST_END, "evaluations"),
        CostUnit::Generations => XAxis::covering(&curves, LEAST_END / 100.0, "generations"),
    };
    let y_axis = YAxis::fitness_of(&curves, race.puzzle.shape().max_fitness().into());
    let plot = Plot::draw_axes(canvas, split_right(inside, lanes.len() as u16).0, x_axis, y_axis);
    let solved_lanes = lanes.iter().filter(|lane| lane.status.stop == Some(Stop::Solved));
    let ends: Vec<u16> = solved_lanes.map(|lane| plot.column_of(lane.result.cost as f64)).collect();
    plot.draw_solution_line(canvas, &ends);
    // The chosen lane is drawn last, on top.
    for offset in 1..=lanes.len() {
        plot.draw_curve(canvas, &curves[(race.chosen + offset) % lanes.len()]);
    }

    // A letter at the end of each curve tells them apart without colour.
    let with_margin = Rect { width: inside.right().saturating_sub(plot.area.x), ..plot.area };
    let mut taken = Vec::new();
    for (index, lane) in lanes.iter().enumerate() {
        let mut column = plot.column_of(lane.result.cost as f64) + 1;
        let row = plot.row_of(lane.status.now.best.into());
        while taken.contains(&(column, row)) {
            column += 1;
        }
        taken.push((column, row));
        canvas.put(with_margin, column, row, Span::styled(LETTERS[index], curves[index].style.bold()));
    }
}

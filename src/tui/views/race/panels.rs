//! Where the panels of a race go. The grids are left out if the charts would become too low.
//!
//! ```text
//!  A grid   B grid   ╭ Standings  ╮      ╭ Best fitness ╮╭ Diversity  ╮
//!                    ╭ Parameters ╮      │              │╭ Parameters ╮
//! ╭ Best fitness    ╮╭ Diversity  ╮      ╭ Standings                  ╮
//! ```

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::charts;
use super::standings::{Standings, badge};
use crate::run::{Snapshot, Stop};
use crate::sudoku::Conflicts;
use crate::tui::component::{Context, LANE_LETTERS};
use crate::tui::model::RunHandle;
use crate::tui::widgets::board::{Board, Look, Scale};
use crate::tui::widgets::canvas::{Canvas, Target, split_bottom, split_right, split_top, wrap_styled};

const LEAST_CHART_ROWS: u16 = 10;
const LEAST_SIDE: u16 = 37;

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect) {
    let race = match &cx.model.race {
        Some(race) if !race.snapshots().is_empty() => race,
        _ => return canvas.centred_message(area, "Making the first generations…"),
    };
    let shape = race.puzzle.shape();
    let count = race.snapshots().len();
    let side_columns = LEAST_SIDE.max(area.width / 3).min(area.width / 2);
    let lane_columns = (area.width - side_columns) / count as u16 - 1;
    let names: Vec<Vec<Line>> = (0..count).map(|lane| name(canvas, race, lane, lane_columns)).collect();
    let name_rows = names.iter().map(Vec::len).max().unwrap_or(1) as u16;
    let upper_room = area.height.saturating_sub(LEAST_CHART_ROWS.max(area.height * 2 / 7));
    let scale = Scale::whole(shape, lane_columns, upper_room.saturating_sub(name_rows), cx.theme);
    let brief = Standings::new(cx, race, side_columns).brief();
    let side_rows = brief.height() + cx.params_rows();
    let params_title = format!("Parameters of {}", LANE_LETTERS[race.chosen]);

    // A picture of a small board would say less than the charts.
    if let Some(scale) = scale.filter(|scale| shape.side() > 12 || !scale.is_picture())
        && side_rows <= upper_room
    {
        let (upper, lower) = split_top(area, side_rows.max(name_rows + scale.size(shape).1));
        let (grids, side) = split_right(upper, side_columns);
        let slots = Layout::horizontal(vec![Constraint::Fill(1); count]).split(grids);
        for (lane, (lines, &slot)) in names.into_iter().zip(slots.iter()).enumerate() {
            canvas.centre_lines(slot, lines);
            draw_grid(canvas, split_top(slot, name_rows).1, race, &race.snapshots()[lane], scale);
            canvas.target(slot, Target::Item(lane));
        }
        let (standings, rest) = split_top(side, brief.height());
        brief.draw(canvas, standings);
        cx.draw_params(canvas, rest, &params_title);
        let (fitness, diversity) =
            split_right(lower, if charts::has_diversity(race) { side_columns } else { 0 });
        charts::fitness(canvas, fitness, race);
        charts::diversity(canvas, diversity, race);
    } else {
        let standings = Standings::new(cx, race, area.width);
        let (upper, lower) = split_bottom(area, standings.height());
        standings.draw(canvas, lower);
        let (fitness, side) = split_right(upper, side_columns);
        let (diversity, parameters) =
            split_bottom(side, if charts::has_diversity(race) { cx.params_rows() } else { side.height });
        charts::fitness(canvas, fitness, race);
        charts::diversity(canvas, diversity, race);
        cx.draw_params(canvas, parameters, &params_title);
    }
}

/// A lane's letter and its name, wrapped to a width.
fn name(canvas: &Canvas, race: &RunHandle, lane: usize, columns: u16) -> Vec<Line<'static>> {
    let label = Span::styled(race.labels[lane].clone(), canvas.theme.series[lane].bold());
    let mut lines = wrap_styled(&vec!["··· ".into(), label].into(), columns);
    // Wrapping would drop the spaces of the badge, so dots have held its place.
    lines[0].spans[0] = " ".into();
    lines[0].spans.insert(0, badge(canvas, race, lane));
    lines
}

fn draw_grid(canvas: &mut Canvas, area: Rect, race: &RunHandle, lane: &Snapshot, scale: Scale) {
    let theme = canvas.theme;
    let best = &lane.status.best;
    let conflicts = Conflicts::of(best);
    let look = |cell| Look::among_conflicts(best, race.puzzle.givens(), &conflicts, cell, theme);
    let frame = if lane.status.stop == Some(Stop::Solved) { theme.success } else { theme.frame };
    Board { frame, ..Board::new(best.shape(), scale, &look, theme) }.marking(&conflicts).draw(canvas, area);
}

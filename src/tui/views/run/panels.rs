//! The chart goes under the grid in a narrow terminal, and beside it otherwise.
//!
//! ```text
//! ╭ Best grid ╮╭ Parameters ╮      ╭ Best grid ╮╭ Parameters ╮
//! │           │╭ Diversity  ╮      │           │╭ Diversity  ╮
//! ╭ Fitness                 ╮      │           │╭ Fitness    ╮
//! ```

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::best;
use crate::run::{Snapshot, Status};
use crate::search::Readout;
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::Scale;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left, split_right, split_top, width};
use crate::tui::widgets::page::{self, Page};
use crate::tui::widgets::radar::{CENTRE, Radar};
use crate::tui::widgets::{params, timeline};

/// The columns that the side panels like to have, need, and make do with beside a very large grid.
const ROOMY_SIDE: u16 = 48;
const LEAST_SIDE: u16 = 34;
const CRAMPED_SIDE: u16 = 29;
const RADAR: u16 = 37;
const LEAST_CHART: u16 = 5;
const LEAST_PARAMS: u16 = 3;
/// Wide enough for the count of conflicts.
const LEAST_GRID_PANEL: u16 = 31;

#[derive(Clone, Copy)]
struct Arrangement {
    scale: Scale,
    /// A grid as tall as the view has no panel.
    has_panel: bool,
    has_chart_below: bool,
}

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    // A lesson's page goes beside a grid whose digits it would otherwise shrink or hide.
    let would_shrink = |page: &&Page| {
        let below = Arrangement::of(cx, split_bottom(area, page.height(area)).0);
        below.scale.glyph < Arrangement::of(cx, area).scale.glyph
    };
    let page = cx.page();
    let page_beside = page.as_ref().filter(would_shrink);
    let area = page::draw(canvas, area, page.as_ref().filter(|_| page_beside.is_none()));
    let Arrangement { scale, has_panel, has_chart_below } = Arrangement::of(cx, area);
    let (columns, rows) = scale.size(cx.model.run.puzzle.shape());
    let (upper, below) = split_top(
        area,
        if has_chart_below { (rows + 2).max(15.min(area.height - LEAST_CHART)) } else { area.height },
    );
    let most = area.width - CRAMPED_SIDE;
    let (left, side) =
        split_left(upper, if has_panel { (columns + 4).max(LEAST_GRID_PANEL).min(most) } else { columns });
    if has_panel {
        best::draw_in_panel(cx, canvas, left, &snapshot.status, scale);
    } else {
        best::draw_bare(cx, canvas, left, &snapshot.status, scale);
    }
    let side = page::draw(canvas, side, page_beside);
    side_panels(cx, canvas, (side, has_chart_below.then_some(below)), snapshot);
}

impl Arrangement {
    fn of(cx: &Context, area: Rect) -> Self {
        let (shape, theme) = (cx.model.run.puzzle.shape(), cx.theme);
        let inside = |columns: u16, rows: u16| {
            (area.width.saturating_sub(columns + 4), area.height.saturating_sub(rows + 2))
        };
        let fitting = |(columns, rows)| {
            Scale::fitting(shape, columns, rows, theme).filter(|&scale| scale >= Scale::COMPACT)
        };
        let (stacked, beside) = (fitting(inside(LEAST_SIDE, LEAST_CHART)), fitting(inside(ROOMY_SIDE, 0)));
        // The chart goes below unless the grid can be larger without it, or there is room beside it anyway.
        let stacked =
            stacked.filter(|&scale| Some(scale) > beside || Some(scale) == beside && area.height < 30);
        let panelled = stacked.or(beside).or_else(|| fitting(inside(LEAST_SIDE, 0)));
        let bare = Scale::fitting(shape, area.width - CRAMPED_SIDE, area.height, theme)
            .filter(|_| panelled.is_none());
        let too_large = || Scale::best(shape, inside(CRAMPED_SIDE, 0), cx.model.focus.zoom, theme);
        Self {
            scale: panelled.or(bare).unwrap_or_else(too_large),
            has_panel: bare.is_none(),
            has_chart_below: stacked.is_some(),
        }
    }
}

/// Parameters, diversity and, unless it has a place of its own, the chart.
fn side_panels(cx: &Context, canvas: &mut Canvas, (side, chart): (Rect, Option<Rect>), snapshot: &Snapshot) {
    // A wide side has room for a small radar, beside the parameters and the diversity.
    let (whole, side) = (
        side,
        split_right(side, if side.width >= ROOMY_SIDE + RADAR && chart.is_none() { RADAR } else { 0 }).0,
    );
    let fact = |fact: &Readout| Line::from(vec![canvas.muted(fact.label), format!(" {}", fact.value).into()]);
    let facts = snapshot.status.readouts.iter().map(fact);
    let facts = flow(facts, side.width.saturating_sub(4));
    let (settings, facts_rows) = (cx.model.run.settings(), facts.len() as u16 + 3);
    let room = side.height.saturating_sub(facts_rows);
    let params_rows = match chart {
        Some(_) => room,
        None => params::height(settings).min(room.saturating_sub(LEAST_CHART.max(room / 3))),
    };
    let (params_area, rest) = split_top(side, if params_rows < LEAST_PARAMS { 0 } else { params_rows });
    let (diversity_area, beside) = split_top(rest, facts_rows);
    cx.draw_params(canvas, params_area, "Parameters");
    diversity(canvas, diversity_area, &snapshot.status, facts);
    if let Some(sample) = snapshot.sample.as_ref().filter(|_| side != whole) {
        let panel = Rect { height: beside.y - whole.y, ..split_right(whole, RADAR).1 };
        let (inside, map) =
            (canvas.panel(panel, "Map"), cx.map(&cx.model.run.puzzle, sample, &snapshot.status.best));
        canvas.aside(panel, "Map", canvas.muted(format!("{CENTRE} {}", map.centre.name())));
        Radar::draw(canvas, inside, &map);
    }
    let beside = Rect { width: whole.width, ..beside };
    timeline::draw(canvas, chart.unwrap_or(beside), snapshot, cx.model.run.puzzle.shape().max_fitness());
}

fn diversity(canvas: &mut Canvas, area: Rect, status: &Status, facts: Vec<Line>) {
    let inside = canvas.panel(area, "Diversity");
    if let Some(share) = status.now.diversity {
        canvas.aside(area, "Diversity", canvas.muted("0% all alike, 100% random"));
        let [full, rest] = canvas.bar(share.into(), inside.width.saturating_sub(5), canvas.theme.series[2]);
        canvas.put(inside, 0, 0, vec![full, rest, format!("{:>5}", text::percent(share.into())).into()]);
    } else {
        canvas.put(inside, 0, 0, canvas.muted("None in a single grid."));
    }
    (1..).zip(facts).for_each(|(row, line)| canvas.put(inside, 0, row, line));
}

/// Sets items side by side, in as few lines as fit.
fn flow<'t>(items: impl Iterator<Item = Line<'t>>, columns: u16) -> Vec<Line<'t>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.last_mut().filter(|line| width(line) + 2 + width(&item) <= columns) {
            Some(line) => line.spans.extend(["  ".into()].into_iter().chain(item.spans)),
            None => lines.push(item),
        }
    }
    lines
}

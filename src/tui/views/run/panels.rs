//! Where the panels of the Run view go. The charts are beside the grid, unless there is more room under it.
//!
//! ```text
//!  Caption                          Caption
//! ╭ Best grid ╮╭ Parameters ╮      ╭ Best grid ╮╭ Parameters ╮
//! │           │╭ Fitness    ╮      ╭ Fitness                 ╮
//! │           │╭ Diversity  ╮      ╭ Diversity               ╮
//! ```

use ratatui::layout::Rect;

use super::caption::CaptionBox;
use super::{best, measures};
use crate::explain::caption::Caption;
use crate::run::Snapshot;
use crate::tui::component::Context;
use crate::tui::widgets::board::Scale;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left, split_right, split_top};
use crate::tui::widgets::radar::{CENTRE, Radar};
use crate::tui::widgets::{page, params, timeline};

/// The columns beside the grid: as many as the panels like, as many as they need, and the very least.
const ROOMY_SIDE: u16 = 45;
const LEAST_SIDE: u16 = 34;
const CRAMPED_SIDE: u16 = 29;
const RADAR_COLUMNS: u16 = 37;
const RADAR_ROWS: u16 = 15;
/// The rows for the fitness chart and the diversity together.
const LEAST_CHARTS: u16 = 9;
/// The rows for the charts of fitness and of temperature together.
const LEAST_TWO_CHARTS: u16 = 12;
const LEAST_PARAMS: u16 = 3;
/// The grid's panel is at least wide enough for its legend.
const LEAST_GRID_PANEL: u16 = 35;
/// A view with this many rows has room for a frame around the caption.
const ROWS_FOR_FRAMED_CAPTION: u16 = 30;

#[derive(Clone, Copy)]
struct Arrangement {
    scale: Scale,
    /// A grid that is as tall as the view has no panel around it.
    has_panel: bool,
    has_charts_below: bool,
}

/// Draws the whole view. A lesson's page takes the place of the caption.
pub fn draw(
    cx: &Context,
    canvas: &mut Canvas,
    mut area: Rect,
    snapshot: &Snapshot,
    caption: Option<&Caption>,
) {
    // The page or the caption goes beside the grid if it would otherwise make the grid smaller, or hide a part of it.
    let unhindered = Arrangement::of(cx, area).scale;
    let would_shrink = |area, rows| {
        let rest = split_bottom(area, rows).0;
        let hindered = Arrangement::of(cx, rest);
        let grid_rows =
            hindered.scale.size(snapshot.status.best.shape()).1 + 2 * u16::from(hindered.has_panel);
        let is_smaller_picture = unhindered.is_picture() && hindered.scale < unhindered;
        hindered.scale.glyph < unhindered.glyph || is_smaller_picture || grid_rows > rest.height
    };
    let page = cx.page();
    let mut page_beside = None;
    let mut caption_beside = None;
    if let Some(page) = &page {
        if would_shrink(area, page.height(area)) && !unhindered.is_picture() {
            page_beside = Some(page);
        } else {
            area = page::draw(canvas, area, Some(page));
        }
    } else if let Some(caption) = caption {
        let wrapped = if area.height >= ROWS_FOR_FRAMED_CAPTION {
            CaptionBox::framed(caption, area.width, cx.theme)
        } else {
            CaptionBox::bare(caption, area.width, cx.theme)
        };
        if would_shrink(area, wrapped.height()) {
            caption_beside = Some(caption);
        } else {
            let (top, rest) = split_top(area, wrapped.height());
            wrapped.draw(canvas, top);
            area = rest;
        }
    }

    let Arrangement { scale, has_panel, has_charts_below } = Arrangement::of(cx, area);
    let (columns, rows) = scale.size(snapshot.status.best.shape());
    let upper_rows = if has_charts_below { (rows + 2 + best::LEGEND_ROWS).max(15) } else { area.height };
    let (upper, below) = split_top(area, upper_rows);
    let panel_columns = (columns + 4).max(LEAST_GRID_PANEL).min(area.width - CRAMPED_SIDE);
    let (left, mut side) = split_left(upper, if has_panel { panel_columns } else { columns });
    let legend = if has_panel {
        best::draw_in_panel(cx, canvas, left, &snapshot.status, scale)
    } else {
        Some(best::draw_bare(cx, canvas, left, &snapshot.status, scale))
    };

    side = page::draw(canvas, side, page_beside);
    if let Some(caption) = caption_beside {
        side = draw_caption_beside(canvas, side, caption);
    }
    let charts = if has_charts_below {
        cx.draw_params(canvas, side, "Parameters");
        below
    } else {
        draw_params_and_map(cx, canvas, side, snapshot)
    };
    let chart = measures::draw(canvas, charts, snapshot, legend);
    timeline::fitness(canvas, chart, snapshot);
}

/// Draws the caption at the top of `side` if that leaves room for the charts, and returns what is left.
fn draw_caption_beside(canvas: &mut Canvas, side: Rect, caption: &Caption) -> Rect {
    let wrapped = CaptionBox::framed(caption, side.width, canvas.theme);
    if wrapped.height() + LEAST_CHARTS > side.height {
        return side;
    }
    let (top, rest) = split_top(side, wrapped.height());
    wrapped.draw(canvas, top);
    rest
}

/// Draws the parameters at the top of `side`, with a small map if there is room, and returns what is left.
fn draw_params_and_map(cx: &Context, canvas: &mut Canvas, side: Rect, snapshot: &Snapshot) -> Rect {
    let has_two_charts = snapshot.status.now.temperature.is_some();
    let least_charts = if has_two_charts { LEAST_TWO_CHARTS } else { LEAST_CHARTS };
    if has_two_charts && side.height <= least_charts + LEAST_PARAMS && cx.lesson_state.is_some() {
        return side;
    }
    let has_room_for_map = side.width >= ROOMY_SIDE + RADAR_COLUMNS && side.height >= 2 * RADAR_ROWS - 4;
    let wanted = params::height(&snapshot.status.settings).max(if has_room_for_map { RADAR_ROWS } else { 0 });
    let rows = wanted.min(side.height.saturating_sub(least_charts.max(side.height / 2)));
    let (mut top, rest) = split_top(side, rows.max(LEAST_PARAMS));
    if has_room_for_map && let Some(sample) = &snapshot.sample {
        let (left, panel) = split_right(top, RADAR_COLUMNS);
        let map = cx.map(&cx.model.run.puzzle, sample, &snapshot.status.best);
        let inside = canvas.panel(panel, "Map");
        canvas.aside(panel, "Map", canvas.muted(format!("{CENTRE} {}", map.centre.name())));
        canvas.footnote(panel, canvas.muted(format!("rings: cells from {CENTRE}, not linear")));
        Radar::draw(canvas, inside, &map);
        top = left;
    }
    cx.draw_params(canvas, top, "Parameters");
    rest
}

impl Arrangement {
    /// The arrangement that gives the grid its largest digits.
    fn of(cx: &Context, area: Rect) -> Self {
        let shape = cx.model.run.puzzle.shape();
        // The room inside the grid's panel, if this many columns and rows are kept for other things.
        let room = |columns: u16, rows: u16| {
            (area.width.saturating_sub(columns + 4), area.height.saturating_sub(rows + 2))
        };
        let fitting = |(columns, rows)| {
            Scale::fitting(shape, columns, rows, cx.theme).filter(|&scale| scale >= Scale::COMPACT)
        };
        let in_panel = |scale, has_charts_below| Self { scale, has_panel: true, has_charts_below };

        let above_charts = fitting(room(LEAST_SIDE, LEAST_CHARTS + best::LEGEND_ROWS));
        let beside_charts = fitting(room(ROOMY_SIDE, 0));
        if let Some(scale) = above_charts
            && above_charts > beside_charts
        {
            return in_panel(scale, true);
        }
        if let Some(scale) = beside_charts.or(fitting(room(LEAST_SIDE, 0))) {
            return in_panel(scale, false);
        }
        if let Some(scale) = Scale::fitting(shape, area.width - CRAMPED_SIDE, area.height, cx.theme) {
            return Self { scale, has_panel: false, has_charts_below: false };
        }
        in_panel(Scale::best(shape, room(CRAMPED_SIDE, 0), cx.model.focus.zoom, cx.theme), false)
    }
}

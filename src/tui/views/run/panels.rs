//! Where the panels of the Run view go. Each is as large as its content, and the fitness chart gets the rest.
//!
//! ```text
//! ╭ Best grid  ╮╭ Fitness    ╮      ╭ Best grid ╮╭ Fitness    ╮
//! │            │╭ Diversity  ╮      │           │╭ Diversity  ╮
//! ╭ Parameters ╮╭ Caption    ╮      │           │╭ Parameters ╮
//!                                   │           │╭ Caption    ╮
//! ```

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::{best, caption, measures};
use crate::explain::caption::Caption;
use crate::run::{Snapshot, Status, Stop};
use crate::tui::component::Context;
use crate::tui::model::Part;
use crate::tui::widgets::board::Scale;
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom, split_left, split_top};
use crate::tui::widgets::{digits, page, params, timeline};

/// The columns beside the grid: as many as the panels like, as many as they need, and the very least.
const ROOMY_SIDE: u16 = 45;
const LEAST_SIDE: u16 = 34;
const CRAMPED_SIDE: u16 = 29;
/// The grid's panel is at least wide enough for its legend.
const LEAST_GRID_PANEL: u16 = 35;
/// With this many rows beside the grid, the panel of parameters also has their help.
const ROWS_FOR_HELP: u16 = 32;

#[derive(Clone, Copy)]
struct Arrangement {
    scale: Scale,
    /// A grid that is as tall as the view has no panel around it.
    has_panel: bool,
    has_params_below: bool,
}

/// Draws the whole view. A lesson's page takes the place of the caption.
pub fn draw(
    cx: &Context,
    canvas: &mut Canvas,
    mut area: Rect,
    snapshot: &Snapshot,
    caption: Option<&Caption>,
) {
    let shape = snapshot.status.best.shape();
    let mut page = cx.page();
    let is_plain = cx.plain_page().is_some();
    let has_caption =
        page.is_none() || cx.plain_page().is_some_and(|page| page.show.contains(&Part::Findings));
    let mut arrangement = Arrangement::of(cx, area);
    if area.width - arrangement.columns(cx, area) < ROOMY_SIDE && !arrangement.has_params_below {
        area = page::draw(canvas, area, page.take().as_ref());
        arrangement = Arrangement::of(cx, area);
    }

    let Arrangement { scale, has_panel, has_params_below } = arrangement;
    let (mut left, mut side) = split_left(area, arrangement.columns(cx, area));
    if has_params_below {
        let spare_rows = left.height - scale.size(shape).1 - 2;
        let spare_rows =
            spare_rows.saturating_sub(best::legend_rows(cx, &snapshot.status, scale, left.width));
        let rows = if cx.model.is_presenting || is_plain { 0 } else { spare_rows };
        let (above, below) = split_bottom(left, rows.max(cx.params_rows()));
        cx.draw_params(canvas, below, "Parameters");
        left = above;
    }
    let legend = if has_panel {
        best::draw_in_panel(cx, canvas, left, &snapshot.status, scale)
    } else {
        best::draw_bare(cx, canvas, left, &snapshot.status, scale)
    };

    side = page::draw(canvas, side, page.as_ref());
    if let Some(caption) = caption
        && has_caption
    {
        side = caption::draw(cx, canvas, side, caption);
    }
    if !has_params_below {
        let has_help = side.height >= ROWS_FOR_HELP && canvas.shows_hints && !is_plain;
        let (above, below) =
            split_bottom(side, cx.params_rows() + if has_help { 1 + params::HELP_ROWS } else { 0 });
        cx.draw_params(canvas, below, "Parameters");
        side = above;
    }
    if cx.model.is_presenting {
        side = draw_large_fitness(canvas, side, &snapshot.status);
    }
    let legend = if is_plain { legend } else { [legend, measures::readouts(canvas, snapshot)].concat() };
    let chart = measures::draw(canvas, side, snapshot, legend);
    timeline::fitness(canvas, chart, snapshot);
}

/// Draws the best fitness at the top of `area`, and returns what is left under it.
fn draw_large_fitness(canvas: &mut Canvas, area: Rect, status: &Status) -> Rect {
    let theme = canvas.theme;
    let digit_rows = digits::largest(theme, |rows| {
        4 * rows <= area.height && 4 * digits::columns(rows) < area.width / 2 + 8
    });
    let (top, rest) = split_top(area, digit_rows + u16::from(digit_rows > 3));
    let top = split_bottom(top, digit_rows).1;
    let style = if status.stop == Some(Stop::Solved) { theme.success } else { theme.accent };
    let lines = digits::enlarged(&status.now.best.to_string(), digit_rows);
    let solution = format!("  of {}", status.best.shape().max_fitness());
    let columns = lines[0].chars().count() as u16;
    let place = centred(top, columns + solution.len() as u16, digit_rows);
    for (row, line) in (0..).zip(lines) {
        canvas.put(place, 0, row, Span::styled(line, style.not_bold()));
    }
    canvas.put(place, columns, digit_rows / 2, canvas.strong(solution));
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
        let in_panel = |scale, has_params_below| Self { scale, has_panel: true, has_params_below };

        if let Some(largest) = fitting(room(ROOMY_SIDE, 0)).or(fitting(room(LEAST_SIDE, 0))) {
            let above_params = fitting(room(ROOMY_SIDE, cx.params_rows() + 1))
                .or(fitting(room(LEAST_SIDE, cx.params_rows())));
            return match above_params {
                Some(scale) if scale.glyph == largest.glyph => in_panel(scale, true),
                _ => in_panel(largest, false),
            };
        }
        if let Some(scale) = Scale::fitting(shape, area.width - CRAMPED_SIDE, area.height, cx.theme) {
            return Self { scale, has_panel: false, has_params_below: false };
        }
        in_panel(Scale::best(shape, room(CRAMPED_SIDE, 0), cx.model.focus.zoom, cx.theme), false)
    }

    /// The columns that the grid takes, with its panel.
    fn columns(self, cx: &Context, area: Rect) -> u16 {
        let columns = self.scale.size(cx.model.run.puzzle.shape()).0;
        if self.has_panel {
            (columns + 4).max(LEAST_GRID_PANEL).min(area.width - CRAMPED_SIDE)
        } else {
            columns
        }
    }
}

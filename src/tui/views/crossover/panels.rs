//! Where the panels of the Crossover view go.
//!
//! ```text
//! ╭ Sorting crossover ── row 3 ╮╭ Child    ╮
//! │ mask, parents, child       ││          │
//! │ the swaps, in large digits │╭ Distance ╮
//! │ a sentence                 ││          │
//! ```

use ratatui::layout::Rect;

use super::{distances, rows, swaps};
use crate::explain::mating::{Distances, Frame};
use crate::search::trace::GeneLayout;
use crate::sudoku::{BLANK, Cell, Grid, Shape};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Mark, Role, Scale, Tone, Viewport, Zoom};
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom, split_right, split_top, wrap};
use crate::tui::widgets::{digits, page};

/// The columns that two swaps and the child's value need, with their panel.
const LEAST_LEFT: u16 = 46;
/// The columns that the picture of the distances needs.
const LEAST_SIDE: u16 = 25;
/// Room for this many characters is kept for the sentence, so that the rows above it do not move.
const SENTENCE_LENGTH: u16 = 125;
/// The rows of the left panel that are not for the values: its frame, the smallest large digits and the sentence.
const OTHER_ROWS: u16 = 9;
/// The child's digits stay small, so that the swap is the largest thing. A 9x9 then takes at most this many rows.
const MOST_CHILD_ROWS: u16 = 30;

pub fn draw(cx: &Context, canvas: &mut Canvas, mut area: Rect, frame: &Frame, distances: Option<&Distances>) {
    let shape = if let GeneLayout::Grid(shape) = frame.inputs.layout { Some(shape) } else { None };
    // The values close up rather than leave no room for a picture of the child.
    let spaced = (rows::columns(frame, 1) + 4).min(area.width.saturating_sub(frame.cells().len() as u16 + 4));
    let left_columns = spaced.max(area.width * 11 / 20).max(LEAST_LEFT);
    let side_columns = area.width.saturating_sub(left_columns);

    // A lesson's page goes under the rows only if it takes nothing from them.
    let mut page = cx.page();
    let page_rows = page.as_ref().map_or(0, |page| page.height(area));
    let is_low = area.height < rows::least_rows(frame, 1) + OTHER_ROWS + page_rows + frame.rows.len() as u16;
    let is_large = sizes(cx, frame, split_right(area, side_columns).0).0 > 1;
    if side_columns < LEAST_SIDE || !is_low && !is_large {
        area = page::draw(canvas, area, page.take().as_ref());
    }
    let has_side = shape.is_some() || page.is_some() || distances.is_some() && side_columns >= LEAST_SIDE;
    let (left, side) = split_right(area, if has_side { side_columns } else { 0 });
    rows_and_sentence(cx, canvas, left, frame);

    let mut side = page::draw(canvas, side, page.as_ref());
    let distances = if side.width >= LEAST_SIDE { distances } else { None };
    if let Some(shape) = shape {
        let is_zoomed = cx.model.focus.zoom == Zoom::Digits && shape.side() > 9;
        let kept = if distances.is_some() && !is_zoomed { distances::LEAST_ROWS } else { 0 };
        side = split_top(side, child_panel(cx, canvas, split_bottom(side, kept).0, frame, shape)).1;
    }
    if let Some(distances) = distances
        && side.height >= 5
    {
        distances::draw(canvas, side, distances, shape.is_some());
    }
}

/// The heights of the digits in the rows and in the swaps, in a panel of this size. The swaps get the larger.
fn sizes(cx: &Context, frame: &Frame, panel: Rect) -> (u16, u16) {
    let columns = panel.width.saturating_sub(4);
    let sentence_rows = SENTENCE_LENGTH.div_ceil(columns.max(1));
    let room = panel.height.saturating_sub(2 + sentence_rows + 1);
    let captions = frame.rows.len() as u16;
    let fits_large = |size| {
        size == 3
            && rows::columns(frame, size) <= columns
            && rows::least_rows(frame, size) + captions + 5 <= room
    };
    let in_rows = if rows::can_enlarge(frame) { digits::largest(cx.theme, fits_large) } else { 1 };
    let spare = room.saturating_sub(rows::least_rows(frame, in_rows));
    let fits = |size| match size {
        3 => size <= spare,
        _ => size + 2 * captions <= spare && swaps::columns(frame, size) <= columns,
    };
    (in_rows, digits::largest(cx.theme, fits))
}

fn rows_and_sentence(cx: &Context, canvas: &mut Canvas, left: Rect, frame: &Frame) {
    let title = text::capitalised(&frame.inputs.title);
    let inside = canvas.panel(left, &title);
    let units = frame.inputs.unit_cells.len();
    if units > 1 {
        let unit = format!("{} {} of {units}", frame.inputs.unit_kind.name(), frame.unit + 1);
        canvas.aside(left, &title, canvas.muted(unit));
    }
    let (in_rows, in_swaps) = sizes(cx, frame, left);
    let sentence_rows =
        (wrap(&frame.sentence, inside.width).len() as u16).max(SENTENCE_LENGTH.div_ceil(inside.width.max(1)));
    let (upper, sentence) = split_bottom(inside, sentence_rows);
    let spare = upper.height.saturating_sub(rows::least_rows(frame, in_rows));
    let margins = spare.saturating_sub(in_swaps + 2 + frame.rows.len() as u16).min(1);
    let (table, band) = split_bottom(upper, (in_swaps + 1 + 2 * margins).min(spare));
    let givens =
        if let GeneLayout::Grid(_) = frame.inputs.layout { Some(cx.model.run.puzzle.givens()) } else { None };
    rows::draw(canvas, table, frame, givens, in_rows);
    if band.height > 1 {
        swaps::draw(canvas, band, frame, in_swaps.min(band.height - 1));
    }
    canvas.prose(sentence, 0, &frame.sentence, canvas.theme.strong);
}

/// Draws the whole child at the top of `room`, and returns the rows that it takes. A small grid that does not fit is left out.
fn child_panel(cx: &Context, canvas: &mut Canvas, room: Rect, frame: &Frame, shape: Shape) -> u16 {
    let theme = canvas.theme;
    let most_rows = if shape.side() <= 9 {
        room.height.min(MOST_CHILD_ROWS).min((room.height * 2 / 3).max(15))
    } else {
        room.height
    };
    let inside = (room.width.saturating_sub(4), most_rows.saturating_sub(2));
    let fits_in_panel = Scale::fitting(shape, inside.0, inside.1, theme).is_some();
    if !fits_in_panel && let Some(scale) = Scale::fitting(shape, room.width, room.height, theme) {
        // Without room for a panel, the grid's own frame carries the title.
        let (columns, rows) = scale.size(shape);
        let area = centred(split_top(room, rows).0, columns, rows);
        child(cx, canvas, area, frame, shape, scale);
        canvas.footnote(area, canvas.strong("Child"));
        return rows;
    }
    if !fits_in_panel && shape.side() <= 9 {
        return 0;
    }
    let scale = Scale::best(shape, inside, cx.model.focus.zoom, theme);
    let area = split_top(room, scale.size(shape).1 + 2 + u16::from(!fits_in_panel)).0;
    let inside = canvas.panel(area, "Child");
    child(cx, canvas, inside, frame, shape, scale);
    area.height
}

fn child(cx: &Context, canvas: &mut Canvas, area: Rect, frame: &Frame, shape: Shape, scale: Scale) {
    let grid = Grid::from_bytes(shape, &frame.child);
    let givens = cx.model.run.puzzle.givens();
    let theme = canvas.theme;
    let look = |cell: Cell| {
        let ink = frame.origins[cell].map_or(theme.given, |parent| theme.series[usize::from(parent)]);
        let is_written = frame.written.contains(&cell);
        let (value, style, role) = match (grid[cell], givens[cell]) {
            (BLANK, BLANK) => (BLANK, theme.muted, Role::Searched),
            (BLANK, given) => (given, theme.muted, Role::Given),
            (value, BLANK) => (value, ink, if is_written { Role::Loud } else { Role::Searched }),
            (value, _) => (value, theme.given, Role::Given),
        };
        Look::new(value, if is_written { style.reversed() } else { style }, role)
    };
    let pointer = Mark { kind: frame.inputs.unit_kind, unit: frame.unit, tone: Tone::Pointer };
    let effects = frame.effects.iter().map(|effect| Mark {
        kind: effect.kind,
        unit: effect.unit,
        tone: if effect.is_gain { Tone::Mended } else { Tone::Conflict },
    });
    let board = Board {
        marks: if frame.effects.is_empty() { vec![pointer] } else { effects.collect() },
        view: Viewport::Following(frame.cells()[frame.cursor.unwrap_or(0)]),
        ..Board::new(shape, scale, &look, theme)
    };
    board.draw(canvas, area);
}

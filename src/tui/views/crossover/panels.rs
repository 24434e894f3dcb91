//! Where the panels of the Crossover view go: the rows that are crossed with a sentence, the child, and the distances.
//!
//! ```text
//! ╭ sorting crossover ── row 3 ╮╭ Child ╮
//! │ mask, parents, child       ││       │
//! ╭ sentence                   ╮│       │
//! ```

use ratatui::layout::Rect;

use super::{distances, rows};
use crate::explain::mating::{Distances, Frame};
use crate::search::trace::GeneLayout;
use crate::sudoku::{BLANK, Cell, Grid, Shape};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Mark, Role, Scale, Tone, Viewport, Zoom};
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_right, wrap};
use crate::tui::widgets::page::{self, Page};

/// The columns that the picture of the distances needs.
const DISTANCES_COLUMNS: u16 = 25;

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, frame: &Frame, distances: Option<&Distances>) {
    // A lesson's page goes beside the rows if their digits would otherwise shrink.
    let digits = |area| rows::digit_size_in(frame, area, cx.theme);
    let would_shrink = |page: &&Page| digits(split_bottom(area, page.height(area)).0) < digits(area);
    let page = cx.page();
    let page_beside = page.as_ref().filter(would_shrink);
    let page_below = if page_beside.is_some() { None } else { page.as_ref() };
    let area = page::draw(canvas, area, page_below);
    let (_, room) =
        split_right(area, area.width.saturating_sub(rows::wanted_width(frame, area, canvas.theme)));
    let taken = match frame.inputs.layout {
        GeneLayout::Grid(shape) => {
            let above = page::draw(canvas, room, page_beside);
            // The distances keep their room in frames that have none, so that the child does not move.
            let wanted = if cx.model.focus.zoom == Zoom::Digits && shape.side() > 9 || above.height < 20 {
                0
            } else {
                (above.height / 3).clamp(distances::ROWS.0, distances::ROWS.1)
            };
            let (upper, lower) = split_bottom(above, wanted + u16::from(wanted > 0 && above.height < 22));
            let least = if page_beside.is_some() { above.width } else { DISTANCES_COLUMNS };
            let taken = child_panel(cx, canvas, upper, frame, shape, least);
            if let Some(distances) = distances
                && wanted > 0
            {
                distances::draw(canvas, split_right(lower, taken).1, distances);
            }
            taken
        }
        GeneLayout::List(_) => {
            let (_, side) = split_right(room, rows::ROOMY_CHILD);
            let is_used = page_beside.is_some() || side.width >= DISTANCES_COLUMNS;
            let above = page::draw(canvas, side, page_beside);
            if is_used && let Some(distances) = distances {
                distances::draw(canvas, above, distances);
            } else if is_used && cx.quiz.veils_the_view() {
                let inside = canvas.panel(above, "Distance");
                canvas.centred_message(inside, "The distances appear after your answer.");
            }
            if is_used { side.width } else { 0 }
        }
    };
    let givens = match frame.inputs.layout {
        GeneLayout::Grid(_) => Some(cx.model.run.puzzle.givens()),
        GeneLayout::List(_) => None,
    };
    rows_and_sentence(canvas, split_right(area, taken).0, frame, givens);
}

fn rows_and_sentence(canvas: &mut Canvas, left: Rect, frame: &Frame, givens: Option<&Grid>) {
    let title = text::capitalised(&frame.inputs.title);
    let inside = canvas.panel(left, &title);
    if frame.inputs.unit_cells.len() > 1 {
        let place = format!(
            "{} {} of {}",
            frame.inputs.unit_kind.name(),
            frame.unit + 1,
            frame.inputs.unit_cells.len()
        );
        canvas.aside(left, &title, canvas.muted(place));
    }
    // The sentence gets the same room at every step, so that the rows above it do not move.
    let rows = (wrap(&frame.sentence, inside.width).len() as u16).max(130_u16.div_ceil(inside.width.max(1)));
    let (upper, lower) = split_bottom(inside, rows);
    let taken = rows::draw(canvas, upper, frame, givens);
    // With rows to spare, the sentence stays close under the values.
    let close =
        Rect { y: taken.bottom() + 1, height: inside.bottom().saturating_sub(taken.bottom() + 1), ..taken };
    canvas.prose(
        if close.height > rows + 1 && close.height > wrap(&frame.sentence, close.width).len() as u16 {
            close
        } else {
            lower
        },
        0,
        &frame.sentence,
        canvas.theme.strong,
    );
}

/// Draws the whole child at the right of `room`, and returns the columns that it takes: `least` or more.
fn child_panel(
    cx: &Context,
    canvas: &mut Canvas,
    room: Rect,
    frame: &Frame,
    shape: Shape,
    least: u16,
) -> u16 {
    let inside = (room.width.saturating_sub(4), room.height.saturating_sub(2));
    let theme = canvas.theme;
    // A grid as tall as the view has no panel.
    let fits_in_panel = Scale::fitting(shape, inside.0, inside.1, theme).is_some();
    let bare = if fits_in_panel { None } else { Scale::fitting(shape, room.width, room.height, theme) };
    let scale = bare.unwrap_or_else(|| Scale::best(shape, inside, cx.model.focus.zoom, theme));
    let (_, area) = split_right(room, (scale.size(shape).0 + if bare.is_some() { 0 } else { 4 }).max(least));
    let inside = if bare.is_some() { area } else { canvas.panel(area, "Child") };
    child(cx, canvas, inside, frame, shape, scale);
    area.width
}

fn child(cx: &Context, canvas: &mut Canvas, area: Rect, frame: &Frame, shape: Shape, scale: Scale) {
    let grid = Grid::from_bytes(shape, &frame.child);
    let givens = cx.model.run.puzzle.givens();
    let theme = canvas.theme;
    let look = |cell: Cell| {
        let ink = frame.origins[cell].map_or(theme.given, |parent| theme.series[usize::from(parent)]);
        let is_written = frame.written.contains(&cell);
        match (grid[cell], givens[cell]) {
            (BLANK, BLANK) => Look::new(BLANK, theme.muted, Role::Searched),
            (BLANK, given) => Look::new(given, theme.muted, Role::Given),
            (value, BLANK) if is_written => Look::new(value, ink.reversed(), Role::Loud),
            (value, BLANK) => Look::new(value, ink, Role::Searched),
            (value, _) => {
                Look::new(value, if is_written { theme.given.reversed() } else { theme.given }, Role::Given)
            }
        }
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

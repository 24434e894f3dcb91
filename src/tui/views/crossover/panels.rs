//! The strips being crossed, a sentence on the last step, and the whole child.
//!
//! ```text
//! ╭ sorting crossover ── row 3 ╮╭ Child ╮
//! │ mask, parents, child       ││       │
//! ╭ sentence                   ╮│       │
//! ```

use ratatui::layout::Rect;

use super::strips;
use crate::explain::mating::Frame;
use crate::operators::record::Layout;
use crate::sudoku::{BLANK, Cell, Grid, Shape};
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Scale, Viewport};
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_right, wrap};

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, frame: &Frame) {
    let mut left = area;
    if let Layout::Grid(shape) = frame.scene.layout {
        let room = area.width.saturating_sub(strips::wanted_width(frame, area, canvas.theme));
        let panelled =
            Scale::fitting(shape, room.saturating_sub(4), area.height.saturating_sub(2), canvas.theme);
        let scale = panelled.unwrap_or_else(|| Scale::best(shape, room, area.height, canvas.theme));
        let right;
        (left, right) = split_right(area, scale.size(shape).0 + if panelled.is_some() { 4 } else { 0 });
        let inside = if panelled.is_some() { canvas.panel(right, "Child") } else { right };
        child(cx, canvas, inside, frame, shape, scale);
    }

    let title = crate::text::capitalised(&frame.scene.title);
    let inside = canvas.panel(left, &title);
    if frame.scene.strips.len() > 1 {
        let place =
            format!("{} {} of {}", frame.scene.units.name(), frame.strip + 1, frame.scene.strips.len());
        canvas.aside(left, &title, canvas.muted(place));
    }
    // The sentence gets the same room at every step, so that the strips above it stand still.
    let rows = (wrap(&frame.sentence, inside.width).len() as u16).max(130_u16.div_ceil(inside.width.max(1)));
    let (upper, lower) = split_bottom(inside, rows);
    let taken = strips::draw(canvas, upper, frame);
    // With rows to spare, the sentence stays close under the strips.
    let close =
        Rect { y: taken.bottom() + 1, height: inside.bottom().saturating_sub(taken.bottom() + 1), ..taken };
    canvas.prose(
        if close.height > rows + 1 { close } else { lower },
        0,
        &frame.sentence,
        canvas.theme.strong,
    );
}

fn child(cx: &Context, canvas: &mut Canvas, area: Rect, frame: &Frame, shape: Shape, scale: Scale) {
    let (grid, givens, theme) =
        (Grid::from_bytes(shape, &frame.child), cx.stage.solver.puzzle.givens(), canvas.theme);
    let look = |cell: Cell| {
        let look = match frame.origins[cell] {
            Some(parent) if givens[cell] == BLANK => Look::new(grid[cell], theme.series[usize::from(parent)]),
            None if givens[cell] == BLANK && grid[cell] != BLANK => Look::new(grid[cell], theme.base),
            _ if grid[cell] == BLANK => Look::new(givens[cell], theme.muted),
            _ => Look::plain(&grid, givens, cell, theme),
        };
        if frame.written.contains(&cell) { look.styled(theme.strong.reversed()) } else { look }
    };
    let board = Board {
        marked: vec![(frame.scene.units, frame.strip)],
        mark: theme.strong.fg(theme.ink()),
        band: theme.base,
        view: Viewport::Around(frame.cells()[frame.cursor.unwrap_or(0)]),
        ..Board::new(shape, scale, &look, theme)
    };
    board.draw(canvas, area);
}

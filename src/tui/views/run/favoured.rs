//! The values that an algorithm favours, which take the place of the best grid while it searches.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::run::Status;
use crate::search::{Emphasis, FavouredValues};
use crate::sudoku::BLANK;
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Scale, Viewport};
use crate::tui::widgets::canvas::Canvas;

/// The favoured values, unless the best grid matters more: when the run has stopped, or is being checked.
pub fn shown<'a>(cx: &Context, status: &'a Status) -> Option<&'a FavouredValues> {
    if status.stop.is_some() || cx.model.focus.checking { None } else { status.favoured.as_ref() }
}

/// The favoured values, if they are shown and fade by their strength.
pub fn fading<'a>(cx: &Context, status: &'a Status) -> Option<&'a FavouredValues> {
    shown(cx, status).filter(|favoured| favoured.emphasis == Emphasis::Fading)
}

pub fn draw_grid(cx: &Context, canvas: &mut Canvas, area: Rect, favoured: &FavouredValues, scale: Scale) {
    let look = |cell| Look::favoured(favoured, cx.model.run.puzzle.givens(), cell, cx.theme);
    let board = Board::new(favoured.values.shape(), scale, &look, cx.theme);
    Board { view: Viewport::Scrolled(cx.model.focus.scroll), ..board }.draw(canvas, area);
}

/// Ways to give the mean strength of the free cells, from the longest to the shortest.
pub fn mean_wordings(cx: &Context, favoured: &FavouredValues) -> Vec<Line<'static>> {
    let givens = cx.model.run.puzzle.givens();
    let free = givens.shape().cells().filter(|&cell| givens[cell] == BLANK);
    let strengths: Vec<f64> = free.map(|cell| f64::from(favoured.strengths[cell])).collect();
    let mean = text::percent(strengths.iter().sum::<f64>() / strengths.len().max(1) as f64);
    let meaning = favoured.meaning;
    let wordings = [format!("{}: mean {meaning} {mean}", favoured.title), format!("mean {meaning} {mean}")];
    wordings.into_iter().map(|words| Span::styled(words, cx.theme.strong).into()).collect()
}

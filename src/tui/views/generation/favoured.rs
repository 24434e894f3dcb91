//! A picture of the value that an algorithm favours in each cell.

use ratatui::layout::Rect;

use crate::search::FavouredValues;
use crate::tui::widgets::board::{Board, Look, Scale, Zoom, strength_legend};
use crate::tui::widgets::canvas::{Canvas, split_bottom};

pub fn draw(canvas: &mut Canvas, area: Rect, favoured: &FavouredValues) {
    let theme = canvas.theme;
    let shape = favoured.values.shape();
    let (grid_area, legend_area) = split_bottom(area, 1);
    let look = |cell| Look::faded_in(favoured.values[cell], favoured.strengths[cell], theme);
    let scale = Scale::best(shape, (grid_area.width, grid_area.height), Zoom::Digits, theme);
    Board::new(shape, scale, &look, theme).draw(canvas, grid_area);
    canvas.centre(legend_area, 0, strength_legend(favoured.meaning, theme));
}

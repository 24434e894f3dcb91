//! Fine drawing in Braille dots, which are about as far apart across as down.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::canvas::Canvas;

/// Across and down from the area's corner, in dots: two to a column, and four to a row.
pub type Place = (f64, f64);

/// For each row and column of a cell, its bit in a Braille character.
pub const BITS: [[u32; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];
pub const NO_DOTS: u32 = 0x2800;

pub struct Dots<'a, 'b> {
    pub canvas: &'a mut Canvas<'b>,
    pub area: Rect,
}

pub fn between(from: Place, to: Place, share: f64) -> Place {
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

impl Dots<'_, '_> {
    pub fn size(&self) -> Place {
        (f64::from(self.area.width) * 2.0, f64::from(self.area.height) * 4.0)
    }

    /// A cell has one colour, so a dot joins others of its own colour and replaces the rest.
    pub fn dot(&mut self, place: Place, style: Style) {
        let Some((column, row)) = self.cell(place) else { return };
        let cell = &self.canvas.buffer[(self.area.x + column, self.area.y + row)];
        let there = cell.symbol().chars().next().map_or(0, u32::from);
        let is_own =
            (NO_DOTS..NO_DOTS + 256).contains(&there) && style.fg.is_none_or(|colour| colour == cell.fg);
        let dots = if is_own { there } else { NO_DOTS } | BITS[place.1 as usize % 4][place.0 as usize % 2];
        self.text(place, &char::from_u32(dots).unwrap_or(' ').to_string(), style);
    }

    /// With a dot every `gap` dots of the way.
    pub fn line(&mut self, from: Place, to: Place, gap: f64, style: Style) {
        let count = ((to.0 - from.0).hypot(to.1 - from.1) / gap).ceil().max(1.0);
        (0..=count as u32).for_each(|step| self.dot(between(from, to, f64::from(step) / count), style));
    }

    /// Starts in the cell that holds the place, or further left if it would not fit.
    pub fn text(&mut self, place: Place, text: &str, style: Style) {
        if let Some((column, row)) = self.cell(place) {
            let last = self.area.width.saturating_sub(text.chars().count() as u16);
            self.canvas.put(self.area, column.min(last), row, Span::styled(text.to_owned(), style));
        }
    }

    pub fn cell(&self, (x, y): Place) -> Option<(u16, u16)> {
        let (width, height) = self.size();
        ((0.0..width).contains(&x) && (0.0..height).contains(&y)).then_some((x as u16 / 2, y as u16 / 4))
    }
}

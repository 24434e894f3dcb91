//! Fine drawing in Braille dots, which are about as far apart across as down.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::canvas::Canvas;

/// A position across and down from the area's corner, in dots: two to a column, and four to a row.
pub type Place = (f64, f64);

/// For each row and column of a cell, its bit in a Braille character.
pub const BITS: [[u32; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];
pub const NO_DOTS: u32 = 0x2800;

/// An area of the canvas that is addressed in dots.
pub struct Dots<'a, 'b> {
    pub canvas: &'a mut Canvas<'b>,
    pub area: Rect,
}

/// The place that lies a fraction of the way from one place to another.
pub fn between(from: Place, to: Place, fraction: f64) -> Place {
    (from.0 + (to.0 - from.0) * fraction, from.1 + (to.1 - from.1) * fraction)
}

/// Places on a straight line, at most `gap` apart, with both of its ends.
fn places_along(from: Place, to: Place, gap: f64) -> impl Iterator<Item = Place> {
    let count = ((to.0 - from.0).hypot(to.1 - from.1) / gap).ceil().max(1.0);
    (0..=count as u32).map(move |index| between(from, to, f64::from(index) / count))
}

impl Dots<'_, '_> {
    pub fn size(&self) -> Place {
        (f64::from(self.area.width) * 2.0, f64::from(self.area.height) * 4.0)
    }

    /// Draws one dot. A character has one colour, so a dot joins others of its own colour and replaces the rest.
    pub fn dot(&mut self, place: Place, style: Style) {
        let Some((column, row)) = self.cell(place) else { return };
        let cell = &self.canvas.buffer[(self.area.x + column, self.area.y + row)];
        let there = cell.symbol().chars().next().map_or(0, u32::from);
        let is_braille = (NO_DOTS..NO_DOTS + 256).contains(&there);
        let has_same_colour = style.fg.is_none_or(|colour| colour == cell.fg);
        let kept = if is_braille && has_same_colour { there } else { NO_DOTS };
        let dots = kept | BITS[place.1 as usize % 4][place.0 as usize % 2];
        self.text(place, &char::from_u32(dots).unwrap_or(' ').to_string(), style);
    }

    /// Draws a solid line that keeps the dots of other colours, and gives its own colour to those in its way.
    pub fn line_over(&mut self, from: Place, to: Place, style: Style) {
        for place in places_along(from, to, 1.0) {
            if let Some((column, row)) = self.cell(place) {
                self.canvas.buffer[(self.area.x + column, self.area.y + row)].set_style(style);
                self.dot(place, style);
            }
        }
    }

    /// Draws a straight line, with a dot every `gap` dots of the way.
    pub fn line(&mut self, from: Place, to: Place, gap: f64, style: Style) {
        for place in places_along(from, to, gap) {
            self.dot(place, style);
        }
    }

    /// Writes text that starts at a place, or further left if it would not fit.
    pub fn text(&mut self, place: Place, text: &str, style: Style) {
        if let Some((column, row)) = self.cell(place) {
            let last = self.area.width.saturating_sub(text.chars().count() as u16);
            self.canvas.put(self.area, column.min(last), row, Span::styled(text.to_owned(), style));
        }
    }

    /// Writes each label as near to its place as it can stand without touching an earlier label.
    pub fn label_all(&mut self, labels: Vec<(Place, Span<'static>)>) {
        let mut taken: Vec<Rect> = Vec::new();
        for (place, label) in labels {
            let Some((column, row)) = self.cell(place) else { continue };
            let width = label.width() as u16;
            let all_rooms = Rect::new(0, 0, self.area.width.saturating_sub(width - 1), self.area.height)
                .positions()
                .map(|start| Rect::new(start.x, start.y, width, 1));
            // The room is one column wider on both sides, so that a space stays between two labels.
            let is_free =
                |room: &Rect| taken.iter().all(|other| !other.outer(Margin::new(1, 0)).intersects(*room));
            let distance = |room: &Rect| room.x.abs_diff(column) + 2 * room.y.abs_diff(row);
            if let Some(room) = all_rooms.filter(is_free).min_by_key(distance) {
                self.canvas.put(self.area, room.x, room.y, label);
                taken.push(room);
            }
        }
    }

    /// The column and row of the character that holds a place, if that is inside the area.
    pub fn cell(&self, (x, y): Place) -> Option<(u16, u16)> {
        let (width, height) = self.size();
        let is_inside = (0.0..width).contains(&x) && (0.0..height).contains(&y);
        if is_inside { Some((x as u16 / 2, y as u16 / 4)) } else { None }
    }
}

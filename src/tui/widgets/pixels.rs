//! Solid drawing in half blocks. A *pixel* is half a character, so it is about square and has a colour of its own.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::Span;

use super::canvas::Canvas;
use crate::tui::theme::Theme;

/// A position across and down from the corner of an area, in pixels.
pub type Place = (f64, f64);

/// What a pixel is filled with.
#[derive(Clone, Copy, PartialEq)]
pub struct Ink {
    pub colour: Color,
    /// The character that stands for the colour, in a theme without half blocks.
    pub sign: char,
}

/// An area that is painted first, and then drawn at once.
pub struct Pixels {
    area: Rect,
    /// Row by row.
    inks: Vec<Option<Ink>>,
}

impl Ink {
    pub fn new(style: Style, sign: char) -> Self {
        Self { colour: style.fg.unwrap_or_default(), sign }
    }

    /// The colour of a style, mixed into the background. It is grey if colours cannot be mixed.
    pub fn faded(style: Style, fraction: f64, sign: char, theme: &Theme) -> Self {
        let colour = style.fg.and_then(|colour| theme.faded(colour, fraction));
        Self { colour: colour.or(theme.frame.fg).unwrap_or_default(), sign }
    }

    /// A sample for a legend.
    pub fn sample(self, theme: &Theme) -> Span<'static> {
        let sign = if theme.has_half_blocks() { '■' } else { self.sign };
        Span::styled(sign.to_string(), Style::new().fg(self.colour))
    }
}

/// The place that lies a fraction of the way from one place to another.
pub fn between(from: Place, to: Place, fraction: f64) -> Place {
    (from.0 + (to.0 - from.0) * fraction, from.1 + (to.1 - from.1) * fraction)
}

impl Pixels {
    pub fn new(area: Rect) -> Self {
        Self { area, inks: vec![None; 2 * area.area() as usize] }
    }

    pub fn get(&self, x: u16, y: u16) -> Option<Ink> {
        self.inks[self.index(x, y)?]
    }

    /// Paints one pixel, if it is inside the area.
    pub fn set(&mut self, x: u16, y: u16, ink: Ink) {
        if let Some(index) = self.index(x, y) {
            self.inks[index] = Some(ink);
        }
    }

    /// Paints a straight line with both of its ends.
    pub fn line(&mut self, from: Place, to: Place, ink: Ink) {
        let count = (to.0 - from.0).abs().max((to.1 - from.1).abs()).ceil().max(1.0);
        for index in 0..=count as u32 {
            let (x, y) = between(from, to, f64::from(index) / count);
            self.set(x.round() as u16, y.round() as u16, ink);
        }
    }

    /// Characters without any painted pixel stay as they are.
    pub fn draw(&self, canvas: &mut Canvas) {
        let has_half_blocks = canvas.theme.has_half_blocks();
        for position in self.area.intersection(canvas.buffer.area).positions() {
            let x = position.x - self.area.x;
            let y = 2 * (position.y - self.area.y);
            let cell = &mut canvas.buffer[position];
            match (self.get(x, y), self.get(x, y + 1)) {
                (None, None) => continue,
                (Some(upper), Some(lower)) if has_half_blocks => {
                    cell.set_char('▀').set_fg(upper.colour).set_bg(lower.colour)
                }
                (Some(upper), None) if has_half_blocks => cell.set_char('▀').set_fg(upper.colour),
                (None, Some(lower)) if has_half_blocks || lower.sign == '█' => {
                    cell.set_char('▄').set_fg(lower.colour)
                }
                (Some(ink), _) | (None, Some(ink)) => cell.set_char(ink.sign).set_fg(ink.colour),
            };
            // A full block keeps the picture when the screen is copied as text.
            if cell.symbol() == "▀" && cell.fg == cell.bg {
                cell.set_char('█');
            }
            cell.set_style(Style::new().not_bold());
        }
    }

    fn index(&self, x: u16, y: u16) -> Option<usize> {
        let is_inside = x < self.area.width && y < 2 * self.area.height;
        if is_inside { Some(usize::from(y) * usize::from(self.area.width) + usize::from(x)) } else { None }
    }
}

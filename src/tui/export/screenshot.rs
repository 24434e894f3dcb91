//! A drawn screen in which every colour is known as numbers, so that no terminal is needed to show it.

use ratatui::buffer::Buffer;
use ratatui::style::Modifier;

use crate::tui::theme::Rgb;

#[derive(Clone, PartialEq, Eq)]
pub struct Screenshot {
    pub columns: usize,
    pub background: Rgb,
    pub cells: Vec<Glyph>,
}

/// One character of the screen, with its style.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Glyph {
    pub symbol: char,
    pub foreground: Rgb,
    pub background: Rgb,
    pub is_bold: bool,
    pub is_underlined: bool,
}

impl Screenshot {
    pub fn of(buffer: &Buffer, background: Rgb) -> Self {
        let glyph = |cell: &ratatui::buffer::Cell| {
            let mut glyph = Glyph {
                symbol: cell.symbol().chars().next().unwrap_or(' '),
                foreground: Rgb::of(cell.fg).unwrap_or(background.opposite()),
                background: Rgb::of(cell.bg).unwrap_or(background),
                is_bold: cell.modifier.contains(Modifier::BOLD),
                is_underlined: cell.modifier.contains(Modifier::UNDERLINED),
            };
            if cell.modifier.contains(Modifier::REVERSED) {
                std::mem::swap(&mut glyph.foreground, &mut glyph.background);
            }
            glyph
        };
        Self {
            columns: buffer.area.width.max(1).into(),
            background,
            cells: buffer.content.iter().map(glyph).collect(),
        }
    }

    /// All the characters, with a line break after each row.
    pub fn text(&self) -> String {
        let rows = self.cells.chunks(self.columns);
        rows.flat_map(|row| row.iter().map(|glyph| glyph.symbol).chain(['\n'])).collect()
    }

    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }
}

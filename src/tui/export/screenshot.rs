//! A screen with every colour settled.

use ratatui::buffer::Buffer;
use ratatui::style::Modifier;

use crate::tui::theme::Rgb;

#[derive(Clone, PartialEq, Eq)]
pub struct Screenshot {
    pub columns: usize,
    pub paper: Rgb,
    pub cells: Vec<Glyph>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Glyph {
    pub symbol: char,
    pub ink: Rgb,
    pub paper: Rgb,
    pub is_bold: bool,
    pub is_underlined: bool,
}

impl Screenshot {
    pub fn of(buffer: &Buffer, paper: Rgb) -> Self {
        let glyph = |cell: &ratatui::buffer::Cell| {
            let (ink, paper) =
                (Rgb::of(cell.fg).unwrap_or(paper.opposite()), Rgb::of(cell.bg).unwrap_or(paper));
            let (ink, paper) =
                if cell.modifier.contains(Modifier::REVERSED) { (paper, ink) } else { (ink, paper) };
            let [is_bold, is_underlined] =
                [Modifier::BOLD, Modifier::UNDERLINED].map(|style| cell.modifier.contains(style));
            Glyph { symbol: cell.symbol().chars().next().unwrap_or(' '), ink, paper, is_bold, is_underlined }
        };
        Self {
            columns: buffer.area.width.max(1).into(),
            paper,
            cells: buffer.content.iter().map(glyph).collect(),
        }
    }

    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }
}

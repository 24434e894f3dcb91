//! A lesson's page, under or beside whichever view it shows.

use ratatui::layout::Rect;

use super::canvas::{Canvas, split_bottom, wrap};

pub struct Page<'a> {
    pub title: &'a str,
    /// Its number, from 1, and the last page's.
    pub place: (usize, usize),
    pub words: &'a str,
    pub suggestion: Option<String>,
    /// What Enter does.
    pub onward: &'static str,
}

impl Page<'_> {
    /// The rows that it takes at the bottom of `area`.
    pub fn height(&self, area: Rect) -> u16 {
        let rows_of = |words: &str| wrap(words, area.width.saturating_sub(4)).len().min(100) as u16;
        let rows = rows_of(self.words) + self.suggestion.as_deref().map_or(0, rows_of);
        (rows.max(if area.width < 120 { 3 } else { 2 }) + 2).min(area.height * 2 / 3)
    }
}

/// Draws the page, if there is one, at the bottom of `area`, and returns what is left above it.
pub fn draw(canvas: &mut Canvas, area: Rect, page: Option<&Page>) -> Rect {
    let Some(page) = page else { return area };
    let (above, panel) = split_bottom(area, page.height(area));
    let inside = canvas.panel(panel, page.title);
    canvas.aside(panel, page.title, canvas.muted(format!("page {} of {}", page.place.0, page.place.1)));
    let next_row = canvas.prose(inside, 0, page.words, canvas.theme.base);
    canvas.prose(
        inside,
        next_row,
        page.suggestion.as_deref().unwrap_or_default(),
        canvas.theme.accent.bold(),
    );
    let keys = [("enter", page.onward), ("backspace", "back"), ("esc", "leave")];
    canvas.footnote(panel, canvas.key_hints(&keys, panel.width.saturating_sub(4)));
    above
}

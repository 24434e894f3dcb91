//! A lesson's page or a question, under or beside whichever view it is about.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::canvas::{Canvas, shorten, split_bottom, wrap};

pub struct Page {
    pub title: String,
    /// The page's number, or the score.
    pub aside: String,
    pub words: String,
    /// A suggestion, the options of a choice, or the answer so far.
    pub prompts: Vec<String>,
    pub keys: Vec<(&'static str, &'static str)>,
}

impl Page {
    /// The rows that it takes at the bottom of `area`.
    pub fn height(&self, area: Rect) -> u16 {
        let columns = area.width.saturating_sub(4);
        let rows = (wrap(&self.words, columns).len() + self.prompt_lines(columns).len()).min(100) as u16;
        (rows.max(if area.width < 120 { 3 } else { 2 }) + 2).min(area.height * 2 / 3)
    }

    /// As many on a line as fit whole.
    fn prompt_lines(&self, columns: u16) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for prompt in &self.prompts {
            match lines
                .last_mut()
                .filter(|line| line.chars().count() + 3 + prompt.chars().count() <= columns.into())
            {
                Some(line) => line.extend(["   ", prompt]),
                None => lines.extend(wrap(prompt, columns)),
            }
        }
        lines
    }
}

/// Draws the page, if there is one, at the bottom of `area`, and returns what is left above it.
pub fn draw(canvas: &mut Canvas, area: Rect, page: Option<&Page>) -> Rect {
    let Some(page) = page else { return area };
    let (above, panel) = split_bottom(area, page.height(area));
    let title = shorten(&page.title, panel.width.saturating_sub(4));
    let inside = canvas.panel(panel, &title);
    if !page.aside.is_empty() {
        canvas.aside(panel, &title, canvas.muted(&page.aside));
    }
    let next_row = canvas.prose(inside, 0, &page.words, canvas.theme.base);
    for (row, line) in (next_row..inside.height).zip(page.prompt_lines(inside.width)) {
        canvas.put(inside, 0, row, Span::styled(line, canvas.theme.accent.bold()));
    }
    canvas.footnote(panel, canvas.key_hints(&page.keys, panel.width.saturating_sub(4)));
    above
}

//! The panel that holds a lesson's page or a question. It stands under or beside the view that it is about.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Target, centred, flow, split_bottom, width, wrap};

/// The columns and rows that the panel's frame and padding take.
const FRAME_COLUMNS: u16 = 4;
const FRAME_ROWS: u16 = 2;
/// In a narrower terminal the panel keeps room for more lines, so that it changes its height less often.
const WIDE_COLUMNS: u16 = 120;
const PROMPT_GAP: &str = "   ";

pub struct Page {
    pub title: String,
    /// The page's number, or the score.
    pub aside: String,
    pub text: String,
    /// Highlighted items under the text: a suggestion, the options of a choice, or the answer so far.
    pub prompts: Vec<String>,
    /// Each key, and what it does.
    pub keys: Vec<(&'static str, &'static str)>,
    /// How many lines are scrolled out at the top, if the panel is too small for them all.
    pub scroll: u16,
}

impl Page {
    /// The rows that the panel takes at the bottom of `area`. It leaves at least a quarter to the view.
    pub fn height(&self, area: Rect) -> u16 {
        let columns = area.width.saturating_sub(FRAME_COLUMNS);
        let lines = self.title_lines(columns).len()
            + wrap(&self.text, columns).len()
            + self.prompt_lines(columns).len()
            + self.last_lines(&self.keys, columns).len();
        let min_lines = if area.width < WIDE_COLUMNS { 4 } else { 2 };
        let lines = lines.clamp(min_lines, 1000) as u16;
        (lines + FRAME_ROWS).min(area.height * 3 / 4)
    }

    /// A title that is too long for the border stands inside the panel.
    fn title_lines(&self, columns: u16) -> Vec<String> {
        if width(&self.title.as_str().into()) > columns { wrap(&self.title, columns) } else { Vec::new() }
    }

    fn border_title(&self, columns: u16) -> &str {
        if self.title_lines(columns).is_empty() { &self.title } else { "" }
    }

    /// How many of the keys fit on the lower border.
    fn keys_on_border(keys: &[(&str, &str)], columns: u16) -> usize {
        let fits = |count: usize| width(&Self::in_words(&keys[..count]).join("  ").into()) <= columns;
        (1..=keys.len()).rfind(|&count| fits(count)).unwrap_or(0)
    }

    fn in_words(keys: &[(&str, &str)]) -> Vec<String> {
        keys.iter().map(|(key, meaning)| format!("{key} {meaning}")).collect()
    }

    /// The keys and the aside that have no room on the borders of a narrow panel.
    fn last_lines(&self, keys: &[(&str, &str)], columns: u16) -> Vec<Line<'static>> {
        let mut items = Self::in_words(&keys[Self::keys_on_border(keys, columns)..]);
        let is_aside_on_border =
            width(&format!("{}  {}", self.border_title(columns), self.aside).into()) <= columns;
        if !is_aside_on_border && !self.aside.is_empty() {
            items.push(self.aside.clone());
        }
        flow(items.into_iter().map(Line::from), columns)
    }

    /// The prompts, with as many on each line as fit.
    fn prompt_lines(&self, columns: u16) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for prompt in &self.prompts {
            let fits_after = |line: &str| {
                line.chars().count() + PROMPT_GAP.len() + prompt.chars().count() <= usize::from(columns)
            };
            match lines.last_mut() {
                Some(line) if fits_after(line) => line.extend([PROMPT_GAP, prompt]),
                _ => lines.extend(wrap(prompt, columns)),
            }
        }
        lines
    }
}

/// Draws the page, if there is one, at the bottom of `area`, and returns what is left above it.
pub fn draw(canvas: &mut Canvas, area: Rect, page: Option<&Page>) -> Rect {
    let Some(page) = page else { return area };
    let (above, panel) = split_bottom(area, page.height(area));
    let border_room = panel.width.saturating_sub(FRAME_COLUMNS);
    let title = page.border_title(border_room);
    let inside = canvas.panel(panel, title);
    if !page.aside.is_empty() {
        canvas.aside(panel, title, canvas.muted(&page.aside));
    }

    let mut lines: Vec<Span> =
        page.title_lines(border_room).into_iter().map(|line| canvas.strong(line)).collect();
    for line in wrap(&page.text, inside.width) {
        lines.push(Span::styled(line, canvas.theme.base));
    }
    for line in page.prompt_lines(inside.width) {
        lines.push(Span::styled(line, canvas.theme.accent.bold()));
    }
    let mut keys = page.keys.clone();
    if lines.len() + page.last_lines(&keys, border_room).len() > inside.height.into() {
        keys.insert(0, ("pgup pgdn", "more text"));
    }
    let last_lines = page.last_lines(&keys, border_room);
    let (body, below) = split_bottom(inside, (last_lines.len() as u16).min(inside.height / 2));
    for (row, line) in (0..).zip(last_lines) {
        canvas.right(below, row, line.style(canvas.theme.muted));
    }
    canvas.footnote(panel, canvas.key_hints(&keys[..Page::keys_on_border(&keys, border_room)], border_room));

    let hidden_lines = u16::try_from(lines.len()).unwrap_or(u16::MAX).saturating_sub(body.height);
    let first_line = usize::from(page.scroll.min(hidden_lines));
    for (row, line) in (0..body.height).zip(lines.into_iter().skip(first_line)) {
        canvas.put(body, 0, row, line);
    }
    if hidden_lines > 0 {
        canvas.target(panel, Target::HiddenLines(hidden_lines));
    }
    above
}

/// Draws a lesson's table in the middle of `area`. The first row holds the headings. A cell that is asked for stands out.
pub fn draw_table(canvas: &mut Canvas, area: Rect, rows: &[Vec<(&str, bool)>]) {
    const GAP: usize = 4;
    let inside = canvas.panel(area, "Example");
    let column_width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|(cell, _)| cell.chars().count()).max().unwrap_or(0)
    };
    let mut lines = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut line = Line::default();
        for (column, &(cell, is_asked_for)) in row.iter().enumerate() {
            let columns = column_width(column);
            let padded = if column == 0 {
                format!("{cell:<columns$}")
            } else {
                format!("{:GAP$}{cell:^columns$}", "")
            };
            line.push_span(match index {
                0 => canvas.muted(padded),
                _ if is_asked_for => Span::styled(padded, canvas.theme.accent.bold()),
                _ => canvas.strong(padded),
            });
        }
        lines.push(line);
    }
    let spacing = if 2 * lines.len() <= inside.height.into() { 2 } else { 1 };
    let rows_used = lines.len().min(inside.height.into()) as u16 * spacing - (spacing - 1);
    let place = centred(inside, lines.iter().map(width).max().unwrap_or(0), rows_used);
    for (row, line) in (0..rows_used).step_by(spacing.into()).zip(lines) {
        canvas.put(place, 0, row, line);
    }
}

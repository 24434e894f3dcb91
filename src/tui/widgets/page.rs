//! The panel that holds a lesson's page or a question. It stands under or beside the view that it is about.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Target, shorten, split_bottom, wrap};

/// The columns and rows that the panel's frame and padding take.
const FRAME_COLUMNS: u16 = 4;
const FRAME_ROWS: u16 = 2;
/// In a narrower terminal the panel keeps room for more lines, so that it changes its height less often.
const WIDE_COLUMNS: u16 = 120;
const PROMPT_GAP: &str = "   ";

pub struct Page {
    pub title: String,
    /// The page's number or the score, in wordings from the longest to the shortest.
    pub aside: Vec<String>,
    pub text: String,
    /// Highlighted items under the text: a suggestion, the options of a choice, or the answer so far.
    pub prompts: Vec<String>,
    /// Each key, and what it does.
    pub keys: Vec<(&'static str, &'static str)>,
    /// How many lines are scrolled out at the top, if the panel is too small for them all.
    pub scroll: u16,
}

impl Page {
    /// The rows that the panel takes at the bottom of `area`. It leaves at least a third to the view.
    pub fn height(&self, area: Rect) -> u16 {
        let columns = area.width.saturating_sub(FRAME_COLUMNS);
        let lines = wrap(&self.text, columns).len() + self.prompt_lines(columns).len();
        let min_lines = if area.width < WIDE_COLUMNS { 4 } else { 2 };
        let lines = lines.clamp(min_lines, 1000) as u16;
        (lines + FRAME_ROWS).min(area.height * 2 / 3)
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
    let title = shorten(&page.title, border_room);
    let inside = canvas.panel(panel, &title);
    let wordings: Vec<Line> =
        page.aside.iter().filter(|words| !words.is_empty()).map(|words| canvas.muted(words).into()).collect();
    canvas.aside_that_fits(panel, &title, wordings);

    let mut lines = Vec::new();
    for line in wrap(&page.text, inside.width) {
        lines.push(Span::styled(line, canvas.theme.base));
    }
    for line in page.prompt_lines(inside.width) {
        lines.push(Span::styled(line, canvas.theme.accent.bold()));
    }
    let hidden_lines = u16::try_from(lines.len()).unwrap_or(u16::MAX).saturating_sub(inside.height);
    let first_line = usize::from(page.scroll.min(hidden_lines));
    for (row, line) in (0..inside.height).zip(lines.into_iter().skip(first_line)) {
        canvas.put(inside, 0, row, line);
    }

    let mut keys = page.keys.clone();
    if hidden_lines > 0 {
        canvas.target(panel, Target::HiddenLines(hidden_lines));
        keys.insert(0, ("pgup pgdn", "more text"));
    }
    canvas.footnote(panel, canvas.key_hints(&keys, border_room));
    above
}

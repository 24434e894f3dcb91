//! Draws the caption: above the other panels, or as a panel of its own beside the grid.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::explain::caption::{Caption, Outlook};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, width, wrap_styled};

const INVITATION: &str = "New here? Press 5 for lessons.";
const SHORT_INVITATION: &str = "5 opens the lessons";
/// Room for this many characters is kept for the state, so that the panels stay still when its words change.
const STATE_LENGTH: u16 = 150;
const MOST_KEPT_ROWS: u16 = 3;

/// A caption that is wrapped to a width.
pub struct CaptionBox {
    /// The title of its frame. A low terminal has no room for a frame.
    title: Option<&'static str>,
    lines: Vec<Line<'static>>,
}

impl CaptionBox {
    pub fn framed(caption: &Caption, columns: u16, theme: &Theme) -> Self {
        let columns = columns.saturating_sub(4);
        let mut lines = wrap_styled(&caption.description.as_str().into(), columns);
        lines.extend(state(caption, columns, theme));
        Self { title: Some(caption.name), lines }
    }

    /// The name begins the text, and the invitation to the lessons follows the description.
    pub fn bare(caption: &Caption, columns: u16, theme: &Theme) -> Self {
        let columns = columns.saturating_sub(2);
        let name = Span::styled(format!("{}: ", caption.name), theme.strong);
        let mut lines = wrap_styled(&vec![name, caption.description.as_str().into()].into(), columns);
        let invitation_start = columns.saturating_sub(INVITATION.len() as u16);
        if lines.last().is_none_or(|last| width(last) + 2 > invitation_start) {
            lines.push(Line::default());
        }
        if let Some(last) = lines.last_mut() {
            last.push_span(" ".repeat(usize::from(invitation_start - width(last))));
            last.push_span(Span::styled(INVITATION, theme.accent.bold()));
        }
        lines.extend(state(caption, columns, theme));
        Self { title: None, lines }
    }

    pub fn height(&self) -> u16 {
        self.lines.len() as u16 + if self.title.is_some() { 2 } else { 0 }
    }

    pub fn draw(self, canvas: &mut Canvas, area: Rect) {
        let mut inside = area.inner(Margin::new(1, 0));
        if let Some(title) = self.title {
            inside = canvas.panel(area, title);
            let style = canvas.theme.accent.bold();
            canvas.footnote_that_fits(
                area,
                [INVITATION, SHORT_INVITATION].map(|words| Span::styled(words, style).into()),
            );
        }
        for (row, line) in (0..).zip(self.lines) {
            canvas.put(inside, 0, row, line);
        }
    }
}

/// The sentences about how the run is going.
fn state(caption: &Caption, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
    let style = match caption.outlook {
        Outlook::Searching => theme.base,
        Outlook::Stuck => theme.strong,
        Outlook::Solved => theme.success,
    };
    let text = vec![caption.score.as_str().into(), " ".into(), Span::styled(&caption.remark, style)];
    let mut lines = wrap_styled(&text.into(), columns);
    let kept_rows = usize::from(STATE_LENGTH.div_ceil(columns.max(1)).min(MOST_KEPT_ROWS));
    lines.resize(lines.len().max(kept_rows), Line::default());
    lines
}

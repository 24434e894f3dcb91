//! The panel that holds the caption.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::caption::Caption;
use crate::tui::component::Context;
use crate::tui::widgets::canvas::{Canvas, split_bottom, wrap};

const INVITATIONS: [&str; 2] = ["New here? Press 5 for lessons.", "5 opens the lessons"];
/// Room for this many characters is kept, so that the other panels stay still when the words change.
const USUAL_LENGTH: u16 = 150;

/// Draws the panel at the bottom of `area`, and returns what is left above it.
pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, caption: &Caption) -> Rect {
    let columns = area.width.saturating_sub(4).max(1);
    let rows = (wrap(&caption.text, columns).len() as u16).max(USUAL_LENGTH.div_ceil(columns)) + 2;
    if 2 * rows > area.height {
        return area;
    }
    let (above, panel) = split_bottom(area, rows);
    let inside = canvas.panel(panel, &caption.title);
    canvas.prose(inside, 0, &caption.text, cx.theme.base);
    if canvas.shows_hints && !cx.progress.has_finished_any() {
        canvas.footnote_that_fits(
            panel,
            INVITATIONS.map(|words| Span::styled(words, cx.theme.accent.bold()).into()),
        );
    }
    above
}

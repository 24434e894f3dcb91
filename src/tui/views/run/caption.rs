//! The panel that holds the caption.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::caption::Caption;
use crate::tui::component::Context;
use crate::tui::widgets::canvas::{Canvas, split_bottom, wrap};

const INVITATIONS: [&str; 2] = ["New here? Press 5 for lessons.", "5 opens the lessons"];
/// Room for this many characters is kept, so that the other panels stay still when the words change.
const USUAL_LENGTH: u16 = 150;

/// The most rows for findings.
const MOST_ROWS: u16 = 5;

/// Draws the panel at the bottom of `area`, and returns what is left above it.
pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, caption: &Caption) -> Rect {
    let columns = area.width.saturating_sub(4).max(1);
    let usual_rows = USUAL_LENGTH.div_ceil(columns);
    let mut lines = wrap(&caption.text, columns);
    let mut least_rows = usual_rows;
    if !caption.findings.is_empty() {
        least_rows = usual_rows.max(area.height / 6).min(MOST_ROWS);
        lines = fitting_findings(&caption.findings, columns, least_rows);
    }
    let rows = least_rows.max(lines.len() as u16) + 2;
    if 2 * rows > area.height {
        return area;
    }
    let (above, panel) = split_bottom(area, rows);
    let inside = canvas.panel(panel, &caption.title);
    for (row, line) in (0..).zip(lines) {
        canvas.put(inside, 0, row, line);
    }
    if canvas.shows_hints && !caption.findings.is_empty() {
        canvas.footnote(panel, Span::styled("Press i to measure what would help.", cx.theme.accent.bold()));
    } else if canvas.shows_hints && !cx.progress.has_finished_any() {
        canvas.footnote_that_fits(
            panel,
            INVITATIONS.map(|words| Span::styled(words, cx.theme.accent.bold()).into()),
        );
    }
    above
}

/// The lines of as many findings as fit, and of one at least. Each begins a line, unless that leaves out more of them.
fn fitting_findings(findings: &[String], columns: u16, rows: u16) -> Vec<String> {
    for count in (2..=findings.len()).rev() {
        for separator in ["\n", " "] {
            let lines = wrap(&findings[..count].join(separator), columns);
            if lines.len() <= rows.into() {
                return lines;
            }
        }
    }
    wrap(&findings[0], columns)
}

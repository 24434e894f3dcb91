//! The panel with what a user's program has printed, followed by evoku's remarks about the program.

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Target, width, wrap_styled};
use crate::program::{Output, Remarks, Stream};
use crate::support::text;
use crate::tui::theme::Theme;

/// A *paragraph* is one printed line or one remark, before wrapping. They are numbered from the run's start.
pub struct OutputPanel {
    paragraphs: Vec<Line<'static>>,
    /// How many paragraphs came before these, and are forgotten.
    forgotten: u64,
    printed: usize,
}

impl OutputPanel {
    pub fn new(output: &Output, theme: &Theme) -> Self {
        let (lines, forgotten) = output.lines();
        let mut paragraphs = Vec::new();
        for line in &lines {
            let style = if line.stream == Stream::Error { theme.warning.not_bold() } else { theme.base };
            paragraphs.push(Line::from(Span::styled(line.text.to_string(), style)));
        }
        let Remarks { warnings, silence, .. } = output.remarks();
        let mut panel = Self { paragraphs, forgotten, printed: lines.len() };
        for remark in warnings.into_iter().chain(silence).chain(output.explain_ending()) {
            panel.add_remark(&remark, theme);
        }
        panel
    }

    pub fn add_remark(&mut self, remark: &str, theme: &Theme) {
        let sender = Span::styled("evoku: ", theme.accent.bold());
        self.paragraphs.push(Line::from(vec![sender, Span::styled(text::sanitise(remark), theme.strong)]));
    }

    /// The numbers of the paragraphs that it holds.
    pub fn numbers(&self) -> Range<u64> {
        self.forgotten..self.forgotten + self.paragraphs.len() as u64
    }

    pub fn printed_lines(&self) -> usize {
        self.printed
    }

    /// The rows that evoku's remarks take in a panel this wide.
    pub fn remark_rows(&self, panel_columns: u16) -> u16 {
        let remarks = self.paragraphs[self.printed..].iter();
        remarks.map(|remark| rows_of(remark, panel_columns.saturating_sub(4)).len() as u16).sum()
    }

    /// Draws the paragraphs before number `end`, or else the latest. Returns the numbers of those shown whole.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, title: &str, end: Option<u64>) -> Range<u64> {
        let inside = canvas.panel(area, title);
        canvas.target(area, Target::Output);
        if self.paragraphs.is_empty() {
            canvas.prose(inside, 0, "The program has printed nothing so far.", canvas.theme.muted);
        }
        let height = usize::from(inside.height);
        let count = self.paragraphs.len();
        let mut end = end.map_or(count, |end| (end.saturating_sub(self.forgotten) as usize).min(count));
        let mut start = end;
        let mut rows = VecDeque::new();
        while start > 0 && rows.len() < height {
            start -= 1;
            for row in rows_of(&self.paragraphs[start], inside.width).into_iter().rev() {
                rows.push_front(row);
            }
        }
        if rows.len() > height {
            rows.drain(..rows.len() - height);
            start += 1;
        }
        // At the top there may be room for paragraphs after `end`.
        while end < count && rows.len() < height {
            rows.extend(rows_of(&self.paragraphs[end], inside.width));
            end += usize::from(rows.len() <= height);
        }
        canvas.put_lines(inside, rows);
        let lines = |count: u64| text::counted(count as usize, "line");
        if end < count {
            canvas.aside(area, title, canvas.strong(format!("{} below", lines((count - end) as u64))));
        } else if self.forgotten > 0 {
            let words = format!(
                "the last {} of {}",
                text::grouped(self.printed as u64),
                lines(self.forgotten + self.printed as u64)
            );
            canvas.aside(area, title, canvas.muted(words));
        }
        self.forgotten + start as u64..self.forgotten + end as u64
    }
}

/// A line that fits keeps its spaces, which tables and tracebacks rely on.
fn rows_of(paragraph: &Line<'static>, columns: u16) -> Vec<Line<'static>> {
    if width(paragraph) <= columns { vec![paragraph.clone()] } else { wrap_styled(paragraph, columns) }
}

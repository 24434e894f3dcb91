//! The canvas, which every view draws on, and helpers to divide the screen into areas.
//!
//! The canvas never draws outside the area that it is given. A *panel* is an area with a titled frame. A
//! *target* is a part of the screen that reacts to the mouse; the canvas collects them while a view draws.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::sudoku::Cell;
use crate::tui::theme::Theme;

/// What a click on a part of the screen refers to.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// The output of a user's program.
    Output,
    Tab(usize),
    Param(usize),
    Slider(usize),
    /// The arrows around a value: its left half lowers, its right half raises.
    Arrows(usize),
    /// A chart whose x axis ends at this step.
    Timeline(u64),
    /// The index of an individual, and how many individuals from there on share this tile.
    Individuals(usize, usize),
    /// An entry that only the view or the dialog that drew it understands.
    Item(usize),
    Cell(Cell),
    /// A grid that does not fit, with the numbers of columns and rows that are hidden.
    Overflow(u16, u16),
    /// A panel of parameters that has no room for the help of some of them.
    MissingHelp,
    /// A lesson's page that does not fit, with the number of lines that are hidden.
    HiddenLines(u16),
    /// A grid that can be zoomed to its digits.
    Picture,
}

/// The targets of one frame, in the order in which they were drawn.
#[derive(Default)]
pub struct Targets(Vec<(Rect, Target)>);

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub targets: Targets,
    /// Whether keys are named. A presentation and a recording leave them out.
    pub shows_hints: bool,
}

impl Targets {
    /// The topmost target at a position.
    pub fn at(&self, position: Position) -> Option<(Rect, Target)> {
        self.0.iter().rev().copied().find(|(area, _)| area.contains(position))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Rect, Target)> {
        self.0.iter().copied()
    }
}

impl Canvas<'_> {
    pub fn target(&mut self, area: Rect, target: Target) {
        self.targets.0.push((area, target));
    }

    /// Writes on one row of `area`, from `column` on. Whatever lies outside is left out.
    pub fn put<'t>(&mut self, area: Rect, column: u16, row: u16, line: impl Into<Line<'t>>) {
        let area = area.intersection(self.buffer.area);
        let mut line = line.into();
        #[cfg(test)]
        testing::note_if_clipped(&line, area, column, row);
        if column < area.width && row < area.height {
            // Without a colour of its own, text would take that of a border that it is written over.
            line.style = Style::new().fg(self.theme.ink()).patch(line.style);
            self.buffer.set_line(area.x + column, area.y + row, &line, area.width - column);
        }
    }

    /// Writes in the middle of one row of `area`.
    pub fn centre<'t>(&mut self, area: Rect, row: u16, line: impl Into<Line<'t>>) {
        let line = line.into();
        self.put(area, area.width.saturating_sub(width(&line)) / 2, row, line);
    }

    /// Writes each line in the middle of its row, from the top of `area` down.
    pub fn centre_lines<'t>(&mut self, area: Rect, lines: impl IntoIterator<Item = impl Into<Line<'t>>>) {
        for (row, line) in (0..).zip(lines) {
            self.centre(area, row, line);
        }
    }

    /// Writes as many lines as `area` has rows.
    pub fn put_lines<'t>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'t>>) {
        for (row, line) in (0..area.height).zip(lines) {
            self.put(area, 0, row, line);
        }
    }

    /// Writes at the right end of one row of `area`.
    pub fn right<'t>(&mut self, area: Rect, row: u16, line: impl Into<Line<'t>>) {
        let line = line.into();
        self.put(area, area.width.saturating_sub(width(&line)), row, line);
    }

    /// Wraps text from `row` down, and returns the row after it.
    pub fn prose(&mut self, area: Rect, row: u16, text: &str, style: Style) -> u16 {
        self.paragraph(area, row, Span::styled(text, style))
    }

    /// Wraps text of several styles from `row` down, and returns the row after it.
    pub fn paragraph<'t>(&mut self, area: Rect, mut row: u16, text: impl Into<Line<'t>>) -> u16 {
        for line in wrap_styled(&text.into(), area.width) {
            self.put(area, 0, row, line);
            row = row.saturating_add(1);
        }
        row
    }

    /// Writes a message in the middle of an empty area.
    pub fn centred_message(&mut self, area: Rect, message: &str) {
        let lines = wrap(message, area.width);
        self.centre_lines(centred(area, area.width, lines.len() as u16), lines);
    }

    /// Draws a titled frame, and returns the room inside its padding.
    pub fn panel(&mut self, area: Rect, title: &str) -> Rect {
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.theme.frame)
            .render(area, self.buffer);
        if !title.is_empty() {
            let title = format!(" {} ", shorten(title, area.width.saturating_sub(4)));
            self.put(area, 1, 0, Span::styled(title, self.theme.strong));
        }
        area.inner(Margin::new(2, 1))
    }

    /// Writes at the right of a panel's upper border, if that leaves room for its `title`.
    pub fn aside<'t>(&mut self, panel: Rect, title: &str, line: impl Into<Line<'t>>) {
        self.aside_that_fits(panel, title, [line.into()]);
    }

    /// Like [`Self::aside`], with the first of several wordings that fits.
    pub fn aside_that_fits<'t>(
        &mut self,
        panel: Rect,
        title: &str,
        wordings: impl IntoIterator<Item = Line<'t>>,
    ) {
        let room = panel.width.saturating_sub(width(&title.into()) + 4);
        if let Some(line) = wordings.into_iter().map(padded).find(|line| width(line) <= room) {
            self.right(panel.inner(Margin::new(1, 0)), 0, line);
        }
    }

    /// Like [`Self::footnote`], with the first of several wordings that fits.
    pub fn footnote_that_fits<'t>(&mut self, panel: Rect, wordings: impl IntoIterator<Item = Line<'t>>) {
        for line in wordings {
            if self.footnote(panel, line) {
                return;
            }
        }
    }

    /// Writes on a panel's lower border, if it fits. Returns whether it did.
    pub fn footnote<'t>(&mut self, panel: Rect, line: impl Into<Line<'t>>) -> bool {
        let line = line.into();
        if line.spans.is_empty() {
            return true;
        }
        let line = padded(line);
        let fits = width(&line) + 2 <= panel.width;
        if fits {
            self.centre(panel, panel.height.saturating_sub(1), line);
        }
        fits
    }

    /// The colour ramp between the words for its two ends.
    pub fn legend(&self, low: &str, high: &str) -> Line<'static> {
        let count = if self.theme.can_mix() { 8 } else { 5 };
        let mut spans = vec![self.muted(format!("{low} "))];
        for index in 0..count {
            let swatch = self.theme.ramp(f64::from(index) / f64::from(count - 1));
            spans.push(Span::styled(swatch.fill.to_string(), swatch.style));
        }
        spans.push(self.muted(format!(" {high}")));
        spans.into()
    }

    /// Opens a panel in the middle of `area` that covers, and blocks clicks on, what lies under it.
    pub fn dialog(
        &mut self,
        area: Rect,
        (columns, rows): (u16, u16),
        title: &str,
        keys: &[(&str, &str)],
    ) -> Rect {
        // A margin of one column would show only the corners of the panels behind.
        let columns = if columns + 2 >= area.width { area.width } else { columns };
        let dialog = centred(area, columns, rows);
        let background = self.theme.base.bg.unwrap_or_default();
        self.buffer.set_style(area, self.theme.frame.bg(background).not_reversed().not_bold());
        self.clear(dialog);
        self.targets = Targets::default();
        self.shows_hints = true;
        let inside = self.panel(dialog, title);
        self.footnote(dialog, self.key_hints(keys, dialog.width.saturating_sub(4)));
        inside
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.base);
    }

    /// Keys with their meanings. Those that do not fit are left out, except for the last.
    pub fn key_hints(&self, keys: &[(impl AsRef<str>, &str)], room: u16) -> Line<'static> {
        if !self.shows_hints {
            return Line::default();
        }
        let mut keys: Vec<(&str, &str)> =
            keys.iter().map(|(key, meaning)| (key.as_ref(), *meaning)).collect();
        loop {
            let hint = |&(key, meaning): &(&str, &str)| {
                [Span::styled(key.to_owned(), self.theme.strong), self.muted(format!(" {meaning}"))]
            };
            let line = Line::from(keys.iter().map(hint).collect::<Vec<_>>().join(&Span::raw("  ")));
            if width(&line) <= room || keys.len() < 2 {
                return line;
            }
            keys.remove(keys.len() - 2);
        }
    }

    pub fn muted(&self, text: impl Into<String>) -> Span<'static> {
        Span::styled(text.into(), self.theme.muted)
    }

    pub fn strong(&self, text: impl Into<String>) -> Span<'static> {
        Span::styled(text.into(), self.theme.strong)
    }

    /// A gauge from 0 to 1, as its filled and its empty part. For other scales, see `BarScale`.
    pub fn bar(&self, fraction: f64, length: u16, style: Style) -> [Span<'static>; 2] {
        let full = (fraction.clamp(0.0, 1.0) * f64::from(length)).round() as usize;
        [
            Span::styled("█".repeat(full), style),
            Span::styled("░".repeat(usize::from(length) - full), self.theme.frame),
        ]
    }
}

/// The number of columns that a line takes.
pub fn width(line: &Line) -> u16 {
    line.width().min(10_000) as u16
}

/// Breaks text into lines of at most `columns`. A formula or a list of numbers stays on one line if it fits.
pub fn wrap(text: &str, columns: u16) -> Vec<String> {
    /// While the text is wrapped, this character stands for a space at which no line may end.
    const GLUE: &str = "\u{2007}";
    let is_sign = |word: &str| ["=", "+", "−", "×", "/", "<", ">"].contains(&word);
    let belong_together = |first: &&str, second: &&str| {
        let takes_number = first.parse::<u32>().is_ok() || ["parent", "position"].contains(first);
        takes_number && second.starts_with(|c: char| c.is_ascii_digit()) || is_sign(first) || is_sign(second)
    };
    let words: Vec<&str> = text.split(' ').collect();
    let mut groups = Vec::new();
    for group in words.chunk_by(belong_together) {
        let glued = group.join(GLUE);
        groups.push(if glued.chars().count() <= columns.into() { glued } else { group.join(" ") });
    }
    let glued = groups.join(" ");
    textwrap::wrap(&glued, usize::from(columns.max(1))).iter().map(|line| line.replace(GLUE, " ")).collect()
}

/// Like [`wrap`], but every word keeps its style.
pub fn wrap_styled(text: &Line, columns: u16) -> Vec<Line<'static>> {
    let plain = text.to_string();
    let mut lines = Vec::new();
    let mut line_end = 0;
    for wrapped in wrap(&plain, columns) {
        let line_start = line_end + plain[line_end..].find(&wrapped).unwrap_or(0);
        line_end = line_start + wrapped.len();
        let mut line = Line::default().style(text.style);
        let mut span_start = 0;
        for span in &text.spans {
            let span_end = span_start + span.content.len();
            let overlap = span_start.max(line_start)..span_end.min(line_end);
            if !overlap.is_empty() {
                line.push_span(Span::styled(plain[overlap].to_owned(), span.style));
            }
            span_start = span_end;
        }
        lines.push(line);
    }
    lines
}

/// Sets items side by side, in as few lines as fit. An item is only wrapped if it is longer than a line.
pub fn flow(items: impl IntoIterator<Item = Line<'static>>, columns: u16) -> Vec<Line<'static>> {
    const GAP: &str = "  ";
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if width(line) + GAP.len() as u16 + width(&item) <= columns => {
                line.push_span(GAP);
                line.spans.extend(item.spans);
            }
            _ if width(&item) <= columns => lines.push(item),
            _ => lines.extend(wrap_styled(&item, columns)),
        }
    }
    lines
}

/// The text, or its start with an ellipsis. This is for names that a user chose; a sentence must wrap.
pub fn shorten(text: &str, columns: u16) -> String {
    if width(&text.into()) <= columns {
        return text.into();
    }
    #[cfg(test)]
    testing::SHORTENED.with_borrow_mut(|shortened| shortened.push(text.into()));
    let mut start = String::new();
    for character in text.chars() {
        start.push(character);
        if width(&start.as_str().into()) >= columns {
            start.pop();
            break;
        }
    }
    start + "…"
}

/// An area of this size in the middle of `area`, or as much of it as fits.
pub fn centred(area: Rect, columns: u16, rows: u16) -> Rect {
    let columns = columns.min(area.width);
    let rows = rows.min(area.height);
    Rect::new(area.x + (area.width - columns) / 2, area.y + (area.height - rows) / 2, columns, rows)
}

/// The first `columns` of an area, and the rest.
pub fn split_left(area: Rect, columns: u16) -> (Rect, Rect) {
    let columns = columns.min(area.width);
    (Rect { width: columns, ..area }, Rect { x: area.x + columns, width: area.width - columns, ..area })
}

/// The rest of an area, and its last `columns`.
pub fn split_right(area: Rect, columns: u16) -> (Rect, Rect) {
    split_left(area, area.width.saturating_sub(columns))
}

/// The first `rows` of an area, and the rest.
pub fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// The rest of an area, and its last `rows`.
pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    split_top(area, area.height.saturating_sub(rows))
}

/// A part of an area, by its offset and size, cut to fit.
pub fn part(area: Rect, column: u16, row: u16, columns: u16, rows: u16) -> Rect {
    let (_, rest) = split_left(area, column);
    let (_, rest) = split_top(rest, row);
    Rect { width: columns.min(rest.width), height: rows.min(rest.height), ..rest }
}

/// The entries of a list to show in so many rows, with the chosen one in view.
pub fn window(chosen: usize, count: usize, rows: u16) -> std::ops::Range<usize> {
    let rows = usize::from(rows);
    let first = chosen.saturating_sub(rows / 2).min(count.saturating_sub(rows));
    first..count.min(first + rows)
}

fn padded(mut line: Line) -> Line {
    line.spans.insert(0, " ".into());
    line.spans.push(" ".into());
    line
}

/// Lets tests find every text that was cut.
#[cfg(test)]
pub mod testing {
    use std::cell::RefCell;

    use ratatui::layout::Rect;
    use ratatui::text::Line;

    thread_local! {
        /// Every text that this thread has drawn only in part, or not at all.
        pub static CLIPPED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
        /// Every text that this thread has ended with an ellipsis.
        pub static SHORTENED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    }

    pub(super) fn note_if_clipped(line: &Line, area: Rect, column: u16, row: u16) {
        let text = line.to_string();
        let end = usize::from(column) + Line::from(text.trim_end()).width();
        let is_cut = end > area.width.into() || row >= area.height;
        if is_cut && !area.is_empty() && text.contains(char::is_alphanumeric) {
            CLIPPED.with_borrow_mut(|clipped| clipped.push(text));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_words_keep_their_styles() {
        let bold = Style::new().bold();
        let text = Line::from(vec!["one ".into(), Span::styled("twμ three", bold), " four".into()]);
        let expected = [
            Line::from(vec!["one ".into(), Span::styled("twμ", bold)]),
            Line::from(vec![Span::styled("three", bold), " four".into()]),
        ];
        assert_eq!(wrap_styled(&text, 10), expected);
    }

    #[test]
    fn shortening_is_noted() {
        assert_eq!([shorten("short", 5), shorten("too long", 5)], ["short", "too …"]);
        assert_eq!(testing::SHORTENED.take(), ["too long"]);
    }
}

//! Drawing that clips itself, and remembers what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::sudoku::Cell;
use crate::tui::theme::Theme;

/// What a part of the screen stands for under the mouse.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Tab(usize),
    Param(usize),
    Slider(usize),
    /// The arrows around a value: its left half lowers, its right half raises.
    Arrows(usize),
    /// A chart that spans so many steps.
    Timeline(u64),
    /// So many individuals, from this place on.
    Individuals(usize, usize),
    /// An entry of the view's or the dialog's own.
    Item(usize),
    Cell(Cell),
    /// A grid that can be scrolled so far across and down.
    Overflow(u16, u16),
    /// A grid that can be zoomed to its digits.
    Picture,
}

#[derive(Default)]
pub struct Targets(Vec<(Rect, Target)>);

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub targets: Targets,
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
            // Text takes no colour from a border that it is written over.
            line.style = Style::new().fg(self.theme.ink()).patch(line.style);
            self.buffer.set_line(area.x + column, area.y + row, &line, area.width - column);
        }
    }

    pub fn centre<'t>(&mut self, area: Rect, row: u16, line: impl Into<Line<'t>>) {
        let line = line.into();
        self.put(area, area.width.saturating_sub(width(&line)) / 2, row, line);
    }

    pub fn right<'t>(&mut self, area: Rect, row: u16, line: impl Into<Line<'t>>) {
        let line = line.into();
        self.put(area, area.width.saturating_sub(width(&line)), row, line);
    }

    /// Wraps text from `row` down, and returns the row after it.
    pub fn prose(&mut self, area: Rect, mut row: u16, text: &str, style: Style) -> u16 {
        for line in wrap(text, area.width) {
            self.put(area, 0, row, Span::styled(line, style));
            row = row.saturating_add(1);
        }
        row
    }

    /// A message in the middle of an empty area.
    pub fn centred_message(&mut self, area: Rect, message: &str) {
        let lines = wrap(message, area.width);
        let middle = centred(area, area.width, lines.len() as u16);
        (0..).zip(lines).for_each(|(row, line)| self.centre(middle, row, line));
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

    /// Writes on a panel's upper border, at the right, if that leaves room for its `title`.
    pub fn aside<'t>(&mut self, panel: Rect, title: &str, line: impl Into<Line<'t>>) {
        let line = padded(line.into());
        if width(&line) + width(&title.into()) + 4 <= panel.width {
            self.right(panel.inner(Margin::new(1, 0)), 0, line);
        }
    }

    /// Writes on a panel's lower border, if it fits. Says whether it did.
    pub fn footnote<'t>(&mut self, panel: Rect, line: impl Into<Line<'t>>) -> bool {
        let line = padded(line.into());
        let fits = width(&line) + 2 <= panel.width;
        if fits {
            self.centre(panel, panel.height.saturating_sub(1), line);
        }
        fits
    }

    /// The colour ramp between the words for its two ends.
    pub fn legend(&self, low: &str, high: &str) -> Line<'static> {
        let count = if self.theme.can_mix() { 8 } else { 5 };
        let swatches = (0..count).map(|step| self.theme.ramp(f64::from(step) / f64::from(count - 1)));
        let ramp = swatches.map(|swatch| Span::styled(swatch.fill.to_string(), swatch.style));
        [self.muted(format!("{low} "))]
            .into_iter()
            .chain(ramp)
            .chain([self.muted(format!(" {high}"))])
            .collect()
    }

    /// Opens a panel in the middle of `area` that covers, and blocks clicks on, what lies under it.
    pub fn dialog(
        &mut self,
        area: Rect,
        (columns, rows): (u16, u16),
        title: &str,
        keys: &[(&str, &str)],
    ) -> Rect {
        let dialog = centred(area, columns, rows);
        let paper = self.theme.base.bg.unwrap_or_default();
        self.buffer.set_style(area, self.theme.frame.bg(paper).not_reversed().not_bold());
        self.clear(dialog);
        self.targets = Targets::default();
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

    /// A bar that is `share` full.
    pub fn bar(&self, share: f64, length: u16, style: Style) -> [Span<'static>; 2] {
        let full = (share.clamp(0.0, 1.0) * f64::from(length)).round() as usize;
        [
            Span::styled("█".repeat(full), style),
            Span::styled("░".repeat(usize::from(length) - full), self.theme.frame),
        ]
    }
}

pub fn width(line: &Line) -> u16 {
    line.width().min(10_000) as u16
}

/// The spans in a line, with a gap between them.
pub fn spaced<'t>(spans: impl IntoIterator<Item = Span<'t>>, gap: &'t str) -> Line<'t> {
    spans.into_iter().flat_map(|span| [gap.into(), span]).skip(1).collect()
}

pub fn wrap(text: &str, columns: u16) -> Vec<String> {
    textwrap::wrap(text, usize::from(columns.max(1))).into_iter().map(String::from).collect()
}

/// The text, or its start with an ellipsis.
pub fn shorten(text: &str, columns: u16) -> String {
    if width(&text.into()) <= columns {
        return text.into();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += width(&c.to_string().into());
        used < columns
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

pub fn centred(area: Rect, columns: u16, rows: u16) -> Rect {
    let (columns, rows) = (columns.min(area.width), rows.min(area.height));
    Rect::new(area.x + (area.width - columns) / 2, area.y + (area.height - rows) / 2, columns, rows)
}

/// The first `columns` of an area, and the rest.
pub fn split_left(area: Rect, columns: u16) -> (Rect, Rect) {
    let columns = columns.min(area.width);
    (Rect { width: columns, ..area }, Rect { x: area.x + columns, width: area.width - columns, ..area })
}

pub fn split_right(area: Rect, columns: u16) -> (Rect, Rect) {
    split_left(area, area.width.saturating_sub(columns))
}

/// The first `rows` of an area, and the rest.
pub fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    split_top(area, area.height.saturating_sub(rows))
}

/// A part of an area, by its offset and size, cut to fit.
pub fn part(area: Rect, column: u16, row: u16, columns: u16, rows: u16) -> Rect {
    split_top(split_left(split_top(split_left(area, column).1, row).1, columns).0, rows).0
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

#[cfg(test)]
pub mod testing {
    use std::cell::RefCell;

    use ratatui::layout::Rect;
    use ratatui::text::Line;

    thread_local! {
        /// Every text that this thread has drawn only in part, or not at all.
        pub static CLIPPED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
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

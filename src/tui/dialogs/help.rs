//! The keys of the current view, in two columns.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::component::{Dialog, DialogResult, Keymap, Section, ViewEntry, common};
use crate::tui::widgets::canvas::{Canvas, split_left};
use crate::tui::widgets::input::Input;

const COLUMN: u16 = 38;

pub struct Help {
    sections: Vec<Section>,
    /// Whether the view has no keys of its own, which leaves room to explain the screen.
    has_legend: bool,
    scroll: usize,
}

impl Help {
    /// A view's own keys come first.
    pub fn new(own: Option<Section>) -> Self {
        let has_legend = own.is_none();
        let mut sections: Vec<Section> =
            own.into_iter().chain(common::KEYS.iter().map(Keymap::section)).collect();
        for (label, _) in sections.iter_mut().flat_map(|section| &mut section.rows) {
            *label = label.replace("1-N", &format!("1-{}", ViewEntry::all().len()));
        }
        Self { sections, has_legend, scroll: 0 }
    }
}

impl Dialog for Help {
    fn handle(&mut self, input: Input) -> DialogResult {
        let lines = self.sections.iter().map(|section| section.rows.len()).sum();
        let by_arrow = input.arrow().map(|arrow| arrow.direction().along(self.scroll, 4, lines));
        let Some(scroll) = by_arrow.or(input.moves(self.scroll, lines)) else {
            return if input.is(KeyCode::Char('q')) { DialogResult::Ignored } else { DialogResult::Close };
        };
        self.scroll = scroll;
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let sections: Vec<Vec<Line>> = self.sections.iter().map(|section| lines(canvas, section)).collect();
        let split = if area.width >= 2 * COLUMN + 4 { sections.len().min(2) } else { sections.len() };
        let [first, mut second] =
            [&sections[..split], &sections[split..]].map(|sections| sections.join(&Line::default()));
        if self.has_legend && !second.is_empty() {
            second.push(Line::default());
            second.extend(legend(canvas));
        }
        let rows = first.len().max(second.len());
        let hidden = rows.saturating_sub(area.height.saturating_sub(2).into());
        let keys: &[_] =
            if hidden > 0 { &[("↑↓", "scroll"), ("esc", "close")] } else { &[("esc", "close")] };
        let inside = canvas.dialog(
            area,
            (if second.is_empty() { COLUMN } else { 2 * COLUMN } + 4, rows as u16 + 2),
            "Keys",
            keys,
        );
        let (left, right) = split_left(inside, COLUMN - 1 + u16::from(second.is_empty()));
        for (column, lines) in [(left, first), (right, second)] {
            (0..)
                .zip(lines.into_iter().skip(self.scroll.min(hidden)).take(column.height.into()))
                .for_each(|(row, line)| canvas.put(column, 0, row, line));
        }
    }
}

fn lines(canvas: &Canvas, section: &Section) -> Vec<Line<'static>> {
    let widest = section.rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let bindings = section
        .rows
        .iter()
        .map(|(label, meaning)| vec![canvas.strong(format!("{label:<widest$} ")), (*meaning).into()].into());
    [Span::styled(section.title, canvas.theme.accent.bold()).into()].into_iter().chain(bindings).collect()
}

fn legend(canvas: &Canvas) -> Vec<Line<'static>> {
    vec![
        Span::styled("Reading the screen", canvas.theme.accent.bold()).into(),
        vec![Span::styled("▶ ▼ ◤", canvas.theme.warning), " a row, column, box with repeats".into()].into(),
        vec![canvas.strong("↻"), " a change restarts the run".into()].into(),
        vec![canvas.strong("fitness"), " distinct values, summed over".into()].into(),
        "  all rows, columns and boxes".into(),
        vec![canvas.strong("evals"), " grids scored so far".into()].into(),
        vec![canvas.strong("diversity"), " how unlike the grids are".into()].into(),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::document::testing::assert_documented;
    use crate::support::table::{Markup, Table};

    #[test]
    fn the_key_table_equals_the_code() {
        let mut table = Table::new(["where", "keys", "action"], 3);
        let common = Help::new(None).sections.into_iter().map(|section| ("anywhere", section));
        let own = ViewEntry::all().into_iter().filter_map(|entry| (entry.make)().keys());
        for (place, section) in common.chain(own.map(|section| (section.title, section))) {
            section.rows.iter().for_each(|(label, meaning)| table.add([place, label, meaning]));
        }
        assert_documented("docs/screen.md", &table.render(Markup::Markdown));
    }
}

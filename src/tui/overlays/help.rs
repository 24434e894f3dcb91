//! The keys of the current view, in two columns.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Input, Outcome};
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::keys::{self, Section};
use crate::tui::views::View;

const COLUMN: u16 = 38;

pub struct Help {
    view: View,
    scroll: usize,
}

impl Help {
    pub fn new(view: View) -> Self {
        Self { view, scroll: 0 }
    }

    pub fn handle(&mut self, input: Input) -> Outcome {
        let Some(arrow) = input.arrow() else { return Outcome::Close };
        let lines = keys::sections_for(self.view).map(|section| section.bindings.len()).sum();
        self.scroll = arrow.direction().along(self.scroll, 4, lines);
        Outcome::Stay
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let sections: Vec<Vec<Line>> =
            keys::sections_for(self.view).map(|section| lines(canvas, section)).collect();
        let split = if area.width >= 2 * COLUMN + 4 { sections.len().min(2) } else { sections.len() };
        let [first, mut second] =
            [&sections[..split], &sections[split..]].map(|sections| sections.join(&Line::default()));
        if self.view == View::Run && !second.is_empty() {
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
                .zip(lines.into_iter().skip(self.scroll.min(hidden)))
                .for_each(|(row, line)| canvas.put(column, 0, row, line));
        }
    }
}

fn lines(canvas: &Canvas, section: &Section) -> Vec<Line<'static>> {
    let widest = section.bindings.iter().map(|binding| binding.label.chars().count()).max().unwrap_or(0);
    let bindings = section.bindings.iter().map(|binding| {
        vec![canvas.strong(format!("{:<widest$} ", binding.label)), binding.meaning.into()].into()
    });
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

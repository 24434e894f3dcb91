//! The algorithm picker: presets grouped by paper, narrowed by typing.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Preset;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, split_top, window};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const NO_MATCH: &str =
    "Nothing matches. Enter reads the text as a preset file's path, or as gpso:mutation=0.3.";

pub struct PresetPicker {
    all: Vec<Preset>,
    filter: LineInput,
    matches: Vec<Preset>,
    chosen: usize,
    failure: Option<String>,
}

enum Row<'a> {
    Heading(&'a str),
    Preset(usize),
}

impl PresetPicker {
    pub fn new(current: &str) -> Self {
        let all = Preset::bundled();
        let chosen = all.iter().position(|preset| preset.name == current).unwrap_or(0);
        Self { matches: all.clone(), all, filter: LineInput::default(), chosen, failure: None }
    }

    /// Keeps the presets that hold every word, and chooses the one whose name fits best.
    fn apply_filter(&mut self) {
        let filter = self.filter.text().trim().to_lowercase();
        let passes = |preset: &&Preset| {
            let all = format!("{} {} {}", preset.name, preset.about, preset.paper).to_lowercase();
            filter.split_whitespace().all(|word| all.contains(word))
        };
        self.matches = self.all.iter().filter(passes).cloned().collect();
        let misfit = |name: &str| (name != filter, name.find(&filter).unwrap_or(usize::MAX));
        self.chosen =
            (0..self.matches.len()).min_by_key(|&index| misfit(&self.matches[index].name)).unwrap_or(0);
    }

    fn open(&mut self) -> DialogResult {
        let typed = || Preset::open_variant(self.filter.text().trim());
        match self.matches.get(self.chosen).cloned().map_or_else(typed, Ok) {
            Ok(preset) => DialogResult::Done(Request::Preset(preset)),
            Err(reason) => {
                self.failure = Some(text::sanitise(&format!("{reason:#}")));
                DialogResult::Stay
            }
        }
    }

    fn rows(presets: &[Preset]) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        for (index, preset) in presets.iter().enumerate() {
            rows.extend(
                (index == 0 || presets[index - 1].paper != preset.paper)
                    .then_some(Row::Heading(&preset.paper)),
            );
            rows.push(Row::Preset(index));
        }
        rows
    }
}

impl Dialog for PresetPicker {
    fn handle(&mut self, input: Input) -> DialogResult {
        self.failure = None;
        if let Some(chosen) = input.moves(self.chosen, self.matches.len()) {
            self.chosen = chosen;
        } else if self.filter.handle(input) {
            self.apply_filter();
        } else if let Input::Click(Target::Item(clicked)) = input {
            self.chosen = clicked;
            return self.open();
        } else if input.is(KeyCode::Enter) {
            return self.open();
        } else if input.is(KeyCode::Esc) {
            return DialogResult::Close;
        }
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let keys = [("↑↓", "choose"), ("enter", "run it"), ("esc", "cancel")];
        let inside = canvas.dialog(area, (82, Self::rows(&self.all).len() as u16 + 3), "Algorithm", &keys);
        let ((top, list), rows) = (split_top(inside, 1), Self::rows(&self.matches));
        self.filter.draw(canvas, top, 0, "Filter: ");
        if rows.is_empty() {
            let style = if self.failure.is_some() { canvas.theme.warning } else { canvas.theme.muted };
            canvas.prose(list, 1, self.failure.as_deref().unwrap_or(NO_MATCH), style);
        }
        let at = rows.iter().position(|row| matches!(row, Row::Preset(index) if *index == self.chosen));
        let shown = window(at.unwrap_or(0), rows.len(), list.height);
        if shown.end < rows.len() {
            canvas.right(Rect { height: list.height + 1, ..list }, list.height, canvas.muted(" ↓ more "));
        }
        for (y, row) in (0..).zip(&rows[shown]) {
            match *row {
                Row::Heading(paper) => canvas.put(
                    list,
                    0,
                    y,
                    Span::styled(shorten(paper, list.width), canvas.theme.accent.bold()),
                ),
                Row::Preset(index) => {
                    let Preset { name, about, .. } = &self.matches[index];
                    let style =
                        if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
                    let about = format!(" {}", shorten(about, list.width.saturating_sub(23)));
                    canvas.put(list, 0, y, vec![Span::styled(format!(" {name:<21}"), style), about.into()]);
                    canvas.target(part(list, 0, y, list.width, 1), Target::Item(index));
                }
            }
        }
    }

    fn takes_text(&self, pasted: &str) -> bool {
        pasted.len() < 16 || pasted.contains('=') || std::path::Path::new(pasted.trim()).exists()
    }
}

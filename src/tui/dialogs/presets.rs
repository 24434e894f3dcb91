//! The algorithm picker: presets grouped by paper.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Preset;
use crate::tui::component::{Answer, Dialog, Request};
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, window};
use crate::tui::widgets::input::Input;

pub struct PresetPicker {
    presets: Vec<Preset>,
    chosen: usize,
}

impl PresetPicker {
    pub fn new(current: &str) -> Self {
        let presets = Preset::bundled();
        Self { chosen: presets.iter().position(|preset| preset.name == current).unwrap_or(0), presets }
    }
}

impl Dialog for PresetPicker {
    fn handle(&mut self, input: Input) -> Answer {
        let by_letter = input.arrow().map(|arrow| arrow.direction().around(self.chosen, self.presets.len()));
        self.chosen = input.moves(self.chosen, self.presets.len()).or(by_letter).unwrap_or(self.chosen);
        let picked = if let Input::Click(Target::Item(index)) = input {
            Some(index)
        } else {
            input.is(KeyCode::Enter).then_some(self.chosen)
        };
        picked
            .and_then(|index| self.presets.get(index))
            .map_or(Answer::Ignored, |preset| Answer::Done(Request::Preset(preset.clone())))
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        // Each row is a preset, or the heading above it.
        let mut rows: Vec<(usize, bool)> = Vec::new();
        for (index, preset) in self.presets.iter().enumerate() {
            rows.extend(
                (index == 0 || self.presets[index - 1].paper != preset.paper).then_some((index, true)),
            );
            rows.push((index, false));
        }
        let inside = canvas.dialog(
            area,
            (82, rows.len() as u16 + 2),
            "Algorithm",
            &[("↑↓", "choose"), ("enter", "run it"), ("esc", "cancel")],
        );
        let at = rows.iter().position(|&row| row == (self.chosen, false)).unwrap_or(0);
        let shown = window(at, rows.len(), inside.height);
        if shown.end < rows.len() {
            canvas.right(
                Rect { height: inside.height + 1, ..inside },
                inside.height,
                canvas.muted(" ↓ more "),
            );
        }
        for (y, &(index, is_heading)) in (0..).zip(&rows[shown]) {
            let preset = &self.presets[index];
            if is_heading {
                canvas.put(inside, 0, y, Span::styled(&preset.paper, canvas.theme.accent.bold()));
                continue;
            }
            let name = Span::styled(
                format!(" {:<21}", preset.name),
                if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong },
            );
            canvas.put(
                inside,
                0,
                y,
                vec![name, format!(" {}", shorten(&preset.about, inside.width.saturating_sub(23))).into()],
            );
            canvas.target(part(inside, 0, y, inside.width, 1), Target::Item(index));
        }
    }
}

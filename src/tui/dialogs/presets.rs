//! The algorithm picker. It lists the presets by method, and typing narrows the list.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Preset;
use crate::search::AlgorithmInfo;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::widgets::canvas::{Canvas, Target, part, split_bottom, split_top, window, wrap};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const NO_MATCH: &str = "Nothing matches. Press Enter to use the text as the path of a preset file, or as a preset with changes, such as gpso:mutation=0.3.";
const WIDTH: u16 = 100;
const NAME_COLUMNS: u16 = 22;
/// The first algorithm of each pair is listed under the title of the second.
const VARIANTS: [(&str, &str); 3] =
    [("elite-ga", "generational-ga"), ("reheated-annealing", "annealing"), ("guided-ejection", "ejection")];

pub struct PresetPicker {
    all: Vec<Preset>,
    filter: LineInput,
    matches: Vec<Preset>,
    chosen: usize,
}

/// One row of the list. A preset with a long description takes several, and only the first has its name.
enum ListRow {
    Heading(&'static str),
    Preset { index: usize, name: String, about: String },
}

impl PresetPicker {
    pub fn new(current: &str) -> Self {
        let mut all = Preset::bundled();
        let methods: Vec<&str> = all.iter().map(method_of).collect();
        all.sort_by_key(|preset| methods.iter().position(|&method| method == method_of(preset)));
        let chosen = all.iter().position(|preset| preset.name == current).unwrap_or(0);
        Self { matches: all.clone(), all, filter: LineInput::default(), chosen }
    }

    /// Keeps the presets that hold every word, and chooses the one whose name fits best.
    fn apply_filter(&mut self) {
        let filter = self.filter.text().trim().to_lowercase();
        let passes = |preset: &&Preset| {
            let all = format!("{} {} {} {}", preset.name, preset.about, preset.paper, method_of(preset))
                .to_lowercase();
            filter.split_whitespace().all(|word| all.contains(word))
        };
        self.matches = self.all.iter().filter(passes).cloned().collect();
        // An exact name comes first, and then the name in which the filter stands earliest.
        let rank = |name: &str| (name != filter, name.find(&filter).unwrap_or(usize::MAX));
        self.chosen =
            (0..self.matches.len()).min_by_key(|&index| rank(&self.matches[index].name)).unwrap_or(0);
    }

    fn open(&self) -> DialogResult {
        let preset = match self.matches.get(self.chosen) {
            Some(preset) => Ok(preset.clone()),
            None => Preset::open_variant(self.filter.text().trim()),
        };
        preset.map(Request::Preset).map_or_else(DialogResult::Refused, DialogResult::Done)
    }
}

/// The heading that a preset is listed under.
fn method_of(preset: &Preset) -> &'static str {
    let method = preset.settings.method();
    for (variant, main) in VARIANTS {
        if method.name() == variant
            && let Ok(algorithm) = AlgorithmInfo::named(main)
        {
            return algorithm.outline.title;
        }
    }
    method.outline().title
}

fn source_of(preset: &Preset) -> String {
    format!("Source: {}", preset.paper)
}

fn list_rows(presets: &[Preset], columns: u16) -> Vec<ListRow> {
    let mut rows = Vec::new();
    for (index, preset) in presets.iter().enumerate() {
        if index == 0 || method_of(&presets[index - 1]) != method_of(preset) {
            rows.push(ListRow::Heading(method_of(preset)));
        }
        let mut name = preset.name.clone();
        for about in wrap(&preset.about, columns.saturating_sub(NAME_COLUMNS + 1)) {
            rows.push(ListRow::Preset { index, name: std::mem::take(&mut name), about });
        }
    }
    rows
}

impl Dialog for PresetPicker {
    fn handle(&mut self, input: Input) -> DialogResult {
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
        let columns = WIDTH.min(area.width).saturating_sub(4);
        let source_rows =
            self.all.iter().map(|preset| wrap(&source_of(preset), columns).len()).max().unwrap_or(0);
        // An empty row stands between the list and the source.
        let footer_rows = source_rows as u16 + 1;
        let height = list_rows(&self.all, columns).len() as u16 + footer_rows + 3;
        let inside = canvas.dialog(area, (WIDTH, height), "Algorithm", &keys);
        let (top, list) = split_top(inside, 1);
        self.filter.draw(canvas, top, 0, "Filter: ");
        let Some(chosen) = self.matches.get(self.chosen) else {
            canvas.prose(list, 1, NO_MATCH, canvas.theme.muted);
            return;
        };
        let (list, footer) = split_bottom(list, footer_rows);
        canvas.prose(footer, 1, &source_of(chosen), canvas.theme.base);
        let rows = list_rows(&self.matches, columns);
        let chosen_row =
            rows.iter().position(|row| matches!(row, ListRow::Preset { index, .. } if *index == self.chosen));
        let shown = window(chosen_row.unwrap_or(0), rows.len(), list.height);
        if shown.end < rows.len() {
            canvas.right(footer, 0, canvas.muted("↓ more"));
        }
        for (y, row) in (0..).zip(&rows[shown]) {
            match row {
                ListRow::Heading(method) => {
                    canvas.put(list, 0, y, Span::styled(*method, canvas.theme.accent.bold()));
                }
                ListRow::Preset { index, name, about } => {
                    let is_chosen = *index == self.chosen && !name.is_empty();
                    let style = if is_chosen { canvas.theme.selected } else { canvas.theme.strong };
                    let padded = format!(" {name:<0$}", usize::from(NAME_COLUMNS) - 1);
                    canvas.put(list, 0, y, Span::styled(padded, style));
                    canvas.put(list, NAME_COLUMNS + 1, y, about.as_str());
                    canvas.target(part(list, 0, y, list.width, 1), Target::Item(*index));
                }
            }
        }
    }

    fn takes_text(&self, pasted: &str) -> bool {
        // A shorter text cannot hold even a 4x4 puzzle.
        pasted.len() < 16 || pasted.contains('=') || std::path::Path::new(pasted.trim()).exists()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_method_has_one_heading_with_all_its_variants_under_it() {
        let picker = PresetPicker::new("gpso");
        let mut headings = Vec::new();
        for row in list_rows(&picker.all, WIDTH) {
            if let ListRow::Heading(method) = row {
                assert!(!headings.contains(&method), "{method} appears twice");
                headings.push(method);
            }
        }
        for (start, method) in
            [("ga", "Genetic algorithm"), ("annealing", "Simulated annealing"), ("ejection", "Ejection")]
        {
            let mut variants = picker.all.iter().filter(|preset| preset.name.starts_with(start));
            assert!(variants.all(|preset| method_of(preset) == method), "{method}");
        }
    }
}

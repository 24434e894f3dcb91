//! The puzzle picker: a list of the user's puzzles and the bundled ones, with a filter and a preview.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::editor::Editor;
use crate::formats::{Collection, library};
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::model::RecentPuzzles;
use crate::tui::widgets::board::{Board, Look, Scale, Zoom};
use crate::tui::widgets::canvas::{
    Canvas, Target, part, shorten, split_bottom, split_right, split_top, window, wrap,
};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const NO_MATCH: &str = "Nothing matches. Press Enter to use the text as the path of a file, or as a puzzle.";
const LIST_WIDTH: u16 = 34;

pub struct PuzzlePicker {
    /// Each collection, with its description if it is a bundled one.
    sources: Vec<(Arc<Collection>, &'static str)>,
    filter: LineInput,
    /// The source and index of each puzzle that passes the filter.
    matches: Vec<(usize, usize)>,
    chosen: usize,
    editor: Editor,
    is_editing: bool,
}

impl PuzzlePicker {
    pub fn new(recent_puzzles: &RecentPuzzles, current: &Puzzle) -> Self {
        let own = recent_puzzles.collections().map(|puzzles| (Arc::clone(puzzles), ""));
        let bundled = library::files().iter().map(|set| (Arc::new(set.puzzles.clone()), set.about));
        let sources = own.chain(bundled).collect();
        let mut picker = Self {
            sources,
            filter: LineInput::default(),
            matches: Vec::new(),
            chosen: 0,
            editor: Editor::new(current, recent_puzzles.draft.clone()),
            is_editing: false,
        };
        picker.apply_filter();
        let is_current = |&(source, index): &(usize, usize)| {
            let puzzles: &Collection = &picker.sources[source].0;
            current.name().starts_with(puzzles.name()) && puzzles.name_of(index) == current.name()
        };
        picker.chosen = picker.matches.iter().position(is_current).unwrap_or(0);
        picker
    }

    /// Chooses the first puzzle of the newest collection.
    pub fn on_newest(self) -> Self {
        Self { chosen: 0, ..self }
    }

    fn open(&self) -> DialogResult {
        match self.matches.get(self.chosen) {
            Some(&(source, index)) => match self.sources[source].0.get(index) {
                Ok(puzzle) => DialogResult::Done(Request::Puzzle(puzzle)),
                // The preview already shows why it is damaged.
                Err(_) => DialogResult::Stay,
            },
            // Standard input is the keyboard by now.
            None if self.filter.text().trim() == "-" => DialogResult::Stay,
            None => DialogResult::Done(Request::Source(self.filter.text().trim().into())),
        }
    }

    /// A puzzle's name, and its size and number of givens.
    fn describe(&self, (source, index): (usize, usize)) -> (String, String) {
        let puzzles = &self.sources[source].0;
        let summary = puzzles
            .summary(index)
            .map_or("damaged".into(), |(shape, givens)| format!("{} {givens:>3} givens", shape.size()));
        (puzzles.name_of(index), summary)
    }

    /// Keeps the puzzles whose name, size, givens or note hold every word of the filter.
    fn apply_filter(&mut self) {
        let filter = self.filter.text().to_lowercase();
        let mut matches = Vec::new();
        for (source, (puzzles, about)) in self.sources.iter().enumerate() {
            for index in 0..puzzles.count() {
                let note = if about.is_empty() { puzzles.note(index) } else { "" };
                let passes = filter.is_empty() || {
                    let (name, summary) = self.describe((source, index));
                    let text = format!("{name} {summary} {note}").to_lowercase();
                    filter.split_whitespace().all(|word| text.contains(word))
                };
                if passes {
                    matches.push((source, index));
                }
            }
        }
        self.matches = matches;
        self.chosen = 0;
    }

    /// The description of the chosen puzzle's collection, or else the puzzle's own note.
    fn about_chosen(&self) -> &str {
        let Some(&(source, index)) = self.matches.get(self.chosen) else { return "" };
        let (puzzles, about) = &self.sources[source];
        if about.is_empty() { puzzles.note(index) } else { about }
    }
}

impl Dialog for PuzzlePicker {
    fn handle(&mut self, input: Input) -> DialogResult {
        if input.is(KeyCode::Tab) || self.is_editing && input.is(KeyCode::Esc) {
            self.is_editing = !self.is_editing;
        } else if self.is_editing {
            return self.editor.handle(input);
        } else if let Some(chosen) = input.moves(self.chosen, self.matches.len()) {
            self.chosen = chosen;
        } else if self.filter.handle(input) {
            self.apply_filter();
        } else if let Input::Click(Target::Item(clicked)) = input {
            // The first click previews, and the second opens.
            if self.chosen == clicked {
                return self.open();
            }
            self.chosen = clicked;
        } else if input.is(KeyCode::Enter) {
            return self.open();
        } else if input.is(KeyCode::Esc) {
            return DialogResult::Done(Request::KeepDraft(self.editor.draft()));
        }
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        if self.is_editing {
            return self.editor.draw(canvas, area);
        }
        let keys = [
            ("↑↓", "choose"),
            ("enter", "open"),
            ("tab", "type one in"),
            ("paste", "works too"),
            ("esc", "cancel"),
        ];
        let inside = canvas.dialog(area, (112, 37), "Puzzle", &keys);
        let (left, preview) =
            split_right(inside, inside.width.saturating_sub(LIST_WIDTH + 1).min(inside.width * 3 / 5));
        let (top, rest) = split_top(split_right(left, 1).0, 2);
        let about_rows = wrap(self.about_chosen(), rest.width).len() as u16 + 1;
        let (list, about) = split_bottom(rest, about_rows.max(3).min(rest.height / 2));
        self.filter.draw(canvas, top, 0, "Filter: ");
        for (y, row) in (0..).zip(window(self.chosen, self.matches.len(), list.height)) {
            let (name, summary) = self.describe(self.matches[row]);
            let room = list.width.saturating_sub(summary.len() as u16 + 2);
            let style = if row == self.chosen { canvas.theme.selected } else { canvas.theme.base };
            // The end of a long path is the part that tells puzzles apart.
            let name: String = shorten(&name.chars().rev().collect::<String>(), room).chars().rev().collect();
            canvas.put(list, 0, y, Span::styled(format!(" {name:<0$}", usize::from(room)), style));
            canvas.right(list, y, canvas.muted(summary));
            canvas.target(part(list, 0, y, list.width, 1), Target::Item(row));
        }
        let Some(&(source, index)) = self.matches.get(self.chosen) else {
            canvas.prose(list, 0, NO_MATCH, canvas.theme.muted);
            return;
        };
        canvas.prose(about, 1, self.about_chosen(), canvas.theme.muted);
        match self.sources[source].0.get(index) {
            Ok(puzzle) => {
                let givens = puzzle.givens();
                let shape = puzzle.shape();
                let theme = canvas.theme;
                let look = |cell| Look::plain(givens, givens, cell, theme);
                let scale = Scale::best(shape, (preview.width, preview.height), Zoom::Whole, theme);
                Board::new(shape, scale, &look, theme).draw(canvas, preview);
            }
            Err(error) => {
                _ = canvas.prose(preview, 2, &text::sanitise(&error.to_string()), canvas.theme.warning);
            }
        }
    }

    fn takes_text(&self, pasted: &str) -> bool {
        !self.is_editing && (pasted.len() < 16 || std::path::Path::new(pasted.trim()).exists())
    }
}

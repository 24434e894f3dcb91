//! The puzzle picker: a filtered list with a preview, over the opened collection and the library.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::editor::Editor;
use crate::formats::Collection;
use crate::formats::library;
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::model::RecentPuzzles;
use crate::tui::widgets::board::{Board, Look, Scale, Zoom};
use crate::tui::widgets::canvas::{
    Canvas, Target, part, shorten, split_bottom, split_right, split_top, window,
};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const LIST_WIDTH: u16 = 34;

pub struct PuzzlePicker {
    /// Each collection with a line about it.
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

    /// On the first puzzle of the newest collection.
    pub fn on_newest(self) -> Self {
        Self { chosen: 0, ..self }
    }

    fn open(&self) -> DialogResult {
        match self.matches.get(self.chosen) {
            Some(&(source, index)) => self.sources[source]
                .0
                .get(index)
                .map_or(DialogResult::Stay, |puzzle| DialogResult::Done(Request::Puzzle(puzzle))),
            // Standard input is the keyboard by now.
            None if self.filter.text().trim() == "-" => DialogResult::Stay,
            None => DialogResult::Done(Request::Source(self.filter.text().trim().into())),
        }
    }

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
        let passes = |&(source, index): &(usize, usize)| {
            let (name, summary) = self.describe((source, index));
            let all = format!(
                "{name} {summary} {}",
                if self.sources[source].1.is_empty() { self.sources[source].0.note(index) } else { "" }
            )
            .to_lowercase();
            filter.split_whitespace().all(|word| all.contains(word))
        };
        let entries = self
            .sources
            .iter()
            .enumerate()
            .flat_map(|(source, (puzzles, _))| (0..puzzles.count()).map(move |index| (source, index)));
        (self.matches, self.chosen) =
            (entries.filter(|entry| filter.is_empty() || passes(entry)).collect(), 0);
    }
}

impl Dialog for PuzzlePicker {
    fn handle(&mut self, input: Input) -> DialogResult {
        if input.is(KeyCode::Tab) || self.is_editing && input.is(KeyCode::Esc) {
            self.is_editing ^= true;
        } else if self.is_editing {
            return self.editor.handle(input);
        } else if let Some(chosen) = input.moves(self.chosen, self.matches.len()) {
            self.chosen = chosen;
        } else if self.filter.handle(input) {
            self.apply_filter();
        } else if let Input::Click(Target::Item(clicked)) = input {
            // The first click previews, and the second opens.
            if std::mem::replace(&mut self.chosen, clicked) == clicked {
                return self.open();
            }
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
        let (list, about) = split_bottom(rest, 3);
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
            canvas.prose(
                list,
                0,
                "Nothing matches. Enter reads the text as a file's path or as a puzzle.",
                canvas.theme.muted,
            );
            return;
        };
        let (puzzles, shelf_about) = &self.sources[source];
        canvas.prose(
            about,
            1,
            if shelf_about.is_empty() { puzzles.note(index) } else { shelf_about },
            canvas.theme.muted,
        );
        match puzzles.get(index) {
            Ok(puzzle) => {
                let (givens, shape, theme) = (puzzle.givens(), puzzle.shape(), canvas.theme);
                let (look, scale) = (
                    |cell| Look::plain(givens, givens, cell, theme),
                    Scale::best(shape, (preview.width, preview.height), Zoom::Whole, theme),
                );
                Board::new(shape, scale, &look, theme).draw(canvas, preview);
            }
            Err(damage) => {
                _ = canvas.prose(preview, 2, &text::sanitise(&damage.to_string()), canvas.theme.warning);
            }
        }
    }

    fn takes_text(&self, pasted: &str) -> bool {
        !self.is_editing && (pasted.len() < 16 || std::path::Path::new(pasted.trim()).exists())
    }
}

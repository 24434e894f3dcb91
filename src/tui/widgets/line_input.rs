//! One line of typed text.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, width};
use crate::tui::widgets::input::{Input, is_chord};

const MAX_LENGTH: usize = 2000;

#[derive(Default)]
pub struct LineInput {
    /// The text before the cursor.
    before: String,
    /// The text from the cursor on.
    after: String,
}

impl LineInput {
    pub fn new(text: String) -> Self {
        Self { before: text, after: String::new() }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.before, self.after)
    }

    /// Edits the text, and returns whether it has changed.
    pub fn handle(&mut self, input: Input) -> bool {
        let before = self.text();
        match input {
            Input::Text(pasted) => self.insert(pasted.trim()),
            Input::Key(key) => match key.code {
                _ if input.is_ctrl('u') => *self = Self::default(),
                KeyCode::Char(typed) if !is_chord(key) => self.insert(&typed.to_string()),
                KeyCode::Backspace => _ = self.before.pop(),
                KeyCode::Delete if !self.after.is_empty() => _ = self.after.remove(0),
                KeyCode::Left => {
                    if let Some(passed) = self.before.pop() {
                        self.after.insert(0, passed);
                    }
                }
                KeyCode::Right if !self.after.is_empty() => self.before.push(self.after.remove(0)),
                KeyCode::Home => *self = Self { before: String::new(), after: before.clone() },
                KeyCode::End => *self = Self::new(before.clone()),
                _ => {}
            },
            Input::Click(_) | Input::Wheel(_) => {}
        }
        self.text() != before
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, row: u16, label: &str) {
        let room = area.width.saturating_sub(width(&label.into()) + 1);
        // A long text is shown from the first character that leaves the cursor in view.
        let mut starts = self.before.char_indices().map(|(start, _)| &self.before[start..]);
        let before = starts
            .find(|rest| rest.len() <= 4 * usize::from(room) && width(&(*rest).into()) <= room)
            .unwrap_or_default();
        let mut after = self.after.chars();
        let cursor = Span::styled(after.next().unwrap_or(' ').to_string(), canvas.theme.selected);
        canvas.put(area, 0, row, vec![canvas.muted(label), before.into(), cursor, after.as_str().into()]);
    }

    fn insert(&mut self, typed: &str) {
        let room = MAX_LENGTH.saturating_sub(self.before.len() + self.after.len());
        self.before.extend(text::sanitise(typed).chars().take(room));
    }
}

//! Dialogs over a view. Each takes all input while it is open, and says what came of it.

mod editor;
mod help;
mod luck;
mod presets;
mod prompt;
mod puzzles;
mod save;
mod triangle;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

pub use self::help::Help;
pub use self::luck::Luck;
pub use self::presets::PresetPicker;
pub use self::prompt::{Field, Prompt};
pub use self::puzzles::PuzzlePicker;
pub use self::save::SaveDialog;
pub use self::triangle::Triangle;
use super::canvas::{Canvas, Target};
use super::keys::Arrow;
use crate::algorithms::{Direction, Preset, Settings};
use crate::operators::trace::Sandbox;
use crate::run::Command;
use crate::sudoku::Puzzle;

pub enum Overlay {
    Help(Help),
    Presets(PresetPicker),
    Puzzles(PuzzlePicker),
    Save(SaveDialog),
    Luck(Luck),
    Triangle(Triangle),
    Prompt(Prompt),
}

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Key(KeyEvent),
    Text(&'a str),
    Click(Target),
}

pub enum Outcome {
    Stay,
    Close,
    Quit,
    Preset(Preset),
    Puzzle(Puzzle),
    /// A file or a puzzle's line, still to be read.
    Source(String),
    Settings(Settings),
    Sandbox(Sandbox),
    Save(Command),
}

impl Overlay {
    pub fn handle(&mut self, input: Input) -> Outcome {
        match self {
            Self::Puzzles(picker) => picker.handle(input),
            _ if input.is(KeyCode::Esc) => Outcome::Close,
            Self::Save(dialog) => dialog.handle(input),
            Self::Prompt(prompt) => prompt.handle(input),
            // Where nothing is typed, q means what it always does.
            _ if input.is(KeyCode::Char('q')) => Outcome::Quit,
            Self::Help(help) => help.handle(input),
            Self::Presets(picker) => picker.handle(input),
            Self::Triangle(triangle) => triangle.handle(input),
            Self::Luck(_) if input.is(KeyCode::Enter) => Outcome::Close,
            Self::Luck(_) => Outcome::Stay,
        }
    }

    /// Whether a paste is text for this dialog, and not a puzzle.
    pub fn takes_text(&self, pasted: &str) -> bool {
        match self {
            Self::Save(_) | Self::Prompt(_) => true,
            Self::Puzzles(_) => {
                pasted.len() < 16 || !pasted.contains(['\n', '\r']) && std::path::Path::new(pasted).exists()
            }
            _ => false,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        match self {
            Self::Help(help) => help.draw(canvas, area),
            Self::Presets(picker) => picker.draw(canvas, area),
            Self::Puzzles(picker) => picker.draw(canvas, area),
            Self::Save(dialog) => dialog.draw(canvas, area),
            Self::Luck(luck) => luck.draw(canvas, area),
            Self::Triangle(triangle) => triangle.draw(canvas, area),
            Self::Prompt(prompt) => prompt.draw(canvas, area),
        }
    }
}

impl Input<'_> {
    fn is(self, code: KeyCode) -> bool {
        matches!(self, Self::Key(key) if key.code == code)
    }

    /// An arrow key, or its letter.
    fn arrow(self) -> Option<Arrow> {
        if let Self::Key(key) = self { Arrow::of(key) } else { None }
    }

    /// Where this moves the choice in a list of `count`, if it is a key for that.
    fn moves(self, chosen: usize, count: usize) -> Option<usize> {
        let Self::Key(key) = self else { return None };
        match key.code {
            KeyCode::Up => Some(Direction::Down.around(chosen, count)),
            KeyCode::Down => Some(Direction::Up.around(chosen, count)),
            KeyCode::PageUp => Some(Direction::Down.along(chosen, 10, count)),
            KeyCode::PageDown => Some(Direction::Up.along(chosen, 10, count)),
            _ => None,
        }
    }
}

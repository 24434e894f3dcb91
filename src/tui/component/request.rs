//! What a view or a dialog may ask of the app.

use ratatui::layout::Rect;

use super::common::Action;
use crate::algorithms::{Preset, Settings};
use crate::explain::Sandbox;
use crate::formats::Collection;
use crate::run::Command;
use crate::search::IndividualId;
use crate::sudoku::{Grid, Puzzle};
use crate::tui::model::{LaneEdit, Lesson};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::input::Input;

pub enum Request {
    Nothing,
    /// Do as a common key does.
    Act(Action),
    /// Turn to the view that shows this.
    Open(Route),
    /// Return to the view that the user came from, or else to the first view.
    Leave,
    Dialog(Box<dyn Dialog>),
    Command(Command),
    ChooseIndividual(usize),
    ToggleAsking,
    /// The view has stepped forward, so the learner may be asked before the step is shown.
    AskFirst,
    Lanes(LaneEdit),
    /// Open a lesson at the place where the student left it.
    ContinueLesson(Lesson),
    /// Open a lesson at its first page, with no question answered.
    RestartLesson(Lesson),
    Preset(Preset),
    Puzzle(Puzzle),
    /// A file or a puzzle's line, still to be read.
    Source(String),
    Puzzles(Collection),
    /// Keep a half-typed puzzle for the next time.
    KeepDraft(Option<Grid>),
    Settings(Settings),
    Inform(String),
}

pub enum Route {
    /// The making of the individual on show, or else of the best grid.
    Mating,
    MatingOf(IndividualId),
    Sandbox(Sandbox),
    /// A step of the run, event by event.
    Generation(u64),
    /// The list of lessons, after this one was finished or left.
    Lessons(Option<Lesson>),
}

/// A panel over the view, which takes all input while it is open.
pub trait Dialog {
    fn handle(&mut self, input: Input) -> DialogResult;

    fn draw(&self, canvas: &mut Canvas, area: Rect);

    /// Whether a paste is text for this dialog, and not a puzzle.
    fn takes_text(&self, _pasted: &str) -> bool {
        false
    }

    /// Shows why its request failed. Says whether it did.
    fn fail(&mut self, _reason: &anyhow::Error) -> bool {
        false
    }
}

pub enum DialogResult {
    /// The input means nothing here. Esc then closes the dialog, and `q` quits.
    Ignored,
    Stay,
    Close,
    /// Ask, and stay open until the outcome is known.
    Ask(Request),
    /// Ask, and close unless the request is refused.
    Done(Request),
}

impl Route {
    /// The name of the view that shows it.
    pub fn view(&self) -> &'static str {
        match self {
            Self::Mating | Self::MatingOf(_) | Self::Sandbox(_) => "crossover",
            Self::Generation(_) => "generation",
            Self::Lessons(_) => "lessons",
        }
    }
}

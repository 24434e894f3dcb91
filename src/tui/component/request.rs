//! What a view or a dialog may ask of the app.

use ratatui::layout::Rect;

use crate::algorithms::{Preset, Settings};
use crate::explain::Sandbox;
use crate::formats::Collection;
use crate::run::{Command, Reply};
use crate::search::IndividualId;
use crate::sudoku::{Grid, Puzzle};
use crate::tui::model::{LaneEdit, Lesson};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::input::Input;

/// A change that a component asks the app to make.
pub enum Request {
    Nothing,
    /// Open the view that shows this.
    Open(Route),
    /// Return to the view that the user came from, or else to the first view.
    Leave,
    Dialog(Box<dyn Dialog>),
    /// Send a command to the run's thread.
    Command(Command),
    ChooseIndividual(usize),
    ToggleAsking,
    /// Turns ask-first mode on, and asks about the current frame at once.
    StartAsking,
    /// The view has stepped forward, so the learner may be asked before the step is shown.
    AskFirst,
    Lanes(LaneEdit),
    /// Open a lesson at the place where the student left it.
    ContinueLesson(Lesson),
    /// Open a lesson at its first page, with no question answered.
    StartLessonAgain(Lesson),
    Preset(Preset),
    Puzzle(Puzzle),
    /// A file or a puzzle's line, still to be read.
    Source(String),
    Puzzles(Collection),
    /// Keep a half-typed puzzle for the next time.
    KeepDraft(Option<Grid>),
    /// Change the live parameters of the run.
    Settings(Settings),
    /// Set the parameter with this index to a typed value.
    TypedValue(usize, String),
    /// Start the run or the chosen lane again with these settings.
    StartWith(Preset),
    Inform(String),
}

/// Something to show, and so a view to open.
pub enum Route {
    /// How the individual on show was made, or else the best grid.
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

    /// Whether a lesson's page stays in sight under this dialog, because the page may ask about it.
    fn keeps_page_in_sight(&self) -> bool {
        false
    }

    /// Hears a reply of the run's thread.
    fn take_reply(&mut self, _reply: &Reply) {}

    /// Shows why its request failed, and returns whether it has a place for that.
    fn show_error(&mut self, _reason: &anyhow::Error) -> bool {
        false
    }
}

/// What a dialog makes of an input.
pub enum DialogResult {
    /// The input means nothing here. Esc then closes the dialog, and `q` quits.
    Ignored,
    Stay,
    Close,
    /// Make a request, and stay open until the outcome is known.
    Ask(Request),
    /// Make a request, and close unless it is refused.
    Done(Request),
    /// Stay open, and tell the user why.
    Refused(anyhow::Error),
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

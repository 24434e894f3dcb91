//! The one trait, and the one list, by which the app knows its views.

use std::time::Instant;

use anyhow::Result;
use ratatui::layout::Rect;

use super::context::{Context, StatusLine};
use super::guide::Note;
use super::keymap::{Hint, Section};
use super::request::{Request, Route};
use super::save_option::SaveOption;
use crate::explain::question::Question;
use crate::run::Reply;
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::input::Input;

pub trait View {
    fn view_kind(&self) -> ViewKind;

    /// Draws everything between the tabs and the footer, a lesson's page included.
    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context);

    /// The footer's keys, in falling order of importance.
    fn hints(&self, cx: &Context) -> Vec<Hint>;

    /// The keys of its own, for the help.
    fn keys(&self) -> Option<Section> {
        None
    }

    /// How to read it, for the help and the manual.
    fn guide(&self) -> &'static [Note] {
        &[]
    }

    /// Takes a key or a click. What it leaves goes to the common keys.
    fn handle(&mut self, _input: Input, _cx: &Context) -> Option<Result<Request>> {
        None
    }

    fn status(&self, cx: &Context) -> StatusLine {
        cx.run_status()
    }

    /// Is told that it comes on show. The context is still that of the view before.
    fn open(&mut self, _topic: Option<Route>, _cx: &Context) -> Request {
        Request::Nothing
    }

    /// Every view hears all news, whether on show or not.
    fn on_event(&mut self, _news: &ViewEvent, _cx: &Context) -> Request {
        Request::Nothing
    }

    /// What it has to save, besides the run.
    fn save_options(&self, _cx: &Context) -> Vec<SaveOption> {
        Vec::new()
    }

    /// What its step on show answers.
    fn question(&self) -> Option<Question> {
        None
    }

    /// When it will change by itself, if it will.
    fn deadline(&self) -> Option<Instant> {
        None
    }
}

pub enum ViewEvent {
    /// Time has passed, with this view on show.
    Tick(Instant),
    Reply(Reply),
    RunReplaced,
    PageTurned,
}

/// A view's entry in the list. Its module submits one, so that declaring the module is all that it takes.
pub struct ViewEntry {
    /// As lessons write it. With a capital it is the tab's title.
    pub name: &'static str,
    /// The keys that turn to it. The first is its number.
    pub keys: &'static [char],
    pub make: fn() -> Box<dyn View>,
}

inventory::collect!(ViewEntry);

impl ViewEntry {
    /// In the order of their numbers.
    pub fn all() -> Vec<&'static Self> {
        let mut all: Vec<&Self> = inventory::iter::<Self>.into_iter().collect();
        all.sort_by_key(|entry| entry.keys);
        all
    }
}

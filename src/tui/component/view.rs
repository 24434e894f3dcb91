//! A view is what one tab shows. The app knows a view only through the [`View`] trait and its [`ViewEntry`].

use std::time::Instant;

use anyhow::Result;
use ratatui::layout::Rect;

use super::common;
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

    /// The keys that the footer names, the most important first.
    fn hints(&self, cx: &Context) -> Vec<Hint> {
        vec![common::play_hint(cx.looks_paused()), common::speed_hint()]
    }

    /// The view's own keys, for the help.
    fn keys(&self) -> Option<Section> {
        None
    }

    /// How to read the view, for the help.
    fn guide(&self) -> &'static [Note] {
        &[]
    }

    /// Takes a key or a click. If it returns `None`, the input goes to the common keys.
    fn handle(&mut self, _input: Input, _cx: &Context) -> Option<Result<Request>> {
        None
    }

    fn status(&self, cx: &Context) -> StatusLine {
        cx.run_status()
    }

    /// Called when the view is about to be shown. The context is still that of the view before.
    fn open(&mut self, _route: Option<Route>, _cx: &Context) -> Request {
        Request::Nothing
    }

    /// Called on every view, whether it is shown or not. Only the shown view gets `Tick`.
    fn on_event(&mut self, _event: &ViewEvent, _cx: &Context) -> Request {
        Request::Nothing
    }

    /// What `w` can save from this view, besides the run and the screen.
    fn save_options(&self, _cx: &Context) -> Vec<SaveOption> {
        Vec::new()
    }

    /// The quiz question for the current frame, if it has one.
    fn question(&self) -> Option<Question> {
        None
    }

    /// The values of the child, if the view shows the sandbox.
    fn sandbox_child(&self) -> Option<String> {
        None
    }

    /// The time at which the view next changes by itself, if it is playing.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    /// Whether the view marks wrong cells while the user compares with the solution.
    fn compares_with_solution(&self) -> bool {
        false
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
    /// The name that lesson files use. With a capital letter, it is the tab's title.
    pub name: &'static str,
    /// The keys that open it. The first is its number.
    pub keys: &'static [char],
    pub make: fn() -> Box<dyn View>,
}

inventory::collect!(ViewEntry);

impl ViewEntry {
    /// Every view, in the order of their numbers.
    pub fn all() -> Vec<&'static Self> {
        let mut all: Vec<&Self> = inventory::iter::<Self>.into_iter().collect();
        all.sort_by_key(|entry| entry.keys);
        all
    }
}

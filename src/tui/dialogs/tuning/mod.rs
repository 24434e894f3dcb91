//! The window "What would help?". One page forecasts the run from here, and the other tests whole runs with many seeds.

mod from_here;
mod from_start;
mod table;
mod verdicts;

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use self::from_here::FromHere;
use self::from_start::FromStart;
use crate::run::{Command, Reply, RunKind, Stop, Wake};
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::model::Model;
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

const TITLE: &str = "What would help?";
const WIDTH: u16 = 96;
const KEYS_FROM_HERE: &[(&str, &str)] =
    &[("enter", "make this change"), ("tab", "from the start"), ("↑↓", "choose")];
const KEYS_FROM_START: &[(&str, &str)] =
    &[("enter", "run the row"), ("←→", "parameter"), ("t", "try it"), ("tab", "from here"), ("↑↓", "choose")];

pub struct Tuning {
    page: Page,
    from_here: FromHere,
    from_start: FromStart,
    wake: Wake,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Page {
    FromHere,
    FromStart,
}

impl Tuning {
    /// Opens on the forecast if the run is under way, and otherwise on the tests with many seeds.
    pub fn open(model: &mut Model) -> (Self, Request) {
        let mut window = Self::new(model);
        let status = model.active().snapshot().map(|snapshot| &snapshot.status);
        let is_under_way = status
            .is_some_and(|status| status.now.step > 0 && status.stop.is_none_or(Stop::is_end_of_budget));
        let has_forecast = is_under_way && matches!(window.from_here, FromHere::NotStarted);
        let request = window.turn_to(if has_forecast { Page::FromHere } else { Page::FromStart });
        (window, request)
    }

    /// Opens on a test of the range of the chosen parameter.
    pub fn of_range(model: &mut Model) -> Self {
        let mut window = Self::new(model);
        window.from_start.test_range(Arc::clone(&window.wake));
        window
    }

    fn new(model: &mut Model) -> Self {
        let tests = model.seed_tests();
        let active = model.active();
        let from_here = match active.kind() {
            _ if active.is_race() => FromHere::Refused("A forecast is for a single run. Close this window, and press L to run the chosen lane alone.".into()),
            RunKind::Algorithm => FromHere::NotStarted,
            _ => FromHere::Refused("evoku cannot copy this run, so it cannot make a forecast.".into()),
        };
        let from_start = FromStart::new(active, tests, model.chosen_param(active.settings()));
        Self { page: Page::FromStart, from_here, from_start, wake: Arc::clone(&model.wake) }
    }

    /// A page begins its work when it is first shown.
    fn turn_to(&mut self, page: Page) -> Request {
        self.page = page;
        if page == Page::FromStart {
            self.from_start.start(Arc::clone(&self.wake));
        } else if matches!(self.from_here, FromHere::NotStarted) {
            self.from_here = FromHere::Waiting;
            return Request::Command(Command::CopyRun);
        }
        Request::Nothing
    }
}

impl Dialog for Tuning {
    fn handle(&mut self, input: Input) -> DialogResult {
        let is_here = self.page == Page::FromHere;
        let (chosen, count) = if is_here { self.from_here.position() } else { self.from_start.position() };
        let row = match input {
            Input::Click(Target::Item(row)) => Some(row),
            _ if count > 0 => input.moves(chosen, count),
            _ => None,
        };
        if input.is(KeyCode::Tab) || input.is(KeyCode::BackTab) {
            return DialogResult::Ask(self.turn_to(if is_here { Page::FromStart } else { Page::FromHere }));
        } else if input.is(KeyCode::Enter) {
            let request = if is_here { self.from_here.request() } else { self.from_start.request() };
            return DialogResult::Done(request);
        } else if input.is(KeyCode::Char('t')) {
            self.page = Page::FromStart;
            self.from_start.test_range(Arc::clone(&self.wake));
        } else if let Some(arrow) = input.arrow().filter(|arrow| !arrow.is_vertical() && !is_here) {
            self.from_start.choose_next_param(arrow.direction());
        } else if let Some(row) = row {
            if is_here { self.from_here.choose(row) } else { self.from_start.choose(row) }
        } else {
            return DialogResult::Ignored;
        }
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (table, mut keys) = match self.page {
            Page::FromHere => (self.from_here.table(canvas), KEYS_FROM_HERE.to_vec()),
            Page::FromStart => (self.from_start.table(canvas), KEYS_FROM_START.to_vec()),
        };
        if table.rows.is_empty() {
            keys.retain(|(key, _)| *key == "tab");
        }
        keys.push(("esc", if table.is_working { "cancel" } else { "close" }));
        let columns = if WIDTH + 2 >= area.width { area.width } else { WIDTH };
        let inside =
            canvas.dialog(area, (columns, table.height(columns.saturating_sub(4)) + 2), TITLE, &keys);
        let tab = |page, name| {
            Span::styled(name, if self.page == page { canvas.theme.selected } else { canvas.theme.muted })
        };
        let tabs = vec![tab(Page::FromHere, " From here "), tab(Page::FromStart, " From the start ")];
        canvas.aside(inside.outer(Margin::new(2, 1)), TITLE, tabs);
        table.draw(canvas, inside);
    }

    fn keeps_page_in_sight(&self) -> bool {
        true
    }

    fn take_reply(&mut self, reply: &Reply) {
        if let (Reply::Copied(origin), FromHere::Waiting) = (reply, &self.from_here) {
            self.from_here = FromHere::start(origin, Arc::clone(&self.wake));
        }
    }
}

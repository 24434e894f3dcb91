//! The Run view: a caption, the best grid so far, the parameters, diversity, and fitness over time.

mod best;
mod caption;
mod guide;
mod measures;
mod panels;

use anyhow::Result;
use ratatui::layout::Rect;

use crate::explain::caption::Caption;
use crate::run::Stop;
use crate::search::Direction::{Next, Previous};
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, SaveOption, Section, StatusLine, View, ViewEntry, keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry { name: "run", keys: &['1'], make: || Box::new(RunView { has_caption: true }) });

#[derive(Clone, Copy, PartialEq)]
struct ToggleCaption;

const KEYS: Keymap<ToggleCaption> = keymap! { "Run";
    "H", "hide or show the caption": Char('H') => ToggleCaption;
};

struct RunView {
    has_caption: bool,
}

impl View for RunView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Run
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let Some(snapshot) = cx.snapshot_or_wait(canvas, area) else { return };
        let caption = if self.has_caption { Some(Caption::of(&cx.model.run.preset, snapshot)) } else { None };
        panels::draw(cx, canvas, area, snapshot, caption.as_ref());
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let mut status = cx.run_status();
        if self.has_caption && cx.lesson_state.is_none() {
            // The caption names the algorithm, so the footer can give its room to the figures.
            status.title.in_footer = Vec::from_iter(status.title.in_footer.pop());
        }
        status
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, _: &Context) -> Option<Result<Request>> {
        let ToggleCaption = KEYS.action_for(input)?;
        self.has_caption = !self.has_caption;
        Some(Ok(Request::Nothing))
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        cx.chart_save_option().into_iter().collect()
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let snapshot = cx.model.run.snapshot();
        let is_past = snapshot.is_some_and(|snapshot| snapshot.status.now.step < snapshot.frontier);
        let play = play_hint(cx.looks_paused());
        let reseed = hint(&[Action::Reseed], "new seed");
        let rewind = hint(&[Action::Scrub(Previous)], "rewind");
        let algorithm = hint(&[Action::PickPreset], "algorithm");
        let puzzle = hint(&[Action::PickPuzzle], "puzzle");
        let mut hints = match snapshot.and_then(|snapshot| snapshot.status.stop) {
            Some(Stop::Solved) => vec![reseed, hint(&[Action::Restart], "again"), rewind, algorithm, puzzle],
            Some(_) => vec![
                hint(&[Action::Play], "go on"),
                reseed,
                rewind,
                hint(&[Action::Check], "check"),
                algorithm,
            ],
            None if is_past => vec![
                play,
                hint(&[Action::Step(Previous), Action::Step(Next)], "step"),
                hint(&[Action::Scrub(Previous), Action::Scrub(Next)], "jump"),
                hint(&[Action::ToEnd(Next)], "latest"),
                hint(&[Action::ChangeParam(Previous), Action::ChangeParam(Next)], "change"),
                hint(&[Action::Undo], "undo"),
            ],
            None => vec![
                play,
                hint(&[Action::Step(Next)], "step"),
                speed_hint(),
                hint(&[Action::Inspect], "crossover"),
                algorithm,
                puzzle,
                rewind,
                hint(&[Action::CompareSeeds], "is it luck?"),
            ],
        };
        if cx.targets.iter().any(|(_, target)| target == Target::Picture) {
            hints.insert(3, hint(&[Action::Zoom], "digits"));
        }
        hints.push(KEYS.hint(&[ToggleCaption], if self.has_caption { "hide caption" } else { "caption" }));
        hints.push(hint(&[Action::Save], "save"));
        hints.push(hint(&[Action::Quit], "quit"));
        hints
    }
}

//! The Run view: a caption, the best grid so far, the parameters, diversity, and fitness over time.

mod best;
mod caption;
mod favoured;
mod guide;
mod measures;
mod output;
mod panels;

use anyhow::Result;
use ratatui::layout::Rect;

use self::output::OutputState;
use crate::explain::caption::Caption;
use crate::run::Stop;
use crate::search::Direction::{self, Next, Previous};
use crate::search::Structure;
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, SaveOption, Section, StatusLine, View, ViewEntry,
    ViewEvent, keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry {
    name: "run",
    keys: &['1'],
    make: || Box::new(RunView {
        has_toggled_caption: false,
        shows_output: false,
        output: OutputState::default()
    })
});

#[derive(Clone, Copy, PartialEq)]
struct ToggleCaption;

const KEYS: Keymap<ToggleCaption> = keymap! { "Run";
    "H", "hide or show the caption": Char('H') => ToggleCaption;
};

#[derive(Clone, Copy, PartialEq)]
enum OutputKey {
    Resize,
    Scroll(Direction),
}

const OUTPUT_KEYS: Keymap<OutputKey> = keymap! { "Your program";
    "F", "let its output fill the view, or not": Char('F') => OutputKey::Resize;
    "PgUp PgDn", "scroll its output up, down": PageUp => OutputKey::Scroll(Previous), PageDown => OutputKey::Scroll(Next);
};

struct RunView {
    has_toggled_caption: bool,
    /// Whether a program's output is on show, which has keys of its own.
    shows_output: bool,
    output: OutputState,
}

impl View for RunView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Run
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        if cx.model.run.kind().has_output() {
            // The output takes the place of the caption.
            if let Some(above) = self.output.draw(cx, canvas, area)
                && let Some(snapshot) = cx.model.run.snapshot()
            {
                panels::draw(cx, canvas, above, snapshot, None);
            }
            return;
        }
        let Some(snapshot) = cx.snapshot_or_wait(canvas, area) else { return };

        let caption = if self.shows_caption(cx) {
            Some(Caption::of(&cx.model.run.preset, snapshot, cx.model.run.solution().ok()))
        } else {
            None
        };
        panels::draw(cx, canvas, area, snapshot, caption.as_ref());
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let mut status = cx.run_status();
        if self.shows_caption(cx) && cx.lesson_state.is_none() {
            // The caption names the algorithm, so the footer can give its room to the preset and the figures.
            status.title.in_footer = Vec::from_iter(status.title.in_footer.pop());
        }
        status
    }

    fn keys(&self) -> Option<Section> {
        Some(if self.shows_output { OUTPUT_KEYS.section() } else { KEYS.section() })
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        if cx.model.run.kind().has_output() {
            return self.handle_output_input(input, cx);
        }
        let ToggleCaption = KEYS.action_for(input)?;
        self.has_toggled_caption = !self.has_toggled_caption;
        Some(Ok(Request::Nothing))
    }

    fn on_event(&mut self, event: &ViewEvent, cx: &Context) -> Request {
        self.shows_output = cx.model.run.kind().has_output();
        if matches!(event, ViewEvent::RunReplaced) {
            self.output = OutputState::default();
        }
        Request::Nothing
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        cx.chart_save_option().into_iter().collect()
    }

    fn compares_with_solution(&self) -> bool {
        true
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        if cx.model.run.kind().has_output() {
            return program_hints(cx);
        }
        let snapshot = cx.model.run.snapshot();
        let is_past = snapshot.is_some_and(|snapshot| snapshot.status.now.step < snapshot.frontier);
        let play = play_hint(cx.looks_paused());
        let reseed = hint(&[Action::Reseed], "new seed");
        let rewind = hint(&[Action::Scrub(Previous)], "rewind");
        let algorithm = hint(&[Action::PickPreset], "algorithm");
        let puzzle = hint(&[Action::PickPuzzle], "puzzle");
        // Of grids without parents, that key has nothing to show.
        let inspect_hint = match cx.model.run.settings().method().outline() {
            outline if !outline.has_parents => hint(&[Action::Reseed], "new seed"),
            outline if outline.structure == Structure::OneGrid => hint(&[Action::Inspect], "its move"),
            _ => hint(&[Action::Inspect], "crossover"),
        };
        let mut hints = match snapshot.and_then(|snapshot| snapshot.status.stop) {
            Some(Stop::Solved) => {
                vec![reseed, hint(&[Action::StartAgain], "again"), rewind, algorithm, puzzle]
            }
            Some(Stop::Unsolvable) => vec![puzzle, rewind, algorithm],
            Some(_) => vec![
                hint(&[Action::Play], "go on"),
                hint(&[Action::WhatWouldHelp], "what would help?"),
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
                inspect_hint,
                algorithm,
                puzzle,
                rewind,
                hint(&[Action::WhatWouldHelp], "what would help?"),
            ],
        };
        if cx.targets.iter().any(|(_, target)| target == Target::Picture) {
            hints.insert(3, hint(&[Action::Zoom], "digits"));
        }
        hints.push(
            KEYS.hint(&[ToggleCaption], if self.has_toggled_caption { "caption" } else { "hide caption" }),
        );
        hints.push(hint(&[Action::Save], "save"));
        hints.push(hint(&[Action::Quit], "quit"));
        hints
    }
}

impl RunView {
    /// An audience sees the large fitness in place of the caption, unless the lecturer asks for both.
    fn shows_caption(&self, cx: &Context) -> bool {
        self.has_toggled_caption == cx.model.is_presenting
    }

    fn handle_output_input(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        let has_large_grid =
            cx.targets.iter().any(|(_, target)| matches!(target, Target::Picture | Target::Overflow(..)));
        match (input, input.arrow()) {
            (Input::Wheel(arrow), _) => self.output.scroll(arrow.direction(), 1),
            (_, Some(arrow)) if self.output.is_large && arrow.is_vertical() => {
                self.output.scroll(arrow.direction(), 1);
            }
            _ => match OUTPUT_KEYS.action_for(input)? {
                OutputKey::Resize => self.output.is_large = !self.output.is_large,
                // The same keys scroll a grid that is too large for the view.
                OutputKey::Scroll(_) if has_large_grid => return None,
                OutputKey::Scroll(direction) => self.output.scroll_page(direction),
            },
        }
        Some(Ok(Request::Nothing))
    }
}

fn program_hints(cx: &Context) -> Vec<Hint> {
    let start_again = hint(&[Action::StartAgain], "restart");
    let quit = hint(&[Action::Quit], "quit");
    let Some(snapshot) = cx.model.run.snapshot().filter(|snapshot| snapshot.has_generation) else {
        return vec![start_again, quit];
    };
    let mut hints = match snapshot.status.stop {
        Some(stop) if !stop.is_end_of_budget() => vec![hint(&[Action::Reseed], "new seed")],
        Some(_) => vec![hint(&[Action::Play], "go on")],
        None => vec![play_hint(cx.looks_paused()), hint(&[Action::Step(Next)], "step"), speed_hint()],
    };
    hints.extend([start_again, hint(&[Action::Scrub(Previous)], "rewind")]);
    if snapshot.status.now.step < snapshot.frontier {
        hints.push(hint(&[Action::ToEnd(Next)], "latest"));
    }
    hints.extend([hint(&[Action::WhatWouldHelp], "is it luck?"), hint(&[Action::Save], "save"), quit]);
    hints
}

//! The Crossover view: one mating a mask position at a time, from the run or from the sandbox.

mod distances;
mod guide;
mod panels;
mod rows;
mod stepper;
mod swaps;

use std::path::Path;
use std::time::Instant;

use anyhow::{Context as _, Result};
use ratatui::layout::Rect;
use ratatui::text::Span;

use self::stepper::Stepper;
use crate::explain::mating::{Distances, frames_of, question, without_answer};
use crate::explain::question::Question;
use crate::explain::{Sandbox, handout};
use crate::run::{Command, Reply};
use crate::search::Direction::{self, Next, Previous};
use crate::support::{files, text};
use crate::tui::component::common::hint;
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, Route, SaveOption, Section, StatusLine, View, ViewEntry,
    ViewEvent, keymap,
};
use crate::tui::dialogs::Prompt;
use crate::tui::model::{Part, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry {
    name: "crossover",
    keys: &['3'],
    make: || Box::new(CrossoverView::default())
});

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Step(Direction),
    Skip(Direction),
    Jump(Direction),
    ToEnd(Direction),
    Speed(Direction),
    Play,
    OpenSandbox,
    Ask,
    Edit(Edit),
}

/// A change to the sandbox.
#[derive(Clone, Copy, PartialEq)]
enum Edit {
    Flip,
    Redraw,
    NextOperator(Direction),
    ExchangeParents,
    TypeParents,
    TypeMask,
}

const KEYS: Keymap<Key> = keymap! { "Crossover";
    "← →", "one mask position":
        Left | Char('h') | Char(',') => Key::Step(Previous), Right | Char('l') | Char('.') => Key::Step(Next);
    "n N", "next, previous change": Char('n') => Key::Skip(Next), Char('N') => Key::Skip(Previous);
    "↑ ↓", "one row, column or box":
        Up | Char('k') | Char('<') => Key::Jump(Previous), Down | Char('j') | Char('>') => Key::Jump(Next);
    "Space + -", "play, faster, slower":
        Char(' ') => Key::Play, Char('+') | Char('=') => Key::Speed(Next), Char('-') => Key::Speed(Previous);
    "Home End", "first step, last step": Home => Key::ToEnd(Previous), End => Key::ToEnd(Next);
    "A", "ask before each step": Char('A') => Key::Ask;
    "X", "open the sandbox": Char('X') => Key::OpenSandbox;
    "f d", "flip an entry, draw a mask": Char('f') => Key::Edit(Edit::Flip), Char('d') => Key::Edit(Edit::Redraw);
    "o O", "next operator, previous":
        Char('o') => Key::Edit(Edit::NextOperator(Next)), Char('O') => Key::Edit(Edit::NextOperator(Previous));
    "v", "step the second child": Char('v') => Key::Edit(Edit::ExchangeParents);
    "P K", "type the parents, the mask":
        Char('P') => Key::Edit(Edit::TypeParents), Char('K') => Key::Edit(Edit::TypeMask);
};

#[derive(Default)]
struct CrossoverView {
    /// There is none while the run replays the mating.
    stepper: Option<Stepper>,
    /// Why the run has no mating to show.
    refusal: Option<String>,
    /// The sandbox as it was left, while a real mating is on show.
    kept: Option<Sandbox>,
}

impl View for CrossoverView {
    fn view_kind(&self) -> ViewKind {
        if self.is_in_sandbox() {
            ViewKind::Other("the sandbox has no run; press 1 for that")
        } else {
            ViewKind::Replay
        }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let Some(Stepper { frames, head, .. }) = &self.stepper else {
            let area = cx.above_page(canvas, area);
            return canvas
                .centred_message(area, self.refusal.as_deref().unwrap_or("The run is being replayed…"));
        };
        let is_hidden_by_lesson = match cx.plain_page() {
            Some(page) => !page.show.contains(&Part::Distances) || cx.quiz.open.is_some(),
            None => cx.lesson_state.is_some_and(|state| state.current().hide_distances),
        };
        let is_veiled = cx.quiz.veils_the_view();
        let frame = if is_veiled { &without_answer(frames, head.at) } else { &frames[head.at] };
        let last_known = head.at.saturating_sub(is_veiled.into());
        let distances = if is_hidden_by_lesson { None } else { Distances::of(frames, last_known) };
        panels::draw(cx, canvas, area, frame, distances.as_ref());
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        let step = KEYS.hint(&[Key::Step(Previous), Key::Step(Next)], "position");
        let play = KEYS.hint(&[Key::Play], "play");
        let ask = KEYS.hint(&[Key::Ask], "ask me");
        if self.is_in_sandbox() {
            let edits = [
                (Edit::Flip, "flip"),
                (Edit::Redraw, "new mask"),
                (Edit::NextOperator(Next), "operator"),
                (Edit::TypeParents, "parents"),
                (Edit::TypeMask, "mask"),
            ];
            let edits = edits.map(|(edit, word)| KEYS.hint(&[Key::Edit(edit)], word));
            return [step].into_iter().chain(edits).chain([ask, play]).collect();
        }
        vec![
            step,
            KEYS.hint(&[Key::Skip(Next)], "next change"),
            KEYS.hint(&[Key::Jump(Previous), Key::Jump(Next)], "jump"),
            play,
            ask,
            KEYS.hint(&[Key::ToEnd(Next)], "result"),
            KEYS.hint(&[Key::OpenSandbox], "sandbox"),
            hint(&[Action::Back], "back"),
        ]
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        if let (Input::Click(Target::Item(position)), Some(stepper)) = (input, &mut self.stepper) {
            stepper.go_to_position(position);
            return if stepper.sandbox.is_some() { Some(edit(stepper, Edit::Flip)) } else { None };
        }
        let key = KEYS.action_for(input)?;
        match (key, &mut self.stepper) {
            (Key::Ask, Some(stepper)) if !cx.quiz.asks_first && cx.quiz.open.is_none() => {
                if stepper.head.at == stepper.head.last {
                    stepper.head.go_to(0);
                }
                stepper.go_to_question();
                return Some(Ok(Request::StartAsking));
            }
            (Key::Ask, _) => return Some(Ok(Request::ToggleAsking)),
            (Key::OpenSandbox, _) => {
                self.close_mating();
                let sandbox = self.kept.take().unwrap_or_else(|| Sandbox::example(cx.model.run.seed));
                return Some(Ok(Request::Open(Route::Sandbox(sandbox))));
            }
            (_, None) => {}
            (Key::Edit(change), Some(stepper)) => return Some(edit(stepper, change)),
            (Key::Step(Next) | Key::Skip(Next), Some(stepper)) if cx.quiz.asks_first => {
                stepper.go_to_question();
            }
            (Key::Step(direction), Some(stepper)) => stepper.head.step(direction),
            (Key::Skip(direction), Some(stepper)) => stepper.skip(direction),
            (Key::Jump(direction), Some(stepper)) => stepper.jump(direction),
            (Key::ToEnd(direction), Some(stepper)) => stepper.head.go_to_end(direction),
            (Key::Speed(direction), Some(stepper)) => stepper.head.change_speed(direction),
            (Key::Play, Some(stepper)) => stepper.head.toggle_play(),
        }
        let goes_forward = matches!(key, Key::Step(Next) | Key::Skip(Next));
        Some(Ok(if goes_forward { Request::AskFirst } else { Request::Nothing }))
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let title = if self.is_in_sandbox() { String::new().into() } else { cx.run_title() };
        let Some(stepper) = &self.stepper else { return StatusLine { title, ..StatusLine::default() } };
        let head = &stepper.head;
        StatusLine {
            title,
            state: Span::styled(format!("{} of {}", head.at, head.last), cx.theme.strong),
            figures: [stepper.about.clone()].into_iter().chain(head.speed()).collect(),
            warning: None,
        }
    }

    fn open(&mut self, route: Option<Route>, cx: &Context) -> Request {
        match (route, &mut self.stepper) {
            (Some(Route::Sandbox(sandbox)), _) => self.stepper = Some(Stepper::of_sandbox(sandbox)),
            (None, Some(stepper)) if stepper.sandbox.is_some() => stepper.head.due = None,
            (route, _) => {
                self.close_mating();
                return Request::Command(match route {
                    Some(Route::MatingOf(id)) => Command::InspectIndividual(id),
                    _ => Command::Inspect(cx.model.watched()),
                });
            }
        }
        Request::Nothing
    }

    fn on_event(&mut self, event: &ViewEvent, cx: &Context) -> Request {
        match (event, &mut self.stepper) {
            (ViewEvent::Tick(now), Some(stepper)) => stepper.head.tick(*now),
            (ViewEvent::Reply(Reply::Mating(inspection)), None) => {
                let frames = frames_of(&inspection.mating, &cx.model.run.settings().method().outline().nouns);
                self.stepper = Some(Stepper::new(frames, inspection.about.clone()));
                self.turn_to_lesson_frame(cx);
            }
            (ViewEvent::Reply(Reply::Refused(reason)), None) => {
                let reason = text::capitalised(&text::sanitise(&reason.to_string()));
                self.refusal = Some(format!("{reason}. Press X to try a crossover in the sandbox."));
            }
            (ViewEvent::PageTurned, _) => self.turn_to_lesson_frame(cx),
            (ViewEvent::RunReplaced, Some(stepper))
                if stepper.sandbox.is_none() || cx.lesson_state.is_some() =>
            {
                self.close_mating();
            }
            _ => {}
        }
        Request::Nothing
    }

    fn save_options(&self, _: &Context) -> Vec<SaveOption> {
        let Some(Stepper { sandbox: Some(_), frames, .. }) = &self.stepper else { return Vec::new() };
        let written = handout(frames) + "\n";
        let make = move |path: &Path| {
            files::ensure_ending(path, &["txt"], "a handout is plain text")?;
            Ok(written.clone().into())
        };
        vec![SaveOption::made("handout", "Every step of this crossover, as text.", "crossover.txt", make)]
    }

    fn question(&self) -> Option<Question> {
        self.stepper.as_ref().and_then(|stepper| question(&stepper.frames, stepper.head.at))
    }

    fn sandbox_child(&self) -> Option<String> {
        let result = self.stepper.as_ref()?.sandbox.as_ref()?.frames().pop()?;
        Some(result.inputs.show_all(&result.child))
    }

    fn deadline(&self) -> Option<Instant> {
        self.stepper.as_ref()?.head.due
    }
}

impl CrossoverView {
    fn is_in_sandbox(&self) -> bool {
        self.stepper.as_ref().is_some_and(|stepper| stepper.sandbox.is_some())
    }

    fn close_mating(&mut self) {
        self.refusal = None;
        self.kept = self.stepper.take().and_then(|stepper| stepper.sandbox).or(self.kept.take());
    }

    fn turn_to_lesson_frame(&mut self, cx: &Context) {
        if let Some((stepper, frame)) =
            self.stepper.as_mut().zip(cx.lesson_state.and_then(|lesson_state| lesson_state.current().frame))
        {
            stepper.head.go_to(frame);
        }
    }
}

fn edit(stepper: &mut Stepper, edit: Edit) -> Result<Request> {
    let cursor = stepper.frame().cursor;
    let sandbox = stepper
        .sandbox
        .as_mut()
        .context("this child was really made so; press X for a crossover that you can change")?;
    match edit {
        Edit::TypeParents => {
            let how = "Numbers, letters or bits, with / between parents and | at cuts.";
            let set = |sandbox: &mut Sandbox, typed: &str| {
                sandbox.set_parents(&typed.split('/').collect::<Vec<_>>())
            };
            return Ok(prompt("Parents", how, sandbox.parents_text(), sandbox.clone(), set));
        }
        Edit::TypeMask => {
            let how = "One entry for each position, or cuts as in 4-7.";
            return Ok(prompt("Mask", how, sandbox.mask_text(), sandbox.clone(), Sandbox::set_mask));
        }
        Edit::Flip => sandbox.flip(
            cursor.context("step to a mask position first, with →; a mutation takes its positions from K")?,
        )?,
        Edit::Redraw => sandbox.redraw(),
        Edit::NextOperator(direction) => sandbox.next_operator(direction),
        Edit::ExchangeParents => {
            *sandbox = sandbox.with_parents_exchanged().context("there is only one child here")?;
        }
    }
    stepper.frames = sandbox.frames();
    stepper.head.load(stepper.frames.len());
    match cursor {
        _ if matches!(edit, Edit::NextOperator(_) | Edit::ExchangeParents) => stepper.head.go_to(0),
        Some(position) => stepper.go_to_position(position),
        None => {}
    }
    Ok(Request::Nothing)
}

/// Asks for a text, and opens the sandbox that `set` makes of it.
fn prompt(
    title: &str,
    how: &str,
    text: String,
    old: Sandbox,
    set: fn(&mut Sandbox, &str) -> Result<()>,
) -> Request {
    let read = move |typed: &str| {
        let mut sandbox = old.clone();
        set(&mut sandbox, typed)?;
        Ok(Request::Open(Route::Sandbox(sandbox)))
    };
    Request::Dialog(Box::new(Prompt::new(title, how, text, Box::new(read))))
}

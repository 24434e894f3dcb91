//! The Generation view: any step of the run, one event at a time, beside the method's pseudocode.

mod cursor;
mod family;
mod lists;
mod panels;
mod pictures;
mod table;

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context as _, Result, ensure};
use ratatui::layout::Rect;
use ratatui::text::Span;

use self::cursor::{Landing, Reading};
use crate::explain::generation::{Narration, handout};
use crate::explain::question::Question;
use crate::run::{Command, Reply};
use crate::search::Direction::{self, Next, Previous};
use crate::support::{files, text};
use crate::tui::component::{
    Context, Hint, Keymap, Request, Route, SaveOption, Section, StatusLine, View, ViewEntry, ViewEvent,
    keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry {
    name: "generation",
    keys: &['6', 'g'],
    make: || Box::new(GenerationView::default())
});

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Event(Direction),
    Phase(Direction),
    Improvement(Direction),
    Step(Direction),
    ToEnd(Direction),
    Play,
    Speed(Direction),
    Choose(Direction),
    ToBirth,
    Return,
    Inspect,
    Ask,
}

const KEYS: Keymap<Key> = keymap! { "Generation";
    "← →", "one event": Left | Char('h') | Char(',') => Key::Event(Previous), Right | Char('l') | Char('.') => Key::Event(Next);
    "↑ ↓", "one phase of the code": Up | Char('k') => Key::Phase(Previous), Down | Char('j') => Key::Phase(Next);
    "n N", "a child that improved": Char('n') => Key::Improvement(Next), Char('N') => Key::Improvement(Previous);
    "Home End", "first event, summary": Home => Key::ToEnd(Previous), End => Key::ToEnd(Next);
    "> <", "next generation, last": Char('>') => Key::Step(Next), Char('<') => Key::Step(Previous);
    "Space + -", "play, faster, slower":
        Char(' ') => Key::Play, Char('+') | Char('=') => Key::Speed(Next), Char('-') => Key::Speed(Previous);
    "[ ]", "choose an individual": Char('[') => Key::Choose(Previous), Char(']') => Key::Choose(Next);
    "B Esc", "go to its birth, return": Char('B') => Key::ToBirth, Esc => Key::Return;
    "x", "open the child's mating": Char('x') => Key::Inspect;
    "A", "ask before each decision": Char('A') => Key::Ask;
};

#[derive(Default)]
struct GenerationView {
    reading: Option<Reading>,
    /// Where to land in each generation that has been asked for and has not come yet.
    awaited: Vec<Landing>,
    /// The run, its edits and its step when the reading was asked for.
    basis: (u64, usize, u64),
}

impl View for GenerationView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Replay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let area = cx.above_page(canvas, area);
        match &self.reading {
            Some(reading) => panels::draw(canvas, area, reading),
            None => canvas.centred_message(area, "Replaying the generation…"),
        }
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        let both = |key: fn(Direction) -> Key, word| KEYS.hint(&[key(Previous), key(Next)], word);
        let Some(reading) = &self.reading else { return Vec::new() };
        let (birth, back) = (
            KEYS.hint(&[Key::ToBirth], "birth"),
            (!reading.trail.is_empty()).then(|| KEYS.hint(&[Key::Return], "return")),
        );
        let rest = if reading.is_at_the_end() {
            vec![both(Key::Choose, "whose fate?"), KEYS.hint(&[Key::Step(Next)], "next step"), birth]
        } else if reading.moment().child.is_some() {
            let better = KEYS.hint(&[Key::Improvement(Next)], "better child");
            vec![
                both(Key::Phase, "phase"),
                KEYS.hint(&[Key::Inspect], "mating"),
                both(Key::Choose, "parent"),
                birth,
                better,
            ]
        } else {
            let ends = KEYS.hint(&[Key::ToEnd(Next)], "summary");
            vec![
                both(Key::Phase, "phase"),
                KEYS.hint(&[Key::Play], "play"),
                ends,
                KEYS.hint(&[Key::Ask], "ask me"),
                KEYS.hint(&[Key::Improvement(Next)], "better child"),
            ]
        };
        [both(Key::Event, "event")].into_iter().chain(back).chain(rest).collect()
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, _: &Context) -> Option<Result<Request>> {
        if let (Input::Click(Target::Item(index)), Some(reading)) = (input, &mut self.reading) {
            reading.choose_by_index(index);
            return Some(Ok(Request::Nothing));
        }
        let key = KEYS.action_for(input)?;
        if key == Key::Return && self.reading.as_ref().is_none_or(|reading| reading.trail.is_empty()) {
            // With no earlier event to return to, Esc returns to the earlier view.
            return None;
        }
        Some(self.press(key))
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let title = cx.run_title();
        let Some(Reading { narration, head, .. }) = &self.reading else {
            return StatusLine { title, ..StatusLine::default() };
        };
        let event =
            format!("event {} of {}", text::grouped(head.at as u64 + 1), text::grouped(head.last as u64 + 1));
        let pace = if self.awaited.is_empty() { head.speed() } else { Some("replaying…".into()) };
        StatusLine {
            title,
            state: Span::styled(
                format!("step {}", text::grouped(narration.labels.generation.step)),
                cx.theme.strong,
            ),
            figures: [event, format!("seed {}", cx.model.run.seed)].into_iter().chain(pace).collect(),
            warning: None,
        }
    }

    fn open(&mut self, route: Option<Route>, cx: &Context) -> Request {
        let is_paused = cx.model.run.worker.is_paused();
        if let Some(reading) =
            self.reading.as_mut().filter(|_| route.is_none() && is_paused && self.basis == basis(cx))
        {
            reading.head.due = None;
            return Request::Nothing;
        }
        self.reading = None;
        let step = if let Some(Route::Generation(step)) = route { Some(step) } else { None };
        self.ask_for(
            step,
            Landing::Event(
                cx.lesson_state.and_then(|lesson_state| lesson_state.current().frame).unwrap_or(0),
            ),
        )
    }

    fn on_event(&mut self, event: &ViewEvent, cx: &Context) -> Request {
        self.reading.iter_mut().for_each(|reading| reading.is_veiled = cx.quiz.veils_the_view());
        match (event, &mut self.reading) {
            (ViewEvent::Reply(Reply::Generation(told)), _) if !self.awaited.is_empty() => {
                let landing = self.awaited.remove(0);
                match (told, &mut self.reading) {
                    (Ok(generation), Some(reading)) => {
                        reading.turn_to(Narration::new(Arc::clone(generation)), landing);
                    }
                    (Ok(generation), None) => {
                        self.reading = Some(Reading::new(Narration::new(Arc::clone(generation)), landing));
                    }
                    (Err(_), Some(_)) => {}
                    (Err(_), None) => return Request::Leave,
                }
                self.basis = basis(cx);
            }
            // An edit may have changed the step on show.
            (ViewEvent::Tick(_), Some(reading)) if self.basis.1 != basis(cx).1 && self.awaited.is_empty() => {
                let (step, at) = (reading.step(), reading.head.at);
                self.basis = basis(cx);
                return self.ask_for(Some(step), Landing::Event(at));
            }
            (ViewEvent::Tick(now), Some(reading)) => {
                reading.head.tick(*now);
                self.basis.2 = basis(cx).2;
            }
            (ViewEvent::PageTurned, Some(reading)) => {
                cx.lesson_state
                    .and_then(|lesson_state| lesson_state.current().frame)
                    .into_iter()
                    .for_each(|at| reading.head.go_to(at));
            }
            (ViewEvent::RunReplaced, _) => *self = Self::default(),
            _ => {}
        }
        Request::Nothing
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        let offer = |reading: &Reading| {
            let (generation, title) =
                (Arc::clone(&reading.narration.labels.generation), cx.model.run.title());
            SaveOption::made(
                "handout",
                "Every event of this generation, as text.",
                "generation.txt",
                move |path| {
                    files::ensure_ending(path, &["txt"], "a handout is plain text")?;
                    Ok((handout(&title, &Narration::new(Arc::clone(&generation))) + "\n").into())
                },
            )
        };
        self.reading.iter().map(offer).collect()
    }

    fn question(&self) -> Option<Question> {
        let reading = self.reading.as_ref().filter(|_| self.awaited.is_empty())?;
        reading.narration.question(reading.head.at)
    }

    fn deadline(&self) -> Option<Instant> {
        self.reading.as_ref()?.head.due
    }
}

fn basis(cx: &Context) -> (u64, usize, u64) {
    let run = &cx.model.run;
    (run.number, run.edits, run.snapshot().map_or(0, |snapshot| snapshot.status.now.step))
}

impl GenerationView {
    fn ask_for(&mut self, step: Option<u64>, landing: Landing) -> Request {
        self.awaited.push(landing);
        Request::Command(Command::ReplayGeneration(step))
    }

    fn press(&mut self, key: Key) -> Result<Request> {
        let Some(reading) = self.reading.as_mut().filter(|_| self.awaited.is_empty()) else {
            return Ok(Request::Nothing);
        };
        let (step, at) = (reading.step(), reading.head.at);
        match key {
            Key::Event(Next) if reading.is_at_the_end() => return self.press(Key::Step(Next)),
            Key::Step(Next) => return Ok(self.ask_for(Some(step + 1), Landing::Event(0))),
            Key::Event(Previous) | Key::Step(Previous) if at == 0 || key == Key::Step(Previous) => {
                ensure!(step > 0, "nothing comes before the first population");
                return Ok(self.ask_for(
                    Some(step - 1),
                    Landing::Event(if key == Key::Event(Previous) { usize::MAX } else { 0 }),
                ));
            }
            Key::Event(direction) | Key::Step(direction) => reading.head.step(direction),
            Key::Phase(direction) => reading.head.go_to(reading.narration.next_phase(at, direction)),
            Key::Ask => return Ok(Request::ToggleAsking),
            Key::Improvement(direction) => {
                let found = reading.narration.next_improvement(at, direction);
                reading.head.go_to(found.context("no child that way is fitter than all its parents")?);
            }
            Key::ToEnd(direction) => reading.head.go_to_end(direction),
            Key::Play => reading.head.toggle_play(),
            Key::Speed(direction) => reading.head.change_speed(direction),
            Key::Choose(direction) => reading.choose_next(direction),
            Key::ToBirth | Key::Return => {
                let (step, landing) =
                    if key == Key::ToBirth { reading.way_to_birth() } else { reading.way_back() }?;
                return Ok(self.ask_for(Some(step), landing));
            }
            Key::Inspect => return reading.mating().map(|birth| Request::Open(Route::MatingOf(birth))),
        }
        Ok(if matches!(key, Key::Event(Next) | Key::Phase(Next)) {
            Request::AskFirst
        } else {
            Request::Nothing
        })
    }
}

//! The Generation view shows any generation of the run, one event at a time, beside the algorithm's pseudocode.
//!
//! The run replays the generation on request. A [`Cursor`] holds the reply and the user's place in it, and
//! `panels` draws it.

mod chance;
mod cursor;
mod family;
mod favoured;
mod grids;
mod guide;
mod lists;
mod marks;
mod panels;
mod pseudocode;
mod scatter;
mod summary;
mod table;
mod wheel;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context as _, Result, ensure};
use ratatui::layout::Rect;
use ratatui::text::Span;

use self::cursor::{Cursor, JumpTarget, LAST_EVENT};
use crate::explain::generation::{Narration, handout};
use crate::explain::question::Question;
use crate::run::{Command, Generation, Reply};
use crate::search::Direction::{self, Next, Previous};
use crate::search::Structure;
use crate::support::{files, text};
use crate::tui::component::{
    Context, Hint, Keymap, Note, Request, Route, SaveOption, Section, StatusLine, View, ViewEntry, ViewEvent,
    keymap,
};
use crate::tui::model::{Part, ViewKind};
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
    Generation(Direction),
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
    "← →", "previous, next event": Left | Char('h') | Char(',') => Key::Event(Previous), Right | Char('l') | Char('.') => Key::Event(Next);
    "↑ ↓", "up, down the pseudocode": Up | Char('k') => Key::Phase(Previous), Down | Char('j') => Key::Phase(Next);
    "n N", "next, previous improvement": Char('n') => Key::Improvement(Next), Char('N') => Key::Improvement(Previous);
    "Home End", "first event, summary": Home => Key::ToEnd(Previous), End => Key::ToEnd(Next);
    "> <", "next, previous generation": Char('>') => Key::Generation(Next), Char('<') => Key::Generation(Previous);
    "Space + -", "play, faster, slower":
        Char(' ') => Key::Play, Char('+') | Char('=') => Key::Speed(Next), Char('-') => Key::Speed(Previous);
    "[ ]", "choose an individual": Char('[') => Key::Choose(Previous), Char(']') => Key::Choose(Next);
    "B Esc", "go to its birth, return": Char('B') => Key::ToBirth, Esc => Key::Return;
    "x", "see the new grid made in detail": Char('x') => Key::Inspect;
    "A", "ask before each decision": Char('A') => Key::Ask;
};

#[derive(Default)]
struct GenerationView {
    cursor: Option<Cursor>,
    /// For each generation that has been asked for and has not come yet, where to jump to in it.
    awaited: VecDeque<JumpTarget>,
    /// The run that the cursor's generation belongs to.
    source: RunVersion,
}

/// Enough about a run to tell whether it has changed.
#[derive(Clone, Copy, Default, PartialEq)]
struct RunVersion {
    number: u64,
    edits: usize,
    step: u64,
}

impl RunVersion {
    fn now(cx: &Context) -> Self {
        let run = &cx.model.run;
        let step = run.snapshot().map_or(0, |snapshot| snapshot.status.now.step);
        Self { number: run.number, edits: run.edits.len(), step }
    }
}

impl View for GenerationView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Replay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let area = cx.above_page(canvas, area);
        let Some(cursor) = &self.cursor else { return canvas.centred_message(area, "Replaying…") };
        let mut event = cursor.event();
        let Some(page) = cx.plain_page() else { return panels::draw(canvas, area, cursor, &event) };
        // The heading names the operator, which the lesson may not have taught.
        event.heading.clear();
        if page.show.contains(&Part::Pseudocode) {
            panels::draw(canvas, area, cursor, &event);
        } else {
            panels::draw_without_pseudocode(canvas, area, cursor, &event);
        }
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        let Some(cursor) = &self.cursor else { return Vec::new() };
        let both = |key: fn(Direction) -> Key, word| KEYS.hint(&[key(Previous), key(Next)], word);
        let labels = &cursor.narration.labels;
        let has_one_grid = labels.structure() == Structure::OneGrid;
        let mut hints = vec![both(Key::Event, "event")];
        if !cursor.back_stack.is_empty() {
            hints.push(KEYS.hint(&[Key::Return], "return"));
        }
        if cursor.is_at_summary() {
            let next = if has_one_grid { "next step" } else { "next generation" };
            hints.push(both(Key::Choose, "choose"));
            hints.push(KEYS.hint(&[Key::Generation(Next)], next));
            hints.push(KEYS.hint(&[Key::ToBirth], "its birth"));
            return hints;
        }
        hints.push(both(Key::Phase, "line"));
        let has_parents = cursor.event().child.is_some_and(|child| !labels.parents(child).is_empty());
        if !has_parents {
            hints.push(KEYS.hint(&[Key::Play], "play"));
            hints.push(KEYS.hint(&[Key::ToEnd(Next)], "summary"));
            hints.push(KEYS.hint(&[Key::Ask], "ask me"));
        } else if has_one_grid {
            hints.push(KEYS.hint(&[Key::Inspect], "move in detail"));
            hints.push(KEYS.hint(&[Key::ToEnd(Next)], "summary"));
        } else {
            hints.push(KEYS.hint(&[Key::Inspect], "child in detail"));
            hints.push(both(Key::Choose, "parent"));
            hints.push(KEYS.hint(&[Key::ToBirth], "its birth"));
        }
        hints.push(KEYS.hint(&[Key::Improvement(Next)], "improvement"));
        hints
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn handle(&mut self, input: Input, _: &Context) -> Option<Result<Request>> {
        if let Input::Click(Target::Item(index)) = input
            && let Some(cursor) = &mut self.cursor
        {
            cursor.choose_by_index(index);
            return Some(Ok(Request::Nothing));
        }
        let key = KEYS.action_for(input)?;
        let can_return = self.cursor.as_ref().is_some_and(|cursor| !cursor.back_stack.is_empty());
        if key == Key::Return && !can_return {
            // With no earlier event to return to, Esc returns to the earlier view.
            return None;
        }
        Some(self.press(key))
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let title = cx.run_title();
        let Some(Cursor { narration, playhead, .. }) = &self.cursor else {
            return StatusLine { title, ..StatusLine::default() };
        };
        let number = text::grouped(playhead.at as u64 + 1);
        let count = text::grouped(playhead.last as u64 + 1);
        let mut figures = vec![format!("event {number} of {count}"), format!("seed {}", cx.model.run.seed)];
        if !self.awaited.is_empty() {
            figures.push("replaying…".into());
        } else if let Some(speed) = playhead.speed() {
            figures.push(speed);
        }
        StatusLine { title, state: Span::styled(narration.title(), cx.theme.strong), figures, warning: None }
    }

    fn open(&mut self, route: Option<Route>, cx: &Context) -> Request {
        let is_up_to_date = cx.model.run.worker.is_paused() && self.source == RunVersion::now(cx);
        if route.is_none()
            && is_up_to_date
            && let Some(cursor) = &mut self.cursor
        {
            cursor.playhead.due = None;
            return Request::Nothing;
        }
        self.cursor = None;
        let step = if let Some(Route::Generation(step)) = route { Some(step) } else { None };
        self.ask_for(step, JumpTarget::Event(event_of_lesson(cx).unwrap_or(0)))
    }

    fn on_event(&mut self, event: &ViewEvent, cx: &Context) -> Request {
        if let Some(cursor) = &mut self.cursor {
            cursor.hides_outcome = cx.quiz.veils_the_view();
        }
        match event {
            ViewEvent::Reply(Reply::Generation(reply)) => return self.receive(reply.as_ref().ok(), cx),
            ViewEvent::Tick(now) => return self.tick(*now, cx),
            ViewEvent::PageTurned => {
                if let Some(cursor) = &mut self.cursor
                    && let Some(at) = event_of_lesson(cx)
                {
                    cursor.playhead.go_to(at);
                }
            }
            ViewEvent::RunReplaced => *self = Self::default(),
            ViewEvent::Reply(_) => {}
        }
        Request::Nothing
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        let Some(cursor) = &self.cursor else { return Vec::new() };
        let generation = Arc::clone(&cursor.narration.labels.generation);
        let title = cx.model.run.title();
        vec![SaveOption::made(
            "handout",
            "All the events of this view, as text.",
            "generation.txt",
            move |path| {
                files::ensure_ending(path, &["txt"], "a handout is plain text")?;
                Ok((handout(&title, &Narration::new(Arc::clone(&generation))) + "\n").into())
            },
        )]
    }

    fn question(&self) -> Option<Question> {
        if !self.awaited.is_empty() {
            return None;
        }
        let cursor = self.cursor.as_ref()?;
        cursor.narration.question(cursor.at())
    }

    fn deadline(&self) -> Option<Instant> {
        self.cursor.as_ref()?.playhead.due
    }
}

/// The number of the event that the open page of a lesson is about.
fn event_of_lesson(cx: &Context) -> Option<usize> {
    cx.lesson_state?.current().frame
}

impl GenerationView {
    /// Asks the run to replay a generation. Without a `step`, that is its next one.
    fn ask_for(&mut self, step: Option<u64>, target: JumpTarget) -> Request {
        self.awaited.push_back(target);
        Request::Command(Command::ReplayGeneration(step))
    }

    /// Takes the reply to the oldest request. It has no generation if the run could not replay one.
    fn receive(&mut self, generation: Option<&Arc<Generation>>, cx: &Context) -> Request {
        let Some(target) = self.awaited.pop_front() else { return Request::Nothing };
        if let Some(generation) = generation {
            let narration = Narration::new(Arc::clone(generation));
            match &mut self.cursor {
                Some(cursor) => cursor.load(narration, target),
                None => self.cursor = Some(Cursor::new(narration, target)),
            }
        } else if self.cursor.is_none() {
            return Request::Leave;
        }
        self.source = RunVersion::now(cx);
        Request::Nothing
    }

    fn tick(&mut self, now: Instant, cx: &Context) -> Request {
        let Some(cursor) = &mut self.cursor else { return Request::Nothing };
        let run = RunVersion::now(cx);
        if run.edits != self.source.edits && self.awaited.is_empty() {
            // The edit may have changed the generation on show.
            let step = cursor.step();
            let target = JumpTarget::Event(cursor.at());
            self.source = run;
            return self.ask_for(Some(step), target);
        }
        cursor.playhead.tick(now);
        self.source.step = run.step;
        Request::Nothing
    }

    fn press(&mut self, key: Key) -> Result<Request> {
        let Some(cursor) = &mut self.cursor else { return Ok(Request::Nothing) };
        if !self.awaited.is_empty() {
            return Ok(Request::Nothing);
        }
        let step = cursor.step();
        let at = cursor.at();
        match key {
            Key::Event(Next) if cursor.is_at_summary() => return self.press(Key::Generation(Next)),
            Key::Event(Previous) if at == 0 => return self.go_before(step, LAST_EVENT),
            Key::Event(direction) => cursor.playhead.step(direction),
            Key::Generation(Next) => return Ok(self.ask_for(Some(step + 1), JumpTarget::Event(0))),
            Key::Generation(Previous) => return self.go_before(step, 0),
            Key::Phase(direction) => cursor.playhead.go_to(cursor.narration.next_phase(at, direction)),
            Key::Improvement(direction) => {
                let side = if direction == Next { "after" } else { "before" };
                let message = format!("{} has no improvement {side} this event", cursor.narration.title());
                cursor.playhead.go_to(cursor.narration.next_improvement(at, direction).context(message)?);
            }
            Key::ToEnd(direction) => cursor.playhead.go_to_end(direction),
            Key::Play => cursor.playhead.toggle_play(),
            Key::Speed(direction) => cursor.playhead.change_speed(direction),
            Key::Choose(direction) => cursor.choose_next(direction),
            Key::ToBirth => {
                let (step, target) = cursor.way_to_birth()?;
                return Ok(self.ask_for(Some(step), target));
            }
            Key::Return => {
                if let Some(&point) = cursor.back_stack.last() {
                    return Ok(self.ask_for(Some(point.step), JumpTarget::Return));
                }
            }
            Key::Inspect => return Ok(Request::Open(Route::MatingOf(cursor.child_to_inspect()?))),
            Key::Ask => return Ok(Request::ToggleAsking),
        }
        let goes_forward = matches!(key, Key::Event(Next) | Key::Phase(Next));
        Ok(if goes_forward { Request::AskFirst } else { Request::Nothing })
    }

    /// Goes to an event of the generation before `step`.
    fn go_before(&mut self, step: u64, at: usize) -> Result<Request> {
        ensure!(step > 0, "this is the start of the run, and nothing comes before it");
        Ok(self.ask_for(Some(step - 1), JumpTarget::Event(at)))
    }
}

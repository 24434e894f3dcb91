//! The Lessons view: the list to choose from. A lesson itself plays in the other views.

use std::collections::BTreeMap;

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::search::Direction::{self, Next, Previous};
use crate::tui::component::common::hint;
use crate::tui::component::{
    Action, Context, Hint, Keymap, Request, Route, Section, StatusLine, View, ViewEntry, keymap,
};
use crate::tui::model::{Finished, Lesson, QuizScore, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, shorten, split_bottom, window};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry { name: "lessons", keys: &['5'], make: || Box::new(LessonsView::default()) });

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Move(Direction),
    ToEnd(Direction),
    Begin,
}

const KEYS: Keymap<Key> = keymap! { "Lessons";
    "↑ ↓", "choose a lesson":
        Up | Left | Char('k') | Char('h') => Key::Move(Previous), Down | Right | Char('j') | Char('l') => Key::Move(Next);
    "Home End", "first, last": Home => Key::ToEnd(Previous), End => Key::ToEnd(Next);
    "Enter", "begin it": Enter => Key::Begin;
};

#[derive(Default)]
struct LessonsView {
    chosen: usize,
    /// Those played to their end, by their place in the list.
    done: BTreeMap<usize, QuizScore>,
}

impl View for LessonsView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Other("choose a lesson with the arrows and Enter, or press 1 for the run")
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, _: &Context) {
        let inside = canvas.panel(area, "Lessons");
        canvas.footnote(area, canvas.muted("evoku lesson FILE plays one of your own"));
        let lessons = Lesson::bundled();
        canvas.aside(area, "Lessons", canvas.muted(format!("{} of {} done", self.done.len(), lessons.len())));
        let count = lessons.len() as u16;
        let pitch = (inside.height / count).clamp(1, 3);
        // Where the lessons stand close, only the chosen one says what it is about.
        let (list, below) =
            split_bottom(centred(inside, 76, pitch * count + 2), if pitch == 1 { 2 } else { 0 });
        for (row, index) in (0..).zip(window(self.chosen, lessons.len(), list.height / pitch)) {
            let (entry, lesson) = (part(list, 0, row * pitch, list.width, pitch), &lessons[index].1);
            let style = if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
            canvas.put(entry, 0, 0, Span::styled(format!(" {:>2}  {} ", index + 1, lesson.title), style));
            if let Some(score) = self.done.get(&index) {
                canvas.right(
                    entry,
                    0,
                    vec![canvas.muted(score.to_string()), Span::styled(" ✓", canvas.theme.success)],
                );
            }
            if pitch > 1 || index == self.chosen {
                let about = canvas.muted(shorten(&lesson.about, entry.width.saturating_sub(5)));
                canvas.put(if pitch > 1 { entry } else { below }, 5, 1, about);
            }
            canvas.target(entry, Target::Item(index));
        }
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![
            KEYS.hint(&[Key::Move(Previous), Key::Move(Next)], "choose"),
            KEYS.hint(&[Key::Begin], "begin"),
            hint(&[Action::Back], "back to the run"),
            hint(&[Action::Quit], "quit"),
        ]
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, _: &Context) -> Option<Result<Request>> {
        let lessons = Lesson::bundled();
        match (input, KEYS.action_for(input)) {
            (Input::Click(Target::Item(clicked)), _) => self.chosen = clicked.min(lessons.len() - 1),
            (_, Some(Key::Begin)) => {}
            (_, key) => {
                self.chosen = match key? {
                    Key::Move(direction) => direction.around(self.chosen, lessons.len()),
                    Key::ToEnd(Next) => lessons.len() - 1,
                    _ => 0,
                };
                return Some(Ok(Request::Nothing));
            }
        }
        Some(Ok(Request::Lesson(lessons[self.chosen].1.clone())))
    }

    fn status(&self, _: &Context) -> StatusLine {
        StatusLine::default()
    }

    fn open(&mut self, route: Option<Route>, _: &Context) -> Request {
        if let Some(Route::Lessons(Some(Finished { number: Some(number), score }))) = route {
            self.done.insert(number - 1, score);
            self.chosen = number % Lesson::bundled().len();
        }
        Request::Nothing
    }
}

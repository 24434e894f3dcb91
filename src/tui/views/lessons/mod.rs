//! The Lessons view: the list to choose from. A lesson itself plays in the other views.

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Direction::{self, Down, Up};
use crate::tui::component::common::hint;
use crate::tui::component::{
    Action, Context, Hint, Keymap, Listing, Request, Section, StatusLine, Topic, View, keymap,
};
use crate::tui::model::{Lesson, Subject};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, shorten, window};
use crate::tui::widgets::input::Input;

inventory::submit!(Listing { name: "lessons", keys: &['5'], make: || Box::new(LessonsView::default()) });

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Move(Direction),
    ToEnd(Direction),
    Begin,
}

const KEYS: Keymap<Key> = keymap! { "Lessons";
    "↑ ↓", "choose a lesson":
        Up | Left | Char('k') | Char('h') => Key::Move(Down), Down | Right | Char('j') | Char('l') => Key::Move(Up);
    "Home End", "first, last": Home => Key::ToEnd(Down), End => Key::ToEnd(Up);
    "Enter", "begin it": Enter => Key::Begin;
};

#[derive(Default)]
struct LessonsView {
    chosen: usize,
}

impl View for LessonsView {
    fn subject(&self) -> Subject {
        Subject::Other("choose a lesson with the arrows and Enter, or press 1 for the run")
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, _: &Context) {
        let inside = canvas.panel(area, "Lessons");
        canvas.footnote(area, canvas.muted("evoku lesson FILE plays one of your own"));
        let lessons = Lesson::bundled();
        let count = lessons.len() as u16;
        let pitch = (inside.height / count.max(1)).clamp(2, 4);
        let column = centred(inside, 76, pitch * (count - 1) + 2);
        for (row, index) in (0..).zip(window(self.chosen, lessons.len(), (column.height + pitch - 2) / pitch))
        {
            let (entry, lesson) = (part(column, 0, row * pitch, column.width, 2), &lessons[index].1);
            let style = if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
            canvas.put(entry, 0, 0, Span::styled(format!(" {}  {} ", index + 1, lesson.title), style));
            canvas.put(entry, 4, 1, canvas.muted(shorten(&lesson.about, entry.width.saturating_sub(4))));
            canvas.target(entry, Target::Item(index));
        }
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![
            KEYS.hint(&[Key::Move(Down), Key::Move(Up)], "choose"),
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
                    Key::ToEnd(Up) => lessons.len() - 1,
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

    fn open(&mut self, topic: Option<Topic>, _: &Context) -> Request {
        let lessons = Lesson::bundled();
        if let Some(Topic::Lessons(Some(finished))) = topic
            && let Some(index) = lessons.iter().position(|(_, lesson)| lesson.title == finished.title)
        {
            self.chosen = (index + 1) % lessons.len();
        }
        Request::Nothing
    }
}

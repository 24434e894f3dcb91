//! The Lessons view lists the lessons, with the student's progress in each. A lesson itself is shown in the other views.

mod guide;

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::search::Direction::{self, Next, Previous};
use crate::tui::component::common::hint;
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, Route, Section, StatusLine, View, ViewEntry, keymap,
};
use crate::tui::model::{Lesson, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, shorten, split_bottom, window, wrap};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry { name: "lessons", keys: &['5'], make: || Box::new(LessonsView::default()) });

const LIST_COLUMNS: u16 = 76;
/// The column at which the title of a lesson begins, after its number.
const TITLE_COLUMN: u16 = 5;
/// With plenty of room, a lesson takes a row for its title, one for its description, and an empty one.
const MAX_ROWS_PER_LESSON: u16 = 3;
/// The rows for the description of the chosen lesson, when there is no room to describe them all.
const DESCRIPTION_ROWS: u16 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Move(Direction),
    ToEnd(Direction),
    Continue,
    StartAfresh,
}

const KEYS: Keymap<Key> = keymap! { "Lessons";
    "↑ ↓", "choose a lesson":
        Up | Left | Char('k') | Char('h') => Key::Move(Previous), Down | Right | Char('j') | Char('l') => Key::Move(Next);
    "Home End", "first, last lesson": Home => Key::ToEnd(Previous), End => Key::ToEnd(Next);
    "Enter", "begin or continue it": Enter => Key::Continue;
    "r", "start it afresh": Char('r') => Key::StartAfresh;
};

#[derive(Default)]
struct LessonsView {
    chosen: usize,
    /// A lesson from a file of the user's own. It is listed after the bundled ones.
    own_lesson: Option<Lesson>,
}

impl View for LessonsView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Other("choose a lesson with the arrow keys and Enter, or press 1 to see the run")
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let lessons = self.lessons();
        let done = lessons.iter().filter(|lesson| cx.progress.score(lesson).is_some()).count();
        let inside = canvas.panel(area, "Lessons");
        canvas.aside(area, "Lessons", canvas.muted(format!("{done} of {} done", lessons.len())));
        canvas.footnote(area, canvas.muted("evoku lesson FILE opens a lesson of your own"));
        let inside = draw_problem(canvas, inside, cx.progress.problem());

        let count = lessons.len() as u16;
        let rows_per_lesson = (inside.height / count).clamp(1, MAX_ROWS_PER_LESSON);
        let description_rows = if rows_per_lesson == 1 { DESCRIPTION_ROWS } else { 0 };
        let used = centred(inside, LIST_COLUMNS, rows_per_lesson * count + description_rows);
        let (list, below) = split_bottom(used, description_rows);
        for (row, index) in (0..).zip(window(self.chosen, lessons.len(), list.height / rows_per_lesson)) {
            let entry = part(list, 0, row * rows_per_lesson, list.width, rows_per_lesson);
            draw_title(canvas, entry, lessons[index], index == self.chosen, cx);
            canvas.target(entry, Target::Item(index));
            if rows_per_lesson > 1 {
                draw_description(canvas, entry, lessons[index]);
            }
        }
        if rows_per_lesson == 1 {
            draw_description(canvas, below, lessons[self.chosen]);
        }
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let lesson = self.lessons()[self.chosen];
        let mut hints = vec![KEYS.hint(&[Key::Move(Previous), Key::Move(Next)], "choose")];
        if cx.progress.place(lesson).is_some() {
            hints.push(KEYS.hint(&[Key::Continue], "continue"));
            hints.push(KEYS.hint(&[Key::StartAfresh], "start afresh"));
        } else if cx.progress.score(lesson).is_some() {
            hints.push(KEYS.hint(&[Key::Continue], "take it again"));
        } else {
            hints.push(KEYS.hint(&[Key::Continue], "begin"));
        }
        hints.push(hint(&[Action::Back], "back"));
        hints.push(hint(&[Action::Quit], "quit"));
        hints
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn handle(&mut self, input: Input, _: &Context) -> Option<Result<Request>> {
        let count = self.lessons().len();
        let key = if let Input::Click(Target::Item(clicked)) = input {
            self.chosen = clicked.min(count - 1);
            Key::Continue
        } else {
            KEYS.action_for(input)?
        };
        match key {
            Key::Move(direction) => self.chosen = direction.around(self.chosen, count),
            Key::ToEnd(Previous) => self.chosen = 0,
            Key::ToEnd(Next) => self.chosen = count - 1,
            Key::Continue => return Some(Ok(Request::ContinueLesson(self.lessons()[self.chosen].clone()))),
            Key::StartAfresh => {
                return Some(Ok(Request::StartLessonAgain(self.lessons()[self.chosen].clone())));
            }
        }
        Some(Ok(Request::Nothing))
    }

    fn status(&self, _: &Context) -> StatusLine {
        StatusLine::default()
    }

    /// Chooses the lesson that was open last, or the one after it if that is finished.
    fn open(&mut self, route: Option<Route>, cx: &Context) -> Request {
        let latest = match route {
            Some(Route::Lessons(Some(lesson))) => Some(lesson),
            _ => cx.lesson_state.map(|state| state.lesson.clone()),
        };
        if let Some(lesson) = latest
            && lesson.number().is_none()
        {
            self.own_lesson = Some(lesson);
        }
        let lessons = self.lessons();
        if let Some(index) = lessons.iter().position(|lesson| cx.progress.is_latest(lesson)) {
            let is_finished = cx.progress.place(lessons[index]).is_none();
            self.chosen = if is_finished { Next.around(index, lessons.len()) } else { index };
        }
        Request::Nothing
    }
}

impl LessonsView {
    fn lessons(&self) -> Vec<&Lesson> {
        Lesson::bundled().iter().chain(&self.own_lesson).collect()
    }
}

/// Draws the number and the title of a lesson, and at the right how far the student has come in it.
fn draw_title(canvas: &mut Canvas, entry: Rect, lesson: &Lesson, is_chosen: bool, cx: &Context) {
    let progress = match (cx.progress.place(lesson), cx.progress.score(lesson)) {
        (Some(place), score) => {
            let done = if score.is_some() { "done once; " } else { "" };
            let text = format!("{done}continue at page {} of {}", place.page + 1, lesson.pages.len());
            Span::styled(text, canvas.theme.accent)
        }
        (None, Some(score)) if score.total() == 0 => Span::styled("done", canvas.theme.success),
        (None, Some(score)) if score.wrong == 0 && score.skipped == 0 => {
            Span::styled(format!("done: {score} ✓"), canvas.theme.success)
        }
        (None, Some(score)) => canvas.muted(format!("done: {score}")),
        (None, None) => Span::default(),
    };
    let number = lesson.number().map(|number| number.to_string()).unwrap_or_default();
    let title =
        shorten(&lesson.title, entry.width.saturating_sub(TITLE_COLUMN + progress.width() as u16 + 2));
    let style = if is_chosen { canvas.theme.selected } else { canvas.theme.strong };
    canvas.put(entry, 0, 0, Span::styled(format!(" {number:>2}  {title} "), style));
    canvas.right(entry, 0, progress);
}

/// Draws what a lesson is about, from the second row of `area`.
fn draw_description(canvas: &mut Canvas, area: Rect, lesson: &Lesson) {
    let indented = part(area, TITLE_COLUMN, 0, area.width.saturating_sub(TITLE_COLUMN), area.height);
    canvas.prose(indented, 1, &lesson.about, canvas.theme.muted);
}

/// Says at the bottom of `area` why progress is not saved, if that is so. Returns what is left above it.
fn draw_problem(canvas: &mut Canvas, area: Rect, problem: Option<&str>) -> Rect {
    let Some(problem) = problem else { return area };
    let rows = wrap(problem, area.width).len().min(usize::from(area.height / 2));
    let (above, below) = split_bottom(area, rows as u16);
    canvas.prose(below, 0, problem, canvas.theme.warning);
    above
}

//! The list of lessons, and a lesson's page under whichever view it shows.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::tui::Lesson;
use crate::tui::app::{App, Course, Phase};
use crate::tui::canvas::{Canvas, Target, centred, part, split_bottom, window, wrap};

const STRAYED: &str =
    "Your changes took this run another way than the lesson expected. Backspace starts it again.";

pub fn list(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, "Lessons");
    canvas.footnote(area, canvas.muted("evoku lesson FILE plays one of your own"));
    let lessons = Lesson::bundled();
    let count = lessons.len() as u16;
    let pitch = (inside.height / count.max(1)).clamp(2, 4);
    let column = centred(inside, 76, pitch * (count - 1) + 2);
    for (row, index) in
        (0..).zip(window(app.focus.lesson, lessons.len(), (column.height + pitch - 2) / pitch))
    {
        let (entry, lesson) = (part(column, 0, row * pitch, column.width, 2), &lessons[index].1);
        let style = if index == app.focus.lesson { canvas.theme.selected } else { canvas.theme.strong };
        canvas.put(entry, 0, 0, Span::styled(format!(" {}  {} ", index + 1, lesson.title), style));
        canvas.put(entry, 4, 1, canvas.muted(&lesson.about));
        canvas.target(entry, Target::Item(index));
    }
}

/// The rows that the page takes at the bottom of `area`.
pub fn page_height(area: Rect, course: &Course) -> u16 {
    let (words, suggestion) = words_of(course);
    let rows_of = |words: &str| wrap(words, area.width.saturating_sub(4)).len().min(100) as u16;
    let rows = rows_of(words) + suggestion.as_deref().map_or(0, rows_of);
    (rows.max(if area.width < 120 { 3 } else { 2 }) + 2).min(area.height * 2 / 3)
}

/// What the page says now, and what it suggests.
fn words_of(course: &Course) -> (&str, Option<String>) {
    let page = course.current();
    let (words, suggestion) = match &course.phase {
        Phase::Shown(conclusion) if !conclusion.is_empty() => (conclusion.as_str(), page.suggest.as_str()),
        Phase::Reading | Phase::Shown(_) => (page.say.as_str(), page.suggest.as_str()),
        Phase::Waiting(_) => (page.say.as_str(), ""),
        Phase::Strayed => (STRAYED, ""),
    };
    (words, (!suggestion.is_empty()).then(|| format!("Try: {suggestion}")))
}

/// Draws the page, if there is one, at the bottom of `area`, and returns what is left above it.
pub fn page(canvas: &mut Canvas, area: Rect, course: Option<&Course>) -> Rect {
    let Some(course) = course else { return area };
    let ((words, suggestion), pages) = (words_of(course), course.lesson.pages.len());
    let (above, panel) = split_bottom(area, page_height(area, course));
    let inside = canvas.panel(panel, &course.lesson.title);
    canvas.aside(panel, &course.lesson.title, canvas.muted(format!("page {} of {pages}", course.page + 1)));
    let next_row = canvas.prose(inside, 0, words, canvas.theme.base);
    canvas.prose(inside, next_row, &suggestion.unwrap_or_default(), canvas.theme.accent.bold());
    let onward = match course.phase {
        Phase::Waiting(_) => "skip ahead",
        _ if course.page + 1 == pages => "finish",
        _ => "next",
    };
    canvas.footnote(
        panel,
        canvas.key_hints(
            &[("enter", onward), ("backspace", "back"), ("esc", "leave")],
            panel.width.saturating_sub(4),
        ),
    );
    above
}

//! The five views, and what surrounds them.
//!
//! ```text
//!  tabs                              preset · puzzle
//!  the view
//!  a lesson's page, if one is under way
//!  status
//!  keys, a hint or a notice
//! ```

mod crossover;
mod field;
mod fitness;
mod footer;
mod lessons;
mod population;
mod race;
mod run;
mod strips;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use serde::Deserialize;

use super::app::App;
use super::canvas::{Canvas, Target, centred, part, shorten, split_bottom, split_top, width, wrap};

const LEAST_SIZE: (u16, u16) = (60, 18);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum View {
    Run,
    Population,
    Crossover,
    Race,
    #[serde(skip)]
    Lessons,
}

impl View {
    pub const ALL: [Self; 5] = [Self::Run, Self::Population, Self::Crossover, Self::Race, Self::Lessons];
}

pub fn draw(app: &App, canvas: &mut Canvas) {
    let area = canvas.buffer.area;
    canvas.clear(area);
    if area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1 {
        let message = format!(
            "evoku needs {}x{}, and this terminal is {}x{}.",
            LEAST_SIZE.0, LEAST_SIZE.1, area.width, area.height
        );
        return placard(canvas, area, &message);
    }
    let (top, rest) = split_top(area, 1);
    let (whole_body, bottom) = split_bottom(rest, 2);
    header(app, canvas, top);
    let course = app.course.as_ref().filter(|_| app.view != View::Lessons);
    // The Run view finds a place for the page by itself.
    let is_run = app.view == View::Run && app.solver.snapshot().is_some();
    let body = lessons::page(canvas, whole_body, course.filter(|_| !is_run));
    match (app.view, app.solver.snapshot()) {
        (View::Run, Some(snapshot)) => run::draw(app, canvas, body, snapshot),
        (View::Population, Some(snapshot)) => population::draw(app, canvas, body, snapshot),
        (View::Run | View::Population, None) => placard(canvas, body, "Making the first generation…"),
        (View::Crossover, _) => crossover::draw(app, canvas, body),
        (View::Race, _) => race::draw(app, canvas, body),
        (View::Lessons, _) => lessons::list(app, canvas, body),
    }
    if let Some(overlay) = &app.overlay {
        overlay.draw(canvas, rest);
    }
    if app.overlay.is_none() || app.notice.is_some() {
        footer::draw(app, canvas, bottom);
    }
}

/// A message in the middle of an empty area.
fn placard(canvas: &mut Canvas, area: Rect, message: &str) {
    let lines = wrap(message, area.width);
    let middle = centred(area, area.width, lines.len() as u16);
    (0..).zip(lines).for_each(|(row, line)| canvas.centre(middle, row, line));
}

fn header(app: &App, canvas: &mut Canvas, area: Rect) {
    let title = match app.view {
        View::Race => app.solver.puzzle.name().to_owned(),
        View::Crossover if app.stepper.as_ref().is_some_and(|stepper| stepper.sandbox.is_some()) => {
            String::new()
        }
        View::Lessons => String::new(),
        _ => format!("{} · {}", app.solver.preset.name, app.solver.puzzle.name()),
    };
    // The other tabs give way to a long title: first their padding, and then their names.
    let labels = |squeeze| {
        View::ALL.map(|view| match squeeze {
            _ if view == app.view => format!(" {} {view:?} ", view as usize + 1),
            0 => format!(" {} {view:?} ", view as usize + 1),
            1 => format!(" {} {view:?}", view as usize + 1),
            _ => format!(" {} ", view as usize + 1),
        })
    };
    let room = usize::from(area.width.saturating_sub(9 + width(&title.as_str().into())));
    let labels = (0..2).map(labels).find(|labels| labels.concat().len() <= room).unwrap_or_else(|| labels(2));
    canvas.put(area, 1, 0, Span::styled("evoku", canvas.theme.accent.bold()));
    let mut column = 7;
    for (view, label) in View::ALL.into_iter().zip(labels) {
        let tab =
            Line::styled(label, if view == app.view { canvas.theme.selected } else { canvas.theme.muted });
        canvas.target(part(area, column, 0, width(&tab), 1), Target::Tab(view));
        column += width(&tab);
        canvas.put(area, column - width(&tab), 0, tab);
    }
    canvas.right(area, 0, canvas.strong(shorten(&title, area.width.saturating_sub(column + 2)) + " "));
}

//! The two bottom lines: where things stand, and what to press or think about next.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::View;
use crate::run::{Snapshot, Speed, Stop};
use crate::sudoku::exact::Verdict;
use crate::text;
use crate::tui::app::{App, Notice};
use crate::tui::canvas::{Canvas, split_bottom, width, wrap};

const HELP: (&str, &str) = ("?", "help");

pub fn draw(app: &App, canvas: &mut Canvas, whole: Rect) {
    canvas.clear(whole);
    let area = whole.inner(Margin::new(1, 0));
    let (state, mut figures) = status(app, canvas);
    while figures.len() > 1
        && width(&state.clone().into()) + width(&figures.join("  ").into()) + 2 > area.width
    {
        figures.pop();
    }
    canvas.put(area, 0, 0, vec![state, "  ".into(), figures.join("  ").into()]);

    if let Some(notice) = &app.notice {
        let (words, style) = match notice {
            Notice::Info(words) => (words, canvas.theme.accent.bold()),
            Notice::Refusal(words) => (words, canvas.theme.warning),
        };
        // A long notice grows upwards, over whatever is there.
        let screen = canvas.buffer.area;
        let room = split_bottom(screen, (wrap(words, area.width).len() as u16).min(4)).1;
        canvas.clear(room);
        canvas.prose(room.inner(Margin::new(1, 0)), 0, words, style);
    } else if let Some(warning) = warning(app) {
        let help = canvas.key_hints(&[HELP], area.width);
        if width(&warning.as_str().into()) + width(&help) < area.width {
            canvas.right(area, 1, help);
        }
        canvas.put(area, 0, 1, Span::styled(warning, canvas.theme.warning));
    } else {
        canvas.put(area, 0, 1, canvas.key_hints(&[&keys(app)[..], &[HELP]].concat(), area.width));
    }
}

/// The state in a word, and figures in falling order of importance.
fn status(app: &App, canvas: &Canvas) -> (Span<'static>, Vec<String>) {
    let playing = |is_paused| {
        if is_paused { canvas.strong("paused") } else { Span::styled("running", canvas.theme.accent.bold()) }
    };
    match (app.view, &app.stepper, &app.racing, app.solver.snapshot()) {
        (View::Crossover, Some(stepper), ..) => {
            let (at, last) = stepper.progress();
            let speed = stepper.due.map(|_| format!("{:.1} steps/s", stepper.steps_a_second()));
            (
                canvas.strong(format!("{at} of {last}")),
                [stepper.about.clone()].into_iter().chain(speed).collect(),
            )
        }
        (View::Race, _, Some(racing), _) => {
            let level = racing
                .worker
                .latest()
                .into_iter()
                .flatten()
                .map(|lane| lane.status.now.evaluations)
                .max()
                .unwrap_or(0);
            let state = if racing.has_ended() {
                canvas.strong("finished")
            } else {
                playing(racing.worker.is_paused())
            };
            (
                state,
                vec![
                    format!("{} evals", text::grouped(level)),
                    format!("seed {}", racing.seed),
                    racing.worker.speed().to_string(),
                ],
            )
        }
        (View::Run | View::Population, .., Some(snapshot)) => {
            let Snapshot { status, frontier, destination, .. } = snapshot;
            let state = match status.stop {
                _ if *destination != status.now.step => canvas.strong("rewinding"),
                Some(Stop::Solved) => Span::styled("solved", canvas.theme.success),
                Some(stop) => Span::styled(stop.reason(), canvas.theme.warning),
                None => playing(app.solver.worker.is_paused()),
            };
            let of = if status.now.step < *frontier {
                format!(" of {}", text::grouped(*frontier))
            } else {
                String::new()
            };
            let mut figures = vec![
                format!("step {}{of}", text::grouped(status.now.step)),
                format!("{} evals", text::grouped(status.now.evaluations)),
                format!("seed {}", app.solver.seed),
                app.solver.worker.speed().to_string(),
            ];
            let rate = app.solver.rate.filter(|_| app.solver.worker.speed() == Speed::Max);
            figures.extend(rate.map(|rate| format!("{} evals/s", text::compact(rate))));
            figures.extend(
                (status.progress > 0.0).then(|| format!("{} of budget", text::percent(status.progress))),
            );
            (state, figures)
        }
        _ => (Span::raw(""), Vec::new()),
    }
}

fn warning(app: &App) -> Option<String> {
    let snapshot = app.solver.snapshot().filter(|_| matches!(app.view, View::Run | View::Population))?;
    if let Some(step) = snapshot.divergence {
        return Some(format!("This build cannot repeat the run from step {step}; this is its recording."));
    }
    let is_live = snapshot.status.stop.is_none() && snapshot.status.now.step == snapshot.frontier;
    match app.solver.verdict() {
        Some(Verdict::None) if is_live => {
            Some("This puzzle has no solution, so no search can finish it.".into())
        }
        _ => snapshot.status.hint().filter(|_| is_live && app.course.is_none()),
    }
}

fn keys(app: &App) -> Vec<(&'static str, &'static str)> {
    let play = |is_paused| ("space", if is_paused { "resume" } else { "pause" });
    let snapshot = app.solver.snapshot();
    let is_past = snapshot.is_some_and(|snapshot| snapshot.status.now.step < snapshot.frontier);
    let run = play(app.solver.worker.is_paused());
    match (app.view, snapshot.and_then(|snapshot| snapshot.status.stop)) {
        (View::Lessons, _) => {
            vec![("↑↓", "choose"), ("enter", "begin"), ("1", "back to the run"), ("q", "quit")]
        }
        (View::Crossover, _) if app.stepper.as_ref().is_some_and(|stepper| stepper.sandbox.is_some()) => {
            vec![
                ("←→", "step"),
                ("f", "flip"),
                ("d", "new mask"),
                ("o", "operator"),
                ("P", "parents"),
                ("M", "mask"),
                ("space", "play"),
            ]
        }
        (View::Crossover, _) => vec![
            ("←→", "step"),
            ("↑↓", "jump"),
            ("space", "play"),
            ("end", "result"),
            ("b", "sandbox"),
            ("esc", "back"),
        ],
        (View::Race, _) => {
            let race = app.racing.as_ref().map_or(run, |racing| {
                if racing.has_ended() { ("R", "new seed") } else { play(racing.worker.is_paused()) }
            });
            vec![
                race,
                ("[ ]", "lane"),
                ("↑↓←→", "tune"),
                ("a", "algorithm"),
                ("n", "add"),
                ("d", "drop"),
                ("r", "restart"),
                ("+/-", "speed"),
            ]
        }
        (View::Population, _) => vec![
            run,
            ("arrows", "choose"),
            ("b", "best"),
            ("x", "its crossover"),
            ("v", "next grid"),
            ("+/-", "speed"),
        ],
        (_, Some(Stop::Solved)) => vec![
            ("R", "new seed"),
            ("r", "again"),
            ("<", "rewind"),
            ("a", "algorithm"),
            ("p", "puzzle"),
            ("w", "save"),
            ("q", "quit"),
        ],
        (_, Some(_)) => vec![
            ("space", "go on"),
            ("R", "new seed"),
            ("<", "rewind"),
            ("c", "check"),
            ("a", "algorithm"),
            ("w", "save"),
            ("q", "quit"),
        ],
        _ if is_past => vec![
            run,
            (", .", "step"),
            ("< >", "jump"),
            ("end", "latest"),
            ("←→", "edit to fork"),
            ("u", "undo"),
        ],
        _ => vec![
            run,
            (".", "step"),
            ("+/-", "speed"),
            ("x", "crossover"),
            ("a", "algorithm"),
            ("p", "puzzle"),
            ("<", "rewind"),
            ("i", "is it luck?"),
            ("w", "save"),
            ("q", "quit"),
        ],
    }
}

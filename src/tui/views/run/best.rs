//! The best grid, with its conflicts lit and counted.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::run::{Status, Stop};
use crate::sudoku::exact::SolutionCount;
use crate::sudoku::{BLANK, Conflicts, Grid, UnitKind};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Mark, Role, Scale, Tone, Viewport};
use crate::tui::widgets::canvas::{Canvas, centred, spaced, split_bottom};

pub fn draw_in_panel(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    let (title, theme, shape) = ("Best grid", canvas.theme, status.best.shape());
    let inside = canvas.panel(area, title);
    let style = if status.stop == Some(Stop::Solved) { theme.success } else { theme.strong };
    canvas.aside(area, title, Span::styled(format!("{}/{}", status.now.best, shape.max_fitness()), style));
    count_faults(cx, canvas, area, status);
    let has_legend = inside.height >= scale.size(shape).1 + 2;
    let (inside, bottom) = split_bottom(inside, has_legend.into());
    canvas.centre(bottom, 0, legend(cx, status, scale));
    grid(cx, canvas, inside, status, scale);
}

/// The grid carries the counts on its own frame.
pub fn draw_bare(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    let (columns, rows) = scale.size(status.best.shape());
    grid(cx, canvas, area, status, scale);
    count_faults(cx, canvas, centred(area, columns, rows), status);
}

/// The solution, while the best grid is being checked against it.
fn solution<'a>(cx: &Context<'a>) -> Option<&'a Grid> {
    cx.model.run.solution().ok().filter(|_| cx.model.focus.checking)
}

fn legend(cx: &Context, status: &Status, scale: Scale) -> Line<'static> {
    let theme = cx.theme;
    let fault = match solution(cx) {
        Some(_) => "wrong",
        None if status.best.filled() < status.best.shape().cell_count() => "empty",
        None => "repeated",
    };
    if scale.is_picture() || fault == "empty" {
        let sign = if scale.is_picture() { "▄" } else { "·" };
        return vec![
            Span::styled(sign, theme.warning),
            Span::styled(format!(" a cell that is {fault}"), theme.muted),
        ]
        .into();
    }
    let searched = Span::styled("searched  ", theme.accent.not_bold());
    vec![
        Span::styled("given  ", theme.given),
        searched,
        Span::styled(format!(" {fault} "), theme.repeated.not_bold()),
    ]
    .into()
}

fn grid(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    let (best, givens, theme) = (&status.best, cx.model.run.puzzle.givens(), canvas.theme);
    let (conflicts, solution) = (Conflicts::of(best), solution(cx));
    let is_solved = status.stop == Some(Stop::Solved);
    let look = |cell| {
        let look = match solution {
            Some(solution) if best[cell] != solution[cell] => {
                Look::new(best[cell], theme.repeated, Role::Loud)
            }
            Some(_) => Look::plain(best, givens, cell, theme),
            None if is_solved && givens[cell] == BLANK => {
                Look::new(best[cell], theme.success, Role::Searched)
            }
            None => Look::among_conflicts(best, givens, &conflicts, cell, theme),
        };
        if cx.model.run.has_just_changed(best, cell) { look.styled(Style::new().underlined()) } else { look }
    };
    let board = Board {
        view: Viewport::Scrolled(cx.model.focus.scroll),
        frame: if is_solved { theme.success } else { theme.frame },
        ..Board::new(best.shape(), scale, &look, theme)
    };
    if solution.is_some() { board } else { board.marking(&conflicts) }.draw(canvas, area);
}

/// Says on the lower edge of `frame` what is wrong with the grid, in as many words as fit.
fn count_faults(cx: &Context, canvas: &mut Canvas, frame: Rect, status: &Status) {
    let (best, theme, run) = (&status.best, canvas.theme, &cx.model.run);
    let (conflicts, empty) = (Conflicts::of(best), best.shape().cell_count() - best.filled());
    let counts = |words: &dyn Fn(UnitKind, usize) -> String| {
        let count = |kind| {
            let count = conflicts.count(kind);
            Span::styled(words(kind, count), if count > 0 { theme.warning } else { theme.muted })
        };
        spaced(UnitKind::ALL.map(count), " ")
    };
    let wordings: Vec<Line> = if let Some(solution) = solution(cx) {
        let free = || best.shape().cells().filter(|&cell| run.puzzle.givens()[cell] == BLANK);
        let share =
            format!("{} of {}", free().filter(|&cell| best[cell] == solution[cell]).count(), free().count());
        ["free cells right", "right"].map(|words| canvas.strong(format!("{share} {words}")).into()).into()
    } else if status.stop == Some(Stop::Solved) {
        vec![Span::styled("Solved", theme.success).into()]
    } else if run.verdict() == Some(&SolutionCount::None) && status.stop.is_some() {
        ["no solution exists", "no solution"].map(|words| Span::styled(words, theme.warning).into()).into()
    } else if empty > 0 {
        vec![Span::styled(text::counted(empty, "empty cell"), theme.warning).into()]
    } else {
        let sign = |kind| Mark { kind, unit: 0, tone: Tone::Conflict }.sign(theme).0;
        vec![
            counts(&|kind, count| text::counted(count, kind.name())),
            counts(&|kind, count| format!("{}{count}", sign(kind))),
        ]
    };
    wordings.into_iter().any(|line| canvas.footnote(frame, line));
}

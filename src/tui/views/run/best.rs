//! The best grid, with its repeated digits highlighted and counted, and a legend of its colours.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::favoured;
use crate::run::{Status, Stop};
use crate::sudoku::exact::SolutionCount;
use crate::sudoku::{BLANK, Conflicts, Grid, UnitKind};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Mark, Role, Scale, Tone, Viewport, strength_legend};
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom};

/// The rows of the whole legend: one for the colours, and one for the signs on the frame.
pub const LEGEND_ROWS: u16 = 2;

/// Draws the grid in a panel. Returns the legend of the colours, if the panel has no room for it.
pub fn draw_in_panel(
    cx: &Context,
    canvas: &mut Canvas,
    area: Rect,
    status: &Status,
    scale: Scale,
) -> Option<Line<'static>> {
    let favoured = favoured::shown(cx, status);
    let title = favoured.map_or("Best grid", |favoured| favoured.title);
    let shape = status.best.shape();
    let inside = canvas.panel(area, title);
    let style = if status.stop == Some(Stop::Solved) { cx.theme.success } else { cx.theme.strong };
    let score = format!("{}/{}", status.now.best, shape.max_fitness());
    // Beside favoured values, a bare score would seem to be theirs.
    let wordings = match favoured {
        Some(_) => [format!("best fitness {score}"), format!("best {score}")],
        None => [format!("fitness {score}"), score],
    };
    canvas.aside_that_fits(area, title, wordings.map(|words| Span::styled(words, style).into()));
    canvas.footnote_that_fits(area, fault_wordings(cx, status));

    // A picture needs a row for the key that zooms it.
    let grid_rows = scale.size(shape).1 + u16::from(scale.is_picture());
    let legend_rows = inside.height.saturating_sub(grid_rows).min(LEGEND_ROWS);
    let gap = u16::from(inside.height > grid_rows + LEGEND_ROWS);
    let together = centred(inside, inside.width, grid_rows + gap + legend_rows);
    let (grid_area, legend_area) = split_bottom(together, gap + legend_rows);
    draw_grid(cx, canvas, grid_area, status, scale);
    let colours = colour_legend(cx, status, scale);
    if legend_rows == 0 {
        return Some(colours);
    }
    canvas.centre(legend_area, gap, colours);
    let has_signs = favoured.is_none() && solution(cx).is_none() && !repeats(&status.best).is_empty();
    if legend_rows == LEGEND_ROWS && has_signs {
        let signs = Span::styled("▶▼◤", cx.theme.warning);
        canvas.centre(legend_area, gap + 1, vec![signs, canvas.muted(" where digits repeat")]);
    }
    None
}

/// Draws the grid with the count of its faults on its own frame. Returns the legend of the colours.
pub fn draw_bare(
    cx: &Context,
    canvas: &mut Canvas,
    area: Rect,
    status: &Status,
    scale: Scale,
) -> Line<'static> {
    let (columns, rows) = scale.size(status.best.shape());
    draw_grid(cx, canvas, area, status, scale);
    canvas.footnote_that_fits(centred(area, columns, rows), fault_wordings(cx, status));
    colour_legend(cx, status, scale)
}

/// The solution, while the best grid is being checked against it.
fn solution<'a>(cx: &Context<'a>) -> Option<&'a Grid> {
    if cx.model.focus.checking { cx.model.run.solution().ok() } else { None }
}

/// How many rows, columns and boxes have a repeated digit. A kind that has none is left out.
fn repeats(grid: &Grid) -> Vec<(UnitKind, usize)> {
    let conflicts = Conflicts::of(grid);
    let counts = UnitKind::ALL.into_iter().map(|kind| (kind, conflicts.count(kind)));
    counts.filter(|&(_, count)| count > 0).collect()
}

fn colour_legend(cx: &Context, status: &Status, scale: Scale) -> Line<'static> {
    if let Some(favoured) = favoured::shown(cx, status) {
        return strength_legend(favoured.meaning, cx.theme);
    }
    let theme = cx.theme;
    let fault = match solution(cx) {
        Some(_) => "wrong",
        None if status.best.empty_cells() > 0 => "empty",
        None => "repeated",
    };
    if scale.is_picture() {
        return vec![
            Span::styled("▄", theme.warning),
            Span::styled(format!(" a cell that is {fault}"), theme.muted),
        ]
        .into();
    }
    let is_solved = status.stop == Some(Stop::Solved) && solution(cx).is_none();
    let guessed = if is_solved { theme.success } else { theme.accent };
    let fault = match fault {
        "empty" => Span::styled("· empty", theme.warning),
        _ => Span::styled(format!(" {fault} "), theme.repeated.not_bold()),
    };
    vec![Span::styled("given  ", theme.given), Span::styled("guessed  ", guessed.not_bold()), fault].into()
}

fn draw_grid(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    if let Some(favoured) = favoured::shown(cx, status) {
        return favoured::draw_grid(cx, canvas, area, favoured, scale);
    }
    let theme = cx.theme;
    let best = &status.best;
    let givens = cx.model.run.puzzle.givens();
    let conflicts = Conflicts::of(best);
    let solution = solution(cx);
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
    let mut board = Board {
        view: Viewport::Scrolled(cx.model.focus.scroll),
        frame: if is_solved { theme.success } else { theme.frame },
        ..Board::new(best.shape(), scale, &look, theme)
    };
    if solution.is_none() {
        board = board.marking(&conflicts);
    }
    board.draw(canvas, area);
}

/// Ways to say what is wrong with the grid, from the longest to the shortest.
fn fault_wordings(cx: &Context, status: &Status) -> Vec<Line<'static>> {
    if let Some(favoured) = favoured::shown(cx, status) {
        return favoured::mean_wordings(cx, favoured);
    }
    let theme = cx.theme;
    let best = &status.best;
    let run = &cx.model.run;
    let (wordings, style) = if let Some(solution) = solution(cx) {
        let free: Vec<_> = best.shape().cells().filter(|&cell| run.puzzle.givens()[cell] == BLANK).collect();
        let right = free.iter().filter(|&&cell| best[cell] == solution[cell]).count();
        let count = format!("{right} of {}", free.len());
        (vec![format!("{count} free cells right"), format!("{count} right")], theme.strong)
    } else if status.stop == Some(Stop::Solved) {
        (vec!["Solved".into()], theme.success)
    } else if run.verdict() == Some(&SolutionCount::None) && status.stop.is_some() {
        (vec!["no solution exists".into(), "no solution".into()], theme.warning)
    } else if best.empty_cells() > 0 {
        (vec![text::counted(best.empty_cells(), "empty cell")], theme.warning)
    } else {
        let repeats = repeats(best);
        let in_words: Vec<String> =
            repeats.iter().map(|&(kind, count)| text::counted(count, kind.name())).collect();
        let sign = |kind| Mark { kind, unit: 0, tone: Tone::Conflict }.sign(theme).0;
        let in_signs = repeats.iter().map(|&(kind, count)| format!("{}{count}", sign(kind)));
        let wordings = vec![
            format!("Repeated digits in {}", text::listed(&in_words)),
            format!("Repeats in {}", in_words.join(", ")),
            format!("Repeats in {}", text::joined(in_signs, " ")),
        ];
        (wordings, theme.warning)
    };
    wordings.into_iter().map(|words| Span::styled(words, style).into()).collect()
}

//! The best grid, with its repeated digits highlighted and counted, and a legend of its colours.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::favoured;
use crate::run::{Status, Stop};
use crate::sudoku::exact::SolutionCount;
use crate::sudoku::{BLANK, Cell, Conflicts, Grid, UnitKind};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Mark, Role, Scale, Tone, Viewport, strength_legend};
use crate::tui::widgets::canvas::{Canvas, centred, flow, split_bottom};

/// The rows that the legend takes in a panel of this width.
pub fn legend_rows(cx: &Context, status: &Status, scale: Scale, columns: u16) -> u16 {
    flow(legend(cx, status, scale), columns.saturating_sub(4)).len() as u16
}

/// Draws the grid in a panel. Returns the entries of the legend, if the panel has no room for them.
pub fn draw_in_panel(
    cx: &Context,
    canvas: &mut Canvas,
    area: Rect,
    status: &Status,
    scale: Scale,
) -> Vec<Line<'static>> {
    let favoured = favoured::shown(cx, status);
    let title = favoured.map_or("Best grid", |favoured| favoured.title);
    let shape = status.best.shape();
    let inside = canvas.panel(area, title);
    let style = if status.stop == Some(Stop::Solved) { cx.theme.success } else { cx.theme.strong };
    // Beside another grid, the best fitness would seem to be that grid's.
    let whose = if favoured.is_some() { "best " } else { "" };
    let score = format!("{whose}{} of {}", status.now.best, shape.max_fitness());
    canvas.aside(area, title, Span::styled(score, style));
    canvas.footnote_that_fits(area, fault_wordings(cx, status));

    // A picture needs a row for the key that zooms it.
    let grid_rows = scale.size(shape).1 + u16::from(scale.is_picture());
    let entries = legend(cx, status, scale);
    let lines = flow(entries.clone(), inside.width);
    let legend_rows = lines.len() as u16;
    if grid_rows + legend_rows > inside.height {
        draw_grid(cx, canvas, inside, status, scale);
        return entries;
    }
    let (grid_area, legend_area) =
        split_bottom(centred(inside, inside.width, grid_rows + legend_rows), legend_rows);
    draw_grid(cx, canvas, grid_area, status, scale);
    canvas.centre_lines(legend_area, lines);
    Vec::new()
}

/// Draws the grid with the count of its faults on its own frame. Returns the entries of the legend.
pub fn draw_bare(
    cx: &Context,
    canvas: &mut Canvas,
    area: Rect,
    status: &Status,
    scale: Scale,
) -> Vec<Line<'static>> {
    let (columns, rows) = scale.size(status.best.shape());
    draw_grid(cx, canvas, area, status, scale);
    canvas.footnote_that_fits(centred(area, columns, rows), fault_wordings(cx, status));
    legend(cx, status, scale)
}

/// How many rows, columns and boxes have a repeated digit. A kind that has none is left out.
fn repeats(grid: &Grid) -> Vec<(UnitKind, usize)> {
    let conflicts = Conflicts::of(grid);
    let counts = UnitKind::ALL.into_iter().map(|kind| (kind, conflicts.count(kind)));
    counts.filter(|&(_, count)| count > 0).collect()
}

/// The grid whose repeated digits are shown: the algorithm's current grid if it shows one, and else the best.
fn shown_grid<'a>(cx: &Context, status: &'a Status) -> &'a Grid {
    favoured::shown(cx, status).map_or(&status.best, |favoured| &favoured.values)
}

fn legend(cx: &Context, status: &Status, scale: Scale) -> Vec<Line<'static>> {
    if let Some(favoured) = favoured::fading(cx, status) {
        return vec![strength_legend(favoured.meaning, cx.theme)];
    }
    let theme = cx.theme;
    let is_solved = status.stop == Some(Stop::Solved);
    let mut entries = Vec::new();
    // A marked grid needs the room for its own entry.
    if !scale.is_picture() && favoured::shown(cx, status).is_none() {
        let guessed = if is_solved { theme.success } else { theme.accent };
        entries.extend([Span::styled("given", theme.given), Span::styled("guessed", guessed.not_bold())]);
    }
    entries.push(match cx.solution_to_check() {
        Some(_) => Span::styled(" wrong ", theme.marked),
        None if shown_grid(cx, status).empty_cells() > 0 => Span::styled("· empty", theme.warning),
        None => Span::styled(" repeated ", theme.repeated.not_bold()),
    });
    if let Some(favoured) = favoured::shown(cx, status) {
        entries.push(Span::styled(format!(" {} ", favoured.meaning), theme.marked));
    }
    entries.into_iter().map(Line::from).collect()
}

fn draw_grid(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    if let Some(favoured) = favoured::fading(cx, status) {
        return favoured::draw_grid(cx, canvas, area, favoured, scale);
    }
    let theme = cx.theme;
    let grid = shown_grid(cx, status);
    let marks = favoured::shown(cx, status).map(|favoured| &favoured.strengths);
    let givens = cx.model.run.puzzle.givens();
    let conflicts = Conflicts::of(grid);
    let solution = cx.solution_to_check();
    let is_solved = status.stop == Some(Stop::Solved);
    let look = |cell: Cell| {
        let is_wrong = solution.is_some_and(|solution| grid[cell] != solution[cell]);
        if is_wrong || marks.is_some_and(|marks| marks[cell] > 0.0) {
            Look::new(grid[cell], theme.marked, Role::Loud)
        } else if is_solved && givens[cell] == BLANK {
            Look::new(grid[cell], theme.success, Role::Searched)
        } else if solution.is_some() {
            Look::plain(grid, givens, cell, theme)
        } else {
            Look::among_conflicts(grid, givens, &conflicts, cell, theme)
        }
    };
    let mut board = Board {
        view: Viewport::Scrolled(cx.model.focus.scroll),
        frame: if is_solved { theme.success } else { theme.frame },
        ..Board::new(grid.shape(), scale, &look, theme)
    };
    if solution.is_none() {
        board = board.marking(&conflicts);
    }
    board.draw(canvas, area);
}

/// Ways to say what is wrong with the grid, from the longest to the shortest.
fn fault_wordings(cx: &Context, status: &Status) -> Vec<Line<'static>> {
    if let Some(favoured) = favoured::fading(cx, status) {
        return favoured::mean_wordings(cx, favoured);
    }
    let theme = cx.theme;
    let grid = shown_grid(cx, status);
    let run = &cx.model.run;
    let (wordings, style) = if let Some(solution) = cx.solution_to_check() {
        let free: Vec<_> = grid.shape().cells().filter(|&cell| run.puzzle.givens()[cell] == BLANK).collect();
        let right = free.iter().filter(|&&cell| grid[cell] == solution[cell]).count();
        let count = format!("{right} of {}", free.len());
        (vec![format!("{count} free cells right"), format!("{count} right")], theme.strong)
    } else if status.stop == Some(Stop::Solved) {
        (vec!["Solved".into()], theme.success)
    } else if run.verdict() == Some(&SolutionCount::None) && status.stop.is_some() {
        (vec!["no solution exists".into(), "no solution".into()], theme.warning)
    } else if grid.empty_cells() > 0 {
        (vec![text::counted(grid.empty_cells(), "empty cell")], theme.warning)
    } else {
        let repeats = repeats(grid);
        let in_words: Vec<String> =
            repeats.iter().map(|&(kind, count)| text::counted(count, kind.name())).collect();
        let sign = |kind| Mark { kind, unit: 0, tone: Tone::Conflict }.sign(theme).0;
        let in_signs = repeats.iter().map(|&(kind, count)| format!("{}{count}", sign(kind)));
        let wordings = vec![
            format!("Repeats in {}", text::listed(&in_words)),
            format!("Repeats in {}", in_words.join(", ")),
            format!("Repeats in {}", text::joined(in_signs, " ")),
        ];
        (wordings, theme.conflict)
    };
    wordings.into_iter().map(|words| Span::styled(words, style).into()).collect()
}

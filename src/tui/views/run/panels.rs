//! The chart goes under the grid in a narrow terminal, and beside it otherwise.
//!
//! ```text
//! ╭ Best grid ╮╭ Parameters ╮      ╭ Best grid ╮╭ Parameters ╮
//! │           │╭ Diversity  ╮      │           │╭ Diversity  ╮
//! ╭ Fitness                 ╮      │           │╭ Fitness    ╮
//! ```

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::algorithms::Readout;
use crate::run::{Snapshot, Status, Stop};
use crate::sudoku::exact::Verdict;
use crate::sudoku::{BLANK, Conflicts, Grid, UnitKind};
use crate::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Scale, Viewport};
use crate::tui::widgets::canvas::{Canvas, spaced, split_bottom, split_left, split_top, width};
use crate::tui::widgets::page::{self, Page};
use crate::tui::widgets::{params, timeline};

/// The columns that the side panels like to have, need, and make do with beside a very large grid.
const ROOMY_SIDE: u16 = 48;
const LEAST_SIDE: u16 = 34;
const CRAMPED_SIDE: u16 = 29;
const LEAST_CHART: u16 = 5;
const LEAST_PARAMS: u16 = 3;
/// Wide enough for the count of conflicts.
const LEAST_GRID_PANEL: u16 = 31;

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, snapshot: &Snapshot) {
    let shape = cx.stage.solver.puzzle.shape();
    // A lesson's page goes beside a grid that it would otherwise cut short.
    let fits = |rows| Scale::fitting(shape, area.width - LEAST_SIDE, rows, canvas.theme).is_some();
    let would_cut = |page: &&Page| fits(area.height) && !fits(area.height - page.height(area));
    let page = cx.page();
    let page_beside = page.as_ref().filter(would_cut);
    let area = page::draw(canvas, area, page.as_ref().filter(|_| page_beside.is_none()));
    let fitting = |columns: u16, rows: u16| {
        let scale = Scale::fitting(
            shape,
            area.width.saturating_sub(columns + 4),
            area.height.saturating_sub(rows + 2),
            canvas.theme,
        );
        scale.filter(|&scale| scale >= Scale::COMPACT)
    };
    let (stacked, beside) = (fitting(LEAST_SIDE, LEAST_CHART), fitting(ROOMY_SIDE, 0));
    // The chart goes below unless the grid can be larger without it, or there is room beside it anyway.
    let stacked = stacked.filter(|&scale| Some(scale) > beside || Some(scale) == beside && area.height < 30);
    let panelled = stacked.or(beside).or_else(|| fitting(LEAST_SIDE, 0));
    let scale =
        panelled.unwrap_or_else(|| Scale::best(shape, area.width - CRAMPED_SIDE, area.height, canvas.theme));
    let (columns, rows) = scale.size(shape);

    let (upper, below) = split_top(
        area,
        if stacked.is_some() { (rows + 2).max(15.min(area.height - LEAST_CHART)) } else { area.height },
    );
    let (left, side) =
        split_left(upper, if panelled.is_some() { (columns + 4).max(LEAST_GRID_PANEL) } else { columns });
    let inside = if panelled.is_some() { grid_panel(cx, canvas, left, &snapshot.status, rows) } else { left };
    grid(cx, canvas, inside, &snapshot.status, scale);

    let side = page::draw(canvas, side, page_beside);
    let verdict = panelled.is_none().then(|| verdict(cx, canvas, &snapshot.status));
    side_panels(cx, canvas, (side, stacked.map(|_| below)), snapshot, verdict);
}

/// Parameters, diversity and, unless it has a place of its own, the chart.
fn side_panels(
    cx: &Context,
    canvas: &mut Canvas,
    (side, chart): (Rect, Option<Rect>),
    snapshot: &Snapshot,
    verdict: Option<Line>,
) {
    let fact = |fact: &Readout| Line::from(vec![canvas.muted(fact.label), format!(" {}", fact.value).into()]);
    let facts = verdict.into_iter().chain(snapshot.status.readouts.iter().map(fact));
    let facts = flow(facts, side.width.saturating_sub(4));
    let (settings, facts_rows) = (&cx.stage.solver.settings, facts.len() as u16 + 3);
    let room = side.height.saturating_sub(facts_rows);
    let params_rows = match chart {
        Some(_) => room,
        None => params::height(settings).min(room.saturating_sub(LEAST_CHART.max(room / 3))),
    };
    let (params_area, rest) = split_top(side, if params_rows < LEAST_PARAMS { 0 } else { params_rows });
    let (diversity_area, beside) = split_top(rest, facts_rows);
    cx.draw_params(canvas, params_area, "Parameters");
    diversity(canvas, diversity_area, &snapshot.status, facts);
    timeline::draw(canvas, chart.unwrap_or(beside), snapshot, cx.stage.solver.puzzle.shape().max_fitness());
}

/// The solution, while the best grid is being checked against it.
fn solution<'a>(cx: &Context<'a>) -> Option<&'a Grid> {
    cx.stage.solver.solution().ok().filter(|_| cx.stage.focus.checking)
}

/// Draws the frame and, if there is room, a legend. Returns the room for a grid of so many rows.
fn grid_panel(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, rows: u16) -> Rect {
    let (title, theme) = ("Best grid", canvas.theme);
    let inside = canvas.panel(area, title);
    let score = format!("{}/{}", status.now.best, cx.stage.solver.puzzle.shape().max_fitness());
    canvas.aside(
        area,
        title,
        Span::styled(score, if status.stop == Some(Stop::Solved) { theme.success } else { theme.strong }),
    );
    canvas.footnote(area, verdict(cx, canvas, status));
    let flagged = Span::styled(if solution(cx).is_some() { " wrong " } else { " repeated " }, theme.repeated);
    let legend =
        Line::from(vec![canvas.strong("given  "), Span::styled("searched  ", theme.accent), flagged]);
    if inside.height < rows + 2 {
        return inside;
    }
    let (inside, bottom) = split_bottom(inside, 1);
    canvas.centre(bottom, 0, legend);
    inside
}

fn grid(cx: &Context, canvas: &mut Canvas, area: Rect, status: &Status, scale: Scale) {
    let (best, givens, theme) = (&status.best, cx.stage.solver.puzzle.givens(), canvas.theme);
    let (conflicts, solution) = (Conflicts::of(best), solution(cx));
    let is_solved = status.stop == Some(Stop::Solved);
    let look = |cell| {
        let look = match solution {
            Some(solution) if best[cell] != solution[cell] => Look::new(best[cell], theme.repeated),
            Some(_) => Look::plain(best, givens, cell, theme),
            None if is_solved && givens[cell] == BLANK => Look::new(best[cell], theme.success.not_bold()),
            None => Look::among_conflicts(best, givens, &conflicts, cell, theme),
        };
        if cx.stage.solver.has_just_changed(best, cell) {
            look.styled(theme.strong.underlined())
        } else {
            look
        }
    };
    let frame = if is_solved { theme.success } else { theme.muted };
    let board = Board {
        view: Viewport::Scrolled(cx.stage.focus.scroll),
        frame,
        ..Board::new(best.shape(), scale, &look, theme)
    };
    if solution.is_some() { board } else { board.marking(&conflicts) }.draw(canvas, area);
}

/// What is wrong with the best grid, in a few words.
fn verdict(cx: &Context, canvas: &Canvas, status: &Status) -> Line<'static> {
    let (best, theme) = (&status.best, canvas.theme);
    if let Some(solution) = solution(cx) {
        let free = || best.shape().cells().filter(|&cell| cx.stage.solver.puzzle.givens()[cell] == BLANK);
        let right = free().filter(|&cell| best[cell] == solution[cell]).count();
        return canvas.strong(format!("{right} of {} free cells right", free().count())).into();
    } else if status.stop == Some(Stop::Solved) {
        return Span::styled("Solved", theme.success).into();
    } else if cx.stage.solver.verdict() == Some(&Verdict::None) && status.stop.is_some() {
        return Span::styled("no solution exists", theme.warning).into();
    }
    let (conflicts, empty) = (Conflicts::of(best), best.shape().cell_count() - best.filled());
    let count = |kind: UnitKind| {
        let count = conflicts.count(kind);
        Span::styled(text::counted(count, kind.name()), if count > 0 { theme.warning } else { theme.muted })
    };
    if empty > 0 {
        Span::styled(text::counted(empty, "empty cell"), theme.warning).into()
    } else {
        spaced(UnitKind::ALL.map(count), " ")
    }
}

fn diversity(canvas: &mut Canvas, area: Rect, status: &Status, facts: Vec<Line>) {
    let inside = canvas.panel(area, "Diversity");
    if let Some(share) = status.now.diversity {
        canvas.aside(area, "Diversity", canvas.muted("0% all alike, 100% random"));
        let [full, rest] = canvas.bar(share.into(), inside.width.saturating_sub(5), canvas.theme.series[2]);
        canvas.put(inside, 0, 0, vec![full, rest, format!("{:>5}", text::percent(share.into())).into()]);
    } else {
        canvas.put(inside, 0, 0, canvas.muted("Does not apply to one grid."));
    }
    (1..).zip(facts).for_each(|(row, line)| canvas.put(inside, 0, row, line));
}

/// Sets items side by side, in as few lines as fit.
fn flow<'t>(items: impl Iterator<Item = Line<'t>>, columns: u16) -> Vec<Line<'t>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.last_mut().filter(|line| width(line) + 2 + width(&item) <= columns) {
            Some(line) => line.spans.extend(["  ".into()].into_iter().chain(item.spans)),
            None => lines.push(item),
        }
    }
    lines
}

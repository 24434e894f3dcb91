//! Where the panels of the Population view go: in a tall terminal, and in a low one.
//!
//! ```text
//! ╭ Individual ╮╭ Agreement ╮╭ Personal best ╮     ╭ Tiles ╮╭ Individual ╮╭ Agreement ╮
//! ╭ Tiles        ╮╭ Histogram                ╮     ╭ Histogram                        ╮
//! ```

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::tiles;
use crate::run::{PopulationStats, Snapshot};
use crate::search::Structure;
use crate::sudoku::{BLANK, Cell, Grid};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Role, Scale, Viewport};
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left, split_right, split_top};
use crate::tui::widgets::histogram;

const LEAST_TILE_COLUMNS: u16 = 24;
const LEAST_TILE_ROWS: u16 = 12;
const HISTOGRAM_ROWS: u16 = 6;
/// The least columns of a grid's panel. That of the chosen individual has a longer title.
const LEAST_GRID_PANEL: u16 = 27;
const LEAST_INDIVIDUAL_PANEL: u16 = 29;

/// What a panel with a grid shows.
#[derive(Clone, Copy)]
enum Picture<'a> {
    Individual,
    CurrentGrid,
    PersonalBest(&'a Grid),
    Agreement,
}

/// The areas of the view, and the scale of its grids.
struct Areas {
    scale: Scale,
    grids: Rect,
    tiles: Rect,
    histogram: Rect,
}

/// Draws the whole view. If not all grids fit, those from `first_grid` on are shown.
pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, first_grid: usize) {
    let Some(stats) = &snapshot.population_stats else {
        if snapshot.divergence.is_some() {
            canvas.centred_message(area, "A recording holds no population.");
        }
        return;
    };
    if snapshot.status.settings.method().outline().structure == Structure::OneGrid {
        return draw_single_grid(cx, canvas, area, &snapshot.status.best, stats);
    }
    let mut pictures = vec![Picture::Individual, Picture::Agreement];
    pictures.extend(stats.chosen.personal_best.as_ref().map(Picture::PersonalBest));
    let count = pictures.len();
    pictures.rotate_left(if cx.model.focus.checking { 1 } else { first_grid % count });

    let areas = Areas::of(cx, area, count as u16);
    let panel_columns = (areas.scale.size(snapshot.status.best.shape()).0 + 2).max(LEAST_GRID_PANEL);
    pictures.truncate(usize::from(areas.grids.width / panel_columns).max(1));
    let least_columns = |picture: &Picture| match picture {
        Picture::Individual => Constraint::Min(panel_columns.max(LEAST_INDIVIDUAL_PANEL)),
        _ => Constraint::Min(panel_columns),
    };
    let slots = Layout::horizontal(pictures.iter().map(least_columns)).split(areas.grids);
    for (&picture, &slot) in pictures.iter().zip(slots.iter()) {
        draw_picture(cx, canvas, slot, picture, areas.scale, &snapshot.status.best, stats);
    }
    tiles::draw(canvas, areas.tiles, stats);
    draw_histogram(canvas, areas.histogram, stats);
}

/// Draws the current grid of a search that holds only one, and says why there is no more to see.
fn draw_single_grid(cx: &Context, canvas: &mut Canvas, area: Rect, best: &Grid, stats: &PopulationStats) {
    let (grid_area, beside) = split_right(area, LEAST_TILE_COLUMNS.max(area.width / 3));
    let room = (grid_area.width.saturating_sub(4), grid_area.height.saturating_sub(2));
    let scale = Scale::best(best.shape(), room, cx.model.focus.zoom, cx.theme);
    draw_picture(cx, canvas, grid_area, Picture::CurrentGrid, scale, best, stats);
    let inside = canvas.panel(beside, "No population");
    let words = "This search holds only one grid. It can be worse than the best grid so far. Press 6 to see its moves.";
    canvas.prose(inside, 0, words, canvas.theme.base);
}

impl Areas {
    fn of(cx: &Context, area: Rect, grid_count: u16) -> Self {
        let shape = cx.model.run.puzzle.shape();
        let fitting_panel = |columns: u16, rows: u16| {
            Scale::fitting(shape, columns.saturating_sub(2), rows.saturating_sub(2), cx.theme)
        };

        // In a tall terminal, all the grids stand in a row above the rest.
        let tile_rows = LEAST_TILE_ROWS.max(area.height * 2 / 5);
        if let Some(scale) = fitting_panel(area.width / grid_count, area.height.saturating_sub(tile_rows))
            && scale >= Scale::TIGHT
        {
            let (grids, below) = split_top(area, scale.size(shape).1 + 2);
            let (tiles, histogram) = split_left(below, below.width / 2);
            return Self { scale, grids, tiles, histogram };
        }

        // In a low one, two or more stand beside the tiles.
        let beside = area.width - LEAST_TILE_COLUMNS;
        if let Some(scale) = fitting_panel(beside / 2, area.height.saturating_sub(HISTOGRAM_ROWS - 2))
            && scale >= Scale::COMPACT
        {
            let (columns, rows) = scale.size(shape);
            let upper_rows = (rows + 2).max(area.height.saturating_sub(HISTOGRAM_ROWS + area.height / 8));
            let (upper, histogram) = split_top(area, upper_rows);
            let panel = (columns + 2).max(LEAST_GRID_PANEL);
            let extra = LEAST_INDIVIDUAL_PANEL.saturating_sub(panel);
            let (tiles, grids) = split_right(upper, (beside / panel).clamp(1, grid_count) * panel + extra);
            return Self { scale, grids, tiles, histogram };
        }

        // A large grid stands alone, as tall as the view.
        let most = (beside - 4).min(area.width * 2 / 3);
        let scale = Scale::fitting(shape, most - 4, area.height, cx.theme).unwrap_or_else(|| {
            Scale::best(shape, (most - 2, area.height.saturating_sub(2)), cx.model.focus.zoom, cx.theme)
        });
        let columns = scale.size(shape).0 + if scale.is_picture() { 4 } else { 2 };
        let (left, grids) = split_right(area, columns.max(LEAST_INDIVIDUAL_PANEL + 4).min(most));
        let (tiles, histogram) = split_bottom(left, HISTOGRAM_ROWS.min(left.height / 3));
        Self { scale, grids, tiles, histogram }
    }
}

fn draw_picture(
    cx: &Context,
    canvas: &mut Canvas,
    mut area: Rect,
    picture: Picture,
    scale: Scale,
    best: &Grid,
    stats: &PopulationStats,
) {
    let theme = cx.theme;
    let givens = cx.model.run.puzzle.givens();
    let (title, grid) = match picture {
        Picture::Individual => {
            let noun = text::capitalised(stats.noun());
            (format!("{noun} #{}", stats.chosen.place + 1), Some(&stats.chosen.grid))
        }
        Picture::CurrentGrid => ("Current grid".into(), Some(&stats.chosen.grid)),
        Picture::PersonalBest(grid) => ("Personal best".into(), Some(grid)),
        Picture::Agreement => ("Agreement".into(), None),
    };
    let by_chance = 1.0 / best.side() as f64;

    let checked = if matches!(picture, Picture::Agreement | Picture::CurrentGrid) {
        cx.solution_to_check()
    } else {
        None
    };
    let agrees_and_is_wrong = |cell: Cell| {
        let value = stats.commonest[cell];
        checked.is_some_and(|solution| {
            stats.agreement_at(cell) > 0.5 && value != BLANK && value != solution[cell]
        })
    };
    let look = |cell| match grid {
        _ if agrees_and_is_wrong(cell) => Look::new(stats.commonest[cell], theme.marked, Role::Loud),
        None if checked.is_some() => Look::plain(&stats.commonest, givens, cell, theme),
        Some(grid) if grid[cell] != best[cell] => Look::new(grid[cell], theme.selected, Role::Loud),
        Some(grid) => Look::plain(grid, givens, cell, theme),
        None if givens[cell] != BLANK => Look::new(givens[cell], theme.muted, Role::Given),
        None => Look::patch(theme.ramp(text::fraction_of(stats.agreement_at(cell).into(), (by_chance, 1.0)))),
    };
    let board = Board {
        view: Viewport::Scrolled(cx.model.focus.scroll),
        ..Board::new(best.shape(), scale, &look, theme)
    };

    // A grid that is as tall as the view has no panel, and carries its words on its own frame.
    let grid_rows = scale.size(best.shape()).1;
    let fills_view = grid_rows <= area.height && grid_rows + 2 > area.height && !scale.is_picture();
    if fills_view {
        area = Rect { height: grid_rows, ..area.inner(Margin::new(1, 0)) };
        board.draw(canvas, area);
        canvas.put(area, 1, 0, canvas.strong(format!(" {title} ")));
    } else {
        canvas.panel(area, &title);
        board.draw(canvas, area.inner(Margin::new(1, 1)));
    }

    if checked.is_some() {
        let count = best.shape().cells().filter(|&cell| agrees_and_is_wrong(cell)).count();
        let cells = Span::styled(text::counted(count, "cell"), theme.marked);
        let wordings = if grid.is_some() {
            [" wrong"; 3]
        } else {
            [" where most have the same wrong digit", " where most are wrong", " mostly wrong"]
        };
        return canvas
            .footnote_that_fits(area, wordings.map(|words| vec![cells.clone(), canvas.muted(words)].into()));
    }
    let Some(grid) = grid else {
        let wordings = ["100% have the same digit", "100% agree"];
        let wordings = wordings.map(|words| canvas.legend(&text::percent(by_chance), words));
        return canvas.footnote_that_fits(area, wordings);
    };
    let fitness = grid.fitness();
    let wordings = [format!("fitness {fitness}"), format!("{fitness}/{}", best.shape().max_fitness())];
    canvas.aside_that_fits(area, &title, wordings.map(|words| canvas.strong(words).into()));
    canvas.footnote_that_fits(area, difference_wordings(canvas, grid, best));
}

/// Ways to say how many cells differ from the best grid. The count has the style of those cells.
fn difference_wordings(canvas: &Canvas, grid: &Grid, best: &Grid) -> [Line<'static>; 3] {
    let count = grid.values().zip(best.values()).filter(|(own, best)| own != best).count();
    let cells = text::counted(count, "cell");
    let differ = if count == 1 { "differs" } else { "differ" };
    let wordings = [(cells.clone(), "the best grid"), (cells, "best"), (count.to_string(), "best")];
    wordings.map(|(count, other)| {
        vec![Span::styled(count, canvas.theme.selected), canvas.muted(format!(" {differ} from {other}"))]
            .into()
    })
}

fn draw_histogram(canvas: &mut Canvas, area: Rect, stats: &PopulationStats) {
    let title = if stats.topology.is_some() { "Fitness of personal bests" } else { "Fitness of individuals" };
    let inside = canvas.panel(area, title);
    histogram::draw(canvas, inside, &stats.fitnesses, &[]);
    let wordings = ["across: fitness; up: how many have it", "up: how many have it"];
    canvas.footnote_that_fits(area, wordings.map(|words| canvas.muted(words).into()));
}

//! Where the panels go: in a tall terminal, and in a low one.
//!
//! ```text
//! ╭ Individual ╮╭ Personal best ╮╭ Agreement ╮     ╭ Field ╮╭ Individual ╮╭ Agreement ╮
//! ╭ Field        ╮╭ Histogram                ╮     ╭ Histogram                        ╮
//! ```

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Span;

use super::field;
use crate::run::{PopulationStats, Snapshot};
use crate::sudoku::{BLANK, Grid};
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::widgets::board::{Board, Look, Role, Scale, Viewport};
use crate::tui::widgets::canvas::{Canvas, shorten, split_bottom, split_left, split_right, split_top};
use crate::tui::widgets::histogram;

const LEAST_FIELD: (u16, u16) = (24, 12);
const HISTOGRAM_ROWS: u16 = 6;

#[derive(Clone, Copy)]
enum Picture<'a> {
    Individual,
    PersonalBest(&'a Grid),
    Agreement,
}

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, first_grid: usize) {
    let Some(population_stats) = &snapshot.population_stats else {
        return canvas.centred_message(
            area,
            if snapshot.divergence.is_some() { "A recording holds no population." } else { "" },
        );
    };
    let mut pictures = vec![Picture::Individual, Picture::Agreement];
    pictures.extend(population_stats.chosen.personal_best.as_ref().map(Picture::PersonalBest));
    let (shape, count) = (cx.model.run.puzzle.shape(), pictures.len() as u16);
    pictures.rotate_left(first_grid % usize::from(count));

    let fitting = |columns: u16, rows: u16| {
        Scale::fitting(shape, columns.saturating_sub(2), rows.saturating_sub(2), canvas.theme)
    };
    let field_rows = LEAST_FIELD.1.max(area.height * 2 / 5);
    let in_a_row = fitting(area.width / count, area.height.saturating_sub(field_rows))
        .filter(|&scale| scale >= Scale::TIGHT);
    let beside = area.width - LEAST_FIELD.0;
    let (scale, grids, field, histogram) = if let Some(scale) = in_a_row {
        let (grids, below) = split_top(area, scale.size(shape).1 + 2);
        let (field, histogram) = split_left(below, below.width / 2);
        (scale, grids, field, histogram)
    } else if let Some(scale) = fitting(beside / 2, area.height.saturating_sub(HISTOGRAM_ROWS - 2))
        .filter(|&scale| scale >= Scale::COMPACT)
    {
        let (columns, rows) = scale.size(shape);
        let (upper, histogram) =
            split_top(area, (rows + 2).max(area.height.saturating_sub(HISTOGRAM_ROWS + area.height / 8)));
        let panel = (columns + 2).max(27);
        let (field, grids) = split_right(upper, (beside / panel).clamp(1, count) * panel);
        (scale, grids, field, histogram)
    } else {
        let most = (area.width - LEAST_FIELD.0 - 4).min(area.width * 2 / 3);
        let scale = Scale::fitting(shape, most - 4, area.height, canvas.theme).unwrap_or_else(|| {
            Scale::best(shape, (most - 2, area.height - 2), cx.model.focus.zoom, canvas.theme)
        });
        let (left, grids) = split_right(
            area,
            (scale.size(shape).0 + 2 + u16::from(scale.is_picture()) * 2).max(27).min(most),
        );
        let (field, histogram) = split_bottom(left, HISTOGRAM_ROWS.min(left.height / 3));
        (scale, grids, field, histogram)
    };
    let shown = (grids.width / (scale.size(shape).0 + 2).max(27)).clamp(1, count);
    let slots = Layout::horizontal(vec![Constraint::Fill(1); shown.into()]).split(grids);
    for (&picture, &slot) in pictures.iter().zip(slots.iter()) {
        draw_picture(cx, canvas, slot, picture, scale, (snapshot, population_stats));
    }
    field::draw(canvas, field, population_stats);
    draw_histogram(canvas, histogram, population_stats);
}

fn draw_picture(
    cx: &Context,
    canvas: &mut Canvas,
    area: Rect,
    picture: Picture,
    scale: Scale,
    (snapshot, population_stats): (&Snapshot, &PopulationStats),
) {
    let (best, givens, theme) = (&snapshot.status.best, cx.model.run.puzzle.givens(), canvas.theme);
    let (title, grid) = match picture {
        Picture::Individual => (
            format!("◆ Number {}", text::grouped(population_stats.chosen.place as u64 + 1)),
            Some(&population_stats.chosen.grid),
        ),
        Picture::PersonalBest(grid) => ("Its personal best".into(), Some(grid)),
        Picture::Agreement => ("Agreement".into(), None),
    };
    let by_chance = 1.0 / best.side() as f64;
    let look = |cell| match grid {
        Some(grid) if grid[cell] != best[cell] => Look::new(grid[cell], theme.selected, Role::Loud),
        Some(grid) => Look::plain(grid, givens, cell, theme),
        None if givens[cell] != BLANK => Look::new(givens[cell], theme.muted, Role::Given),
        None => Look::patch(
            theme.ramp(text::fraction_of(population_stats.agreement_at(cell).into(), (by_chance, 1.0))),
        ),
    };
    let note = match grid {
        Some(grid) => {
            let apart = grid.values().zip(best.values()).filter(|(own, best)| own != best).count();
            vec![Span::styled(format!(" {apart} "), theme.selected), canvas.muted(" unlike the best")].into()
        }
        None => canvas.legend("split", "agreed"),
    };
    // A grid as tall as the view has no panel, and carries its captions on its own frame.
    let is_panelled =
        scale.is_picture() || !(area.height - 1..=area.height).contains(&scale.size(best.shape()).1);
    if is_panelled {
        canvas.panel(area, &title);
    }
    let board = Board {
        view: Viewport::Scrolled(cx.model.focus.scroll),
        ..Board::new(best.shape(), scale, &look, theme)
    };
    board.draw(canvas, area.inner(Margin::new(1, is_panelled.into())));
    let area = area.inner(Margin::new((!is_panelled).into(), 0));
    if !is_panelled {
        canvas.put(area, 1, 0, canvas.strong(format!(" {} ", shorten(&title, area.width))));
    }
    if let Some(grid) = grid {
        canvas.aside(area, &title, canvas.strong(grid.fitness().to_string()));
    }
    canvas.footnote(area, note);
}

fn draw_histogram(canvas: &mut Canvas, area: Rect, population_stats: &PopulationStats) {
    let title = if population_stats.topology.is_some() {
        "Personal bests by fitness"
    } else {
        "Individuals by fitness"
    };
    let inside = canvas.panel(area, title);
    let tallest = histogram::draw(canvas, inside, &population_stats.fitnesses, &[]);
    canvas.aside(area, title, canvas.muted(format!("tallest {}", text::grouped(tallest.into()))));
}

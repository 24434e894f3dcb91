//! The lanes' grids, curves and standings.
//!
//! ```text
//!  A grid   B grid   ╭ Lane A's parameters ╮
//! ╭ Best fitness    ╮╭ Standings           ╮
//! ```

use std::cmp::Reverse;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Span;

use crate::run::{Snapshot, Stop};
use crate::sudoku::Conflicts;
use crate::support::text;
use crate::tui::component::Context;
use crate::tui::model::RunHandle;
use crate::tui::widgets::board::{Board, Look, Scale};
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, split_bottom, split_right, split_top};
use crate::tui::widgets::chart::{self, Bounds, Series, Stroke};
use crate::tui::widgets::params;
use crate::tui::widgets::radar::Radar;

const LETTERS: [&str; 4] = ["A", "B", "C", "D"];
const LEAST_CHART: u16 = 7;
const SIDE: u16 = 36;

pub fn draw(cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some((race, lanes)) =
        cx.model.race.as_ref().map(|race| (race, race.snapshots())).filter(|(_, lanes)| !lanes.is_empty())
    else {
        return canvas.centred_message(area, "Making the first generations…");
    };
    let (shape, count) = (race.puzzle.shape(), lanes.len() as u16);
    let side_width = SIDE.max(area.width / 4);
    let has_radars = area.width >= 150 && area.height >= 38;
    let share = count * if has_radars { 2 } else { 1 };
    let fitting = |columns: u16, below: u16| {
        Scale::fitting(
            shape,
            (columns / share).saturating_sub(1),
            area.height.saturating_sub(below + 1),
            canvas.theme,
        )
    };
    let settings = &race.lanes[race.chosen].settings;
    let standings_rows = count + 2;
    // The grids take the whole width if that leaves the panels enough room below, and else share it.
    let across = fitting(area.width, standings_rows + 9).filter(|&scale| scale >= Scale::COMPACT);
    let across = across.or_else(|| {
        Scale::whole(shape, area.width / share - 1, area.height / 2, canvas.theme).filter(|_| has_radars)
    });
    let (grids, chart, side) = if let Some(scale) = across {
        let (top, below) = split_top(area, scale.size(shape).1 + 1);
        let (chart, side) = split_right(below, side_width.max(46));
        (Some((top, scale)), chart, side)
    } else {
        let (left, side) = split_right(area, side_width);
        let room = ((left.width / count).saturating_sub(1), area.height.saturating_sub(LEAST_CHART + 1));
        let scale = Scale::whole(shape, room.0, room.1, canvas.theme);
        let (top, chart) = split_top(left, scale.map_or(0, |scale| scale.size(shape).1 + 1));
        (scale.map(|scale| (top, scale)), chart, side)
    };
    if let Some((top, scale)) = grids {
        for (lane, &slot) in
            Layout::horizontal(vec![Constraint::Fill(1); lanes.len()]).split(top).iter().enumerate()
        {
            let (slot, rest) =
                split_right(slot, if has_radars && across.is_some() { slot.width / 2 } else { 0 });
            if !rest.is_empty()
                && let Some(sample) = &lanes[lane].sample
            {
                Radar::draw(
                    canvas,
                    split_top(rest, 1).1,
                    &cx.map(&race.puzzle, sample, &lanes[lane].status.best),
                );
            }
            grid(canvas, slot, (race, lane), &lanes[lane], scale);
        }
    }
    curves(canvas, chart, lanes, race.chosen, shape.max_fitness().into());
    let is_tall = side.height >= params::height(settings) + 2 * count + 2 || side.height > 16;
    let (upper, lower) = split_bottom(side, if is_tall { 2 * count + 2 } else { standings_rows });
    cx.draw_params(canvas, upper, &format!("Tune lane {}", LETTERS[race.chosen]));
    standings(canvas, lower, race, lanes);
}

/// Where the labels do not all fit, the words that they share go first, and then the parameters' names.
fn label(race: &RunHandle, lane: usize, room: u16) -> String {
    let is_shared = |word: &&str| race.labels.iter().all(|other| other.split(' ').any(|own| own == *word));
    let forms = |whole: &String| {
        let own: Vec<&str> = whole.split(' ').filter(|word| !is_shared(word)).collect();
        let values = text::joined(own.iter().filter_map(|word| word.rsplit('=').next()), " ");
        [whole.clone(), own.join(" "), values].map(|form| if form.is_empty() { whole.clone() } else { form })
    };
    let all: Vec<_> = race.labels.iter().map(forms).collect();
    let fits = |&form: &usize| all.iter().all(|forms| forms[form].chars().count() <= room.into());
    shorten(&all[lane][(0..2).find(fits).unwrap_or(2)], room)
}

fn badge(canvas: &Canvas, race: &RunHandle, lane: usize) -> Span<'static> {
    let style = canvas.theme.series[lane].bold();
    Span::styled(format!(" {} ", LETTERS[lane]), if lane == race.chosen { style.reversed() } else { style })
}

fn grid(canvas: &mut Canvas, area: Rect, (race, index): (&RunHandle, usize), lane: &Snapshot, scale: Scale) {
    let (best, givens, theme) = (&lane.status.best, race.puzzle.givens(), canvas.theme);
    let name =
        Span::styled(format!(" {}", label(race, index, area.width.saturating_sub(5))), theme.series[index]);
    canvas.centre(area, 0, vec![badge(canvas, race, index), name]);
    let conflicts = Conflicts::of(best);
    let look = |cell| Look::among_conflicts(best, givens, &conflicts, cell, theme);
    let frame = if lane.status.stop == Some(Stop::Solved) { theme.success } else { theme.frame };
    Board { frame, ..Board::new(best.shape(), scale, &look, theme) }
        .marking(&conflicts)
        .draw(canvas, split_top(area, 1).1);
    canvas.target(area, Target::Item(index));
}

fn curves(canvas: &mut Canvas, area: Rect, lanes: &[Snapshot], chosen: usize, max_fitness: f64) {
    let inside = canvas.panel(area, "Best fitness");
    let curve = |index: usize| Series {
        points: lanes[index].result.curve.corners(lanes[index].result.evaluations),
        style: canvas.theme.series[index],
        stroke: Stroke::Solid,
    };
    // The chosen lane is drawn last, on top.
    let series: Vec<Series> =
        (1..=lanes.len()).map(|offset| curve((chosen + offset) % lanes.len())).collect();
    let bounds = Bounds { high: max_fitness, ..Bounds::around(&series, 1000.0) };
    let plot = chart::lines(canvas, split_right(inside, lanes.len() as u16).0, &series, bounds, "evals");
    // A letter at each curve's end tells them apart without colour.
    let mut lettered = Vec::new();
    for (index, lane) in lanes.iter().enumerate() {
        let row = ((bounds.high - f64::from(lane.status.now.best)).max(0.0) / (bounds.high - bounds.low)
            * f64::from(plot.height)) as u16;
        let mut place = (
            bounds.column_of(lane.status.now.evaluations as f64, plot) + 1,
            row.min(plot.height.saturating_sub(1)),
        );
        while lettered.contains(&place) {
            place.0 += 1;
        }
        lettered.push(place);
        let reach = Rect { width: inside.right().saturating_sub(plot.x), ..plot };
        canvas.put(reach, place.0, place.1, Span::styled(LETTERS[index], canvas.theme.series[index].bold()));
    }
}

/// The solved by how soon, then the rest by fitness. With room, each has a second line and a gauge.
fn standings(canvas: &mut Canvas, area: Rect, race: &RunHandle, lanes: &[Snapshot]) {
    let inside = canvas.panel(area, "Standings");
    canvas.aside(area, "Standings", canvas.muted("best, diversity"));
    let mut order: Vec<usize> = (0..lanes.len()).collect();
    order.sort_by_key(|&index| Reverse(lanes[index].result.rank_key()));
    let rows = (inside.height / lanes.len() as u16).clamp(1, 2);
    for (place, index) in (0..).zip(order) {
        let (status, entry) = (&lanes[index].status, part(inside, 0, place * rows, inside.width, rows));
        let evaluations = text::compact(status.now.evaluations as f64);
        let (figure, style) = match status.stop {
            Some(Stop::Solved) => (format!("solved {evaluations}"), canvas.theme.success),
            Some(_) => (format!("{} by {evaluations}", status.now.best), canvas.theme.strong),
            None => (status.now.best.to_string(), canvas.theme.strong),
        };
        let share = status.now.diversity.map(f64::from);
        let diversity = canvas.muted(format!("{:>5}", share.map_or("-".into(), text::percent)));
        let room = entry.width.saturating_sub(4 + if rows > 1 { 0 } else { figure.len() as u16 + 6 });
        let label = format!(" {}", label(race, index, room));
        canvas.put(entry, 0, 0, vec![badge(canvas, race, index), label.into()]);
        if rows > 1 {
            let gauge = share
                .map(|share| canvas.bar(share, entry.width.saturating_sub(22), canvas.theme.series[index]));
            canvas.put(entry, 4, 1, Span::styled(figure, style));
            canvas.right(entry, 1, gauge.into_iter().flatten().chain([diversity]).collect::<Vec<_>>());
        } else {
            canvas.right(entry, 0, vec![Span::styled(figure, style), diversity]);
        }
        canvas.target(entry, Target::Item(index));
    }
}

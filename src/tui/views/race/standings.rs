//! The standings: a table of the lanes, with the leader first.
//!
//! ```text
//!                              fitness evals diversity
//!  A  gpso         ██████▌         226  6.1k       91%
//!  B  gpso-ring    ████▎           220  6.1k       94%
//! ```

use std::cmp::Reverse;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::run::{CostUnit, Snapshot, Stop};
use crate::support::text;
use crate::tui::component::{Context, LANE_LETTERS};
use crate::tui::model::RunHandle;
use crate::tui::widgets::bars::BarScale;
use crate::tui::widgets::canvas::{Canvas, Target, part, split_left, width, wrap};

/// The columns of the three figures, with their headings.
const FIGURES: u16 = "fitness evals diversity".len() as u16;
/// Seconds are shown if an evaluation takes this many times as long in one algorithm as in another.
const VERY_DIFFERENT: f64 = 10.0;
/// The columns of a lane's letter, with the gap after it.
const BADGE: u16 = 4;
const SHORTEST_BAR: u16 = 8;
const LONGEST_BAR: u16 = 40;

/// The table, laid out for a width.
pub struct Standings<'a> {
    race: &'a RunHandle,
    /// The columns inside the panel.
    columns: u16,
    /// The columns of the names, if each fits on one row with its figures. Otherwise the figures go under it.
    name_columns: Option<u16>,
    /// Whether the last figure is the time, in place of the diversity.
    shows_seconds: bool,
}

/// A lane's letter in its colour, filled if it is the chosen lane.
pub fn badge(canvas: &Canvas, race: &RunHandle, lane: usize) -> Span<'static> {
    let style = canvas.theme.series[lane].bold();
    let style = if lane == race.chosen { style.reversed() } else { style };
    Span::styled(format!(" {} ", LANE_LETTERS[lane]), style)
}

impl<'a> Standings<'a> {
    pub fn new(cx: &Context, race: &'a RunHandle, panel_columns: u16) -> Self {
        let columns = panel_columns.saturating_sub(4);
        let longest = race.labels.iter().map(|label| width(&label.as_str().into())).max().unwrap_or(0) + 1;
        let fits_one_row = BADGE + longest + SHORTEST_BAR + FIGURES <= columns + 2;
        // A recording must not depend on the clock.
        let shows_seconds = !cx.model.is_exporting && differ_in_cost(race.snapshots());
        Self { race, columns, name_columns: if fits_one_row { Some(longest) } else { None }, shows_seconds }
    }

    /// Leaves out the names if they need rows of their own. This is for when they stand above the grids.
    pub fn brief(self) -> Self {
        Self { name_columns: self.name_columns.or(Some(0)), ..self }
    }

    /// The rows of the whole panel.
    pub fn height(&self) -> u16 {
        let heading_and_borders = 3;
        (0..self.race.labels.len()).map(|lane| self.rows_of(lane)).sum::<u16>() + heading_and_borders
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let inside = canvas.panel(area, "Standings");
        let cost = if self.race.cost_unit() == CostUnit::Evaluations { "evals" } else { "gens" };
        let last = if self.shows_seconds { "seconds" } else { "diversity" };
        let heading = format!("fitness{cost:>6}{last:>10}");
        canvas.right(inside, 0, canvas.muted(heading));
        let lanes = self.race.snapshots();
        // The figure of fitness is shorter than its heading, which leaves the bars two more columns.
        let bar_start = BADGE + self.name_columns.unwrap_or(0);
        let bar_columns = (self.columns + 2).saturating_sub(bar_start + FIGURES).min(LONGEST_BAR);
        let fitnesses =
            lanes.iter().map(|lane| lane.status.now.best).chain([self.race.puzzle.shape().max_fitness()]);
        let scale = BarScale::covering(fitnesses.map(f64::from), bar_columns);
        canvas.footnote(area, canvas.muted(format!("fitness {}", scale.note())));

        let mut order: Vec<usize> = (0..lanes.len()).collect();
        order.sort_by_key(|&lane| Reverse(lanes[lane].result.rank_key()));
        let mut row = 1;
        for lane in order {
            let rows = self.rows_of(lane);
            let entry = part(inside, 0, row, inside.width, rows);
            canvas.put(entry, 0, 0, badge(canvas, self.race, lane));
            if self.name_columns != Some(0) {
                canvas.prose(split_left(entry, BADGE).1, 0, &self.race.labels[lane], canvas.theme.base);
            }
            let bar = scale.bar(lanes[lane].status.now.best.into()).replace(' ', "·");
            let filled = bar.trim_end_matches('·');
            let bar = vec![
                Span::styled(filled, canvas.theme.series[lane]),
                Span::styled(&bar[filled.len()..], canvas.theme.frame),
            ];
            canvas.put(entry, bar_start, rows - 1, bar);
            canvas.right(entry, rows - 1, figures(canvas, &lanes[lane], self.shows_seconds));
            canvas.target(entry, Target::Item(lane));
            row += rows;
        }
    }

    fn rows_of(&self, lane: usize) -> u16 {
        match self.name_columns {
            Some(_) => 1,
            None => wrap(&self.race.labels[lane], self.columns.saturating_sub(BADGE)).len() as u16 + 1,
        }
    }
}

/// Whether equal numbers of evaluations are far from equal work.
fn differ_in_cost(lanes: &[Snapshot]) -> bool {
    let time_per_evaluation =
        |lane: &Snapshot| lane.computing_time.as_secs_f64() / lane.status.now.evaluations.max(1) as f64;
    let is_far_slower = |slow: &Snapshot, fast: &Snapshot| {
        let is_other_algorithm = !slow.status.settings.has_same_algorithm_as(&fast.status.settings);
        is_other_algorithm && time_per_evaluation(slow) > VERY_DIFFERENT * time_per_evaluation(fast)
    };
    lanes.iter().any(|slow| lanes.iter().any(|fast| is_far_slower(slow, fast)))
}

/// The figures of a lane, aligned under the heading. A solved lane says so in place of its diversity.
fn figures(canvas: &Canvas, lane: &Snapshot, shows_seconds: bool) -> Line<'static> {
    let now = lane.status.now;
    let is_solved = lane.status.stop == Some(Stop::Solved);
    let style = if is_solved { canvas.theme.success } else { canvas.theme.strong };
    let last = match now.diversity {
        _ if shows_seconds => format!("{:.4}", lane.computing_time.as_secs_f64()).into(),
        _ if is_solved => Span::styled("✓ solved", style),
        Some(diversity) => text::percent(diversity.into()).into(),
        None => canvas.muted("one grid"),
    };
    let evaluations = format!("{:>6}", text::compact(lane.result.cost as f64));
    let last = Span::styled(format!("{:>10}", last.content), last.style);
    vec![Span::styled(now.best.to_string(), style), evaluations.into(), last].into()
}

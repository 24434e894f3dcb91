//! The kinds of figure, and those that show the groups of each puzzle side by side.

use std::cmp::Ordering;
use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::group::{Group, runs_and_budget};
use super::grouping::Report;
use super::heat_map::Metric;
use crate::experiment::record::RunRecord;
use crate::experiment::statistics::quartiles;
use crate::support::figure::{BoxPlot, BoxRow, Chart, Line, LineChart, MAX_LINES, Panel, Spacing, range};
use crate::support::text;

const SAMPLE_POINTS: u32 = 250;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Plot {
    /// The median best fitness against evaluations, with its quartile band
    Convergence,
    /// The percentage of runs solved against evaluations
    Success,
    /// The final fitness
    Box,
    /// Two varied parameters against each other
    Heatmap,
    /// Success and evaluations against one varied parameter, with intervals
    Effect,
    /// The best, mean and worst fitness by generation; it needs a file of --log
    Generations,
    /// Diversity by generation; it needs a file of --log
    Diversity,
}

impl Plot {
    /// Whether it is drawn from a log. The others are drawn from result files.
    pub fn needs_log(self) -> bool {
        matches!(self, Self::Generations | Self::Diversity)
    }
}

impl Report {
    pub fn panels(&self, plot: Plot, metric: Metric) -> Result<Vec<Panel>> {
        if plot == Plot::Convergence {
            let has_both_units = |groups: &[Group]| {
                groups.iter().any(|group| group.counts_evaluations() != groups[0].counts_evaluations())
            };
            ensure!(
                !self.by_puzzle().any(has_both_units),
                "a program here does not report its evaluations, so its curve cannot be drawn against them; use --plot \
                 success, or sweep with --log and draw that with --plot generations"
            );
        }
        Ok(match plot {
            Plot::Convergence => self.by_puzzle().map(convergence).collect(),
            Plot::Success => self.by_puzzle().map(success).collect(),
            Plot::Box => self.by_puzzle().map(final_fitness).collect(),
            Plot::Heatmap => self.heat_maps(metric)?,
            Plot::Effect => self.effect_panels()?,
            Plot::Generations | Plot::Diversity => bail!("that figure needs a file of --log"),
        })
    }
}

/// Keeps only as many items as there are lines that can be told apart: the best ones, in their present order.
/// If any are left out, it returns a sentence about them for the end of the caption.
pub fn keep_best_lines<T>(items: &mut Vec<T>, best_first: impl Fn(&T, &T) -> Ordering) -> String {
    let count = items.len();
    if count <= MAX_LINES {
        return String::new();
    }
    let mut ranking: Vec<usize> = (0..count).collect();
    ranking.sort_by(|&a, &b| best_first(&items[a], &items[b]));
    let best: HashSet<usize> = ranking.into_iter().take(MAX_LINES).collect();
    let mut indices = 0..;
    items.retain(|_| indices.next().is_some_and(|index| best.contains(&index)));
    format!(
        " Only the best {MAX_LINES} of {} are drawn, because more could not be told apart.",
        text::counted(count, "line")
    )
}

fn against_cost(group: &Group, y_label: &'static str, lines: Vec<Line>) -> LineChart {
    LineChart {
        x_label: group.unit().plural(),
        x_spacing: Spacing::Log,
        y_label,
        y_includes: Vec::new(),
        solved_at: None,
        lines,
        marks: Vec::new(),
    }
}

/// About the cost of a group's first generation. On a log scale, that generation would take much of the axis.
/// The result is at most a tenth of the longest run, so that there is always a curve to draw.
fn cost_to_leave_out(group: &Group) -> u64 {
    let cost_of_step = |record: &RunRecord| record.cost().div_ceil(record.steps.saturating_add(1));
    let cost = group.records.iter().map(cost_of_step).max().unwrap_or(1);
    cost.min(group.highest_cost() / 10).max(1)
}

fn convergence(groups: &[Group]) -> Panel {
    let mut shown: Vec<&Group> = groups.iter().collect();
    let left_out = keep_best_lines(&mut shown, |a, b| a.best_first(b));
    let start = shown.iter().map(|group| cost_to_leave_out(group)).min().unwrap_or(1);
    let mut lines = Vec::new();
    for (colour, group) in shown.iter().enumerate() {
        let mut line = Line::new(&group.label, colour, Vec::new());
        let mut costs: Vec<u64> =
            group.sample_points(SAMPLE_POINTS).iter().map(|&cost| cost.max(start)).collect();
        costs.dedup();
        for evaluations in costs {
            let fitnesses = group.records.iter().map(|record| record.curve.at(evaluations).into());
            let [lower, median, upper] = quartiles(fitnesses);
            line.points.push((evaluations as f64, median));
            line.band.push((evaluations as f64, lower, upper));
        }
        lines.push(line);
    }
    let chart = LineChart {
        solved_at: Some(groups[0].max_fitness()),
        ..against_cost(&groups[0], "best fitness: median and quartiles", lines)
    };
    Panel::new(format!("Convergence on {}", groups[0].puzzle), Chart::Lines(chart)).with_caption(format!(
        "Each line is the median of {}. Half of the runs lie within its band.{left_out}",
        runs_and_budget(&shown)
    ))
}

fn success(groups: &[Group]) -> Panel {
    let mut shown: Vec<&Group> = groups.iter().collect();
    let left_out = keep_best_lines(&mut shown, |a, b| a.best_first(b));
    // The axis starts a little before the first solution, because nothing happens until then.
    let first_event =
        |group: &&Group| group.cost_to_solution().map_or(group.highest_cost() as f64, |solved| solved.min);
    let (earliest, _) = range(shown.iter().map(first_event));
    let start = (earliest / 2.0).max(1.0);
    let mut lines = Vec::new();
    for (colour, group) in shown.iter().enumerate() {
        let percent = |solved: u64| 100.0 * solved as f64 / group.runs as f64;
        let mut points = vec![(start, 0.0)];
        for (solved_before, cost) in (0..).zip(group.sorted_costs_to_solution()) {
            // A solution in generation 0 has no place on the logarithmic axis.
            let cost = cost.max(1) as f64;
            points.push((cost, percent(solved_before)));
            points.push((cost, percent(solved_before + 1)));
        }
        points.push((group.highest_cost().max(1) as f64, percent(group.solved)));
        let note = format!("{} of {}", group.solved, group.runs);
        lines.push(Line { note, ..Line::new(&group.label, colour, points) });
    }
    let chart =
        LineChart { y_includes: vec![0.0, 100.0], ..against_cost(&groups[0], "runs solved (%)", lines) };
    Panel::new(format!("Success on {}", groups[0].puzzle), Chart::Lines(chart)).with_caption(format!(
        "Each line shows {}. It rises each time one of its runs finds a solution.{left_out}",
        runs_and_budget(&shown)
    ))
}

fn final_fitness(groups: &[Group]) -> Panel {
    let mut rows = Vec::new();
    for group in groups {
        let fitnesses = || group.records.iter().map(|record| f64::from(record.fitness));
        rows.push(BoxRow {
            label: group.label.clone(),
            range: range(fitnesses()),
            quartiles: quartiles(fitnesses()),
        });
    }
    let max_fitness = groups[0].max_fitness();
    let plot = BoxPlot {
        x_label: "final fitness: lowest, quartiles, median and highest",
        x_includes: max_fitness,
        rows,
    };
    Panel::new(
        format!("Final fitness on {}, which is solved at {max_fitness}", groups[0].puzzle),
        Chart::Boxes(plot),
    )
    .with_caption(format!("Each box shows {}.", runs_and_budget(&groups.iter().collect::<Vec<_>>())))
}

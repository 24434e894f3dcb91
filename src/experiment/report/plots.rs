//! The kinds of figure, and those that show the groups of each puzzle side by side.

use std::cmp::Ordering;
use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::group::Group;
use super::grouping::Report;
use super::heat_map::Metric;
use crate::experiment::statistics::quartiles;
use crate::support::figure::{BoxPlot, BoxRow, Chart, Line, LineChart, MAX_LINES, Panel, Spacing, range};
use crate::support::text;

const SAMPLE_POINTS: u32 = 150;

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
            Plot::Heatmap => self.heat_map_panels(metric)?,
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
    for (index, item) in std::mem::take(items).into_iter().enumerate() {
        if best.contains(&index) {
            items.push(item);
        }
    }
    format!(
        " Only the best {MAX_LINES} of {} are drawn, because more lines could not be told apart. The other {} left out.",
        text::counted(count, "line"),
        if count == MAX_LINES + 1 {
            "one is".into()
        } else {
            format!("{} are", text::grouped((count - MAX_LINES) as u64))
        }
    )
}

fn against_cost(group: &Group, y_label: &'static str, y_includes: Vec<f64>, lines: Vec<Line>) -> Chart {
    Chart::Lines(LineChart {
        x_label: group.unit().plural(),
        x_spacing: Spacing::Log,
        y_label,
        y_includes,
        lines,
        marks: Vec::new(),
    })
}

fn convergence(groups: &[Group]) -> Panel {
    let mut shown: Vec<&Group> = groups.iter().collect();
    let left_out = keep_best_lines(&mut shown, |a, b| a.best_first(b));
    let mut lines = Vec::new();
    for (colour, group) in shown.into_iter().enumerate() {
        let mut line = Line::new(&group.label, colour, Vec::new());
        for evaluations in group.sample_points(SAMPLE_POINTS) {
            let fitnesses = group.records.iter().map(|record| record.curve.at(evaluations).into());
            let [lower, median, upper] = quartiles(fitnesses);
            line.points.push((evaluations as f64, median));
            line.band.push((evaluations as f64, lower, upper));
        }
        lines.push(line);
    }
    let max_fitness = groups[0].max_fitness();
    let title = format!("Convergence on {}, which is solved at {max_fitness}", groups[0].puzzle);
    Panel::new(
        title,
        against_cost(&groups[0], "best fitness: median and quartiles", vec![max_fitness], lines),
    )
    .with_caption(format!(
        "Each line is the median of its runs, and half of the runs lie within its band.{left_out}"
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
    for (colour, group) in shown.into_iter().enumerate() {
        let percent = |solved: u64| 100.0 * solved as f64 / group.runs as f64;
        let mut points = vec![(start, 0.0)];
        for (solved_before, cost) in (0..).zip(group.sorted_costs_to_solution()) {
            // A solution in generation 0 has no place on the logarithmic axis.
            let cost = cost.max(1) as f64;
            points.push((cost, percent(solved_before)));
            points.push((cost, percent(solved_before + 1)));
        }
        points.push((group.highest_cost().max(1) as f64, percent(group.solved)));
        lines.push(Line::new(
            &format!("{}: {} of {}", group.label, group.solved, group.runs),
            colour,
            points,
        ));
    }
    Panel::new(
        format!("Success on {}", groups[0].puzzle),
        against_cost(&groups[0], "runs solved (%)", vec![0.0, 100.0], lines),
    )
    .with_caption(format!("A line rises each time one of its runs finds a solution.{left_out}"))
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
}

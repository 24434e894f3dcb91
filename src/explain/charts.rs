//! The charts of a run and of a race, as figures for a report.

use crate::run::{CostUnit, Point, Snapshot};
use crate::sudoku::Puzzle;
use crate::support::figure::{Chart, Line, LineChart, Panel, Spacing};

/// Indices into the figure's colours.
const BEST_COLOUR: usize = 0;
const MEAN_COLOUR: usize = 1;
const DIVERSITY_COLOUR: usize = 2;
const ABANDONED_COLOUR: usize = 3;

/// One of the numbers that a run records over time.
type Measure = fn(&Point) -> Option<f64>;

/// A chart of fitness, and under it one of diversity if the run has a population.
pub fn of_run(title: &str, snapshot: &Snapshot) -> Vec<Panel> {
    let best: Measure = |point| Some(point.best.into());
    let mean: Measure = |point| Some(point.mean.into());
    let diversity: Measure = |point| Some(100.0 * f64::from(point.diversity?));

    let mut lines = vec![
        Line::new("best", BEST_COLOUR, points(&snapshot.curve, best)),
        Line::new("mean", MEAN_COLOUR, points(&snapshot.curve, mean)),
    ];
    lines.extend(abandoned_lines(snapshot, best));
    let solution = snapshot.status.best.shape().max_fitness().into();
    let mut panels = vec![over_time(title, "fitness", vec![solution], lines, snapshot)];

    if snapshot.status.now.diversity.is_some() {
        let mut lines = vec![Line::new("diversity", DIVERSITY_COLOUR, points(&snapshot.curve, diversity))];
        lines.extend(abandoned_lines(snapshot, diversity));
        panels.push(over_time("Diversity", "% of a random population's", vec![0.0, 100.0], lines, snapshot));
    }
    panels
}

fn points(curve: &[Point], measure: Measure) -> Vec<(f64, f64)> {
    curve.iter().filter_map(|point| Some((point.step as f64, measure(point)?))).collect()
}

/// A dashed line for each curve that the user left by going back and making a change.
fn abandoned_lines(snapshot: &Snapshot, measure: Measure) -> Vec<Line> {
    let mut lines = Vec::new();
    for curve in &snapshot.abandoned_curves {
        let label = if lines.is_empty() { "before going back" } else { "" };
        lines.push(Line { is_dashed: true, ..Line::new(label, ABANDONED_COLOUR, points(curve, measure)) });
    }
    lines
}

/// A panel with a mark at each change of a parameter and each restart. Its y axis includes the values in `y_includes`.
fn over_time(
    title: &str,
    y_label: &'static str,
    y_includes: Vec<f64>,
    lines: Vec<Line>,
    snapshot: &Snapshot,
) -> Panel {
    let mut marks = Vec::new();
    for change in &snapshot.marks {
        marks.push((
            change.step as f64,
            format!("{} {} → {}", change.name, change.from.short(), change.to.short()),
        ));
    }
    for (index, &step) in snapshot.restart_steps.iter().enumerate() {
        let label = if index == 0 { "first restart" } else { "" };
        marks.push((step as f64, label.into()));
    }
    let x_label = snapshot.status.settings.method().outline().nouns.iterations;
    let chart = LineChart { x_label, x_spacing: Spacing::Linear, y_label, y_includes, lines, marks };
    Panel::new(title, Chart::Lines(chart))
}

/// A chart of each lane's best fitness against its evaluations.
pub fn of_race(puzzle: &Puzzle, labels: &[String], lanes: &[Snapshot], seed: u64) -> Vec<Panel> {
    let line = |(colour, (label, lane)): (usize, (&String, &Snapshot))| {
        Line::new(label, colour, lane.result.curve.corners(lane.result.cost))
    };
    let chart = LineChart {
        x_label: lanes.first().map_or(CostUnit::Evaluations, |lane| lane.result.unit).plural(),
        x_spacing: Spacing::Linear,
        y_label: "best fitness",
        y_includes: vec![puzzle.shape().max_fitness().into()],
        lines: labels.iter().zip(lanes).enumerate().map(line).collect(),
        marks: Vec::new(),
    };
    vec![Panel::new(format!("A race on {}, seed {seed}", puzzle.name()), Chart::Lines(chart))]
}

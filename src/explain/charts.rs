//! The charts of a run and of a race, as figures for a report.

use crate::run::{CostUnit, ParameterChange, Point, Snapshot};
use crate::sudoku::Puzzle;
use crate::support::figure::{Chart, Line, LineChart, Panel, Spacing, colour_without_orange};
use crate::support::text;

/// Indices into the figure's colours.
const BEST_COLOUR: usize = 0;
const MEAN_COLOUR: usize = 1;
const DIVERSITY_COLOUR: usize = 2;
const FIRST_ABANDONED_COLOUR: usize = 3;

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
    lines.extend(abandoned_lines(snapshot, "best", best));
    let solution = snapshot.status.best.shape().max_fitness().into();
    let chart = LineChart { solved_at: Some(solution), ..over_time("fitness", lines, snapshot) };
    let mut panels = vec![Panel::new(title, Chart::Lines(chart)).with_caption(abandoned_caption(snapshot))];

    if snapshot.status.now.diversity.is_some() {
        let mut lines = vec![Line::new("diversity", DIVERSITY_COLOUR, points(&snapshot.curve, diversity))];
        lines.extend(abandoned_lines(snapshot, "diversity", diversity));
        let chart = LineChart {
            y_includes: vec![0.0, 100.0],
            ..over_time("% of a random population's", lines, snapshot)
        };
        panels.push(Panel::new("Diversity", Chart::Lines(chart)));
    }
    panels
}

fn points(curve: &[Point], measure: Measure) -> Vec<(f64, f64)> {
    curve.iter().filter_map(|point| Some((point.step as f64, measure(point)?))).collect()
}

/// The changes of parameters that were made where the abandoned curve with this index begins. There are none if
/// a later curve begins there too, because the changes replaced that one.
fn changes_instead_of(snapshot: &Snapshot, index: usize) -> Vec<&ParameterChange> {
    let curves = &snapshot.abandoned_curves;
    let step = first_step(&curves[index]);
    if curves[index + 1..].iter().any(|later| first_step(later) == step) {
        return Vec::new();
    }
    snapshot.marks.iter().filter(|change| change.step == step).collect()
}

fn first_step(curve: &[Point]) -> u64 {
    curve.first().map_or(0, |point| point.step)
}

/// A dashed line for each curve that the user left, by going back and making a change or by taking a change back.
fn abandoned_lines(snapshot: &Snapshot, name: &str, measure: Measure) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, curve) in snapshot.abandoned_curves.iter().enumerate() {
        let label = match changes_instead_of(snapshot, index)[..] {
            [] => format!("{name} in earlier attempt {}", index + 1),
            [change] => format!("{name} without the change of {}", change.name),
            _ => format!("{name} without the changes"),
        };
        let colour = colour_without_orange(FIRST_ABANDONED_COLOUR + index);
        lines.push(Line { is_dashed: true, ..Line::new(&label, colour, points(curve, measure)) });
    }
    lines
}

/// A sentence for each dashed line, which says how it differs from the run.
fn abandoned_caption(snapshot: &Snapshot) -> String {
    let iteration = snapshot.status.settings.method().outline().nouns.iteration;
    let mut sentences = Vec::new();
    for (index, curve) in snapshot.abandoned_curves.iter().enumerate() {
        let start = format!("{iteration} {}", text::grouped(first_step(curve)));
        let changes = text::listed(changes_instead_of(snapshot, index).into_iter().map(in_words));
        if changes.is_empty() {
            sentences.push(format!("Earlier attempt {} began at {start}, and was then replaced.", index + 1));
        } else {
            sentences.push(format!(
                "At {start} the run was changed: {changes}. The dashed line from there is the same run without that change."
            ));
        }
    }
    sentences.join(" ")
}

/// A chart with a mark at each change of a parameter and each restart.
fn over_time(y_label: &'static str, lines: Vec<Line>, snapshot: &Snapshot) -> LineChart {
    let mut marks = Vec::new();
    for change in &snapshot.marks {
        marks.push((change.step as f64, in_words(change)));
    }
    for (index, &step) in snapshot.restart_steps.iter().enumerate() {
        let label = if index == 0 { "first restart" } else { "" };
        marks.push((step as f64, label.into()));
    }
    let x_label = snapshot.status.settings.method().outline().nouns.iterations;
    LineChart {
        x_label,
        x_spacing: Spacing::Linear,
        y_label,
        y_includes: Vec::new(),
        solved_at: None,
        lines,
        marks,
    }
}

fn in_words(change: &ParameterChange) -> String {
    format!("{} {} → {}", change.name, change.from.short(), change.to.short())
}

/// A chart of each lane's best fitness against its evaluations.
pub fn of_race(puzzle: &Puzzle, labels: &[String], lanes: &[Snapshot], seed: u64) -> Vec<Panel> {
    let line = |(number, (label, lane)): (usize, (&String, &Snapshot))| {
        Line::new(label, colour_without_orange(number), lane.result.curve.corners(lane.result.cost))
    };
    let chart = LineChart {
        x_label: lanes.first().map_or(CostUnit::Evaluations, |lane| lane.result.unit).plural(),
        x_spacing: Spacing::Linear,
        y_label: "best fitness",
        y_includes: Vec::new(),
        solved_at: Some(puzzle.shape().max_fitness().into()),
        lines: labels.iter().zip(lanes).enumerate().map(line).collect(),
        marks: Vec::new(),
    };
    vec![Panel::new(format!("A race on {}, seed {seed}", puzzle.name()), Chart::Lines(chart))]
}

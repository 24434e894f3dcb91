//! The charts of a run and of a race, as figures for a report.

use crate::run::{Point, Snapshot};
use crate::sudoku::Puzzle;
use crate::support::figure::{Drawing, Line, Lines, Panel, Spacing};

/// Fitness with its forks and marks, and diversity under it.
pub fn of_run(title: &str, snapshot: &Snapshot) -> Vec<Panel> {
    let along = |points: &[Point], value: fn(&Point) -> Option<f64>| {
        points.iter().filter_map(|point| Some((point.step as f64, value(point)?))).collect::<Vec<_>>()
    };
    let marks = || {
        snapshot
            .marks
            .iter()
            .map(|mark| (mark.step as f64, format!("{} {} → {}", mark.name, mark.from, mark.to)))
            .collect()
    };
    let with_ghosts = |mut lines: Vec<Line>, value| {
        for (index, ghost) in snapshot.abandoned_curves.iter().enumerate() {
            let label = if index == 0 { "before a fork" } else { "" };
            lines.push(Line { is_dashed: true, ..Line::new(label, 3, along(ghost, value)) });
        }
        lines
    };
    let panel = |title: &str, up, reaching, lines| Panel {
        title: title.into(),
        drawing: Drawing::Lines(Lines {
            across: ("steps", Spacing::Linear),
            up,
            reaching,
            all: lines,
            marks: marks(),
        }),
    };
    let best: fn(&Point) -> Option<f64> = |point| Some(point.best.into());
    let diversity: fn(&Point) -> Option<f64> = |point| Some(100.0 * f64::from(point.diversity?));
    let fitness = vec![
        Line::new("best", 0, along(&snapshot.curve, best)),
        Line::new("mean", 1, along(&snapshot.curve, |point| Some(point.mean.into()))),
    ];
    let solved_at = snapshot.status.best.shape().max_fitness().into();
    let mut panels = vec![panel(title, "fitness", vec![solved_at], with_ghosts(fitness, best))];
    if snapshot.status.now.diversity.is_some() {
        let lines =
            with_ghosts(vec![Line::new("diversity", 2, along(&snapshot.curve, diversity))], diversity);
        panels.push(panel("Diversity", "% of a random population's", vec![0.0, 100.0], lines));
    }
    panels
}

pub fn of_race(puzzle: &Puzzle, labels: &[String], lanes: &[Snapshot], seed: u64) -> Vec<Panel> {
    let line = |(colour, (label, lane)): (usize, (&String, &Snapshot))| {
        Line::new(label, colour, lane.result.curve.corners(lane.result.evaluations))
    };
    let lines = Lines {
        across: ("evaluations", Spacing::Linear),
        up: "best fitness",
        reaching: vec![puzzle.shape().max_fitness().into()],
        all: labels.iter().zip(lanes).enumerate().map(line).collect(),
        marks: Vec::new(),
    };
    vec![Panel { title: format!("A race on {}, seed {seed}", puzzle.name()), drawing: Drawing::Lines(lines) }]
}

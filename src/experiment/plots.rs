//! A report as figures, with a panel for each puzzle.

use anyhow::Result;

use super::Report;
use super::heat::{Metric, heat_maps};
use super::report::Group;
use super::statistics::quartiles;
use crate::support::figure::{Boxes, Drawing, Line, Lines, Panel, Spacing, Whiskers};

const SAMPLES: u32 = 150;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Plot {
    /// The median best fitness against evaluations, with its quartile band
    Convergence,
    /// The share solved against evaluations
    Success,
    /// The final fitness
    Box,
    /// Two varied parameters against each other
    Heatmap,
}

pub fn panels(report: &Report, plot: Plot, metric: Metric) -> Result<Vec<Panel>> {
    let panel: fn(&[Group]) -> Panel = match plot {
        Plot::Convergence => convergence,
        Plot::Success => success,
        Plot::Box => final_fitness,
        Plot::Heatmap => {
            let maps = heat_maps(report, metric)?.into_iter();
            return Ok(maps.map(|(title, heat)| Panel { title, drawing: Drawing::Heat(heat) }).collect());
        }
    };
    Ok(report.by_puzzle().map(panel).collect())
}

fn solved_at(groups: &[Group]) -> f64 {
    3.0 * groups[0].outcomes[0].side.pow(2) as f64
}

fn convergence(groups: &[Group]) -> Panel {
    let line = |(colour, group): (usize, &Group)| {
        let spread =
            |at: u64| (at as f64, quartiles(group.outcomes.iter().map(|run| run.curve.at(at).into())));
        let spreads: Vec<_> = group.samples(SAMPLES).into_iter().map(spread).collect();
        Line {
            band: spreads.iter().map(|&(at, [low, _, high])| (at, low, high)).collect(),
            ..Line::new(
                &group.label,
                colour,
                spreads.iter().map(|&(at, [_, median, _])| (at, median)).collect(),
            )
        }
    };
    let lines = Lines {
        across: ("evaluations", Spacing::Log),
        up: "best fitness: median and quartiles",
        reaching: vec![solved_at(groups)],
        all: groups.iter().enumerate().map(line).collect(),
        marks: Vec::new(),
    };
    let title = format!("Convergence on {}, which is solved at {}", groups[0].puzzle, solved_at(groups));
    Panel { title, drawing: Drawing::Lines(lines) }
}

fn success(groups: &[Group]) -> Panel {
    // The axis starts a little before the first solution, as nothing happens until then.
    let first = groups.iter().flat_map(|group| group.solving_counts().into_iter().chain([group.end()])).min();
    let start = (first.unwrap_or(1) as f64 / 2.0).max(1.0);
    let line = |(colour, group): (usize, &Group)| {
        let share = |solved: u64| 100.0 * solved as f64 / group.runs as f64;
        let steps = (0..)
            .zip(group.solving_counts())
            .flat_map(|(before, at)| [before, before + 1].map(|solved| (at as f64, share(solved))));
        let points =
            [(start, 0.0)].into_iter().chain(steps).chain([(group.end() as f64, share(group.solved))]);
        Line::new(&format!("{}: {} of {}", group.label, group.solved, group.runs), colour, points.collect())
    };
    let lines = Lines {
        across: ("evaluations", Spacing::Log),
        up: "runs solved (%)",
        reaching: vec![0.0, 100.0],
        all: groups.iter().enumerate().map(line).collect(),
        marks: Vec::new(),
    };
    Panel { title: format!("Success on {}", groups[0].puzzle), drawing: Drawing::Lines(lines) }
}

fn final_fitness(groups: &[Group]) -> Panel {
    let whiskers = |group: &Group| {
        let values = || group.outcomes.iter().map(|run| f64::from(run.fitness));
        let range = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
        Whiskers { label: group.label.clone(), range, quartiles: quartiles(values()) }
    };
    let across = "final fitness: least, quartiles, median and most";
    let boxes = Boxes { across, reaching: solved_at(groups), rows: groups.iter().map(whiskers).collect() };
    let title = format!("Final fitness on {}, which is solved at {}", groups[0].puzzle, solved_at(groups));
    Panel { title, drawing: Drawing::Boxes(boxes) }
}

//! Convergence curves: as an SVG plot, and as CSV for `IOHanalyzer`.

use anyhow::Result;

use super::Report;
use super::report::Group;
use super::results::inert;
use crate::text;

const SAMPLES: u32 = 60;
/// The Okabe-Ito colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000"];
const DASHES: [&str; 4] = ["none", "8 4", "2 3", "8 3 2 3"];
const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 360.0;
const MARGIN: f64 = 60.0;

/// Evaluation counts, evenly spaced on a log scale, from the earliest first generation to the latest end.
fn shared_grid(report: &Report) -> Vec<u64> {
    let outcomes = || report.groups.iter().flat_map(|group| &group.outcomes);
    let first = outcomes().map(|outcome| outcome.curve.first_evaluations()).min().unwrap_or(1).max(1);
    let last = outcomes().map(|outcome| outcome.evaluations).fold(first, u64::max);
    let at = |sample: u32| {
        (first as f64 * (last as f64 / first as f64).powf(f64::from(sample) / f64::from(SAMPLES))).round()
            as u64
    };
    let mut grid: Vec<u64> = (0..SAMPLES).map(at).chain([last]).collect();
    grid.dedup();
    grid
}

pub fn to_ioh_csv(report: &Report) -> Result<String> {
    let (grid, mut writer) = (shared_grid(report), csv::Writer::from_writer(Vec::new()));
    writer.write_record(["evaluations", "value", "function", "algorithm", "dimension", "run"])?;
    for group in &report.groups {
        for (run, outcome) in (1_u64..).zip(&group.outcomes) {
            for &evaluations in &grid {
                let names = (inert(&group.puzzle), inert(&group.label));
                writer.serialize((
                    evaluations,
                    outcome.curve.at(evaluations),
                    names,
                    outcome.side.pow(2),
                    run,
                ))?;
            }
        }
    }
    Ok(String::from_utf8(writer.into_inner()?)?.trim_end().into())
}

/// The mean best fitness against evaluations, in one panel for each puzzle.
pub fn to_svg(report: &Report) -> String {
    let (grid, mut top, mut panels) = (shared_grid(report), 0.0, Vec::new());
    for groups in report.by_puzzle() {
        panels.push(format!(
            "<g transform=\"translate({MARGIN} {})\">\n{}\n</g>",
            top + 40.0,
            panel(groups, &grid)
        ));
        top += HEIGHT.max(groups.len() as f64 * 18.0) + 40.0 + MARGIN;
    }
    let longest_label = report.groups.iter().map(|group| group.label.chars().count()).max().unwrap_or(0);
    let width = MARGIN + WIDTH + 70.0 + 7.5 * longest_label as f64;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\" \
         font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>",
        panels.join("\n")
    )
}

fn panel(groups: &[Group], grid: &[u64]) -> String {
    let mean_at = |group: &Group, at: u64| {
        group.outcomes.iter().map(|run| f64::from(run.curve.at(at))).sum::<f64>() / group.runs as f64
    };
    let high = 3.0 * groups[0].outcomes[0].side.pow(2) as f64;
    let lowest = groups.iter().map(|group| mean_at(group, grid[0])).fold(high - 1.0, f64::min);
    let tick = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]
        .into_iter()
        .find(|tick| (high - lowest) / tick <= 8.0)
        .unwrap_or(250.0);
    let low = (lowest / tick).floor() * tick;
    let (start, end) = ((grid[0] as f64).log10().floor(), (grid[grid.len() - 1] as f64).log10());
    let x = |evaluations: f64| (evaluations.log10() - start) / (end - start).max(1.0) * WIDTH;
    let y = |fitness: f64| (high - fitness) / (high - low) * HEIGHT;
    let label = |x: f64, y: f64, anchor: &str, words: &str| {
        let words = words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>")
    };
    let rule = |path: String| format!("<path d=\"{path}\" stroke=\"#ddd\"/>");

    let mut parts = vec![
        label(0.0, -16.0, "start", &format!("Mean best fitness on {} (solved at {high})", groups[0].puzzle)),
        label(WIDTH / 2.0, HEIGHT + 40.0, "middle", "evaluations"),
    ];
    for fitness in (0..).map(|count| low + f64::from(count) * tick).take_while(|&fitness| fitness <= high) {
        parts.extend([
            rule(format!("M0 {:.1}H{WIDTH}", y(fitness))),
            label(-8.0, y(fitness) + 4.0, "end", &fitness.to_string()),
        ]);
    }
    for evaluations in (start as i32..=end as i32).map(|power| 10_f64.powi(power)) {
        let at = x(evaluations);
        parts.extend([
            rule(format!("M{at:.1} 0V{HEIGHT}")),
            label(at, HEIGHT + 18.0, "middle", &text::compact(evaluations)),
        ]);
    }
    for (index, group) in groups.iter().enumerate() {
        let (colour, dash) = (COLOURS[index % COLOURS.len()], DASHES[index % DASHES.len()]);
        let begins = group.outcomes.iter().map(|run| run.curve.first_evaluations()).min().unwrap_or(0);
        let points = grid
            .iter()
            .filter(|&&at| at >= begins)
            .map(|&at| format!("{:.1} {:.1}", x(at as f64), y(mean_at(group, at))));
        let key = 18.0 * index as f64 + 6.0;
        parts.push(format!(
            "<path d=\"M{} M{} {key}h28\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dash}\"/>",
            text::joined(points, " L"),
            WIDTH + 16.0
        ));
        parts.push(label(WIDTH + 50.0, key + 4.0, "start", &group.label));
    }
    parts.push(format!("<rect width=\"{WIDTH}\" height=\"{HEIGHT}\" fill=\"none\" stroke=\"#888\"/>"));
    parts.join("\n")
}

//! A report as tables or as heat maps.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use crossterm::style::{Color, Stylize};

use super::report::{Comparison, Group, natural};
use super::statistics::{SIGNIFICANCE, p_value};
use super::{Markup, Report, Table};
use crate::text;

/// With more pairs than this on a puzzle, only those with its leader are listed.
const MAX_PAIRS: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Metric {
    /// The share of runs solved
    Success,
    /// The mean best fitness
    Fitness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    Colour,
    Plain,
}

pub fn tables(report: &Report, markup: Markup) -> String {
    let mut parts = Vec::new();
    for groups in report.by_puzzle() {
        let puzzle = &groups[0].puzzle;
        parts.push(format!(
            "{}{}",
            if markup == Markup::Markdown { "## " } else { "Puzzle: " },
            markup.text(puzzle)
        ));
        parts.push(summary(groups).render(markup));
        let mut pairs: Vec<&Comparison> =
            report.comparisons.iter().filter(|pair| pair.puzzle == *puzzle).collect();
        if pairs.len() > MAX_PAIRS {
            let leader = groups.iter().max_by(|a, b| {
                a.success_rate.total_cmp(&b.success_rate).then(a.mean_fitness.total_cmp(&b.mean_fitness))
            });
            parts.push(format!("The pairs with the leader, corrected for all {} pairs:", pairs.len()));
            pairs.retain(|pair| {
                leader.is_some_and(|leader| [&pair.first, &pair.second].contains(&&leader.label))
            });
        }
        parts.extend((!pairs.is_empty()).then(|| tests(&pairs, groups).render(markup)));
    }
    let mut legend = "The interval is Wilson's. Evaluations are the median of the solved runs. ERT, the expected running time, \
                      is all evaluations spent for each solution found."
        .to_owned();
    if !report.comparisons.is_empty() {
        legend += " Fisher's test compares success rates. Mann-Whitney ranks runs by fitness, and solved runs by evaluations. \
                   Both are two-sided, with Holm's correction within a puzzle.";
    }
    parts.push(textwrap::fill(&legend, 100));
    parts.join("\n\n")
}

fn summary(groups: &[Group]) -> Table {
    let mut table =
        Table::new(["preset", "solved", "rate", "95% interval", "mean best", "evaluations", "ERT"], 1);
    let count = |count: Option<f64>| count.map_or("-".into(), |count| text::grouped(count.round() as u64));
    for group in groups {
        table.add([
            group.label.clone(),
            format!("{}/{}", group.solved, group.runs),
            text::percent(group.success_rate),
            format!("{:.0}-{}", group.success_interval.0 * 100.0, text::percent(group.success_interval.1)),
            format!("{:.1}", group.mean_fitness),
            count(group.evaluations_to_solution.map(|spread| spread.median)),
            count(group.expected_running_time),
        ]);
    }
    table
}

fn tests(pairs: &[&Comparison], groups: &[Group]) -> Table {
    // The words that every label has tell none of them apart.
    let is_shared = |word: &str| groups.iter().all(|group| group.label.split(' ').any(|other| other == word));
    let brief = |label: &str| {
        Some(text::joined(label.split(' ').filter(|word| !is_shared(word)), " "))
            .filter(|brief| !brief.is_empty())
            .unwrap_or_else(|| label.into())
    };
    let mut table = Table::new(["first", "second", "Fisher p", "Mann-Whitney p", "significant at 5%"], 2);
    for pair in pairs {
        let verdict = match (pair.fisher_p_holm < SIGNIFICANCE, pair.mann_whitney_p_holm < SIGNIFICANCE) {
            (true, true) => "in both",
            (true, false) => "in success",
            (false, true) => "in ranks",
            (false, false) => "no",
        };
        table.add([
            &brief(&pair.first),
            &brief(&pair.second),
            &p_value(pair.fisher_p_holm),
            &p_value(pair.mann_whitney_p_holm),
            verdict,
        ]);
    }
    table
}

/// One map of the last two varied parameters, for each puzzle, preset and value of any others.
pub fn heat_map(report: &Report, metric: Metric, palette: Palette) -> Result<String> {
    let settings_of = |group: &Group| {
        group.settings.split(' ').filter_map(|pair| text::assignment(pair).ok()).collect::<Vec<_>>()
    };
    let all: Vec<(String, String)> = report.groups.iter().flat_map(settings_of).collect();
    let mut varied: Vec<&str> = Vec::new();
    for (name, value) in &all {
        if !varied.contains(&name.as_str())
            && all.iter().any(|(other, another)| other == name && another != value)
        {
            varied.push(name);
        }
    }
    let [.., down, across] = varied[..] else {
        bail!("a heat map needs a sweep that varies two parameters; use --format table")
    };
    let mut maps: BTreeMap<String, Vec<Square>> = BTreeMap::new();
    for group in &report.groups {
        let mut others = settings_of(group);
        let mut take = |axis| {
            others.iter().position(|(name, _)| name == axis).map_or("-".into(), |at| others.remove(at).1)
        };
        let value = if metric == Metric::Success { group.success_rate * 100.0 } else { group.mean_fitness };
        let square = Square { row: take(down), column: take(across), value };
        let others = text::joined(others.iter().map(|(name, value)| format!(" {name}={value}")), "");
        maps.entry(format!("{}{others} on {}", group.preset, group.puzzle)).or_default().push(square);
    }
    let what = if metric == Metric::Success { "% solved" } else { "mean best fitness" };
    let drawn = maps.iter().map(|(title, squares)| {
        format!("{title}: {what}, {down} down, {across} across\n{}", draw(squares, metric, palette))
    });
    Ok(text::joined(drawn, "\n\n"))
}

struct Square {
    row: String,
    column: String,
    value: f64,
}

fn draw(squares: &[Square], metric: Metric, palette: Palette) -> String {
    let axis = |side: fn(&Square) -> &String| {
        squares.iter().map(|square| (natural(side(square)), side(square))).collect::<BTreeMap<_, _>>()
    };
    let (rows, columns) = (axis(|square| &square.row), axis(|square| &square.column));
    let range = squares
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), square| (low.min(square.value), high.max(square.value)));
    let cell = |row: &String, column: &String| {
        let Some(square) = squares.iter().find(|square| (&square.row, &square.column) == (row, column))
        else {
            return String::new();
        };
        let swatch = text::shade(text::share_of(square.value, range)).to_string().repeat(2);
        let swatch = if palette == Palette::Colour { swatch.with(Color::Blue).to_string() } else { swatch };
        format!("{:.*} {swatch}", usize::from(metric == Metric::Fitness), square.value)
    };
    let mut table = Table::new([""].into_iter().chain(columns.values().map(|name| name.as_str())), 1);
    for &row in rows.values() {
        table.add([row.clone()].into_iter().chain(columns.values().map(|column| cell(row, column))));
    }
    table.render(Markup::Plain)
}

//! Two varied parameters against each other.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use crossterm::style::{Color, Stylize};

use super::Report;
use super::report::{Group, natural};
use crate::support::figure::Heat;
use crate::support::table::{Markup, Table};
use crate::support::text;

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

struct Square {
    row: String,
    column: String,
    value: f64,
}

/// One titled map of the last two varied parameters, for each puzzle, preset, budget and value of any others.
pub fn heat_maps(report: &Report, metric: Metric) -> Result<Vec<(String, Heat)>> {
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
        bail!("a heat map needs a sweep that varies two parameters; choose another plot or format")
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
        let has_rivals =
            report.groups.iter().any(|other| other.preset == group.preset && other.budget != group.budget);
        let budget = if has_rivals { format!(" ({})", group.allowance()) } else { String::new() };
        maps.entry(format!("{}{others}{budget} on {}", group.preset, group.puzzle)).or_default().push(square);
    }
    let (what, decimals) = if metric == Metric::Success { ("% solved", 0) } else { ("mean best fitness", 1) };
    let map = |(title, squares): (String, Vec<Square>)| {
        let axis = |side: fn(&Square) -> &String| -> Vec<String> {
            let sorted: BTreeMap<_, _> =
                squares.iter().map(|square| (natural(side(square)), side(square).clone())).collect();
            sorted.into_values().collect()
        };
        let (rows, columns) = (axis(|square| &square.row), axis(|square| &square.column));
        let value = |row, column| {
            squares
                .iter()
                .find(|square| (&square.row, &square.column) == (row, column))
                .map(|square| square.value)
        };
        let values =
            rows.iter().map(|row| columns.iter().map(|column| value(row, column)).collect()).collect();
        (
            format!("{title}: {what}"),
            Heat { down: down.into(), across: across.into(), rows, columns, values, decimals },
        )
    };
    Ok(maps.into_iter().map(map).collect())
}

pub fn as_text(maps: &[(String, Heat)], palette: Palette) -> String {
    let draw = |(title, heat): &(String, Heat)| {
        let range = heat.range();
        let cell = |value: f64| {
            let swatch = text::shade(text::fraction_of(value, range)).to_string().repeat(2);
            let swatch =
                if palette == Palette::Colour { swatch.with(Color::Blue).to_string() } else { swatch };
            format!("{value:.0$} {swatch}", heat.decimals)
        };
        let mut table = Table::new([""].into_iter().chain(heat.columns.iter().map(String::as_str)), 1);
        for (row, values) in heat.rows.iter().zip(&heat.values) {
            table.add(
                [row.clone()]
                    .into_iter()
                    .chain(values.iter().map(|value| value.map(cell).unwrap_or_default())),
            );
        }
        format!("{title}, {} down, {} across\n{}", heat.down, heat.across, table.render(Markup::Plain))
    };
    text::joined(maps.iter().map(draw), "\n\n")
}

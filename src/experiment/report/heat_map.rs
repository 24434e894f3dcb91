//! Heat maps: one result of each group, in a table of two varied parameters.

use anyhow::{Result, bail, ensure};
use crossterm::style::{Color, Stylize};

use super::group::{Group, runs_and_budget};
use super::grouping::Report;
use super::varied::{AxisValues, split_by_other_settings, varied_parameters};
use crate::support::figure::{Chart, HeatCell, HeatMap, Panel, range};
use crate::support::table::{Markup, Table};
use crate::support::text;

/// A heat map in text also prints its empty cells, so it may have no more than this many.
const MAX_TEXT_CELLS: usize = 1_000_000;

/// What the cells of a heat map show.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Metric {
    /// The percentage of runs solved
    Success,
    /// The mean best fitness
    Fitness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    Colour,
    Plain,
}

struct TitledMap {
    /// The preset and its other settings. The title follows it.
    subject: String,
    title: String,
    caption: String,
    map: HeatMap,
}

impl Metric {
    fn name(self) -> &'static str {
        match self {
            Self::Success => "% solved",
            Self::Fitness => "mean best fitness",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Success => "success rate, in percent,",
            Self::Fitness => "mean best fitness",
        }
    }

    fn value_of(self, group: &Group) -> f64 {
        match self {
            Self::Success => 100.0 * group.success_rate,
            Self::Fitness => group.mean_fitness,
        }
    }

    fn highest_possible(self, group: &Group) -> f64 {
        match self {
            Self::Success => 100.0,
            Self::Fitness => group.max_fitness(),
        }
    }
}

impl Report {
    pub(super) fn heat_map_panels(&self, metric: Metric) -> Result<Vec<Panel>> {
        let mut panels = Vec::new();
        for TitledMap { subject, title, caption, map } in self.heat_maps(metric)? {
            panels.push(Panel::new(title, Chart::Heat(map)).with_subject(subject).with_caption(caption));
        }
        Ok(panels)
    }

    pub fn heat_maps_as_text(&self, metric: Metric, palette: Palette) -> Result<String> {
        let mut texts = Vec::new();
        for TitledMap { subject, title, map, .. } in self.heat_maps(metric)? {
            let table = as_table(&map, palette)?.render(Markup::Plain);
            texts.push(format!(
                "{subject} {title}, {} down, {} across\n{table}",
                map.row_label, map.column_label
            ));
        }
        Ok(texts.join("\n\n"))
    }

    /// A titled map of the last two varied parameters, for each puzzle, preset, budget and value of any others.
    fn heat_maps(&self, metric: Metric) -> Result<Vec<TitledMap>> {
        let [.., down, across] = &varied_parameters(&self.groups)[..] else {
            bail!("a heat map needs a sweep that varies two parameters; choose another plot or format")
        };
        let mut maps = Vec::new();
        for groups in self.by_puzzle() {
            for (name, groups) in split_by_other_settings(groups.iter(), &[&down.name, &across.name]) {
                maps.push(TitledMap {
                    subject: name,
                    title: format!("on {}: {}", groups[0].puzzle, metric.name()),
                    caption: format!(
                        "Each cell is the {} of {}.",
                        metric.description(),
                        runs_and_budget(&groups)
                    ),
                    map: heat_map(&groups, &down.name, &across.name, metric),
                });
            }
        }
        Ok(maps)
    }
}

fn heat_map(groups: &[&Group], down: &str, across: &str, metric: Metric) -> HeatMap {
    let rows = AxisValues::of(groups, down);
    let columns = AxisValues::of(groups, across);
    let mut cells = Vec::new();
    for group in groups {
        cells.push(HeatCell {
            row: rows.position_of(group),
            column: columns.position_of(group),
            value: metric.value_of(group),
        });
    }
    let (lowest, highest) = range(cells.iter().map(|cell| cell.value));
    // Equal values give no scale of their own, so they are placed among all possible values.
    let scale = if lowest < highest { (lowest, highest) } else { (0.0, metric.highest_possible(groups[0])) };
    HeatMap {
        row_label: down.into(),
        column_label: across.into(),
        rows: rows.values,
        columns: columns.values,
        cells,
        scale,
        decimals: usize::from(metric == Metric::Fitness),
    }
}

fn as_table(map: &HeatMap, palette: Palette) -> Result<Table> {
    ensure!(
        map.rows.len().saturating_mul(map.columns.len()) <= MAX_TEXT_CELLS,
        "that heat map is too large for text; draw it with --plot heatmap --out FILE.png"
    );
    let mut texts = vec![vec![String::new(); map.columns.len()]; map.rows.len()];
    for cell in &map.cells {
        let mut swatch = text::shade(text::fraction_of(cell.value, map.scale)).to_string().repeat(2);
        if palette == Palette::Colour {
            swatch = swatch.with(Color::Blue).to_string();
        }
        texts[cell.row][cell.column] = format!("{} {swatch}", map.format(cell.value));
    }
    let mut table = Table::new([&String::new()].into_iter().chain(&map.columns), 1);
    for (name, texts) in map.rows.iter().zip(&texts) {
        table.add([name].into_iter().chain(texts));
    }
    Ok(table)
}

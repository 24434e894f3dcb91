//! Heat maps: one result of each group, in a table of two varied parameters.

use anyhow::{Result, bail, ensure};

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

impl Metric {
    fn name(self) -> &'static str {
        match self {
            Self::Success => "% solved",
            Self::Fitness => "mean best fitness",
        }
    }

    fn value_of(self, group: &Group) -> f64 {
        match self {
            Self::Success => 100.0 * group.success_rate,
            Self::Fitness => group.mean_fitness,
        }
    }
}

impl Report {
    pub fn heat_maps_as_text(&self, metric: Metric) -> Result<String> {
        let mut texts = Vec::new();
        for panel in self.heat_maps(metric)? {
            if let Chart::Heat(map) = &panel.chart {
                let title = panel.whole_title();
                let table = as_table(map)?.render(Markup::Plain);
                texts.push(format!("{title}, {} down, {} across\n{table}", map.row_label, map.column_label));
            }
        }
        Ok(texts.join("\n\n"))
    }

    /// A map of the last two varied parameters, for each puzzle, preset, budget and value of any others.
    pub(super) fn heat_maps(&self, metric: Metric) -> Result<Vec<Panel>> {
        let [.., (down, _), (across, _)] = &varied_parameters(&self.groups)[..] else {
            bail!("a heat map needs a sweep that varies two parameters; choose another plot or format")
        };
        let mut maps = Vec::new();
        for groups in self.by_puzzle() {
            for (name, groups) in split_by_other_settings(groups.iter(), &[down, across]) {
                let title = format!("on {}: {}", groups[0].puzzle, metric.name());
                let caption =
                    format!("Each cell gives the {} of {}.", metric.name(), runs_and_budget(&groups));
                let map = Chart::Heat(heat_map(&groups, down, across, metric));
                maps.push(Panel::new(title, map).with_subject(name).with_caption(caption));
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
    let highest_possible = if metric == Metric::Success { 100.0 } else { groups[0].max_fitness() };
    let scale = if lowest < highest { (lowest, highest) } else { (0.0, highest_possible) };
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

fn as_table(map: &HeatMap) -> Result<Table> {
    ensure!(
        map.rows.len().saturating_mul(map.columns.len()) <= MAX_TEXT_CELLS,
        "that heat map is too large for text; draw it with --plot heatmap --out FILE.png"
    );
    let mut texts = vec![vec![String::new(); map.columns.len()]; map.rows.len()];
    for cell in &map.cells {
        let swatch = text::shade(text::fraction_of(cell.value, map.scale)).to_string().repeat(2);
        texts[cell.row][cell.column] = format!("{} {swatch}", map.format(cell.value));
    }
    let mut table = Table::new([&String::new()].into_iter().chain(&map.columns), 1);
    for (name, texts) in map.rows.iter().zip(&texts) {
        table.add([name].into_iter().chain(texts));
    }
    Ok(table)
}

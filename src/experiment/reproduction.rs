//! A reproduction is a paper's table as a data file: what to run for each cell, and the number that was published.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use include_dir::include_dir;
use serde::Deserialize;

use super::design::Experiment;
use super::record::RunRecord;
use super::report::Group;
use super::statistics::Summary;
use super::sweep::OpenedPuzzles;
use crate::algorithms::{Budget, Preset};
use crate::formats::Options;
use crate::search::WrittenMap;
use crate::sudoku::Puzzle;
use crate::support::bundle::Bundle;
use crate::support::document::Document;
use crate::support::table::{Markup, Table};
use crate::support::text;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/assets/experiments"));

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reproduction {
    version: u32,
    pub title: String,
    paper: String,
    /// Sentences that say how to read the cells.
    about: String,
    /// Sentences that say which puzzles are used in place of the paper's.
    stand_ins: String,
    /// What every cell runs, unless its row or column says otherwise.
    base: Heading,
    pub size: Size,
    /// The paper's own size, where that is larger.
    #[serde(default)]
    pub full: Option<Size>,
    columns: Vec<Heading>,
    rows: Vec<Heading>,
}

/// The number of runs for each cell and puzzle, and a budget that replaces the preset's.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Size {
    pub runs: u64,
    #[serde(default)]
    pub stop: Option<Budget>,
}

/// The heading of a row or a column: its label, and what it sets for its cells.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Heading {
    label: String,
    preset: Option<String>,
    set: WrittenMap,
    puzzles: Vec<String>,
    show: Option<Statistic>,
    /// For a row, the paper's number in each column.
    published: Vec<String>,
}

/// What a cell shows. The statistics of steps count only the solved runs.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Statistic {
    Fitness,
    Solved,
    SolvedAndFitness,
    Percent,
    MinSteps,
    MaxSteps,
    MeanSteps,
    MedianSteps,
    StepDeviation,
}

/// A table that is ready to run.
pub struct PlannedTable<'a> {
    pub experiment: Experiment,
    reproduction: &'a Reproduction,
    size: Size,
    puzzles_note: String,
    rows: Vec<PlannedRow>,
}

struct PlannedRow {
    heading: Heading,
    /// A cell is empty if its values make no sense together, as when sociality and memory add up to more than 1.
    cells: Vec<Option<PlannedCell>>,
}

struct PlannedCell {
    /// The ids of the cell's configurations, one for each puzzle.
    configurations: Vec<String>,
    statistic: Statistic,
}

impl Document for Reproduction {
    const KIND: &str = "experiment";
    const VERSION: u32 = 1;

    fn version(&self) -> u32 {
        self.version
    }
}

impl Reproduction {
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUNDLE.names()
    }

    /// A bundled reproduction by its name, or else a file.
    pub fn open(name: &str) -> Result<Self> {
        BUNDLE.open(name)
    }

    /// Plans the table. If the user gave puzzles, they replace the table's own.
    pub fn plan(&self, size: Size, first_seed: u64, user_puzzles: &[Puzzle]) -> Result<PlannedTable<'_>> {
        let mut experiment = Experiment::new(first_seed, size.runs)?;
        let mut rows = Vec::new();
        for (heading, puzzles) in self.rows_with_puzzles(user_puzzles, &mut experiment)? {
            let mut cells = Vec::new();
            for column in &self.columns {
                let cell = plan_cell([&self.base, &heading, column], &puzzles, size, &mut experiment);
                cells.push(cell.with_context(|| format!("in the row '{}'", heading.label))?);
            }
            rows.push(PlannedRow { heading, cells });
        }
        ensure!(!experiment.is_empty(), "the experiment has no valid cell");
        let puzzles_note = if user_puzzles.is_empty() {
            self.stand_ins.clone()
        } else {
            let puzzles = text::counted(user_puzzles.len(), "puzzle");
            format!("Run on {puzzles} of yours; the published figures are for the paper's own.")
        };
        Ok(PlannedTable { experiment, reproduction: self, size, puzzles_note, rows })
    }

    /// Each row with the puzzles that it runs on.
    fn rows_with_puzzles(
        &self,
        user_puzzles: &[Puzzle],
        experiment: &mut Experiment,
    ) -> Result<Vec<(Heading, Vec<Puzzle>)>> {
        let mut rows = Vec::new();
        // If the paper has a row for each puzzle, so do the user's puzzles. Those rows have no published numbers.
        let rows_are_puzzles = self.rows.first().is_some_and(|row| !row.puzzles.is_empty());
        if rows_are_puzzles {
            for puzzle in user_puzzles {
                let label = experiment.name_of(puzzle);
                rows.push((Heading { label, ..Heading::default() }, vec![puzzle.clone()]));
            }
        }
        for row in &self.rows {
            if user_puzzles.is_empty() {
                let names = if row.puzzles.is_empty() { &self.base.puzzles } else { &row.puzzles };
                rows.push((row.clone(), OpenedPuzzles::open(names, Options::default())?.readable));
            } else if row.puzzles.is_empty() {
                rows.push((row.clone(), user_puzzles.to_vec()));
            }
        }
        Ok(rows)
    }
}

/// Adds the configurations of one cell to the experiment. Where the headings disagree, the later one counts.
fn plan_cell(
    headings: [&Heading; 3],
    puzzles: &[Puzzle],
    size: Size,
    experiment: &mut Experiment,
) -> Result<Option<PlannedCell>> {
    let name = headings.iter().rev().find_map(|heading| heading.preset.as_ref());
    let mut preset = Preset::open(name.context("no preset is named")?)?;
    let changes: Vec<_> = headings.iter().flat_map(|heading| heading.set.0.clone()).collect();
    for (parameter, value) in &changes {
        preset.settings.parse(parameter, value)?;
    }
    let Ok(settings) = preset.settings.with(&changes) else { return Ok(None) };
    preset.settings = settings;
    if let Some(budget) = size.stop {
        preset.stop = budget.checked()?;
    }
    let assignments =
        text::joined(changes.iter().map(|(parameter, value)| format!("{parameter}={value}")), " ");
    let mut configurations = Vec::new();
    for puzzle in puzzles {
        configurations.push(experiment.add(&preset, &assignments, puzzle)?);
    }
    let statistic = headings.iter().rev().find_map(|heading| heading.show).unwrap_or(Statistic::Fitness);
    Ok(Some(PlannedCell { configurations, statistic }))
}

impl PlannedTable<'_> {
    /// The table with our numbers, each followed by the published one in brackets.
    pub fn render(&self, records: &[RunRecord], markup: Markup) -> String {
        let Reproduction { title, paper, about, full, .. } = self.reproduction;
        let heading = format!("{title}. From {paper}.");
        let runs = text::counted(self.size.runs as usize, "run");
        let is_other_size = full.is_some_and(|full| full != self.size);
        let size_note = if is_other_size { " That is not the paper's size, which --full runs." } else { "" };
        let notes = format!(
            "{about} Ours come first and the published figures in brackets. {runs} on each puzzle.{size_note} {}",
            self.puzzles_note
        );
        let prose = |words: &str| markup.prose(&text::sanitise(words));
        [prose(&heading), self.table(records).render(markup), prose(&notes)].join("\n\n")
    }

    fn table(&self, records: &[RunRecord]) -> Table {
        let mut by_configuration: HashMap<&str, Vec<RunRecord>> = HashMap::new();
        for record in records {
            by_configuration.entry(&record.configuration).or_default().push(record.clone());
        }
        let headings = [&self.reproduction.base].into_iter().chain(&self.reproduction.columns);
        let mut table = Table::new(headings.map(|heading| text::sanitise(&heading.label)), 1);
        for row in &self.rows {
            let mut texts = vec![text::sanitise(&row.heading.label)];
            for (column, cell) in row.cells.iter().enumerate() {
                let ours = cell.as_ref().map(|cell| cell.text(&by_configuration)).unwrap_or_default();
                texts.push(match row.heading.published.get(column) {
                    Some(published) if !published.is_empty() => {
                        format!("{ours} ({})", text::sanitise(published))
                    }
                    _ => ours,
                });
            }
            table.add(texts);
        }
        table
    }
}

impl PlannedCell {
    /// The cell's statistic over the runs on all its puzzles.
    fn text(&self, by_configuration: &HashMap<&str, Vec<RunRecord>>) -> String {
        let of_each_puzzle = self.configurations.iter().filter_map(|id| by_configuration.get(id.as_str()));
        let records: Vec<RunRecord> = of_each_puzzle.flatten().cloned().collect();
        if records.is_empty() {
            return String::new();
        }
        let group = Group::of(String::new(), records);
        let of_steps = |pick: fn(Summary) -> Option<f64>| match group.generations_to_solution.and_then(pick) {
            Some(steps) => format!("{steps:.0}"),
            None => "-".into(),
        };
        match self.statistic {
            Statistic::Fitness => format!("{:.1}", group.mean_fitness),
            Statistic::Solved => format!("{}/{}", group.solved, group.runs),
            Statistic::SolvedAndFitness => {
                format!("{}/{}, {:.0}", group.solved, group.runs, group.mean_fitness)
            }
            Statistic::Percent => text::percent(group.success_rate),
            Statistic::MinSteps => of_steps(|steps| Some(steps.min)),
            Statistic::MaxSteps => of_steps(|steps| Some(steps.max)),
            Statistic::MeanSteps => of_steps(|steps| Some(steps.mean)),
            Statistic::MedianSteps => of_steps(|steps| Some(steps.median)),
            Statistic::StepDeviation => of_steps(Summary::known_deviation),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_published_number_has_a_cell_to_run() {
        for name in Reproduction::names() {
            let reproduction = Reproduction::open(name).unwrap();
            for PlannedRow { heading, cells } in
                reproduction.plan(reproduction.full.unwrap_or(reproduction.size), 1, &[]).unwrap().rows
            {
                assert!(heading.published.len() <= cells.len(), "{name}");
                assert!(
                    cells[..heading.published.len()].iter().all(Option::is_some),
                    "{name}: {}",
                    heading.label
                );
            }
        }
    }
}

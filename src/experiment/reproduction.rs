//! A paper's table as a data file: what to run for each cell, and the figure that was published.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use include_dir::include_dir;
use serde::Deserialize;

use super::report::Group;
use super::statistics::Spread;
use super::sweep::open_all;
use super::{Outcome, Plan};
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
    /// How to read the cells.
    about: String,
    /// Which puzzles stand in for the paper's.
    stand_ins: String,
    /// What every cell runs, unless its row or column says otherwise.
    base: Heading,
    size: Size,
    /// The paper's own size, where that is larger.
    #[serde(default)]
    full: Option<Size>,
    columns: Vec<Heading>,
    rows: Vec<Heading>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Size {
    pub runs: u64,
    #[serde(default)]
    pub stop: Option<Budget>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Heading {
    label: String,
    preset: Option<String>,
    set: WrittenMap,
    puzzles: Vec<String>,
    show: Option<Figure>,
    /// For a row, the paper's figure in each column.
    published: Vec<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Figure {
    Fitness,
    Solved,
    SolvedAndFitness,
    Percent,
    /// The steps that solved runs took.
    MinSteps,
    MaxSteps,
    MeanSteps,
    MedianSteps,
    StepDeviation,
}

/// A table ready to run.
pub struct Prepared<'a> {
    pub plan: Plan,
    source: &'a Reproduction,
    size: Size,
    puzzles_note: String,
    rows: Vec<(Heading, Vec<Option<Entry>>)>,
}

/// A cell, which pools its conditions.
struct Entry {
    conditions: Vec<String>,
    figure: Figure,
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

    pub fn find(name: &str) -> Result<Self> {
        BUNDLE.open(name)
    }

    pub fn default_size(&self) -> Size {
        self.size
    }

    pub fn full_size(&self) -> Size {
        self.full.unwrap_or(self.size)
    }

    /// Plans the table, on `puzzles` in place of its own if there are any.
    pub fn prepare(&self, size: Size, seed: u64, puzzles: &[Puzzle]) -> Result<Prepared<'_>> {
        let mut plan = Plan::new(seed, size.runs)?;
        let mut rows = Vec::new();
        for (row, puzzles) in self.rows_on(puzzles)? {
            let entries =
                self.columns.iter().map(|column| self.entry(&row, column, &puzzles, size, &mut plan));
            let entries =
                entries.collect::<Result<_>>().with_context(|| format!("in the row '{}'", row.label))?;
            rows.push((row, entries));
        }
        ensure!(!plan.is_empty(), "the experiment has no valid cell");
        let puzzles_note = match puzzles {
            [] => self.stand_ins.clone(),
            _ => format!(
                "Run on {} of yours; the published figures are for the paper's own.",
                text::counted(puzzles.len(), "puzzle")
            ),
        };
        Ok(Prepared { plan, source: self, size, puzzles_note, rows })
    }

    /// Where the rows are puzzles, other puzzles make other rows, with no published figures beside them.
    fn rows_on(&self, puzzles: &[Puzzle]) -> Result<Vec<(Heading, Vec<Puzzle>)>> {
        let mut rows = Vec::new();
        if self.rows.first().is_some_and(|row| !row.puzzles.is_empty()) {
            rows.extend(puzzles.iter().map(|puzzle| {
                (Heading { label: puzzle.name().into(), ..Heading::default() }, vec![puzzle.clone()])
            }));
        }
        for row in self.rows.iter().filter(|row| puzzles.is_empty() || row.puzzles.is_empty()) {
            let own = if row.puzzles.is_empty() { &self.base.puzzles } else { &row.puzzles };
            rows.push((
                row.clone(),
                if puzzles.is_empty() {
                    open_all(own, Options::default())?.puzzles
                } else {
                    puzzles.to_vec()
                },
            ));
        }
        Ok(rows)
    }

    /// Nothing, where the values make no sense together, as when sociality and memory exceed 1.
    fn entry(
        &self,
        row: &Heading,
        column: &Heading,
        puzzles: &[Puzzle],
        size: Size,
        plan: &mut Plan,
    ) -> Result<Option<Entry>> {
        let headings = [&self.base, row, column];
        let preset = Preset::open(
            headings
                .iter()
                .rev()
                .find_map(|heading| heading.preset.as_ref())
                .context("no preset is named")?,
        )?;
        let changes: Vec<_> = headings.iter().flat_map(|heading| heading.set.0.clone()).collect();
        changes.iter().try_for_each(|(name, value)| preset.settings.parse(name, value).map(drop))?;
        let Ok(settings) = preset.settings.with(&changes) else { return Ok(None) };
        let label = text::joined(changes.iter().map(|(name, value)| format!("{name}={value}")), " ");
        let variant = Preset {
            stop: size.stop.map_or(Ok(preset.stop), Budget::checked)?,
            ..preset.with_settings(settings)
        };
        let conditions =
            puzzles.iter().map(|puzzle| plan.add(&variant, &label, puzzle)).collect::<Result<_>>()?;
        Ok(Some(Entry {
            conditions,
            figure: headings.iter().rev().find_map(|heading| heading.show).unwrap_or(Figure::Fitness),
        }))
    }
}

impl Prepared<'_> {
    /// Our figures, each with the published one in brackets.
    pub fn render(&self, outcomes: &[Outcome], markup: Markup) -> String {
        let mut by_condition: HashMap<&str, Vec<Outcome>> = HashMap::new();
        for outcome in outcomes {
            by_condition.entry(&outcome.condition).or_default().push(outcome.clone());
        }
        let Reproduction { title, paper, about, base, columns, .. } = self.source;
        let mut table =
            Table::new([base].into_iter().chain(columns).map(|heading| text::sanitise(&heading.label)), 1);
        for (row, entries) in &self.rows {
            let cell = |(column, entry): (usize, &Option<Entry>)| {
                let ours = entry.as_ref().and_then(|entry| {
                    let pooled: Vec<Outcome> = entry
                        .conditions
                        .iter()
                        .filter_map(|id| by_condition.get(id.as_str()))
                        .flatten()
                        .cloned()
                        .collect();
                    (!pooled.is_empty()).then(|| entry.figure.of(&Group::of(String::new(), pooled)))
                });
                let published = row.published.get(column).filter(|figure| !figure.is_empty());
                ours.unwrap_or_default()
                    + &published.map(|figure| format!(" ({})", text::sanitise(figure))).unwrap_or_default()
            };
            table.add([text::sanitise(&row.label)].into_iter().chain(entries.iter().enumerate().map(cell)));
        }
        let scale = if self
            .source
            .full
            .is_some_and(|full| (full.runs, full.stop) != (self.size.runs, self.size.stop))
        {
            " That is not the paper's size, which --full runs."
        } else {
            ""
        };
        let runs = text::counted(self.size.runs as usize, "run");
        let prose = |words: String| markup.prose(&text::sanitise(&words));
        let heading = prose(format!("{title}. From {paper}."));
        let notes = format!(
            "{about} Ours come first and the published figures in brackets. {runs} on each puzzle.{scale} {}",
            self.puzzles_note
        );
        format!("{heading}\n\n{}\n\n{}", table.render(markup), prose(notes))
    }
}

impl Figure {
    fn of(self, group: &Group) -> String {
        let steps = |pick: fn(Spread) -> f64| {
            group.steps_to_solution().map_or("-".into(), |spread| format!("{:.0}", pick(spread)))
        };
        match self {
            Self::Fitness => format!("{:.1}", group.mean_fitness),
            Self::Solved => format!("{}/{}", group.solved, group.runs),
            Self::SolvedAndFitness => format!("{}/{}, {:.0}", group.solved, group.runs, group.mean_fitness),
            Self::Percent => text::percent(group.success_rate),
            Self::MinSteps => steps(|spread| spread.min),
            Self::MaxSteps => steps(|spread| spread.max),
            Self::MeanSteps => steps(|spread| spread.mean),
            Self::MedianSteps => steps(|spread| spread.median),
            Self::StepDeviation => steps(|spread| spread.deviation),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_published_figure_has_a_cell_to_run() {
        for name in Reproduction::names() {
            let experiment = Reproduction::find(name).unwrap();
            for (row, entries) in experiment.prepare(experiment.full_size(), 1, &[]).unwrap().rows {
                assert!(row.published.len() <= entries.len(), "{name}");
                assert!(entries[..row.published.len()].iter().all(Option::is_some), "{name}: {}", row.label);
            }
        }
    }
}

//! `evoku puzzle rate`.

use std::collections::HashMap;

use anyhow::Result;

use super::batch::collect_records;
use super::options::{RunOptions, at_least_one};
use super::output::{Exit, print};
use super::puzzle_options::PuzzleOptions;
use crate::experiment::report::{Group, Pooling, Report};
use crate::experiment::statistics::Summary;
use crate::experiment::{Experiment, Shard};
use crate::support::table::{Markup, Table};
use crate::support::text;

/// Rate puzzles by the steps that a search needs; the preset is de unless one is named
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku puzzle rate easy
  evoku puzzle rate 16x16 --preset repair --runs 100 --evaluations")]
pub struct Args {
    /// Runs on each puzzle, with the seeds from 1 or from --seed
    #[arg(long, value_name = "N", default_value = "30", value_parser = at_least_one)]
    runs: u64,
    /// Count evaluations instead of steps
    #[arg(long)]
    evaluations: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let preset = self.run.preset_or("de")?;
        let puzzles = self.puzzle.open()?;
        let mut experiment = Experiment::new(self.run.limits.seed.unwrap_or(1), self.runs)?;
        let mut givens_by_id = HashMap::new();
        let exit = puzzles.for_each(|puzzle| {
            givens_by_id.insert(experiment.add(&preset, "", puzzle)?, puzzle.givens().filled());
            Ok(Exit::Done)
        })?;
        if experiment.is_empty() {
            return Ok(exit);
        }
        let records = collect_records(&experiment, &experiment.runs(Shard::WHOLE), None)?;
        let mut table =
            Table::new(["puzzle", "givens", "min", "median", "mean", "max", "deviation", "failures"], 1);
        for group in &Report::of(records, Pooling::ByPuzzle)?.groups {
            table.add(self.row(group, givens_by_id[&group.records[0].configuration]));
        }
        let unit = if self.evaluations { "Evaluations" } else { "Steps" };
        print(format_args!("{unit} that {} needs, over the runs that it solves\n", preset.name))?;
        print(table.render(Markup::Plain))?;
        Ok(exit)
    }

    fn row(&self, group: &Group, givens: usize) -> Vec<String> {
        let effort =
            if self.evaluations { group.evaluations_to_solution } else { group.generations_to_solution };
        let numbers = [
            effort.map(|effort| effort.min),
            effort.map(|effort| effort.median),
            effort.map(|effort| effort.mean),
            effort.map(|effort| effort.max),
            effort.and_then(Summary::known_deviation),
        ];
        let mut cells = vec![group.puzzle.clone(), givens.to_string()];
        for number in numbers {
            cells.push(number.map_or("-".into(), |number| text::grouped(number.round() as u64)));
        }
        cells.push(format!("{}/{}", group.runs - group.solved, group.runs));
        cells
    }
}

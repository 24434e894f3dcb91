//! `evoku puzzle rate`.

use anyhow::Result;

use super::batch::carry_out;
use super::options::{RunOptions, at_least_one};
use super::output::{Exit, print};
use super::puzzle_options::PuzzleOptions;
use crate::experiment::statistics::Spread;
use crate::experiment::{Plan, Pooling, Report, Shard};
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
        let (preset, puzzles) = (self.run.preset_or("de")?, self.puzzle.open()?);
        let (mut plan, mut givens) = (Plan::new(self.run.limits.seed.unwrap_or(1), self.runs)?, Vec::new());
        let exit = puzzles.for_each(|puzzle| {
            givens.push(puzzle.givens().filled());
            plan.add(&preset, "", puzzle).map(|_| Exit::Done)
        })?;
        if plan.is_empty() {
            return Ok(exit);
        }
        let report = Report::of(carry_out(&plan, &plan.jobs(Shard::WHOLE), None)?, Pooling::ByPuzzle)?;
        let mut table =
            Table::new(["puzzle", "givens", "min", "median", "mean", "max", "deviation", "failures"], 1);
        for (group, givens) in report.groups.iter().zip(givens) {
            let spread =
                if self.evaluations { group.evaluations_to_solution } else { group.steps_to_solution() };
            let figures = spread
                .map(|Spread { min, median, mean, max, deviation }| [min, median, mean, max, deviation]);
            let figures = figures.map_or(["-"; 5].map(String::from), |figures| {
                figures.map(|figure| text::grouped(figure.round() as u64))
            });
            let failures = format!("{}/{}", group.runs - group.solved, group.runs);
            table
                .add([group.puzzle.clone(), givens.to_string()].into_iter().chain(figures).chain([failures]));
        }
        let unit = if self.evaluations { "Evaluations" } else { "Steps" };
        print(format_args!(
            "{unit} that {} needs, over the runs that it solves\n\n{}",
            preset.name,
            table.render(Markup::Plain)
        ))?;
        Ok(exit)
    }
}

//! `evoku diagnose`: the findings and the forecast, without a screen.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use serde_json::{Value, json};

use super::options::RunOptions;
use super::output::{Exit, print, progress};
use super::program::{CONSOLE, with_default_budget};
use super::puzzle_options::PuzzleOptions;
use crate::experiment::Forecast;
use crate::experiment::statistics::Proportion;
use crate::explain::findings::{Finding, findings};
use crate::run::{Observations, Origin, Run};
use crate::search::WrittenMap;
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::support::lock;

/// How long the exact solver may look for the solution, against which wrong cells are counted.
const CHECK_EFFORT: Effort = Effort::Time(Duration::from_secs(2));

/// Say why a run is stuck, and measure which change would help
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku diagnose --preset gpso-global --seed 1 --step 200
  evoku diagnose hard --preset ga-textbook --seed 1      the findings at the end of the run
  evoku diagnose --seed 4 --step 120 --json

There is no forecast for a program of your own, or for a run that has ended.")]
pub struct Args {
    /// The generation (step) to look at [default: the end of the run]
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let preset = with_default_budget(self.run.program_or_preset(CONSOLE)?);
        let puzzle = self.puzzle.open_for(&preset)?.first()?;
        preset.ensure_room_on(puzzle.shape())?;
        let mut run = Run::new(&puzzle, &preset, self.run.limits.first_seed(1)?);

        let stop = run.finish_while(|run| self.step.is_none_or(|step| run.steps() < step));
        run.close_program();
        run.check()?;

        let findings = findings_of(&run);
        if !self.json {
            print_findings(&run, &findings)?;
        }
        let forecast =
            if stop.is_none() && !run.is_program() { Some(finished_forecast(&run)?) } else { None };
        if self.json {
            print(to_json(&run, &findings, forecast.as_ref()))?;
        } else if let Some(forecast) = &forecast {
            print_forecast(forecast)?;
        } else if !run.is_program() && !run.state.search.is_solved() {
            print("\nThe run has ended. For a forecast, give an earlier generation with --step.")?;
        }
        Ok(Exit::Done)
    }
}

pub fn findings_of(run: &Run) -> Vec<Finding> {
    let verdict = exact::check(run.puzzle.givens(), CHECK_EFFORT);
    let solution = if let SolutionCount::Unique(solution) = &verdict { Some(solution) } else { None };
    findings(&Observations::of(run), solution)
}

fn finished_forecast(run: &Run) -> Result<Forecast> {
    let (forecast, job) = Forecast::start(&Origin { now: run.clone(), last_edit: None }, Arc::new(|| {}))?;
    let bar = progress(100, "%");
    job.wait(|fraction| bar.set_position((100.0 * fraction) as u64));
    anyhow::ensure!(job.error().is_none(), "{}", job.error().unwrap_or_default());
    Ok(lock(&forecast).clone())
}

fn print_findings(run: &Run, findings: &[Finding]) -> Result<()> {
    print(format_args!("{}: {}", run.title(), run.outcome()))?;
    if findings.is_empty() {
        return print("\nThere are no findings.");
    }
    print("")?;
    for finding in findings {
        let label = if finding.suggests_bug { "Likely bug: " } else { "" };
        print(format_args!("- {label}{}", finding.text()))?;
    }
    Ok(())
}

fn print_forecast(forecast: &Forecast) -> Result<()> {
    let table = forecast.table();
    let width = table.iter().map(|row| forecast.label(row).len()).max().unwrap_or(0);
    print(format_args!("\n{}\n\n{:width$}    solved  mean best", forecast.introduction(), ""))?;
    for row in table {
        let Proportion { successes, total } = row.results.success();
        let label = forecast.label(row);
        print(format_args!(
            "{label:width$}  {successes:>2} of {total:>2}  {:>9.1}",
            row.results.mean_fitness()
        ))?;
    }
    print(format_args!("\n{}", forecast.verdict().join(" ")))
}

/// Other programs read these fields, so they keep their names.
fn to_json(run: &Run, findings: &[Finding], forecast: Option<&Forecast>) -> Value {
    let of_finding = |finding: &Finding| json!({ "kind": finding.kind, "text": finding.text(), "suggests_bug": finding.suggests_bug });
    let mut rows = Vec::new();
    for row in forecast.map_or_else(Vec::new, Forecast::table) {
        let changes = row.settings.changes_from(&run.state.settings);
        let set: WrittenMap =
            WrittenMap(changes.map(|(param, _, new)| (param.name.clone(), new.into())).collect());
        rows.push(json!({
            "set": set,
            "solved": row.results.success().successes,
            "runs": row.results.success().total,
            "mean_fitness": row.results.mean_fitness(),
        }));
    }
    json!({
        "seed": run.seed,
        "step": run.steps(),
        "findings": findings.iter().map(of_finding).collect::<Value>(),
        "forecast": rows,
        "helps": forecast.is_some_and(Forecast::has_advice),
    })
}

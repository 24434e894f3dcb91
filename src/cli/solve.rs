//! `evoku solve`: the same runs, without a screen.

use std::time::{Duration, Instant};

use anyhow::Result;
use serde::Serialize;

use super::options::{RunOptions, at_least_one};
use super::output::{Exit, note, print};
use super::puzzle_options::PuzzleOptions;
use crate::algorithms::Preset;
use crate::experiment::statistics::Proportion;
use crate::run::{Run, Stop};
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{Fitness, Puzzle};
use crate::support::text;

/// A wrong given nearly always shows at once, so a puzzle that was not solved gets only a brief look.
const CHECK_EFFORT: Effort = Effort::Time(Duration::from_millis(200));

/// Run a search without a screen and print the result
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku solve                                  the swarm on the classic puzzle
  evoku solve hard --preset repair
  evoku solve --preset gpso:mutation=0.3,topology=ring
  evoku solve --runs 100 --seed 1 --json       seeds 1 to 100, one JSON object a line
  evoku solve 16x16 --all --preset memetic --max-seconds 10")]
pub struct Args {
    /// Run this many times, with the seeds S, S+1, ...
    #[arg(long, value_name = "N", default_value = "1", value_parser = at_least_one)]
    runs: u64,
    /// Take every puzzle of the collection
    #[arg(long, conflicts_with = "index")]
    all: bool,
    /// Print one JSON object a line for each run
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Serialize)]
struct Line<'a> {
    puzzle: &'a str,
    preset: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    script: Option<&'a str>,
    seed: u64,
    solved: bool,
    fitness: Fitness,
    max_fitness: Fitness,
    evaluations: u64,
    /// The evaluation that found the best grid.
    found_at: u64,
    /// The evaluations by which the last step ran past the budget.
    overrun: u64,
    steps: u64,
    seconds: f64,
    stop: Stop,
    grid: String,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let (preset, picked) = (self.run.preset_or("gpso")?, self.puzzle.open()?);
        let first_seed = self.run.limits.first_seed(self.runs)?;
        let (mut success, mut late) = (Proportion::default(), 0);
        let mut solve_every_seed = |puzzle: &Puzzle| {
            let solved_before = success.successes;
            for seed in (0..self.runs).map(|run| first_seed + run) {
                let run = self.solve(puzzle, &preset, seed)?;
                let is_solved = run.stop() == Some(Stop::Solved);
                success = success.and(is_solved);
                late += u64::from(is_solved && run.result().stop != Some(Stop::Solved));
            }
            if success.successes == solved_before
                && exact::check(puzzle.givens(), CHECK_EFFORT) == SolutionCount::None
            {
                note(format_args!(
                    "note: {} has no solution, so no search can finish it; check its givens",
                    puzzle.name()
                ));
            }
            Ok(Exit::Done)
        };
        let exit = if self.all {
            picked.for_each(solve_every_seed)?
        } else {
            let first = picked.first()?;
            if picked.is_several() {
                let count = picked.puzzles.count();
                note(format_args!(
                    "note: this is the first of {count} puzzles; choose with --index or --all"
                ));
            }
            solve_every_seed(&first)?
        };
        if success.trials > 1 && !self.json {
            let (low, high) = success.interval();
            let [share, low, high] = [success.share(), low, high].map(text::percent);
            print(format_args!(
                "solved {} of {}: {share} (95% interval {low} to {high}){}",
                success.successes,
                success.trials,
                if late > 0 { format!(", {late} of them after the budget") } else { String::new() }
            ))?;
        }
        Ok(exit.max(if success.successes == success.trials { Exit::Done } else { Exit::NotSolved }))
    }

    fn solve(&self, puzzle: &Puzzle, preset: &Preset, seed: u64) -> Result<Run> {
        preset.ensure_room_on(puzzle.shape())?;
        let started = Instant::now();
        let mut run = Run::new(puzzle, preset, seed);
        let stop = run.finish();
        run.check_script()?;
        let line = Line {
            seconds: started.elapsed().as_secs_f64(),
            puzzle: puzzle.name(),
            preset: &preset.name,
            script: preset.settings.script().map(|script| script.name.as_str()),
            seed,
            solved: stop == Stop::Solved,
            fitness: run.fitness(),
            max_fitness: puzzle.shape().max_fitness(),
            evaluations: run.evaluations(),
            found_at: run.found_at(),
            overrun: run.evaluation_limit().map_or(0, |limit| run.evaluations().saturating_sub(limit)),
            steps: run.steps(),
            stop,
            grid: run.best().to_string(),
        };
        if self.json {
            print(serde_json::to_string(&line)?)?;
        } else {
            if self.runs == 1 && !self.all {
                print(run.best().boxed())?;
            }
            print(format_args!(
                "{} on {}, seed {seed}: {} ({:.3} s){}",
                preset.title(),
                line.puzzle,
                run.outcome(),
                line.seconds,
                overrun(&run, line.overrun)
            ))?;
        }
        Ok(run)
    }
}

fn overrun(run: &Run, evaluations: u64) -> String {
    let words = format!(
        ". Its last step overran the budget by {}",
        text::counted(evaluations as usize, "evaluation")
    );
    match run.result().curve.best() {
        _ if evaluations == 0 => String::new(),
        within if within < run.fitness() => format!("{words}; within the budget its best was {within}"),
        _ => words,
    }
}

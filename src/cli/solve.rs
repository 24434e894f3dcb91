//! `evoku solve`: the same runs, without a screen.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use serde::Serialize;

use super::diagnose::findings_of;
use super::options::{RunOptions, at_least_one};
use super::output::{Exit, note, print};
use super::program::{CONSOLE, with_default_budget};
use super::puzzle_options::PuzzleOptions;
use crate::algorithms::Preset;
use crate::experiment::statistics::Proportion;
use crate::experiment::{Course, FinishedRun, LogFile, SEED_ADVICE, finish_run};
use crate::explain::findings::{FindingKind, findings};
use crate::formats::Reference;
use crate::run::{Observations, Run, RunName, Stop, id};
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{Fitness, Grid, Puzzle};
use crate::support::files::{self, Existing};
use crate::support::text;

/// How long the exact solver may look at a puzzle that no run has solved. It finds a wrong given almost at once.
const CHECK_EFFORT: Effort = Effort::Time(Duration::from_millis(200));

/// Run a search without a screen and print the result
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku solve                                  the swarm on the classic puzzle
  evoku solve hard --preset repair
  evoku solve --preset gpso:mutation=0.3,topology=ring
  evoku solve --runs 100 --seed 1 --json       seeds 1 to 100, one JSON object a line
  evoku solve --preset ga-textbook --max-generations 500 --log ga.csv
  evoku solve --program \"python ga.py\" --runs 10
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
    /// Write one row for each generation of each run to this CSV file
    #[arg(long, value_name = "FILE.csv")]
    log: Option<PathBuf>,
    /// Replace the log if it exists
    #[arg(long, requires = "log")]
    force: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
}

/// What `--json` prints for one run. Other programs read these fields, so they keep their names.
#[derive(Serialize)]
struct RunJson<'a> {
    puzzle: &'a str,
    preset: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    script: Option<&'a str>,
    seed: u64,
    solved: bool,
    fitness: Fitness,
    max_fitness: Fitness,
    /// What the script's `objective` gives the best grid.
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f32>,
    /// This and `found_at` are null for a program that does not report its evaluations.
    evaluations: Option<u64>,
    /// The evaluation that found the best grid.
    found_at: Option<u64>,
    /// The evaluations by which the last step ran past the budget.
    overrun: u64,
    steps: u64,
    restarts: u64,
    seconds: f64,
    stop: Stop,
    grid: String,
}

/// The runs of one `solve` command, and their results so far.
struct Batch<'a> {
    args: &'a Args,
    preset: Preset,
    /// The values that the user set, for the log.
    settings: String,
    first_seed: u64,
    log: Option<LogFile>,
    success: Proportion,
    /// The number of runs that found their solution in a last step that went past the budget.
    solved_late: u64,
    /// The kinds of finding that have been printed.
    told: Vec<FindingKind>,
    /// The givens and the course of each run of a program.
    program_givens: Vec<Grid>,
    program_courses: Vec<Course>,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        if let Some(path) = &self.log {
            self.check_log(path)?;
        }
        let preset = with_default_budget(self.run.program_or_preset(CONSOLE)?);
        let picked = self.puzzle.open_for(&preset)?;
        let mut batch = Batch {
            args: &self,
            settings: self.run.assignments(&preset)?,
            preset,
            first_seed: self.run.limits.first_seed(self.runs)?,
            log: self.log.as_deref().map(|path| LogFile::new(path, Existing::from_force(self.force))),
            success: Proportion::default(),
            solved_late: 0,
            told: Vec::new(),
            program_givens: Vec::new(),
            program_courses: Vec::new(),
        };
        let mut exit = Exit::Done;
        if self.all {
            exit = picked.for_each(|puzzle| batch.solve_with_every_seed(puzzle).map(|()| Exit::Done))?;
        } else {
            let first = picked.first()?;
            if picked.is_several() {
                let count = picked.puzzles.count();
                note(format_args!(
                    "note: this is the first of {count} puzzles; choose with --index or --all"
                ));
            }
            batch.solve_with_every_seed(&first)?;
        }
        if let Some(reason) = batch.reason_for_no_rate() {
            note(format_args!("warning: {reason}"));
        } else if batch.success.total > 1 && !self.json {
            print(batch.summary())?;
        }
        if batch.success.successes < batch.success.total {
            exit = exit.max(Exit::NotSolved);
        }
        Ok(exit)
    }

    fn check_log(&self, path: &Path) -> Result<()> {
        files::ensure_ending(path, &["csv"], "a log is CSV")?;
        let mut inputs = self.run.files();
        inputs.push(Path::new(Reference::parse(&self.puzzle.puzzle).source));
        files::check_output(path, Existing::from_force(self.force), &inputs)
    }
}

impl Batch<'_> {
    fn solve_with_every_seed(&mut self, puzzle: &Puzzle) -> Result<()> {
        self.preset.ensure_room_on(puzzle.shape())?;
        let solved_before = self.success.successes;
        for index in 0..self.args.runs {
            self.solve(puzzle, self.first_seed + index)?;
        }
        let none_solved = self.success.successes == solved_before;
        if none_solved && exact::check(puzzle.givens(), CHECK_EFFORT) == SolutionCount::None {
            note(format_args!(
                "note: {} has no solution, so no search can finish it; check its givens",
                puzzle.name()
            ));
        }
        Ok(())
    }

    fn solve(&mut self, puzzle: &Puzzle, seed: u64) -> Result<()> {
        let start = || {
            let run = Run::new(puzzle, &self.preset, seed);
            if self.args.all { run.only_on(puzzle) } else { run }
        };
        let preset_id = id::of_preset(&self.preset);
        let name = |run: &Run| {
            let names = [&self.preset.name, &self.settings, run.puzzle.name()];
            RunName::new(names, seed, preset_id.clone(), id::of_puzzle(&run.puzzle))
        };
        let finished = finish_run(start, self.log.as_ref(), name, || true)?;
        let run = &finished.run;
        run.close_program();
        // A first run that fails is the only one in the log, and shows what led to the failure.
        if let Some(log) = &self.log
            && self.success.total > 0
            && run.check().is_err()
        {
            log.remove_run(&name(run))?;
        }
        run.check_script()?;
        let is_placeholder = puzzle.name() == "classic" || *puzzle == Puzzle::empty(puzzle.shape());
        if run.puzzle.givens() != puzzle.givens() && !is_placeholder && seed == self.first_seed {
            note(format_args!(
                "note: the program brings its own puzzle, and so does not solve {}",
                puzzle.name()
            ));
        }
        // What a program did before it failed is still worth seeing.
        if run.has_generation() {
            self.report(&finished)?;
            self.note_findings(run);
        }
        run.check()
    }

    /// Tells a program's author a few findings. Of many runs, only likely bugs are told, and each kind only once.
    fn note_findings(&mut self, run: &Run) {
        const MOST: usize = 3;
        if !run.is_program() {
            return;
        }
        let is_only_run = self.args.runs == 1 && !self.args.all;
        let found = if is_only_run { findings_of(run) } else { findings(&Observations::of(run), None) };
        for finding in found.iter().take(MOST).filter(|finding| is_only_run || finding.suggests_bug) {
            if !self.told.contains(&finding.kind) {
                self.told.push(finding.kind);
                let kind = if finding.suggests_bug { "likely bug" } else { "finding" };
                note(format_args!("{kind}: {}", finding.text()));
            }
        }
    }

    fn report(&mut self, finished: &FinishedRun) -> Result<()> {
        let FinishedRun { run, stop, time } = finished;
        self.success.add(*stop == Stop::Solved);
        if *stop == Stop::Solved && run.result().stop != Some(Stop::Solved) {
            self.solved_late += 1;
        }
        if run.is_program() && !self.args.all {
            self.program_givens.push(run.puzzle.givens().clone());
            self.program_courses.push(Course::of(run.result()));
        }
        if self.args.json {
            return print(serde_json::to_string(&RunJson::of(finished))?);
        }
        if self.args.runs == 1 && !self.args.all {
            print(run.best().boxed())?;
        }
        let seconds = time.as_secs_f64();
        print(format_args!("{}: {} ({seconds:.3} s){}", run.title(), run.outcome(), overrun_remark(run)))
    }

    /// Why a program's runs give no rate of success, if they do not.
    fn reason_for_no_rate(&self) -> Option<String> {
        let Proportion { successes, total } = self.success;
        if self.program_givens.iter().any(|givens| *givens != self.program_givens[0]) {
            Some(format!(
                "the program makes another puzzle at each start, so its {total} runs, of which {successes} solved, are \
                 not on one puzzle. To measure it, take the puzzle from evoku.puzzle(default=...)."
            ))
        } else if Course::are_copies(&self.program_courses) {
            Some(format!("all {total} runs were the same, so they count as one run. {SEED_ADVICE}"))
        } else {
            None
        }
    }

    fn summary(&self) -> String {
        let Proportion { successes, total } = self.success;
        let (low, high) = self.success.interval();
        let [rate, low, high] = [self.success.rate(), low, high].map(text::percent);
        let summary = format!("solved {successes} of {total}: {rate} (95% interval {low} to {high})");
        match self.solved_late {
            0 => summary,
            late => format!("{summary}, {late} of them after the budget"),
        }
    }
}

impl<'a> RunJson<'a> {
    fn of(finished: &'a FinishedRun) -> Self {
        let run = &finished.run;
        Self {
            puzzle: run.puzzle.name(),
            preset: &run.preset.name,
            script: run.preset.settings.script().map(|script| script.name.as_str()),
            seed: run.seed,
            solved: finished.stop == Stop::Solved,
            fitness: run.fitness(),
            max_fitness: run.puzzle.shape().max_fitness(),
            objective: run.scripted_objective(),
            evaluations: run.reported_evaluations(),
            found_at: if run.counts_evaluations() { Some(run.found_at()) } else { None },
            overrun: overrun(run),
            steps: run.steps(),
            restarts: run.state.search.restarts,
            seconds: finished.time.as_secs_f64(),
            stop: finished.stop,
            grid: run.best().to_string(),
        }
    }
}

/// The evaluations by which the last step went past the budget.
fn overrun(run: &Run) -> u64 {
    run.evaluation_limit().map_or(0, |limit| run.evaluations().saturating_sub(limit))
}

/// A sentence for the end of a run's line, if its last step went past the budget.
fn overrun_remark(run: &Run) -> String {
    if overrun(run) == 0 {
        return String::new();
    }
    let evaluations = text::counted(overrun(run) as usize, "evaluation");
    let remark = format!(". Its last step overran the budget by {evaluations}");
    let best_in_budget = run.result().curve.best();
    if best_in_budget < run.fitness() {
        format!("{remark}; within the budget its best was {best_in_budget}")
    } else {
        remark
    }
}

//! `evoku sweep`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::batch::{Threads, note_reading_problems, remaining};
use super::options::{SeedAndLimits, at_least_one};
use super::output::{Exit, check_result_file, note, progress, warn};
use super::program::{CONSOLE, with_default_budget};
use super::puzzle_options::ReadOptions;
use crate::algorithms::{Preset, Settings};
use crate::experiment::{Experiment, LogFile, ResultFile, Shard, Sweep, check_programs_unchanged};
use crate::program::Program;
use crate::search::{Written, WrittenMap, round_off};
use crate::support::document::Document;
use crate::support::{files, text};

const MAX_RANGE_VALUES: f64 = 10_000.0;

/// Run presets × parameter values × puzzles × seeds on all cores
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku sweep --preset gpso,gpso-ring --runs 100 --out rings.csv
  evoku sweep --preset gpso,gpso:mutation=0.3,memory=0.4 --out tuned.csv
  evoku sweep --vary sociality=0:1:0.2 --vary memory=0:1:0.2 --out triangle.csv
  evoku sweep --preset ga-textbook --max-generations 500 --out ga.csv --log ga-log.csv
  evoku sweep --preset ga-textbook --program \"python ga.py\" --max-evals 100000 --out mine.csv
  evoku sweep plan.ron --shard 2/8 --out part2.csv

After an interruption, the same command resumes. `evoku report` reads the result.")]
pub struct Args {
    /// A sweep described in RON, instead of by flags
    #[arg(conflicts_with_all = ["presets", "programs", "input", "vary", "set", "puzzles"])]
    file: Option<PathBuf>,
    /// The CSV file that gets one row for each run
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// A CSV file that gets one row for each generation of each run
    #[arg(long, value_name = "FILE.csv")]
    log: Option<PathBuf>,
    /// Presets or preset files, each perhaps followed by `:KEY=VALUE,...` [default: gpso]
    #[arg(long = "preset", value_name = "NAME,...", value_delimiter = ',')]
    presets: Vec<String>,
    /// A program of your own, beside the presets; may be repeated
    #[arg(long = "program", value_name = "COMMAND", value_parser = Program::command)]
    programs: Vec<Program>,
    /// A file that is the program's standard input; its parameters are then set only at its start
    #[arg(long, value_name = "FILE", value_parser = Program::input_file, requires = "programs")]
    input: Option<PathBuf>,
    /// Values to try: KEY=A,B,C or KEY=FROM:TO:STEP; may be repeated
    #[arg(long, value_name = "KEY=VALUES", value_parser = parse_axis)]
    vary: Vec<(String, Vec<Written>)>,
    /// A value for every run; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = text::assignment)]
    set: Vec<(String, String)>,
    /// A Lua file for every run; PRESET:script=FILE gives it to one preset only
    #[arg(long, value_name = "FILE.lua")]
    script: Option<String>,
    /// Every puzzle of this name or file, or NAME#3 for one; may be repeated [default: classic]
    #[arg(long = "puzzle", value_name = "PUZZLE")]
    puzzles: Vec<String>,
    /// Seeds for each combination, from 1 or from --seed [default: 30]
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    runs: Option<u64>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limits: SeedAndLimits,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        check_result_file(&self.out)?;
        if let Some(log) = &self.log {
            self.check_log(log)?;
        }
        let planned = self.sweep()?.plan(self.reading.get())?;
        note_reading_problems(&planned.puzzles);
        for words in &planned.notes {
            note(words);
        }
        if let Some(reason) = planned.invalid.first() {
            let combinations = text::counted(planned.invalid.len(), "invalid combination");
            note(format_args!("left out {combinations}, such as: {reason}"));
        }
        self.threads.start()?;
        self.execute(&planned.experiment)?;
        Ok(Exit::Done)
    }

    fn check_log(&self, log: &Path) -> Result<()> {
        check_result_file(log)?;
        let is_result_file = std::path::absolute(log)? == std::path::absolute(&self.out)?
            || files::is_same_file(log, &self.out);
        ensure!(!is_result_file, "--log and --out name the same file; give each its own");
        if !log.exists() {
            files::ensure_ending(log, &["csv"], "a log is CSV")?;
        }
        // A sweep that starts from nothing would take the rows for those of unfinished runs, and remove them.
        ensure!(
            self.out.exists() || !LogFile::has_contents(log),
            "{} exists, but {} does not, so this sweep cannot resume it; choose another name for --log, or delete it",
            log.display(),
            self.out.display()
        );
        Ok(())
    }

    /// Makes the runs that the result file lacks.
    fn execute(&self, experiment: &Experiment) -> Result<()> {
        let (results, records) = ResultFile::open(&self.out, &experiment.id())?;
        let cannot_resume = || format!("cannot resume {}", self.out.display());
        warn(check_programs_unchanged(experiment, &records).with_context(cannot_resume)?);
        let all_runs = experiment.runs(self.shard.unwrap_or(Shard::WHOLE).for_file_of(results.version));
        let new_runs = remaining(&all_runs, &records);
        let mut log = None;
        let mut unlogged_runs = Vec::new();
        if let Some(path) = &self.log {
            let resumed =
                LogFile::resume(path, experiment.id(), &experiment.finished_runs(&records), &new_runs)
                    .with_context(|| format!("cannot write the log to {}", path.display()))?;
            warn(resumed.warnings);
            log = Some(resumed.file);
            unlogged_runs = resumed.missing;
        }
        if !unlogged_runs.is_empty() {
            let runs = text::counted(unlogged_runs.len(), "finished run");
            note(format_args!("repeating {runs} that the log lacks"));
        }

        let bar = progress(unlogged_runs.len() + new_runs.len(), "runs");
        experiment.execute(&unlogged_runs, log.as_ref(), |_| {
            bar.inc(1);
            Ok(())
        })?;
        experiment.execute(&new_runs, log.as_ref(), |record| {
            bar.inc(1);
            results.append(&record)
        })?;
        drop(bar);

        let path = self.out.display();
        let runs = text::counted(all_runs.len(), "run");
        let new = text::grouped(new_runs.len() as u64);
        note(format_args!("{runs} in {path}, {new} of them new. Next: evoku report {path}"));
        if let Some(log) = &self.log {
            note(format_args!(
                "To draw the log: evoku report {} --plot generations --out generations.png",
                log.display()
            ));
        }
        Ok(())
    }

    /// The sweep that the file or the flags describe. The flags for its size also override a file.
    fn sweep(&self) -> Result<Sweep> {
        let mut sweep = match &self.file {
            Some(path) => Sweep::open(path)?,
            None => self.sweep_of_flags(),
        };
        sweep.script = self.script.clone().or(sweep.script);
        sweep.runs = self.runs.unwrap_or(sweep.runs);
        sweep.seed = self.limits.seed.unwrap_or(sweep.seed);
        sweep.stop = self.limits.budget()?.or(sweep.stop);
        for program in &self.programs {
            let program =
                self.limits.apply(Preset::of_program(program.with_input(self.input.as_deref()), CONSOLE))?;
            sweep.programs.push(with_default_budget(program));
        }
        Ok(sweep)
    }

    fn sweep_of_flags(&self) -> Sweep {
        let mut sweep = Sweep { vary: WrittenMap(self.vary.clone()), ..Sweep::default() };
        sweep.follows_program_puzzle = self.puzzles.is_empty();
        if !self.presets.is_empty() || !self.programs.is_empty() {
            sweep.presets = rejoin_variants(&self.presets);
        }
        if !self.puzzles.is_empty() {
            sweep.puzzles.clone_from(&self.puzzles);
        }
        for (parameter, value) in &self.set {
            sweep.set.0.push((parameter.clone(), Written::Name(value.clone())));
        }
        sweep
    }
}

/// `--preset` is split at commas, which also splits `gpso:mutation=0.3,memory=0.4`. This joins such pieces again.
fn rejoin_variants(pieces: &[String]) -> Vec<String> {
    let is_assignment = |piece: &str| match piece.split_once('=') {
        Some((key, _)) => !key.contains(':') && !Path::new(piece).exists(),
        None => false,
    };
    pieces.chunk_by(|_, next| is_assignment(next)).map(|variant| variant.join(",")).collect()
}

/// Reads `KEY=A,B,C`, where each of the values may be a range `FROM:TO:STEP`.
fn parse_axis(written: &str) -> Result<(String, Vec<Written>)> {
    let (parameter, list) = text::assignment(written)?;
    let mut values = Vec::new();
    for item in list.split(',') {
        // The path of a script may hold a colon.
        if item.contains(':') && parameter != Settings::SCRIPT {
            values.extend(parse_range(item)?);
        } else {
            values.push(Written::Name(item.into()));
        }
    }
    Ok((parameter, values))
}

fn parse_range(written: &str) -> Result<Vec<Written>> {
    let numbers: Result<Vec<f64>, _> = written.split(':').map(|number| number.trim().parse()).collect();
    let Ok(&[from, to, step]) = numbers.as_deref() else { bail!("write a range as FROM:TO:STEP") };
    // The small addition keeps a rounding error from dropping the last value.
    let steps = (to - from) / step + 1e-9;
    ensure!(
        step > 0.0 && (0.0..MAX_RANGE_VALUES).contains(&steps),
        "a range must rise, in at most {MAX_RANGE_VALUES} steps"
    );
    Ok((0..=steps as u32).map(|count| Written::Number(round_off(from + f64::from(count) * step))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_includes_its_end_and_has_no_rounding_errors() {
        assert_eq!(text::joined(parse_axis("memory=0:0.6:0.2,1").unwrap().1, " "), "0 0.2 0.4 0.6 1");
        for range in ["memory=1:0:0.2", "memory=0:1:0", "memory=0:1", "memory=0:nan:1"] {
            assert!(parse_axis(range).is_err(), "{range}");
        }
    }
}

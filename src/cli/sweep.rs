//! `evoku sweep`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::batch::{Threads, remaining};
use super::options::{Limits, at_least_one};
use super::output::{Exit, check_result_file, note, progress};
use super::puzzle_options::{ReadOptions, note_remarks};
use crate::algorithms::Settings;
use crate::experiment::{Shard, Store, Sweep};
use crate::search::{Written, WrittenMap};
use crate::support::document::Document;
use crate::support::text;

const MAX_RANGE_VALUES: f64 = 10_000.0;

/// Run presets × parameter values × puzzles × seeds on all cores
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku sweep --preset gpso,gpso-ring --runs 100 --out rings.csv
  evoku sweep --preset gpso,gpso:mutation=0.3,memory=0.4 --out tuned.csv
  evoku sweep --vary sociality=0:1:0.2 --vary memory=0:1:0.2 --out triangle.csv
  evoku sweep plan.ron --shard 2/8 --out part2.csv

After an interruption, the same command resumes. `evoku report` reads the result.")]
pub struct Args {
    /// A sweep described in RON, instead of by flags
    #[arg(conflicts_with_all = ["presets", "vary", "set", "puzzles"])]
    file: Option<PathBuf>,
    /// The CSV file that gets one row for each run
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// Presets or preset files, each perhaps followed by `:KEY=VALUE,...` [default: gpso]
    #[arg(long = "preset", value_name = "NAME,...", value_delimiter = ',')]
    presets: Vec<String>,
    /// Values to try: KEY=A,B,C or KEY=FROM:TO:STEP; may be repeated
    #[arg(long, value_name = "KEY=VALUES", value_parser = axis)]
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
    limits: Limits,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        check_result_file(&self.out)?;
        let planned = self.sweep()?.plan(self.reading.get())?;
        planned.damaged_puzzles.iter().for_each(|error| note(format_args!("warning: left out {error}")));
        note_remarks(planned.remarks);
        if let Some(reason) = planned.invalid.first() {
            note(format_args!(
                "left out {}, such as: {reason}",
                text::counted(planned.invalid.len(), "invalid combination")
            ));
        }
        self.threads.start()?;
        let (store, done) = Store::open(&self.out, &planned.plan.id())?;
        let all = planned.plan.jobs(self.shard.unwrap_or(Shard::WHOLE).for_file_of(store.version));
        let left = remaining(&all, &done);
        let bar = progress(left.len(), "runs");
        planned.plan.execute(&left, |outcome| store.append(&outcome).map(|()| bar.inc(1)))?;
        drop(bar);
        let path = self.out.display();
        note(format_args!(
            "{} in {path}, {} of them new. Next: evoku report {path}",
            text::counted(all.len(), "run"),
            text::grouped(left.len() as u64)
        ));
        Ok(Exit::Done)
    }

    fn sweep(&self) -> Result<Sweep> {
        let mut sweep = if let Some(path) = &self.file {
            Sweep::open(path)?
        } else {
            let or_default =
                |given: &Vec<String>, default| if given.is_empty() { default } else { given.clone() };
            let defaults = Sweep::default();
            Sweep {
                presets: or_default(&variants(&self.presets), defaults.presets),
                puzzles: or_default(&self.puzzles, defaults.puzzles),
                set: WrittenMap(
                    self.set
                        .iter()
                        .map(|(name, value)| (name.clone(), Written::Name(value.clone())))
                        .collect(),
                ),
                vary: WrittenMap(self.vary.clone()),
                ..defaults
            }
        };
        sweep.script = self.script.clone().or(sweep.script);
        sweep.runs = self.runs.unwrap_or(sweep.runs);
        sweep.seed = self.limits.seed.unwrap_or(sweep.seed);
        sweep.stop = self.limits.budget()?.or(sweep.stop);
        Ok(sweep)
    }
}

/// Puts a variant together again where the commas between its changes have parted it.
fn variants(pieces: &[String]) -> Vec<String> {
    let belongs_to_the_last = |_: &String, piece: &String| {
        piece.contains('=')
            && !piece.split('=').next().is_some_and(|key| key.contains(':'))
            && !std::path::Path::new(piece).exists()
    };
    pieces.chunk_by(belongs_to_the_last).map(|variant| variant.join(",")).collect()
}

/// Reads `KEY=A,B,C`, where each of the values may be a range `FROM:TO:STEP`.
fn axis(written: &str) -> Result<(String, Vec<Written>)> {
    let (name, list) = text::assignment(written)?;
    let mut values = Vec::new();
    for item in list.split(',') {
        if !item.contains(':') || name == Settings::SCRIPT {
            values.push(Written::Name(item.into()));
            continue;
        }
        let numbers = item.split(':').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>();
        let [from, to, step] =
            numbers.and_then(|numbers| numbers.try_into().ok()).context("write a range as FROM:TO:STEP")?;
        let steps: f64 = (to - from) / step + 1e-9;
        ensure!(
            step > 0.0 && (0.0..MAX_RANGE_VALUES).contains(&steps),
            "a range must rise, in at most {MAX_RANGE_VALUES} steps"
        );
        values.extend(
            (0..=steps as u32)
                .map(|count| Written::Number(crate::search::round_off(from + f64::from(count) * step))),
        );
    }
    Ok((name, values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_includes_its_end_and_has_no_dust() {
        assert_eq!(text::joined(axis("memory=0:0.6:0.2,1").unwrap().1, " "), "0 0.2 0.4 0.6 1");
        assert!(
            ["memory=1:0:0.2", "memory=0:1:0", "memory=0:1", "memory=0:nan:1"]
                .iter()
                .all(|range| axis(range).is_err())
        );
    }
}

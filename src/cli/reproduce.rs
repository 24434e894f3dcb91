//! `evoku reproduce`.

use std::path::PathBuf;

use anyhow::Result;
use indicatif::HumanDuration;

use super::batch::{Threads, collect_records, note_reading_problems, remaining};
use super::options::{SeedAndLimits, at_least_one};
use super::output::{Exit, check_result_file, note, print};
use super::puzzle_options::ReadOptions;
use crate::experiment::{Experiment, OpenedPuzzles, PlannedRun, Reproduction, ResultFile, Shard, Size};
use crate::support::table::Markup;
use crate::support::text;

/// Run a table of the papers and print the published figures beside ours
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku reproduce                                     list the experiments
  evoku reproduce gpso-table-4
  evoku reproduce de-table-1 --puzzle mine.sdm
  evoku reproduce memetic-table-3 --full --out t3.csv   the paper's size; the same command resumes")]
pub struct Args {
    /// A bundled experiment or an experiment file
    name: Option<String>,
    /// Use the paper's own number of runs and budget
    #[arg(long, requires = "name")]
    full: bool,
    /// Runs on each puzzle, instead of the experiment's
    #[arg(long, value_name = "N", value_parser = at_least_one, requires = "name")]
    runs: Option<u64>,
    /// Use these puzzles instead; may be repeated
    #[arg(long = "puzzle", value_name = "PUZZLE", requires = "name")]
    puzzles: Vec<String>,
    /// Keep every run in this result file, to resume from and for `evoku report`
    #[arg(long, short, value_name = "FILE", requires = "name")]
    out: Option<PathBuf>,
    /// Print the table as Markdown
    #[arg(long, requires = "name")]
    markdown: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limits: SeedAndLimits,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let Some(name) = &self.name else {
            for name in Reproduction::names() {
                print(format_args!("{name:<20}{}", Reproduction::open(name)?.title))?;
            }
            return Ok(Exit::Done);
        };
        if let Some(path) = &self.out {
            check_result_file(path)?;
        }
        let reproduction = Reproduction::open(name)?;
        let own = if self.full { reproduction.full.unwrap_or(reproduction.size) } else { reproduction.size };
        let size = Size { runs: self.runs.unwrap_or(own.runs), stop: self.limits.budget()?.or(own.stop) };
        let puzzles = OpenedPuzzles::open(&self.puzzles, self.reading.get())?;
        note_reading_problems(&puzzles);
        let table = reproduction.plan(size, self.limits.seed.unwrap_or(1), &puzzles.readable)?;

        self.threads.start()?;
        let opened =
            self.out.as_ref().map(|path| ResultFile::open(path, &table.experiment.id())).transpose()?;
        let (file, records) = opened.unzip();
        let mut records = records.unwrap_or_default();
        let runs = remaining(&table.experiment.runs(Shard::WHOLE), &records);
        if self.full {
            self.note_estimated_time(&runs);
        }
        records.extend(collect_records(&table.experiment, &runs, file.as_ref())?);
        print(table.render(&records, if self.markdown { Markup::Markdown } else { Markup::Plain }))?;
        Ok(Exit::Done)
    }

    fn note_estimated_time(&self, runs: &[PlannedRun]) {
        let time = HumanDuration(Experiment::estimate_time(runs));
        let runs = text::counted(runs.len(), "run");
        let threads = text::counted(rayon::current_num_threads(), "thread");
        let advice = if self.out.is_none() { " With --out FILE it can be stopped and resumed." } else { "" };
        note(format_args!("{runs} on {threads}: up to about {time}.{advice}"));
    }
}

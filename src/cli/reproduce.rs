//! `evoku reproduce`.

use std::path::PathBuf;

use anyhow::Result;
use indicatif::HumanDuration;

use super::batch::{Threads, carry_out, remaining};
use super::options::{Limits, at_least_one};
use super::output::{Exit, check_result_file, note, print};
use super::puzzle_options::{ReadOptions, note_remarks};
use crate::experiment::{self, Plan, Reproduction, Shard, Size, Store};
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
    limits: Limits,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        if let Some(path) = &self.out {
            check_result_file(path)?;
        }
        let Some(name) = &self.name else {
            for name in Reproduction::names() {
                print(format_args!("{name:<20}{}", Reproduction::find(name)?.title))?;
            }
            return Ok(Exit::Done);
        };
        let table = Reproduction::find(name)?;
        let size = if self.full { table.full_size() } else { table.default_size() };
        let size = Size { runs: self.runs.unwrap_or(size.runs), stop: self.limits.budget()?.or(size.stop) };
        let experiment::Opened { puzzles, damaged, remarks } =
            experiment::open_all(&self.puzzles, self.reading.get())?;
        note_remarks(remarks);
        for error in &damaged {
            note(format_args!("warning: left out {error}"));
        }
        let prepared = table.prepare(size, self.limits.seed.unwrap_or(1), &puzzles)?;

        self.threads.start()?;
        let (store, done) =
            self.out.as_ref().map(|path| Store::open(path, &prepared.plan.id())).transpose()?.unzip();
        let mut outcomes = done.unwrap_or_default();
        let jobs = remaining(&prepared.plan.jobs(Shard::WHOLE), &outcomes);
        if self.full {
            let (runs, threads) =
                (text::counted(jobs.len(), "run"), text::counted(rayon::current_num_threads(), "thread"));
            let advice = if store.is_none() { " With --out FILE it can be stopped and resumed." } else { "" };
            note(format_args!(
                "{runs} on {threads}: up to about {}.{advice}",
                HumanDuration(Plan::estimate(&jobs))
            ));
        }
        outcomes.extend(carry_out(&prepared.plan, &jobs, store.as_ref())?);
        print(prepared.render(&outcomes, if self.markdown { Markup::Markdown } else { Markup::Plain }))?;
        Ok(Exit::Done)
    }
}

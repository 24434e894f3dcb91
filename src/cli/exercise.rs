//! `evoku exercise` writes a worksheet and its answers.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::options::choice;
use super::output::{Exit, print};
use crate::explain::exercise::{self, Topic};
use crate::support::choice::Choice;
use crate::support::files::{self, Existing};
use crate::support::random::Random;
use crate::support::table::Markup;

const MIN_DEFAULT_COUNT: usize = 5;

/// Write a worksheet of random problems, and their answers
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("files").multiple(true)))]
#[command(after_help = "\
Examples:
  evoku exercise --op pmx,order --count 4
  evoku exercise --count 17 --seed 1 --out sheet.tex --key key.tex")]
pub struct Args {
    /// The topics of the problems, which are used in turn [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = choice::<Topic>())]
    op: Vec<Topic>,
    /// How many problems [default: one for each topic, and at least 5]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: Option<u16>,
    /// The same seed gives the same worksheet; it is printed in the title [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write the problems to a .txt, .md or .tex file instead of standard output
    #[arg(long, short, value_name = "FILE", group = "files")]
    out: Option<PathBuf>,
    /// Write the worked answers to a .txt, .md or .tex file
    #[arg(long, value_name = "FILE", group = "files")]
    key: Option<PathBuf>,
    /// Replace the files if they exist
    #[arg(long, requires = "files")]
    force: bool,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        for path in self.out.iter().chain(&self.key) {
            files::ensure_ending(path, &["txt", "md", "tex"], "a worksheet is text, Markdown or LaTeX")?;
            files::check_output(path, Existing::from_force(self.force), &[])?;
        }
        if let (Some(out), Some(key)) = (&self.out, &self.key) {
            let is_same_path = std::path::absolute(out)? == std::path::absolute(key)?;
            ensure!(
                !is_same_path && !files::is_same_file(out, key),
                "--out and --key name the same file; the answers need one of their own"
            );
        }
        let topics = if self.op.is_empty() { Topic::ALL } else { &self.op };
        let default_count = topics.len().max(MIN_DEFAULT_COUNT);
        let count = self.count.map_or(default_count, usize::from);
        let seed = self.seed.unwrap_or_else(Random::fresh_seed);
        let exercises = exercise::exercises(topics, count, seed)?;
        let existing = if self.force { Existing::Replace } else { Existing::Keep };
        if let Some(path) = &self.key {
            files::write_atomically(path, exercise::key(&exercises, seed, markup(path)), existing)?;
        }
        match &self.out {
            Some(path) => {
                files::write_atomically(path, exercise::worksheet(&exercises, seed, markup(path)), existing)?;
            }
            None => print(exercise::worksheet(&exercises, seed, Markup::Plain).trim_end())?,
        }
        Ok(Exit::Done)
    }
}

/// The format that the ending of a file's name asks for.
fn markup(path: &Path) -> Markup {
    match files::ending(path).as_str() {
        "md" => Markup::Markdown,
        "tex" => Markup::Latex,
        _ => Markup::Plain,
    }
}

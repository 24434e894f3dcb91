//! `evoku exercise` writes a worksheet and its answers.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::options::choice;
use super::output::{Exit, note, print};
use crate::explain::exercise::{self, Topic};
use crate::support::files::{self, Existing};
use crate::support::random::Random;
use crate::support::table::Markup;

const MIN_DEFAULT_COUNT: usize = 5;
const MOST_PROBLEMS: usize = 5000;

/// Write a worksheet of random problems, and their answers
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("files").multiple(true)))]
#[command(after_help = "\
Examples:
  evoku exercise --op pmx,order --count 4
  evoku exercise --count 17 --seed 1 --out sheet.tex --key key.tex
  evoku exercise --students 40 --op pmx,order,rank --out class.tex --key class-key.tex

`evoku crossover --answer` marks a child, and explains its first mistake. For three-parent-sorting, give it three parents.")]
pub struct Args {
    /// The topics of the problems, which are used in turn [default: all but three-parent-sorting]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = choice::<Topic>())]
    op: Vec<Topic>,
    /// How many problems [default: one for each topic, and at least 5]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: Option<u16>,
    /// Write a page for each of N students, with different but equally hard problems
    ///
    /// A page has one problem for each topic, unless --count is given. Without --op, the topics are
    /// three-parent-sorting, pmx and roulette.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    students: Option<u16>,
    /// The same seed gives the same worksheet; it is printed in the title, but not on students' pages [default: random]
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
        let (sheet, key) = self.sheet_and_key()?;
        let existing = Existing::from_force(self.force);
        if let Some(path) = &self.key {
            files::write_atomically(path, key, existing)?;
        }
        match &self.out {
            Some(path) => files::write_atomically(path, sheet, existing)?,
            None => print(sheet.trim_end())?,
        }
        Ok(Exit::Done)
    }

    fn sheet_and_key(&self) -> Result<(String, String)> {
        let usual_topics = if self.students.is_some() { Topic::USUAL_FOR_CLASS } else { Topic::USUAL };
        let topics = if self.op.is_empty() { usual_topics } else { &self.op };
        let seed = self.seed.unwrap_or_else(Random::fresh_seed);
        let sheet_markup = self.out.as_deref().map_or(Markup::Plain, markup);
        let key_markup = self.key.as_deref().map_or(Markup::Plain, markup);
        let Some(students) = self.students.map(usize::from) else {
            let count = self.count.map_or(topics.len().max(MIN_DEFAULT_COUNT), usize::from);
            let all = exercise::exercises(topics, count, seed)?;
            return Ok((
                exercise::worksheet(&all, seed, sheet_markup),
                exercise::key(&all, seed, key_markup),
            ));
        };
        let count = self.count.map_or(topics.len(), usize::from);
        ensure!(
            students * count <= MOST_PROBLEMS,
            "a class gets {MOST_PROBLEMS} problems at most; lower --students or --count"
        );
        let pages = exercise::class(topics, count, students, seed)?;
        if self.key.is_none() && self.seed.is_none() {
            note(format!("For the answers to these pages, add --seed {seed} --key FILE."));
        }
        Ok((exercise::class_worksheet(&pages, sheet_markup), exercise::class_key(&pages, seed, key_markup)))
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

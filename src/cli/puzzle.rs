//! `evoku puzzle`: list, show and check; generating and rating have their own files.

use std::io::{BufWriter, Write};
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Subcommand;

use super::output::{Exit, print};
use super::puzzle_options::PuzzleOptions;
use super::{generate, rate};
use crate::formats::library;
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::support::table::{Markup, Table};

/// List, show, check, generate and rate puzzles
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  evoku puzzle list\n  evoku puzzle check hard\n  evoku puzzle generate --givens 28"
)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the bundled puzzles
    #[command(after_help = "Examples:\n  evoku puzzle list")]
    List,
    /// Print every puzzle of a file
    #[command(after_help = "Examples:\n  evoku puzzle show hard\n  evoku puzzle show puzzles.sdm --line")]
    Show {
        /// One line each: row by row, . for a blank, 1-9 then A-P; above 25x25, numbers and spaces
        #[arg(long)]
        line: bool,
        #[command(flatten)]
        puzzle: PuzzleOptions,
    },
    /// Count each puzzle's solutions: unique, several, none or undecided
    #[command(after_help = "\
Examples:
  evoku puzzle check hard --solution
  evoku puzzle check puzzles.sdm --max-seconds 1

Exit status: 0 if every puzzle is unique, 1 if not.")]
    Check {
        /// Give up on a puzzle after this long
        #[arg(long, value_name = "S", default_value = "10")]
        max_seconds: f64,
        /// Also print the solution, where it is unique
        #[arg(long)]
        solution: bool,
        #[command(flatten)]
        puzzle: PuzzleOptions,
    },
    Generate(generate::Args),
    Rate(rate::Args),
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        match self.command {
            Command::List => print(list().render(Markup::Plain)).map(|()| Exit::Done),
            Command::Show { line, puzzle } => show(&puzzle, line),
            Command::Check { max_seconds, solution, puzzle } => check(&puzzle, max_seconds, solution),
            Command::Generate(args) => args.run(),
            Command::Rate(args) => args.run(),
        }
    }
}

fn list() -> Table {
    let mut table = Table::new(["name", "size", "givens", "about"], 4);
    for file in library::files() {
        let puzzles = &file.puzzles;
        let summaries: Vec<_> = (0..puzzles.count()).filter_map(|index| puzzles.summary(index)).collect();
        let (shape, _) = summaries[0];
        let fewest = summaries.iter().map(|&(_, givens)| givens).min().unwrap_or(0);
        let most = summaries.iter().map(|&(_, givens)| givens).max().unwrap_or(0);
        let givens = if fewest == most { most.to_string() } else { format!("{fewest}-{most}") };
        table.add([puzzles.name(), &shape.size(), &givens, file.about]);
    }
    table
}

fn show(options: &PuzzleOptions, as_lines: bool) -> Result<Exit> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    let exit = options.open()?.for_each(|puzzle| {
        if as_lines {
            writeln!(out, "{}", puzzle.givens())?;
        } else {
            writeln!(out, "{}\n", puzzle.titled())?;
        }
        Ok(Exit::Done)
    })?;
    out.flush()?;
    Ok(exit)
}

fn check(options: &PuzzleOptions, max_seconds: f64, with_solution: bool) -> Result<Exit> {
    let limit = Duration::try_from_secs_f64(max_seconds).unwrap_or(Duration::ZERO);
    ensure!(!limit.is_zero(), "--max-seconds must be a number above 0");
    options.open()?.for_each(|puzzle| {
        let count = exact::check(puzzle.givens(), Effort::Time(limit));
        match &count {
            SolutionCount::Unique(grid) if with_solution => {
                print(format_args!("{}: unique {grid}", puzzle.name()))?;
            }
            _ => print(format_args!("{}: {}", puzzle.name(), count.word()))?,
        }
        Ok(if matches!(count, SolutionCount::Unique(_)) { Exit::Done } else { Exit::NotSolved })
    })
}

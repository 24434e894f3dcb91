//! `evoku puzzle`: list, show and check; generating and rating have their own files.

use std::io::{BufWriter, Write};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Subcommand;

use super::output::{Exit, print};
use super::puzzle_options::PuzzleOptions;
use super::{generate, rate};
use crate::formats::library;
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::support::table::{Markup, Table};
use crate::support::text;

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
            Command::Show { line, puzzle } => {
                let mut out = BufWriter::new(std::io::stdout().lock());
                let exit = puzzle.open()?.for_each(|puzzle| {
                    if line {
                        writeln!(out, "{}", puzzle.givens())
                    } else {
                        writeln!(out, "{}\n", puzzle.titled())
                    }?;
                    Ok(Exit::Done)
                })?;
                out.flush()?;
                Ok(exit)
            }
            Command::Check { max_seconds, solution, puzzle } => {
                let limit = Duration::try_from_secs_f64(max_seconds).ok().filter(|limit| !limit.is_zero());
                let effort = Effort::Time(limit.context("--max-seconds must be a number above 0")?);
                puzzle.open()?.for_each(|puzzle| {
                    let verdict = exact::check(puzzle.givens(), effort);
                    match &verdict {
                        SolutionCount::Unique(grid) if solution => {
                            print(format_args!("{}: unique {grid}", puzzle.name()))
                        }
                        _ => print(format_args!("{}: {}", puzzle.name(), verdict.word())),
                    }?;
                    Ok(if matches!(verdict, SolutionCount::Unique(_)) { Exit::Done } else { Exit::NotSolved })
                })
            }
            Command::Generate(args) => args.run(),
            Command::Rate(args) => args.run(),
        }
    }
}

fn list() -> Table {
    let mut table = Table::new(["name", "size", "givens", "about"], 4);
    for file in library::files() {
        let summaries: Vec<_> =
            (0..file.puzzles.count()).filter_map(|index| file.puzzles.summary(index)).collect();
        let givens = || summaries.iter().map(|(_, givens)| *givens);
        let mut range: Vec<usize> = givens().min().into_iter().chain(givens().max()).collect();
        range.dedup();
        table.add([file.puzzles.name(), &summaries[0].0.size(), &text::joined(range, "-"), file.about]);
    }
    table
}

//! `evoku script`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::options::{SeedAndLimits, choice};
use super::output::{Destination, Exit, print};
use crate::explain::script_check;
use crate::scripting::{Hook, Script};
use crate::sudoku::Puzzle;

/// Write your own operator in Lua, and check it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku script new --out mine.lua
  evoku script check mine.lua
  evoku --script mine.lua            watch it; saving the file reloads it")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print a short script that works
    #[command(after_help = "Examples:\n  evoku script new\n  evoku script new cross --out mine.lua")]
    New {
        /// The function that it defines
        #[arg(default_value = "mutate", value_parser = choice::<Hook>())]
        kind: Hook,
        #[command(flatten)]
        destination: Destination,
    },
    /// Run a script in a search, and say whether it works, what it keeps and how often it helps
    #[command(after_help = "\
Examples:
  evoku script check mine.lua --puzzle 6x6
  evoku script check mine.lua --preset ga-small:mutation=1

Exit status: 2 if the script stops the run, as it would stop `evoku solve`; else 0.")]
    Check {
        /// The Lua file
        file: PathBuf,
        /// The puzzle that it is tried on
        #[arg(long, default_value = "classic")]
        puzzle: String,
        /// The preset that it runs in, perhaps followed by `:KEY=VALUE,...` [default: gpso, or ga-textbook for select]
        #[arg(long, value_name = "NAME|FILE")]
        preset: Option<String>,
        #[command(flatten)]
        limits: SeedAndLimits,
    },
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        match self.command {
            Command::New { kind, destination } => {
                destination.ensure_ending(&["lua"], "a script is Lua")?;
                destination.check(&[""; 0])?;
                destination.write(kind.example().trim_end())?;
            }
            Command::Check { file, puzzle, preset, limits } => {
                let script = Arc::new(Script::open(&file)?);
                let puzzle = Puzzle::open(&puzzle)?;
                let preset = limits.apply(script_check::preset_with(&script, preset.as_deref())?)?;
                preset.ensure_room_on(puzzle.shape())?;
                let report = script_check::check(&script, &preset, &puzzle, limits.seed.unwrap_or(1));
                print(report.text)?;
                if let Some(error) = report.error {
                    return Err(error.into());
                }
            }
        }
        Ok(Exit::Done)
    }
}

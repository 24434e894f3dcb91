//! `evoku script`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::options::choice;
use super::output::{Destination, Exit, print};
use crate::explain::audit;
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
        /// The part that it replaces
        #[arg(default_value = "mutate", value_parser = choice::<Hook>())]
        kind: Hook,
        #[command(flatten)]
        destination: Destination,
    },
    /// Try a script on many random grids, and say what it keeps and how often it helps
    #[command(after_help = "\
Examples:
  evoku script check mine.lua --puzzle 6x6

Exit status: 2 if it fails, moves a given or breaks a permutation; else 0.")]
    Check {
        file: PathBuf,
        /// The puzzle whose grids it is tried on
        #[arg(long, default_value = "classic")]
        puzzle: String,
    },
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        match self.command {
            Command::New { kind, destination } => {
                destination.ensure_ending(&["lua"], "a script is Lua")?;
                destination.check(&[""; 0])?;
                destination.write(kind.example().trim_end()).map(|()| Exit::Done)
            }
            Command::Check { file, puzzle } => {
                let findings = audit::of(&Arc::new(Script::open(&file)?), &Puzzle::open(&puzzle)?)?;
                print(findings.lines.join("\n"))?;
                Ok(if findings.has_breach { Exit::BadInput } else { Exit::Done })
            }
        }
    }
}

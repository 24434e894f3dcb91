//! `evoku` by itself: the visualiser.

use anyhow::{Result, ensure};

use super::options::{RunOptions, ScreenOptions};
use super::output::print;
use super::picking::PuzzleOptions;
use super::{Exit, misspelt_command};
use crate::tui::{self, Launch};

#[derive(clap::Args)]
#[group(id = "watch")]
pub struct Args {
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    screen: ScreenOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let preset = self.run.preset_or("gpso")?;
        let picked =
            self.puzzle.open().map_err(|error| misspelt_command(&self.puzzle.puzzle).unwrap_or(error))?;
        let launch = Launch::new(picked.first()?, preset, self.run.limits.first_seed(1)?);
        let launch = Launch { collection: Some(picked.puzzles), budget: self.run.limits.budget()?, ..launch };
        show(self.screen.apply(launch), "`evoku solve` runs a search without one")
    }
}

/// Opens the screen, and afterwards prints what came of it. `instead` is the advice if there is no terminal.
pub fn show(launch: Launch, instead: &str) -> Result<Exit> {
    ensure!(tui::has_terminal(), "the visualiser needs a terminal; {instead}");
    let farewell = tui::run(launch)?;
    if !farewell.is_empty() {
        // After a hang-up there is nowhere to print to, and that is no fault.
        _ = print(farewell);
    }
    Ok(Exit::Done)
}

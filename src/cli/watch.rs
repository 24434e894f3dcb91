//! `evoku` by itself: the visualiser.

use anyhow::{Error, Result};

use super::options::{RunOptions, ScreenOptions};
use super::output::Exit;
use super::puzzle_options::PuzzleOptions;
use super::screen::show;
use crate::algorithms::Audience;
use crate::tui::Launch;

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
    /// `misspelt_command` has a better error for a first word that was not meant as a puzzle.
    pub fn run(self, misspelt_command: fn(&str) -> Option<Error>) -> Result<Exit> {
        let preset = self.run.program_or_preset(Audience::Screen)?;
        let picked = self
            .puzzle
            .open_for(&preset)
            .map_err(|error| misspelt_command(&self.puzzle.puzzle).unwrap_or(error))?;
        let launch = Launch::new(picked.first()?, preset, self.run.limits.first_seed(1)?);
        let launch = Launch { collection: Some(picked.puzzles), budget: self.run.limits.budget()?, ..launch };
        show(self.screen.apply(launch), "`evoku solve` runs a search without one")
    }
}

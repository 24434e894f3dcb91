//! `evoku generation` opens the Generation view, or prints its handout.

use std::sync::Arc;

use anyhow::{Context, Result};

use super::options::{LookOptions, RunOptions};
use super::output::{Exit, print};
use super::puzzle_options::PuzzleOptions;
use super::screen::show;
use crate::explain::generation::{Narration, handout};
use crate::run::{Run, Timeline};
use crate::tui::{Launch, Opening, PlayState};

/// Step through a whole generation: selection, variation and survival
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku generation --preset ga-small --seed 1      a GA of ten, for a class
  evoku generation hard --preset memetic --step 3
  evoku generation --preset ga-small --print       the same as a handout")]
pub struct Args {
    /// Which generation or step of the run, counted from 1
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse_step)]
    step: u64,
    /// Write the events as plain text instead of opening the screen
    #[arg(long, conflicts_with_all = ["theme", "present"])]
    print: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    look: LookOptions,
}

fn parse_step(written: &str) -> Result<u64> {
    super::options::at_least_one(written).ok().context("there is no such step; the first is 1")
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let preset = self.run.preset_or("gpso")?;
        let picked = self.puzzle.open()?;
        let puzzle = picked.first()?;
        let seed = self.run.limits.first_seed(1)?;
        preset.ensure_room_on(puzzle.shape())?;
        if self.print {
            let mut timeline = Timeline::new(Run::new(&puzzle, &preset, seed));
            let generation = timeline.generation(self.step)?;
            print(handout(&timeline.run.title(), &Narration::new(Arc::new(generation))))?;
            return Ok(Exit::Done);
        }
        let launch = Launch {
            opening: Opening::Generation(self.step),
            play_state: PlayState::Paused,
            collection: Some(picked.puzzles),
            budget: self.run.limits.budget()?,
            ..Launch::new(puzzle, preset, seed)
        };
        show(self.look.apply(launch), "add --print for the events as text")
    }
}

//! `evoku race`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::options::{ScreenOptions, SeedAndLimits};
use super::output::Exit;
use super::puzzle_options::PickOptions;
use super::screen::show;
use crate::algorithms::{Audience, Preset};
use crate::experiment::saved_program;
use crate::formats::library;
use crate::program::Program;
use crate::run::RACE_LANES;
use crate::support::text;
use crate::tui::Launch;

/// Race two to four presets or programs on one puzzle, level by evaluations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku race gpso gpso-ring gpso-global
  evoku race ga ga-hamming --puzzle hard
  evoku race ga-textbook --program \"python ga.py\"
  evoku race gpso gpso:mutation=0.3,memory=0.4     a preset against a variant of itself")]
pub struct Args {
    /// Bundled presets or preset files, each perhaps followed by `:KEY=VALUE,...`, or a program's saved run.jsonl
    #[arg(value_name = "PRESET", required_unless_present = "programs")]
    presets: Vec<String>,
    /// A program of your own as a further lane; may be repeated
    #[arg(long = "program", value_name = "COMMAND", value_parser = Program::command)]
    programs: Vec<Program>,
    /// A file that is the program's standard input; its parameters are then set only at its start
    #[arg(long, value_name = "FILE", value_parser = Program::input_file, requires = "programs")]
    input: Option<PathBuf>,
    /// A value for a parameter of the programs; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = text::assignment, requires = "programs")]
    set: Vec<(String, String)>,
    /// A bundled name, a file, the puzzle itself as one line, or - for standard input
    #[arg(long, default_value = "classic")]
    puzzle: String,
    #[command(flatten)]
    pick: PickOptions,
    #[command(flatten)]
    limits: SeedAndLimits,
    #[command(flatten)]
    screen: ScreenOptions,
}

/// A preset, or a file of a program's generations.
pub fn open_lane(name: &str, audience: Audience) -> Result<Preset> {
    saved_program::open(Path::new(name), audience).map_or_else(|| Preset::open_variant(name), Ok)
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let count = self.presets.len() + self.programs.len();
        ensure!(RACE_LANES.contains(&count), "a race takes two to four presets or programs, not {count}");
        if let Some(puzzle) = self.presets.iter().find(|name| library::source(name).is_some()) {
            anyhow::bail!("{puzzle} is a puzzle, not a preset; write --puzzle {puzzle}");
        }
        let mut lanes = Vec::new();
        for name in &self.presets {
            lanes.push(self.limits.apply(open_lane(name, Audience::Screen)?)?);
        }
        for program in &self.programs {
            let mut lane = Preset::of_program(program.with_input(self.input.as_deref()), Audience::Screen);
            lane.settings = lane.settings.with(&self.set)?;
            lanes.push(self.limits.apply(lane)?);
        }
        let picked = self.pick.open(&self.puzzle)?;
        let launch = Launch::of_race(picked.first()?, lanes, self.limits.first_seed(1)?)?;
        let launch = Launch { collection: Some(picked.puzzles), budget: self.limits.budget()?, ..launch };
        show(self.screen.apply(launch), "`evoku sweep` and `evoku report` compare presets without one")
    }
}

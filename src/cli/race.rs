//! `evoku race`.

use anyhow::{Result, ensure};

use super::options::{ScreenOptions, SeedAndLimits};
use super::output::Exit;
use super::puzzle_options::PickOptions;
use super::screen::show;
use crate::algorithms::Preset;
use crate::formats::library;
use crate::run::RACE_LANES;
use crate::tui::{Launch, Opening};

/// Race two to four presets on one puzzle, level by evaluations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku race gpso gpso-ring gpso-global
  evoku race ga ga-hamming --puzzle hard
  evoku race gpso gpso:mutation=0.3,memory=0.4     a preset against a variant of itself")]
pub struct Args {
    /// Bundled presets or preset files, each perhaps followed by `:KEY=VALUE,...`
    #[arg(value_name = "PRESET", required = true)]
    presets: Vec<String>,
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

impl Args {
    pub fn run(self) -> Result<Exit> {
        ensure!(
            RACE_LANES.contains(&self.presets.len()),
            "a race takes two to four presets, not {}",
            self.presets.len()
        );
        if let Some(puzzle) = self.presets.iter().find(|name| library::source(name).is_some()) {
            anyhow::bail!("{puzzle} is a puzzle, not a preset; write --puzzle {puzzle}");
        }
        let lanes = self
            .presets
            .iter()
            .map(|name| self.limits.apply(Preset::open_variant(name)?))
            .collect::<Result<Vec<_>>>()?;
        let picked = self.pick.open(&self.puzzle)?;
        let launch = Launch::new(picked.first()?, lanes[0].clone(), self.limits.first_seed(1)?);
        let launch = Launch {
            opening: Opening::Race(lanes),
            collection: Some(picked.puzzles),
            budget: self.limits.budget()?,
            ..launch
        };
        show(self.screen.apply(launch), "`evoku sweep` and `evoku report` compare presets without one")
    }
}

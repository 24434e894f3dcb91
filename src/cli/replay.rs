//! `evoku replay`.

use std::path::PathBuf;

use anyhow::Result;

use super::options::ScreenOptions;
use super::output::{Exit, print};
use super::screen::show;
use crate::run::SavedRun;
use crate::tui::Launch;

/// Play a saved run with its edits, and take it over at any point
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku replay tuned.run.ron
  evoku replay tuned.run.ron --check

Exit status with --check: 0 if the run repeats exactly, 1 if not.")]
pub struct Args {
    /// A run saved with w
    file: PathBuf,
    /// Repeat the run without a screen and compare it with its recording
    #[arg(long, conflicts_with_all = ["paused", "speed", "theme"])]
    check: bool,
    #[command(flatten)]
    screen: ScreenOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let saved = SavedRun::open(&self.file)?;
        if !self.check {
            let launch = Launch::of_saved(saved);
            return show(self.screen.apply(launch), "add --check to verify the run without one");
        }
        let title = format!("{} on {}, seed {}", saved.preset.name, saved.puzzle.name(), saved.seed);
        let mut timeline = saved.into_timeline();
        timeline.seek(u64::MAX);
        while timeline.catch_up() {}
        if let Some(error) = timeline.fault.take() {
            return Err(error.into());
        }
        if let Some(step) = timeline.divergence() {
            print(format_args!(
                "{title}: differs from its recording at step {step}. The recording itself still plays."
            ))?;
            return Ok(Exit::NotSolved);
        }
        print(format_args!("{title}: repeats exactly; {}", timeline.run.outcome()))?;
        Ok(Exit::Done)
    }
}

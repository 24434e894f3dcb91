//! `evoku replay`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::options::ScreenOptions;
use super::output::{Exit, print};
use super::program::CONSOLE;
use super::screen::show;
use crate::algorithms::{Audience, Preset};
use crate::program::Program;
use crate::run::{Run, SavedRun, Stop};
use crate::sudoku::Puzzle;
use crate::support::files;
use crate::tui::Launch;

/// Play a saved run with its edits, or the generations that a program has saved
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku replay tuned.run.ron
  evoku replay tuned.run.ron --check
  evoku replay run.jsonl      lines that a program of your own has printed; see `evoku program`

Exit status with --check: 0 if a saved run repeats exactly, or a program's file holds a solution; 1 if not.")]
pub struct Args {
    /// A run saved with w, or a program's generations as JSON lines
    file: PathBuf,
    /// The puzzle of a program's file that does not hold its own [default: classic]
    #[arg(long)]
    puzzle: Option<String>,
    /// Repeat the run without a screen and compare it with its recording
    #[arg(long, conflicts_with_all = ["paused", "speed", "theme", "present"])]
    check: bool,
    #[command(flatten)]
    screen: ScreenOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        if ["jsonl", "ndjson", "json"].contains(&files::ending(&self.file).as_str()) {
            return self.replay_program();
        }
        ensure!(self.puzzle.is_none(), "a saved run holds its own puzzle; leave out --puzzle");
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

    fn replay_program(&self) -> Result<Exit> {
        ensure!(self.file.exists(), "cannot read {}: there is no such file", self.file.display());
        let puzzle = Puzzle::open(self.puzzle.as_deref().unwrap_or("classic"))?;
        let program = Program::File(self.file.clone());
        if !self.check {
            let launch = Launch::new(puzzle, Preset::of_program(program, Audience::Screen), 0);
            return show(self.screen.apply(launch), "add --check to read the file without one");
        }
        let mut run = Run::new(&puzzle, &Preset::of_program(program, CONSOLE), 0);
        let stop = run.finish();
        if run.has_generation() {
            print(format_args!("{} on {}: {}", run.preset.name, run.puzzle.name(), run.outcome()))?;
        }
        run.check()?;
        Ok(if stop == Stop::Solved { Exit::Done } else { Exit::NotSolved })
    }
}

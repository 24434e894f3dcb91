//! `evoku record`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::options::{LookOptions, RunOptions};
use super::output::{Exit, progress};
use super::program::CONSOLE;
use super::puzzle_options::PuzzleOptions;
use super::race::open_lane;
use crate::experiment::saved_program;
use crate::run::{RACE_LANES, SavedRun};
use crate::sudoku::Puzzle;
use crate::support::figure::ImageFormat;
use crate::support::files::{self, Existing};
use crate::tui::{Launch, Opening, OutputFormat, RecordOptions};

const VIEWS: [&str; 6] = ["run", "population", "crossover", "race", "generation", "map"];
/// How long a GIF plays if no option says otherwise.
const DEFAULT_SECONDS: u64 = 10;
/// A saved run is played fast enough to be seen whole in this time.
const SAVED_RUN_SECONDS: u64 = 30;

/// Write a run as a GIF, or its last frame as a picture, without a terminal
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku record --seed 3 --view map --out swarm.gif
  evoku record hard --preset de --steps 500 --light --out slide.png
  evoku record --preset ga-small --view generation --steps 2 --out summary.svg
  evoku record --view race --preset gpso --against gpso-ring --out race.gif
  evoku record tuned.run.ron --out tuned.gif      a saved run, with its edits
  evoku record run.jsonl --out mine.gif           the generations that a program has saved

The seed is 1 unless --seed says otherwise. A GIF plays for up to 120 s, and a recording goes up to step 1,000,000.")]
pub struct Args {
    /// The file to write: .gif, .png or .svg
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
    /// The view to show; crossover and generation play the events of the last step
    #[arg(long, value_name = "NAME", default_value = "run", value_parser = view())]
    view: &'static str,
    /// With --view race, a preset for another lane; up to three times [default: a related preset]
    #[arg(long, value_name = "PRESET")]
    against: Vec<String>,
    /// Columns and rows, from 60x18 to 300x100
    #[arg(long, value_name = "CxR", default_value = "100x30", value_parser = size)]
    size: (u16, u16),
    /// The step to end at, unless the run ends sooner [default: ten seconds' worth, or all of a saved run]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Steps a second [default: the preset's pace]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    speed: Option<u32>,
    /// Dark on white, for a slide or a page
    #[arg(long)]
    light: bool,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    look: LookOptions,
}

fn view() -> impl TypedValueParser<Value = &'static str> {
    PossibleValuesParser::new(VIEWS)
        .try_map(|name| VIEWS.into_iter().find(|view| *view == name).ok_or("unknown view"))
}

fn size(written: &str) -> Result<(u16, u16)> {
    if let Some((columns, rows)) = written.split_once(['x', 'X'])
        && let Ok(columns @ 60..=300) = columns.parse()
        && let Ok(rows @ 18..=100) = rows.parse()
    {
        return Ok((columns, rows));
    }
    bail!("give columns and rows from 60x18 to 300x100")
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let format = match files::ending(&self.out).as_str() {
            "gif" => OutputFormat::Gif,
            _ => OutputFormat::Still(
                ImageFormat::of(&self.out).ok().context("end --out in .gif, .png or .svg")?,
            ),
        };
        files::check_output(&self.out, Existing::from_force(self.force), &[Path::new(&self.puzzle.puzzle)])?;
        let launch = self.look.apply(self.launch()?);
        let mut steps_a_second = self.speed.unwrap_or(launch.preset.pace);
        let saved_steps =
            match (&launch.opening, saved_program::open(Path::new(&self.puzzle.puzzle), CONSOLE)) {
                (Opening::Replay(saved), _) => Some(saved.steps()),
                (_, Some(program)) => Some(saved_program::play(&program, |_| {})?.steps()),
                _ => None,
            };
        let steps = match (self.steps, saved_steps) {
            (Some(steps), _) => steps,
            (None, Some(steps)) => {
                let needed = steps.div_ceil(SAVED_RUN_SECONDS) as u32;
                steps_a_second = self.speed.unwrap_or(steps_a_second.max(needed));
                steps
            }
            (None, _) if self.view == "generation" => 1,
            (None, _) => DEFAULT_SECONDS * u64::from(steps_a_second),
        };
        let options = RecordOptions {
            view: self.view,
            size: self.size,
            steps,
            steps_a_second,
            is_light: self.light,
            format,
        };
        options.check()?;
        let bar = progress(steps as usize, "steps");
        let picture = options.make(launch, |step| bar.set_position(step))?;
        files::write_atomically(&self.out, picture, Existing::from_force(self.force))?;
        Ok(Exit::Done)
    }

    fn launch(&self) -> Result<Launch> {
        let is_race = self.view == "race";
        ensure!(is_race || self.against.is_empty(), "--against is for a race; add --view race");
        ensure!(
            self.against.len() < *RACE_LANES.end(),
            "a race has at most four lanes; give --against up to three times"
        );
        let path = Path::new(&self.puzzle.puzzle);
        if files::ending(path) == "ron" {
            let saved = SavedRun::open(path)?;
            ensure!(!is_race, "a saved run is not a race; choose another --view, or name a puzzle");
            ensure!(
                self.run.is_empty(),
                "a saved run has its own preset, seed and budget; leave those options out"
            );
            return Ok(Launch::of_saved(saved));
        }
        let (preset, puzzle) = match saved_program::open(path, CONSOLE) {
            Some(saved) => {
                ensure!(
                    self.run.is_empty(),
                    "a program's file holds a finished run; leave out the options for a run"
                );
                (saved, Puzzle::classic())
            }
            None => (self.run.program_or_preset(CONSOLE)?, self.puzzle.open()?.first()?),
        };
        let mut launch = Launch::new(puzzle, preset.clone(), self.run.limits.seed.unwrap_or(1));
        if !self.against.is_empty() {
            let mut lanes = vec![preset];
            for name in &self.against {
                lanes.push(self.run.limits.apply(open_lane(name, CONSOLE)?)?);
            }
            launch = Launch::of_race(launch.puzzle, lanes, launch.seed)?;
        }
        Ok(launch)
    }
}

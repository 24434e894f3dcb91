//! `evoku record`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::options::RunOptions;
use super::output::{Exit, progress};
use super::puzzle_options::PuzzleOptions;
use crate::run::SavedRun;
use crate::support::figure::ImageFormat;
use crate::support::files::{self, Existing};
use crate::tui::{Launch, Opening, OutputFormat, RecordOptions};

const VIEWS: [&str; 5] = ["run", "population", "crossover", "generation", "map"];
const SECONDS: u64 = 10;

/// Write a run as a GIF, or its last frame as a picture, without a terminal
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku record --seed 3 --view map --out swarm.gif
  evoku record hard --preset de --steps 500 --light --out slide.png
  evoku record --preset ga-small --view generation --steps 2 --out summary.svg
  evoku record tuned.run.ron --out tuned.gif      a saved run, with its edits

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
}

fn view() -> impl TypedValueParser<Value = &'static str> {
    PossibleValuesParser::new(VIEWS)
        .try_map(|name| VIEWS.into_iter().find(|view| *view == name).ok_or("unknown view"))
}

fn size(written: &str) -> Result<(u16, u16)> {
    let sides = written
        .split_once(['x', 'X'])
        .and_then(|(columns, rows)| columns.parse().ok().zip(rows.parse().ok()));
    sides
        .filter(|(columns, rows)| (60..=300).contains(columns) && (18..=100).contains(rows))
        .context("give columns and rows from 60x18 to 300x100")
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
        let (launch, saved_steps) = self.launch()?;
        // A long saved run is hurried, so as to be seen whole.
        let hurried =
            saved_steps.filter(|_| self.steps.is_none()).map_or(0, |steps| steps.div_ceil(3 * SECONDS));
        let steps_a_second = self.speed.unwrap_or(launch.preset.pace.max(hurried as u32));
        let usual = if self.view == "generation" { 1 } else { SECONDS * u64::from(steps_a_second) };
        let steps = self.steps.or(saved_steps).unwrap_or(usual);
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
        files::write_atomically(
            &self.out,
            picture,
            if self.force { Existing::Replace } else { Existing::Keep },
        )?;
        Ok(Exit::Done)
    }

    /// With the length of a saved run.
    fn launch(&self) -> Result<(Launch, Option<u64>)> {
        let path = Path::new(&self.puzzle.puzzle);
        if files::ending(path) == "ron" {
            let saved = SavedRun::open(path)?;
            ensure!(
                self.run.is_empty(),
                "a saved run has its own preset, seed and budget; leave those options out"
            );
            let (launch, steps) =
                (Launch::new(saved.puzzle.clone(), saved.preset.clone(), saved.seed), saved.steps());
            return Ok((Launch { opening: Opening::Replay(saved.into()), ..launch }, Some(steps)));
        }
        let (preset, puzzle) = (self.run.preset_or("gpso")?, self.puzzle.open()?.first()?);
        Ok((Launch::new(puzzle, preset, self.run.limits.seed.unwrap_or(1)), None))
    }
}

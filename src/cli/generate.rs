//! `evoku puzzle generate`.

use anyhow::{Context, Result, ensure};

use super::options::at_least_one;
use super::output::{Destination, Exit, note, progress};
use crate::algorithms::Preset;
use crate::formats::infer_shape;
use crate::run::{Run, Stop};
use crate::sudoku::generate::{self, Solutions, Symmetry};
use crate::sudoku::{Grid, MAX_SIDE, Puzzle, Shape};
use crate::support::random::Random;
use crate::support::text;

/// Make puzzles that have exactly one solution
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku puzzle generate --givens 28 --symmetric --seed 1
  evoku puzzle generate --size 16 --count 5 --out five.txt
  evoku puzzle generate --evolve de --grid     fill the grid by differential evolution first")]
pub struct Args {
    /// Cells in a row, from 4 to 49
    #[arg(long, value_name = "N", default_value = "9")]
    size: usize,
    /// The rows and columns of a box, as in 3x2, instead of --size
    #[arg(long = "box", value_name = "RxC", conflicts_with = "size")]
    shape: Option<Shape>,
    /// How many givens to leave [default: 30 for 9x9, and a like share for other sizes]
    #[arg(long, value_name = "N")]
    givens: Option<usize>,
    /// The same seed gives the same puzzle; further puzzles take the next seeds
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many puzzles to make
    #[arg(long, value_name = "N", default_value = "1", value_parser = at_least_one)]
    count: u64,
    /// Make the pattern of givens the same after half a turn
    #[arg(long)]
    symmetric: bool,
    /// Allow several solutions, as the benchmarks of large boards do
    #[arg(long)]
    several: bool,
    /// Get the full grid by evolving an empty one with this preset
    #[arg(long, value_name = "PRESET", num_args = 0..=1, default_missing_value = "de")]
    evolve: Option<String>,
    /// Print ruled grids instead of lines
    #[arg(long)]
    grid: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        self.destination.ensure_ending(&["txt", "csv"], "puzzles are written as plain text")?;
        self.destination.check(self.evolve.as_slice())?;
        let shape = self.shape.or(Shape::usual(self.size)).with_context(|| {
            let sizes = (4..=MAX_SIDE).filter(|&side| Shape::usual(side).is_some());
            format!("there is no board of size {}; choose from {}", self.size, text::joined(sizes, ", "))
        })?;
        let cells = shape.cell_count();
        let target = self.givens.unwrap_or(cells * (29 + shape.side()).min(64) / 100);
        let least = if shape == Shape::CLASSIC { 17 } else { shape.side() };
        ensure!(
            (least..=cells).contains(&target) || self.several && target <= cells,
            "a {} puzzle with one solution has {least} to {cells} givens",
            shape.size()
        );
        let is_pairable = !self.symmetric || cells % 2 == 1 || target.is_multiple_of(2);
        ensure!(
            is_pairable || self.givens.is_none(),
            "givens come in pairs on a symmetric {}; choose an even number",
            shape.size()
        );
        let target = target + usize::from(!is_pairable);
        let evolver =
            self.evolve.as_deref().or(shape.is_wide().then_some("ejection")).map(Preset::open).transpose()?;

        let first_seed = self.seed.unwrap_or_else(Random::fresh_seed);
        if self.seed.is_none() {
            note(format_args!("seed {first_seed}"));
        }
        let (bar, mut made, mut exit) = (progress(self.count as usize, "puzzles"), Vec::new(), Exit::Done);
        for seed in (0..self.count).map(|number| first_seed.wrapping_add(number)) {
            match self.make(shape, target, evolver.as_ref(), seed, |news| bar.set_message(news)) {
                Ok(givens) if self.grid => made.push(Puzzle::new(&format!("seed {seed}"), givens)?.titled()),
                Ok(givens) => made.push(givens.to_string()),
                Err(failure) => {
                    bar.suspend(|| note(format_args!("error: seed {seed}: {failure}")));
                    exit = Exit::NotSolved;
                }
            }
            bar.inc(1);
        }
        drop(bar);
        if !made.is_empty() {
            self.destination.write(&made.join("\n"))?;
        }
        Ok(exit)
    }

    fn make(
        &self,
        shape: Shape,
        target: usize,
        evolver: Option<&Preset>,
        seed: u64,
        tell: impl Fn(String),
    ) -> Result<Grid> {
        // About a minute's worth at any size.
        let attempts = (30_000_000 / shape.side().pow(5)).clamp(2, 5000);
        let symmetry = if self.symmetric { Symmetry::HalfTurn } else { Symmetry::None };
        let mut random = Random::new(seed);
        let evolved = evolver.map(|preset| evolve(shape, preset, seed)).transpose()?;
        let mut fewest = usize::MAX;
        for attempt in 1..=attempts {
            let solution = evolved.clone().unwrap_or_else(|| generate::full_grid(shape, &mut random));
            let givens = generate::carve(
                &solution,
                target,
                (symmetry, if self.several { Solutions::Any } else { Solutions::One }),
                &mut random,
            );
            // A line does not say what shape its boxes are, so the givens should.
            let reads_back = self.shape.is_some() || infer_shape(&givens) == Some(shape);
            if givens.filled() == target && (reads_back || attempt == attempts) {
                return Ok(givens);
            }
            fewest = fewest.min(givens.filled());
            tell(format!("(try {attempt} of {attempts}: down to {fewest} givens)"));
        }
        anyhow::bail!(
            "{attempts} tries came down to {fewest} givens, but not to {target}; ask for more givens"
        )
    }
}

fn evolve(shape: Shape, preset: &Preset, seed: u64) -> Result<Grid> {
    preset.ensure_room_on(shape)?;
    let mut run = Run::new(&Puzzle::empty(shape), preset, seed);
    let stop = run.finish();
    run.check_script()?;
    ensure!(
        stop == Stop::Solved,
        "{} did not fill the empty grid; try another seed, or --evolve ejection",
        preset.name
    );
    Ok(run.best().clone())
}

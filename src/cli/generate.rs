//! `evoku puzzle generate` makes puzzles, and prints each as soon as it is made.

use anyhow::{Context, Result, bail, ensure};
use indicatif::ProgressBar;

use super::options::at_least_one;
use super::output::{Destination, Exit, note, print, progress};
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
        let shape = self.shape()?;
        let target = self.target_givens(shape)?;
        let preset = match &self.evolve {
            Some(name) => Some(Preset::open(name)?),
            // Backtracking is too slow to fill a board above 25x25.
            None if shape.is_wide() => Some(Preset::open("ejection")?),
            None => None,
        };
        let first_seed = self.seed.unwrap_or_else(Random::fresh_seed);
        if self.seed.is_none() {
            note(format_args!("seed {first_seed}"));
        }

        let bar = progress(self.count as usize, "puzzles");
        let mut for_file = Vec::new();
        let mut exit = Exit::Done;
        for seed in (0..self.count).map(|number| first_seed.wrapping_add(number)) {
            match self.make(shape, target, preset.as_ref(), seed, &bar) {
                // A file is written at the end, so that it is either complete or absent.
                Ok(puzzle) if self.destination.out.is_some() => for_file.push(puzzle),
                Ok(puzzle) => bar.suspend(|| print(puzzle))?,
                Err(error) => {
                    bar.suspend(|| note(format_args!("error: seed {seed}: {error}")));
                    exit = Exit::NotSolved;
                }
            }
            bar.inc(1);
        }
        drop(bar);
        if !for_file.is_empty() {
            self.destination.write(&for_file.join("\n"))?;
        }
        Ok(exit)
    }

    fn shape(&self) -> Result<Shape> {
        self.shape.or(Shape::usual(self.size)).with_context(|| {
            let sizes = (4..=MAX_SIDE).filter(|&side| Shape::usual(side).is_some());
            format!("there is no board of size {}; choose from {}", self.size, text::joined(sizes, ", "))
        })
    }

    /// The number of givens that each puzzle will have.
    fn target_givens(&self, shape: Shape) -> Result<usize> {
        let cells = shape.cell_count();
        let default_percentage = (29 + shape.side()).min(64);
        let target = self.givens.unwrap_or(cells * default_percentage / 100);
        let least = if shape == Shape::CLASSIC { 17 } else { shape.side() };
        ensure!(
            target <= cells && (target >= least || self.several),
            "a {} puzzle with one solution has {least} to {cells} givens",
            shape.size()
        );
        // Only a board with a centre cell can have an odd number of symmetric givens.
        let must_be_even = self.symmetric && cells.is_multiple_of(2);
        if must_be_even && target % 2 == 1 {
            ensure!(
                self.givens.is_none(),
                "givens come in pairs on a symmetric {}; choose an even number",
                shape.size()
            );
            return Ok(target + 1);
        }
        Ok(target)
    }

    /// Makes the puzzle for one seed, and returns it as text.
    fn make(
        &self,
        shape: Shape,
        target: usize,
        preset: Option<&Preset>,
        seed: u64,
        bar: &ProgressBar,
    ) -> Result<String> {
        // This many attempts take about a minute at any size.
        let attempts = (30_000_000 / shape.side().pow(5)).clamp(2, 5000);
        let symmetry = if self.symmetric { Symmetry::HalfTurn } else { Symmetry::None };
        let solutions = if self.several { Solutions::Any } else { Solutions::One };
        let mut random = Random::new(seed);
        let evolved = preset.map(|preset| evolve(shape, preset, seed)).transpose()?;
        let mut fewest = usize::MAX;
        for attempt in 1..=attempts {
            let solution = evolved.clone().unwrap_or_else(|| generate::full_grid(shape, &mut random));
            let givens = generate::remove_givens(&solution, target, symmetry, solutions, &mut random);
            // A line does not say what shape its boxes have, so the givens should show it.
            let shape_is_clear = self.shape.is_some() || infer_shape(&givens) == Some(shape);
            if givens.filled() == target && (shape_is_clear || attempt == attempts) {
                let puzzle = Puzzle::new(&format!("seed {seed}"), givens)?;
                return Ok(if self.grid { puzzle.titled() } else { puzzle.givens().to_string() });
            }
            fewest = fewest.min(givens.filled());
            bar.set_message(format!("(try {attempt} of {attempts}: down to {fewest} givens)"));
        }
        bail!("{attempts} tries came down to {fewest} givens, but not to {target}; ask for more givens")
    }
}

/// Fills an empty grid by running a search on it.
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

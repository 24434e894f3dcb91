//! Compares presets on one puzzle, with the same seeds and the same number of evaluations.
//!
//! `cargo run --release --example compare [PUZZLE]`

use evoku::{Error, Preset, Puzzle, Run, Stop};

const SEEDS: u64 = 20;
const BUDGET: u64 = 50_000;

fn main() -> Result<(), Error> {
    let puzzle = Puzzle::named(&std::env::args().nth(1).unwrap_or_else(|| "classic".into()))?;
    for name in ["gpso", "gpso-global", "ga-textbook", "annealing"] {
        let preset = Preset::named(name)?;
        let solves = |&seed: &u64| {
            let mut run = Run::new(&puzzle, &preset, seed);
            while run.stop().is_none() && run.evaluations() < BUDGET {
                run.step();
            }
            // A step is never cut short, so the last one may have gone past the budget.
            run.stop() == Some(Stop::Solved) && run.evaluations() <= BUDGET
        };
        println!("{name:<12} solves {:>2} of {SEEDS}", (1..=SEEDS).filter(solves).count());
    }
    Ok(())
}

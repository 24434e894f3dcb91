//! Steers one run from a program: more mutation whenever it stalls.
//!
//! `cargo run --release --example steer`

use evoku::{Error, Preset, Puzzle, Run};

/// Steps without a gain.
const PATIENCE: u64 = 30;

fn main() -> Result<(), Error> {
    let mut mutation = 0.1_f64;
    let preset = Preset::named("gpso")?.with("mutation", mutation)?;
    let mut run = Run::new(&Puzzle::classic(), &preset, 1);
    let (mut best, mut last_change) = (run.fitness(), 0);
    while run.stop().is_none() {
        run.step();
        if run.fitness() > best {
            (best, last_change) = (run.fitness(), run.steps());
        } else if run.steps() - last_change >= PATIENCE && mutation < 1.0 {
            (mutation, last_change) = ((mutation + 0.3).min(1.0), run.steps());
            run.set("mutation", mutation)?;
            println!("step {}: stalled at {best}, so mutation rises to {mutation:.1}", run.steps());
        }
    }
    println!("{:?} after {} evaluations:\n{}", run.finish(), run.evaluations(), run.best());
    Ok(())
}

//! The hot operations beside their plain versions, and a step of every preset.

use std::time::Duration;

use criterion::{BatchSize, Criterion};
use evoku::{Preset, Puzzle, Run};

const PUZZLES: [(&str, &str); 3] = [
    ("9x9", include_str!("../puzzles/04-hard.txt")),
    ("16x16", include_str!("../puzzles/08-16x16.txt")),
    ("25x25", include_str!("../puzzles/09-25x25.txt")),
];

/// Times the fourth step, when the buffers have grown and the population is still diverse. A step ends
/// early at a solution, so the seed is the first that does not get there.
fn time_a_step(criterion: &mut Criterion, name: &str, preset: &Preset, puzzle: &Puzzle) {
    let after = |steps, seed| {
        let mut run = Run::new(puzzle, preset, seed);
        for _ in 0..steps {
            run.step();
        }
        run
    };
    let mut warm = None;
    criterion.bench_function(name, |b| {
        let warm = warm.get_or_insert_with(|| {
            after(3, (1..1000).find(|&seed| after(4, seed).stop().is_none()).unwrap_or(1))
        });
        b.iter_batched_ref(|| warm.clone(), Run::step, BatchSize::PerIteration);
    });
}

fn main() -> Result<(), evoku::Error> {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    evoku::bench::kernels(&mut |name, work| _ = criterion.bench_function(name, |b| b.iter(&mut *work)));
    for (size, source) in PUZZLES {
        // The last of a set is its hardest.
        let puzzle = source.lines().last().unwrap_or_default().parse()?;
        for name in Preset::names() {
            time_a_step(&mut criterion, &format!("step/{name}/{size}"), &Preset::named(name)?, &puzzle);
        }
    }
    criterion.final_summary();
    Ok(())
}

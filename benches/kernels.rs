//! Each hot operation at three sizes, beside the plain version that the tests hold it to.
//!
//! The library keeps its parts private, so the benchmark compiles them in by path.
#![allow(
    dead_code,
    unused_imports,
    unreachable_pub,
    missing_docs,
    unfulfilled_lint_expectations,
    reason = "only parts of these modules are timed"
)]

#[path = "../src/algorithms/mod.rs"]
mod algorithms;
#[path = "../src/bundle.rs"]
mod bundle;
#[path = "../src/choice.rs"]
mod choice;
#[path = "../src/document.rs"]
mod document;
#[path = "../src/files.rs"]
mod files;
#[path = "../src/operators/mod.rs"]
mod operators;
#[path = "../src/random.rs"]
mod random;
#[path = "../src/run/mod.rs"]
mod run;
#[path = "../src/simd.rs"]
mod simd;
#[path = "../src/sudoku/mod.rs"]
mod sudoku;
#[path = "../src/text.rs"]
mod text;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};

use crate::algorithms::Preset;
use crate::choice::Choice;
use crate::operators::distance::{hamming, plain_hamming};
use crate::operators::replacement::{Pool, Replacer};
use crate::operators::{Climber, Crossover, Parent, Plan, Problem, Start, Ties, climb};
use crate::random::Random;
use crate::run::Run;
use crate::sudoku::testing::{bundled, plain_fitness};
use crate::sudoku::{Grid, UnitKind};

const PUZZLES: [(&str, &str); 3] = [("9x9", "hard"), ("16x16", "16x16#20"), ("25x25", "25x25")];

/// For each size: its name, its problem, and random grids whose units of this kind are permutations.
fn samples(units: UnitKind, count: usize) -> impl Iterator<Item = (&'static str, Problem, Vec<Grid>)> {
    PUZZLES.into_iter().map(move |(size, name)| {
        let (problem, mut random) = (Problem::new(bundled(name).givens().clone()), Random::new(1));
        let mut grids = vec![problem.givens().clone(); count];
        for grid in &mut grids {
            problem.randomise(Start::Permutations, units, grid.bytes_mut(), &mut random);
        }
        (size, problem, grids)
    })
}

fn scoring(c: &mut Criterion) {
    for (size, _, grids) in samples(UnitKind::Row, 2) {
        c.bench_function(&format!("fitness/{size}/fast"), |b| b.iter(|| black_box(&grids[0]).fitness()));
        c.bench_function(&format!("fitness/{size}/plain"), |b| {
            b.iter(|| plain_fitness(black_box(&grids[0])));
        });
        for (name, distance) in [("fast", hamming as fn(&[u8], &[u8]) -> u32), ("plain", plain_hamming)] {
            c.bench_function(&format!("hamming/{size}/{name}"), |b| {
                b.iter(|| distance(black_box(grids[0].bytes()), grids[1].bytes()));
            });
        }
    }
}

/// Both versions draw the plan alike, and differ in how they apply it.
fn crossovers(c: &mut Criterion) {
    for (size, problem, grids) in samples(UnitKind::Row, 3) {
        let (mut plan, mut random, mut child) =
            (Plan::new(problem.shape()), Random::new(1), grids[0].clone());
        for &crossover in &Crossover::ALL[1..] {
            let weights: &[f64] =
                if crossover == Crossover::Sorting { &[0.2, 0.2, 0.6] } else { &[0.5, 0.5] };
            let parents: Vec<Parent> = grids
                .iter()
                .zip(weights)
                .map(|(grid, &weight)| Parent::new("", weight, grid.bytes()))
                .collect();
            for (name, apply) in [
                ("fast", Plan::apply as fn(&Plan, &Problem, &[Parent], &mut [u8])),
                ("plain", Plan::apply_plainly),
            ] {
                c.bench_function(&format!("crossover/{}/{size}/{name}", crossover.name()), |b| {
                    b.iter(|| {
                        plan.draw(crossover, UnitKind::Row, &problem, &parents, &mut random);
                        apply(&plan, &problem, &parents, black_box(child.bytes_mut()));
                    });
                });
            }
        }
    }
}

fn climbing(c: &mut Criterion) {
    for (size, problem, grids) in samples(UnitKind::Box, 1) {
        let (mut climber, mut random) = (Climber::new(&problem, UnitKind::Box), Random::new(1));
        c.bench_function(&format!("climb/{size}/fast"), |b| {
            b.iter(|| climber.climb(grids[0].clone().bytes_mut(), Ties::Refused, &mut random).objective);
        });
        c.bench_function(&format!("climb/{size}/plain"), |b| {
            b.iter(|| {
                climb::plain::climb(&problem, UnitKind::Box, grids[0].clone().bytes_mut(), &mut random)
            });
        });
    }
}

/// A hundred parents and as many children, with their objectives.
struct Family(Vec<(Grid, u32)>);

impl Pool for Family {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn parents(&self) -> usize {
        100
    }

    fn objective(&self, member: usize) -> u32 {
        self.0[member].1
    }

    fn distance(&self, first: usize, second: usize) -> u32 {
        hamming(self.0[first].0.bytes(), self.0[second].0.bytes())
    }
}

fn replacement(c: &mut Criterion) {
    for (size, problem, grids) in samples(UnitKind::Box, 200) {
        let (mut replacer, mut random) = (Replacer::default(), Random::new(1));
        let family = Family(
            grids
                .into_iter()
                .map(|grid| (grid.clone(), climb::plain::objective(&problem, grid.bytes())))
                .collect(),
        );
        let name = |scheme| format!("replacement/{scheme}/{size}");
        c.bench_function(&name("multi-dyn"), |b| {
            b.iter(|| replacer.multi_dyn(&family, 100, 10.0, &mut random).len());
        });
        c.bench_function(&name("rts"), |b| {
            b.iter(|| replacer.restricted_tournament(&family, 95, &mut random).len());
        });
        c.bench_function(&name("comb"), |b| b.iter(|| replacer.comb(&family, 100, 3, 8).len()));
        c.bench_function(&name("replace-worst"), |b| b.iter(|| replacer.replace_worst(&family, 100).len()));
        c.bench_function(&name("elitist"), |b| b.iter(|| replacer.elitist(&family).len()));
    }
}

/// Times the fourth step, when the buffers have grown and the population is still diverse. A step ends
/// early at a solution, so the seed is the first that does not get there.
fn time_a_step(c: &mut Criterion, name: &str, preset: &str, puzzle: &str) {
    let after = |steps, seed| {
        let mut run = Run::new(&bundled(puzzle), &Preset::open_variant(preset).unwrap(), seed);
        (0..steps).for_each(|_| run.step());
        run
    };
    let mut warm = None;
    c.bench_function(name, |b| {
        let warm = warm.get_or_insert_with(|| {
            after(3, (1..1000).find(|&seed| after(4, seed).stop().is_none()).unwrap())
        });
        b.iter_batched_ref(|| warm.clone(), Run::step, BatchSize::PerIteration);
    });
}

fn steps(c: &mut Criterion) {
    for (preset, (size, puzzle)) in Preset::names().flat_map(|preset| PUZZLES.map(|puzzle| (preset, puzzle)))
    {
        time_a_step(c, &format!("step/{preset}/{size}"), preset, puzzle);
    }
    for (preset, puzzle, populations) in [
        ("gpso", "hard", &[100, 1000, 10_000][..]),
        ("ga", "hard", &[500, 5000, 50_000]),
        ("ga-tournament", "hard", &[500, 5000, 50_000]),
        ("de", "hard", &[200, 2000]),
        ("memetic-elitist", "16x16#20", &[100, 1000]),
        ("repair", "25x25", &[4, 40]),
    ] {
        for population in populations {
            let variant = format!("{preset}:population={population}");
            time_a_step(c, &format!("scaling/{preset}/{population}"), &variant, puzzle);
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500));
    targets = scoring, crossovers, climbing, replacement, steps
}
criterion_main!(benches);

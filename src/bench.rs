//! Each hot operation at three sizes, beside the plain version that the tests check it against.
//!
//! Only the `bench` feature compiles this, for `benches/kernels.rs`. It is no part of the library.

use std::hint::black_box;

use crate::operators::distance::{hamming, plain_hamming};

use crate::operators::{Climber, Crossover, Initialisation, Mask, Problem, Ties, WeightedGenes, climb};
use crate::sudoku::{Grid, Puzzle, UnitKind, plain_fitness};
use crate::support::choice::Choice;
use crate::support::random::Random;

/// Times a piece of work under a name.
type Timer<'a> = &'a mut dyn FnMut(&str, &mut dyn FnMut());

/// Times every kernel.
pub fn kernels(time: Timer) {
    fitness_and_distance(time);
    crossovers(time);
    climbing(time);

    for (size, problem, _) in samples(UnitKind::Row, 0) {
        crate::algorithms::time_kernels(size, problem.givens(), time);
    }
}

const PUZZLES: [(&str, &str); 3] = [("9x9", "hard"), ("16x16", "16x16#20"), ("25x25", "25x25")];

/// For each size: its name, its problem, and random grids whose units of this kind are permutations.
fn samples(units: UnitKind, count: usize) -> impl Iterator<Item = (&'static str, Problem, Vec<Grid>)> {
    PUZZLES.into_iter().map(move |(size, name)| {
        let problem = Problem::new(Puzzle::open(name).expect("it is bundled").givens().clone());
        let mut random = Random::new(1);
        let mut grids = vec![problem.givens().clone(); count];
        for grid in &mut grids {
            problem.randomise(Initialisation::Permutations, units, grid.bytes_mut(), &mut random);
        }
        (size, problem, grids)
    })
}

fn fitness_and_distance(time: Timer) {
    for (size, _, grids) in samples(UnitKind::Row, 2) {
        time(&format!("fitness/{size}/fast"), &mut || _ = black_box(black_box(&grids[0]).fitness()));
        time(&format!("fitness/{size}/plain"), &mut || _ = black_box(plain_fitness(black_box(&grids[0]))));
        for (name, distance) in [("fast", hamming as fn(&[u8], &[u8]) -> u32), ("plain", plain_hamming)] {
            time(&format!("hamming/{size}/{name}"), &mut || {
                _ = black_box(distance(black_box(grids[0].bytes()), grids[1].bytes()));
            });
        }
    }
}

/// Both versions draw the mask alike, and differ in how they apply it.
fn crossovers(time: Timer) {
    for (size, problem, grids) in samples(UnitKind::Row, 3) {
        let mut mask = Mask::new(problem.shape());
        let mut random = Random::new(1);
        let mut child = grids[0].clone();
        for &crossover in &Crossover::ALL[1..] {
            let weights: &[f64] =
                if crossover == Crossover::Sorting { &[0.2, 0.2, 0.6] } else { &[0.5, 0.5] };
            let parents: Vec<WeightedGenes> = grids
                .iter()
                .zip(weights)
                .map(|(grid, &weight)| WeightedGenes::new(weight, grid.bytes()))
                .collect();
            for (name, apply) in [
                ("fast", Mask::apply as fn(&Mask, &Problem, &[WeightedGenes], &mut [u8])),
                ("plain", Mask::apply_plainly),
            ] {
                time(&format!("crossover/{}/{size}/{name}", crossover.name()), &mut || {
                    mask.draw(crossover, UnitKind::Row, &problem, &parents, &mut random);
                    apply(&mask, &problem, &parents, black_box(child.bytes_mut()));
                });
            }
        }
    }
}

fn climbing(time: Timer) {
    for (size, problem, grids) in samples(UnitKind::Box, 1) {
        let mut climber = Climber::new(&problem, UnitKind::Box);
        let mut random = Random::new(1);
        time(&format!("climb/{size}/fast"), &mut || {
            _ = black_box(climber.climb(grids[0].clone().bytes_mut(), Ties::Refused, &mut random).objective);
        });
        time(&format!("climb/{size}/plain"), &mut || {
            black_box(climb::plain::climb(
                &problem,
                UnitKind::Box,
                grids[0].clone().bytes_mut(),
                &mut random,
            ));
        });
    }
}

//! Puzzles for tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::exact::{self, Effort};
pub use super::plain_fitness;
use super::{BLANK, Grid, Puzzle, Shape, UnitKind};
use crate::support::random::Random;

/// The settings with which property tests draw the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn bundled(name: &str) -> Puzzle {
    Puzzle::open(name).unwrap()
}

pub fn solution_of(puzzle: &Puzzle) -> Grid {
    exact::random_solution(puzzle.givens(), Effort::Guesses(1_000_000), &mut Random::new(1)).unwrap()
}

/// `classic` with one wrong given, which clashes with no other.
pub fn unsolvable() -> Puzzle {
    let mut givens = Puzzle::classic().givens().clone();
    givens[Shape::CLASSIC.cell(0, 2)] = 1;
    Puzzle::new("unsolvable", givens).unwrap()
}

/// A solvable puzzle in which each cell is given with the probability `given`.
pub fn random_puzzle(shape: Shape, given: f64, seed: u64) -> Puzzle {
    let mut random = Random::new(seed);
    let mut labels: Vec<u8> = (1..=shape.side() as u8).collect();
    random.shuffle(&mut labels);
    let values = (0..shape.cell_count()).map(|index| {
        let row = index / shape.side();
        let column = index % shape.side();
        let shift = row % shape.box_rows() * shape.box_columns() + row / shape.box_rows();
        if random.chance(given) { labels[(shift + column) % shape.side()] } else { BLANK }
    });
    Puzzle::new("random", Grid::from_values(shape, values)).unwrap()
}

/// Puzzles of many shapes, from empty to full.
pub fn any_puzzle() -> impl Strategy<Value = Puzzle> {
    let boxes = prop::sample::select(vec![
        (2, 2),
        (2, 3),
        (3, 2),
        (2, 4),
        (3, 3),
        (3, 4),
        (4, 4),
        (4, 5),
        (5, 5),
        (4, 7),
        (7, 7),
    ]);
    let given = prop::sample::select(vec![0.0, 0.3, 0.4, 0.5, 0.9, 1.0]);
    (boxes, given, any::<u64>()).prop_map(|((rows, columns), given, seed)| {
        random_puzzle(Shape::new(rows, columns).unwrap(), given, seed)
    })
}

pub fn are_permutations(grid: &Grid, kind: UnitKind) -> bool {
    (0..grid.side()).all(|unit| grid.values_in(kind, unit) == grid.shape().all_values())
}

use proptest::prelude::*;

use super::*;
use crate::operators::{Initialisation, Problem};
use crate::sudoku::testing::{any_puzzle, are_permutations, seeded};
use crate::sudoku::{Grid, Puzzle, Shape, UnitKind};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::simd::testing::on_every_level;

/// Three random parents.
struct Fixture {
    problem: Problem,
    random: Random,
    parents: [Grid; 3],
    units: UnitKind,
}

impl Fixture {
    fn new(givens: &Grid, units: UnitKind, seed: u64) -> Self {
        let problem = Problem::new(givens.clone());
        let mut random = Random::new(seed);
        let parents = [(); 3].map(|()| {
            let mut grid = givens.clone();
            problem.randomise(Initialisation::Permutations, units, grid.bytes_mut(), &mut random);
            grid
        });
        Self { problem, random, parents, units }
    }

    /// The child, which every instruction set and the plain code must agree on.
    fn cross(&mut self, crossover: Crossover, weights: &[f64]) -> Grid {
        let weighed = self.parents.iter().zip(weights);
        let parents: Vec<WeightedGenes> =
            weighed.map(|(grid, &weight)| WeightedGenes::new(weight, grid.bytes())).collect();
        let mut mask = Mask::new(self.problem.shape());
        let blank = Grid::empty(self.problem.shape());
        let children = on_every_level(|| {
            let mut child = blank.clone();
            mask.draw(crossover, self.units, &self.problem, &parents, &mut self.random.clone());
            mask.apply(&self.problem, &parents, child.bytes_mut());
            child
        });
        let mut plain = blank;
        mask.draw(crossover, self.units, &self.problem, &parents, &mut self.random);
        mask.apply_plainly(&self.problem, &parents, plain.bytes_mut());
        assert!(children.iter().all(|child| *child == plain), "{crossover:?}");
        plain
    }
}

/// Counts the swaps of a selection sort, which is independent of the code under test.
fn swaps(from: &Grid, to: &Grid, kind: UnitKind) -> usize {
    let shape = from.shape();
    let mut from = from.clone();
    let mut count = 0;
    for unit in 0..shape.side() {
        for cell in shape.unit(kind, unit) {
            let holder = shape.unit(kind, unit).find(|&other| from[other] == to[cell]).unwrap();
            count += usize::from(holder != cell);
            from.bytes_mut().swap(holder.index(), cell.index());
        }
    }
    count
}

fn differences(first: &Grid, second: &Grid) -> usize {
    first.values().zip(second.values()).filter(|(a, b)| a != b).count()
}

#[test]
fn the_kernels_agree_with_the_plain_functions_on_every_width_of_vector() {
    for side in [4, 9, 16, 25] {
        let blank = Grid::empty(Shape::usual(side).unwrap());
        for seed in 0..5 {
            let mut fixture = Fixture::new(&blank, UnitKind::Row, seed);
            fixture.cross(Crossover::Sorting, &[0.3, 0.3, 0.4]);
            for crossover in [Crossover::UniformSwap, Crossover::Pmx, Crossover::Uniform] {
                let child = fixture.cross(crossover, &[0.5, 0.5]);
                assert!(!crossover.keeps_permutations() || are_permutations(&child, UnitKind::Row));
            }
        }
    }
}

#[test]
fn a_heavier_parent_is_nearer_on_average() {
    let mut totals = [0; 3];
    for seed in 0..100 {
        let mut fixture = Fixture::new(Puzzle::classic().givens(), UnitKind::Row, seed);
        let child = fixture.cross(Crossover::Sorting, &[0.1, 0.6, 0.3]);
        for (total, parent) in totals.iter_mut().zip(&fixture.parents) {
            *total += swaps(parent, &child, UnitKind::Row);
        }
    }
    assert!(totals[1] < totals[2] && totals[2] < totals[0], "{totals:?}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn children_lie_between_their_parents(puzzle in any_puzzle(), seed: u64) {
        let mut fixture = Fixture::new(puzzle.givens(), UnitKind::Row, seed);
        let [a, b, _] = fixture.parents.clone();
        for &crossover in Crossover::ALL.iter().filter(|&&crossover| crossover != Crossover::ExtensionRay) {
            let child = fixture.cross(crossover, &[0.5, 0.5]);
            prop_assert!(child.keeps(puzzle.givens()));
            prop_assert!(!crossover.keeps_permutations() || are_permutations(&child, UnitKind::Row));
            if matches!(crossover, Crossover::Order | Crossover::Edge) {
                continue;
            }
            if crossover.keeps_permutations() {
                let distance = |from, to| swaps(from, to, UnitKind::Row);
                prop_assert_eq!(distance(&a, &child) + distance(&child, &b), distance(&a, &b), "{:?}", crossover);
            }
            if !matches!(crossover.rule(), MaskRule::Sorting | MaskRule::Pmx) {
                prop_assert_eq!(differences(&a, &child) + differences(&child, &b), differences(&a, &b));
            }
        }
    }

    #[test]
    fn three_parents_sort_into_permutations_of_any_unit(puzzle in any_puzzle(), kind in 0..3_usize, seed: u64) {
        let child = Fixture::new(puzzle.givens(), UnitKind::ALL[kind], seed).cross(Crossover::Sorting, &[0.2, 0.2, 0.6]);
        prop_assert!(child.keeps(puzzle.givens()) && are_permutations(&child, UnitKind::ALL[kind]));
    }

    #[test]
    fn boxes_stay_permutations_too(puzzle in any_puzzle(), seed: u64) {
        let mut fixture = Fixture::new(puzzle.givens(), UnitKind::Box, seed);
        for &crossover in Crossover::ALL.iter().filter(|crossover| crossover.keeps_permutations()) {
            let child = fixture.cross(crossover, &[0.5, 0.5]);
            prop_assert!(child.keeps(puzzle.givens()) && are_permutations(&child, UnitKind::Box), "{:?}", crossover);
        }
    }

    #[test]
    fn a_ray_passes_through_its_second_parent(puzzle in any_puzzle(), seed: u64) {
        let mut fixture = Fixture::new(puzzle.givens(), UnitKind::Box, seed);
        let child = fixture.cross(Crossover::ExtensionRay, &[0.4, 0.6]);
        let [origin, through, _] = &fixture.parents;
        let distance = |from, to| swaps(from, to, UnitKind::Box);
        prop_assert!(child.keeps(puzzle.givens()));
        prop_assert_eq!(distance(origin, through) + distance(through, &child), distance(origin, &child));
    }
}

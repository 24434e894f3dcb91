use proptest::prelude::*;

use super::*;
use crate::operators::Initialisation;
use crate::sudoku::testing::{any_puzzle, are_permutations, seeded};
use crate::sudoku::{Cell, Grid, Puzzle};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::simd::testing::on_every_level;

struct Bench {
    problem: Problem,
    random: Random,
    parents: [Grid; 3],
    units: UnitKind,
}

impl Bench {
    fn new(puzzle: &Puzzle, units: UnitKind, seed: u64) -> Self {
        let (problem, mut random) = (Problem::new(puzzle.givens().clone()), Random::new(seed));
        let parents = [(); 3].map(|()| {
            let mut grid = puzzle.givens().clone();
            problem.randomise(Initialisation::Permutations, units, grid.bytes_mut(), &mut random);
            grid
        });
        Self { problem, random, parents, units }
    }

    /// The child, which every instruction set and the plain code must agree on.
    fn cross(&mut self, crossover: Crossover, weights: &[f64]) -> Grid {
        let weighed = self.parents.iter().zip(weights);
        let parents: Vec<Parent> =
            weighed.map(|(grid, &weight)| Parent::new("", weight, grid.bytes())).collect();
        let mut plan = Mask::new(self.problem.shape());
        let blank = Grid::empty(self.problem.shape());
        let children = on_every_level(|| {
            let mut child = blank.clone();
            plan.draw(crossover, self.units, &self.problem, &parents, &mut self.random.clone());
            plan.apply(&self.problem, &parents, child.bytes_mut());
            child
        });
        let mut plain = blank;
        plan.draw(crossover, self.units, &self.problem, &parents, &mut self.random);
        plan.apply_plainly(&self.problem, &parents, plain.bytes_mut());
        assert!(children.iter().all(|child| *child == plain), "{crossover:?}");
        plain
    }
}

/// Counts the swaps of a selection sort, which owes nothing to the cycle code under test.
fn swaps(from: &Grid, to: &Grid, kind: UnitKind) -> usize {
    let (shape, mut from, mut count) = (from.shape(), from.clone(), 0);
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
fn the_papers_worked_example() {
    let genes: [&[u8]; 3] = [&[1, 2, 3, 4, 5, 6, 7], &[3, 5, 1, 4, 2, 7, 6], &[3, 2, 1, 4, 5, 7, 6]];
    let (unit, mut child): (Vec<Cell>, _) = ((0..7).map(Cell::at).collect(), [0; 7]);
    let mask = [1, 2, 2, 3, 1, 3, 2].map(|entry| entry - 1);
    plain::cross_unit(
        MaskRule::Sorting,
        &unit,
        &mask,
        &genes.map(|genes| Parent::new("", 0.0, genes)),
        &mut child,
    );
    assert_eq!(child, [1, 5, 3, 4, 2, 7, 6]);
}

#[test]
fn a_heavier_parent_is_nearer_on_average() {
    let mut totals = [0; 3];
    for seed in 0..100 {
        let mut bench = Bench::new(&Puzzle::classic(), UnitKind::Row, seed);
        let child = bench.cross(Crossover::Sorting, &[0.1, 0.6, 0.3]);
        totals
            .iter_mut()
            .zip(&bench.parents)
            .for_each(|(total, parent)| *total += swaps(parent, &child, UnitKind::Row));
    }
    assert!(totals[1] < totals[2] && totals[2] < totals[0], "{totals:?}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn children_lie_between_their_parents(puzzle in any_puzzle(), seed: u64) {
        let mut bench = Bench::new(&puzzle, UnitKind::Row, seed);
        let [a, b, _] = bench.parents.clone();
        for &crossover in Crossover::ALL.iter().filter(|&&crossover| crossover != Crossover::ExtensionRay) {
            let child = bench.cross(crossover, &[0.5, 0.5]);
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
        let child = Bench::new(&puzzle, UnitKind::ALL[kind], seed).cross(Crossover::Sorting, &[0.2, 0.2, 0.6]);
        prop_assert!(child.keeps(puzzle.givens()) && are_permutations(&child, UnitKind::ALL[kind]));
    }

    #[test]
    fn boxes_stay_permutations_too(puzzle in any_puzzle(), seed: u64) {
        let mut bench = Bench::new(&puzzle, UnitKind::Box, seed);
        for &crossover in Crossover::ALL.iter().filter(|crossover| crossover.keeps_permutations()) {
            let child = bench.cross(crossover, &[0.5, 0.5]);
            prop_assert!(child.keeps(puzzle.givens()) && are_permutations(&child, UnitKind::Box), "{:?}", crossover);
        }
    }

    #[test]
    fn a_ray_passes_through_its_second_parent(puzzle in any_puzzle(), seed: u64) {
        let mut bench = Bench::new(&puzzle, UnitKind::Box, seed);
        let child = bench.cross(Crossover::ExtensionRay, &[0.4, 0.6]);
        let [origin, through, _] = &bench.parents;
        let distance = |from, to| swaps(from, to, UnitKind::Box);
        prop_assert!(child.keeps(puzzle.givens()));
        prop_assert_eq!(distance(origin, through) + distance(through, &child), distance(origin, &child));
    }
}

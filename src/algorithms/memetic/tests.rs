use std::collections::BTreeSet;

use super::*;
use crate::search::Child;
use crate::search::param::Parameters;
use crate::sudoku::Puzzle;

/// Three good individuals are close to position 0, and three worse ones are far away. The first three are parents.
const CLUSTER: [(u8, usize); 6] = [(1, 0), (2, 1), (6, 20), (3, 2), (5, 40), (9, 21)];

/// Individuals on a line, from pairs of an objective and a position.
fn points(points: [(u8, usize); 6], seed: u64) -> (Population, SearchContext) {
    let mut search = SearchContext::new(&Puzzle::classic(), seed);
    let shape = search.shape();
    let mut pool = Population::new(shape);
    for (objective, position) in points {
        let mut child = Child::copy_of(shape, &vec![0; shape.bytes()]);
        shape.cells().take(position).for_each(|cell| child.genes[cell] = 1);
        pool.push(search.with_known_score(&child, Score::of_objective(objective.into())));
    }
    (pool, search)
}

fn multi_dyn(size: usize, threshold: f64, seed: u64) -> Vec<usize> {
    let (pool, mut search) = points(CLUSTER, seed);
    multi_dyn::survivors(&pool, size, threshold, &mut search)
}

#[test]
fn the_best_three_are_the_cluster() {
    assert_eq!(best_first(&points(CLUSTER, 1).0)[..3], [0, 1, 3]);
}

#[test]
fn multi_dyn_passes_over_those_inside_the_threshold() {
    // After 0, the places 1 and 3 are too close, and 4 dominates the rest. Then 2 dominates 5.
    assert_eq!(multi_dyn(3, 10.0, 1), [0, 4, 2]);
    // If all are too close, the farthest is taken.
    assert_eq!(multi_dyn(2, 99.0, 1), [0, 4]);
}

#[test]
fn multi_dyn_draws_from_the_whole_front() {
    let second_survivors: BTreeSet<usize> = (0..50).map(|seed| multi_dyn(2, 0.0, seed)[1]).collect();
    assert_eq!(second_survivors, [1, 3, 4].into());
}

#[test]
fn a_restricted_tournament_is_between_similar_individuals() {
    // 3 loses to its neighbour 1, though it beats 2. Then 4 replaces 2, and 5 loses to 1.
    let (pool, mut search) = points([(1, 0), (2, 3), (6, 30), (3, 4), (5, 40), (9, 21)], 1);
    assert_eq!(restricted_tournament::survivors(&pool, 3, 3, &mut search), [0, 1, 4]);
}

#[test]
fn comb_drops_the_crowded_and_ranks_again() {
    // The order by objective is 0 1 3 4 2 5. First 5 goes, which leaves 2 far from the others. Next
    // 3 has 2 + 4/5 × 4, against 4 + 4/5 × 1 for 2. Then 1 has 1 + 3/4 × 3, against 3 + 3/4 × 1.
    let (pool, mut search) = points(CLUSTER, 1);
    for expected in [&[0, 1, 3, 4, 2][..], &[0, 1, 4, 2], &[0, 1, 4]] {
        assert_eq!(comb::survivors(&pool, expected.len(), 1, 1, &mut search), expected);
    }
}

#[test]
fn the_saw_tooth_falls_and_jumps_back() {
    let params = Params { replacement: Replacement::SawTooth, ..Params::from_values(&[]) };
    assert_eq!([0, 12, 24, 25].map(|generation| params.population_size(generation)), [199, 100, 1, 199]);
}

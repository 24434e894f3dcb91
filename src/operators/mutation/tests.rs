use proptest::prelude::*;

use super::*;
use crate::operators::Initialisation;
use crate::operators::distance::plain_hamming;
use crate::sudoku::testing::{any_puzzle, are_permutations, plain_fitness, seeded};
use crate::sudoku::{Grid, Puzzle};
use crate::support::choice::Choice;

/// A random grid whose units of this kind are permutations, and the same grid after one mutation.
fn parent_and_child(puzzle: &Puzzle, mutator: Mutation, units: UnitKind, seed: u64) -> (Grid, Grid) {
    let problem = Problem::new(puzzle.givens().clone());
    let mut random = Random::new(seed);
    let mut parent = puzzle.givens().clone();
    problem.randomise(Initialisation::Permutations, units, parent.bytes_mut(), &mut random);
    let mut child = parent.clone();
    let config =
        MutationConfig { sample: 3, cell_rate: 0.2, ..MutationConfig::new(mutator, 1.0).within(units) };
    config.apply(&problem, child.bytes_mut(), &mut random);
    (parent, child)
}

#[test]
fn a_segment_is_rearranged_as_in_the_textbook() {
    let expected = [
        (Mutation::Swap, [5, 3, 4, 2]),
        (Mutation::Insert, [2, 5, 3, 4]),
        (Mutation::Inversion, [5, 4, 3, 2]),
    ];
    for (mutation, after) in expected {
        let mut segment = [2, 3, 4, 5];
        mutation.rearrange(&mut segment, &mut Random::new(1));
        assert_eq!(segment, after, "{mutation:?}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn mutations_keep_the_givens_and_the_permutations(puzzle in any_puzzle(), seed: u64) {
        for &mutator in Mutation::ALL {
            for units in [UnitKind::Row, UnitKind::Box] {
                let (_, child) = parent_and_child(&puzzle, mutator, units, seed);
                prop_assert!(mutator == Mutation::BlindSwap || child.keeps(puzzle.givens()));
                prop_assert!(!mutator.keeps_permutations(units) || are_permutations(&child, units));
            }
        }
    }

    #[test]
    fn a_small_mutation_changes_the_fitness_little(puzzle in any_puzzle(), seed: u64) {
        let limits =
            [(Mutation::Point, 1, 3), (Mutation::SmartSquare, 1, 3), (Mutation::RowSwap, 2, 4), (Mutation::Sample, 3, 9)];
        for (mutator, most_cells, most_fitness) in limits {
            let (parent, child) = parent_and_child(&puzzle, mutator, UnitKind::Row, seed);
            prop_assert!(plain_hamming(child.bytes(), parent.bytes()) <= most_cells);
            prop_assert!(plain_fitness(&child).abs_diff(plain_fitness(&parent)) <= most_fitness);
        }
    }
}

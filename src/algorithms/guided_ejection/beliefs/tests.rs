use proptest::prelude::*;

use super::*;
use crate::sudoku::testing::{any_puzzle, seeded, solution_of};
use crate::sudoku::{Clash, Puzzle, Singles};
use crate::support::simd::testing::on_every_level;

fn probabilities(beliefs: &Beliefs) -> Vec<f32> {
    beliefs.estimates().flat_map(|(_, estimates)| estimates).map(|estimate| estimate.probability).collect()
}

#[test]
fn the_estimates_find_the_only_solution_of_a_puzzle_that_naked_singles_leave_open() {
    let puzzle = Puzzle::open("medium").unwrap();
    let board = Singles::Naked.apply(puzzle.givens());
    assert!(!board.is_full());
    let mut beliefs = Beliefs::new(&board, &mut Random::new(1));
    for sweep in 0..500 {
        beliefs.sweep(-0.5 + 0.001 * sweep as f32);
    }
    let mut grid = board.grid();
    beliefs.write_likely_values(grid.bytes_mut());
    assert_eq!(grid, solution_of(&puzzle));
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_kernel_agrees_with_the_plain_sweep(puzzle in any_puzzle(), reinforcement in -0.5..0.3_f32, seed: u64) {
        let board = Singles::Naked.apply(puzzle.givens());
        let mut beliefs = Beliefs::new(&board, &mut Random::new(seed));
        for _ in 0..3 {
            // The kernel's power is approximate, unless the exponent is 0.
            for (reinforcement, tolerance) in [(0.0, 1e-3), (reinforcement, 0.03)] {
                let mut plain = beliefs.clone();
                let plain_certainty = plain.sweep_plainly(reinforcement);
                let certainty = beliefs.sweep(reinforcement);
                prop_assert!((certainty - plain_certainty).abs() < tolerance);
                for (fast, plain) in probabilities(&beliefs).into_iter().zip(probabilities(&plain)) {
                    prop_assert!((fast - plain).abs() < tolerance, "{fast} against {plain}");
                }
            }
        }
    }

    #[test]
    fn every_instruction_set_gives_exactly_the_same_estimates(puzzle in any_puzzle(), seed: u64) {
        let board = Singles::Naked.apply(puzzle.givens());
        let results = on_every_level(|| {
            let mut beliefs = Beliefs::new(&board, &mut Random::new(seed));
            let certainties = [-0.5, -0.2, 0.5].map(|reinforcement| beliefs.sweep(reinforcement));
            (certainties, probabilities(&beliefs))
        });
        prop_assert!(results.iter().all(|result| *result == results[0]));
    }

    #[test]
    fn no_candidate_is_lost_and_the_likely_values_never_conflict(puzzle in any_puzzle(), seed: u64) {
        let board = Singles::Naked.apply(puzzle.givens());
        let mut beliefs = Beliefs::new(&board, &mut Random::new(seed));
        let mut grid = board.grid();
        for reinforcement in [-0.9, 0.9, 0.9, 0.9, 0.9, 0.9, -0.9] {
            prop_assert!((0.0..=1.001).contains(&beliefs.sweep(reinforcement)));
            prop_assert_eq!(beliefs.ranked_placements().len(), beliefs.candidate_count());
            beliefs.write_likely_values(grid.bytes_mut());
            prop_assert!(Clash::find(&grid).is_none() && grid.keeps(puzzle.givens()));
        }
    }
}

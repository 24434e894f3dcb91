use proptest::prelude::*;

use super::*;
use crate::search::param::Parameters;
use crate::sudoku::exact::{self, SolutionCount};
use crate::sudoku::testing::{random_puzzle, seeded, solution_of, unsolvable};
use crate::sudoku::{Clash, Puzzle, Shape};

fn finish(puzzle: &Puzzle, next_cell: NextCell, seed: u64) -> SearchContext {
    let params = Params { next_cell, ..Params::from_values(&[]) };
    let mut search = SearchContext::new(puzzle, seed);
    let mut backtracking = Backtracking::start(&params, &mut search);
    while !search.is_solved() && !search.has_no_solution {
        backtracking.step(&params, &mut search);
        assert!(Clash::find(&backtracking.grid).is_none());
    }
    search
}

#[test]
fn each_digit_placed_is_one_evaluation() {
    // Some cell of this puzzle always has a single candidate, so no digit is ever taken back.
    let puzzle = Puzzle::classic();
    let search = finish(&puzzle, NextCell::FewestCandidates, 1);
    assert_eq!(search.best, solution_of(&puzzle));
    assert_eq!(search.evaluations, 1 + puzzle.givens().empty_cells() as u64);
    assert!(finish(&puzzle, NextCell::ReadingOrder, 1).evaluations > search.evaluations);
}

#[test]
fn it_shows_that_a_puzzle_has_no_solution() {
    for &next_cell in NextCell::ALL {
        assert!(finish(&unsolvable(), next_cell, 1).has_no_solution);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn it_agrees_with_the_exact_solver(seed: u64, cell in 0..36_usize, digit in 1..=6_u8) {
        // One more given makes many of these puzzles unsolvable.
        let shape = Shape::new(2, 3).unwrap();
        let mut givens = random_puzzle(shape, 0.35, seed).givens().clone();
        givens[shape.cell(cell / 6, cell % 6)] = digit;
        let Ok(puzzle) = Puzzle::new("", givens) else { return Ok(()) };
        let has_no_solution = exact::check(puzzle.givens(), exact::Effort::Guesses(1_000_000)) == SolutionCount::None;
        for &next_cell in NextCell::ALL {
            let search = finish(&puzzle, next_cell, seed);
            prop_assert_eq!(search.has_no_solution, has_no_solution);
            prop_assert_eq!(puzzle.is_solved_by(&search.best), !has_no_solution);
        }
    }
}

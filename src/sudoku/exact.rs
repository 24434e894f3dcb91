//! An exact solver, by propagation and backtracking. It checks and makes puzzles; the evolutionary
//! algorithms never call it.

use std::time::{Duration, Instant};

use super::{Board, Cell, Grid, Propagator, Singles};
use crate::support::random::Random;

/// Above 25x25 a copy of the board for each guess would take too much memory, so fewer are made.
const GUESSES_BETWEEN_WIDE_COPIES: usize = 32;

/// How much work the solver may do before it gives up.
#[derive(Clone, Copy)]
pub enum Effort {
    Time(Duration),
    /// A limit that gives the same answer on every machine.
    Guesses(u64),
}

/// How many solutions a puzzle has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SolutionCount {
    Unique(Grid),
    Several,
    None,
    /// The solver gave up before it knew.
    Undecided,
}

impl SolutionCount {
    /// The word that `evoku puzzle check` prints.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Unique(_) => "unique",
            Self::Several => "several",
            Self::None => "none",
            Self::Undecided => "undecided",
        }
    }
}

/// Says how many solutions the givens have. They must not clash.
pub fn check(givens: &Grid, effort: Effort) -> SolutionCount {
    let (outcome, mut solutions) = find_solutions(givens, 2, effort, None);
    match (outcome, solutions.pop()) {
        (Outcome::GaveUp, _) => SolutionCount::Undecided,
        (Outcome::FoundEnough, _) => SolutionCount::Several,
        (Outcome::TriedEverything, Some(solution)) => SolutionCount::Unique(solution),
        (Outcome::TriedEverything, None) => SolutionCount::None,
    }
}

/// A solution found by guessing in random order.
pub fn random_solution(givens: &Grid, effort: Effort, random: &mut Random) -> Option<Grid> {
    let (_, mut solutions) = find_solutions(givens, 1, effort, Some(random));
    solutions.pop()
}

/// Why backtracking stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    TriedEverything,
    FoundEnough,
    GaveUp,
}

/// The state of one depth-first search.
struct Backtracker<'a> {
    propagator: Propagator,
    effort: Effort,
    started: Instant,
    guesses: u64,
    /// The guesses that lead to the current board.
    path: Vec<(Cell, u8)>,
    /// If present, it decides the order of the guesses.
    random: Option<&'a mut Random>,
    solutions: Vec<Grid>,
    max_solutions: usize,
}

/// A copy of an earlier board. To undo a guess, the solver restores it and repeats the guesses made since.
#[derive(Clone, Copy)]
struct SavedBoard<'a> {
    board: &'a Board,
    /// The number of guesses that led to it.
    depth: usize,
}

fn find_solutions(
    givens: &Grid,
    max_solutions: usize,
    effort: Effort,
    random: Option<&mut Random>,
) -> (Outcome, Vec<Grid>) {
    let mut propagator = Propagator::new(givens.shape(), Singles::NakedAndHidden);
    let board = propagator.start(givens);
    let mut backtracker = Backtracker {
        propagator,
        effort,
        started: Instant::now(),
        guesses: 0,
        path: Vec::new(),
        random,
        solutions: Vec::new(),
        max_solutions,
    };
    let outcome = backtracker.search(&mut board.clone(), SavedBoard { board: &board, depth: 0 });
    (outcome, backtracker.solutions)
}

impl Backtracker<'_> {
    /// Tries each option of the constraint that has the fewest, and searches on from each.
    fn search(&mut self, board: &mut Board, saved: SavedBoard) -> Outcome {
        if board.is_full() {
            self.solutions.push(board.grid());
            let has_enough = self.solutions.len() >= self.max_solutions;
            return if has_enough { Outcome::FoundEnough } else { Outcome::TriedEverything };
        }
        let mut options = self.propagator.fewest_options(board);
        if let Some(random) = &mut self.random {
            random.shuffle(&mut options);
        }
        let guesses_between_copies = if board.shape().is_wide() { GUESSES_BETWEEN_WIDE_COPIES } else { 1 };
        let copy;
        let mut saved = saved;
        if options.len() > 1 && self.path.len() >= saved.depth + guesses_between_copies {
            copy = board.clone();
            saved = SavedBoard { board: &copy, depth: self.path.len() };
        }
        for (tried, (cell, value)) in options.into_iter().enumerate() {
            if self.must_give_up() {
                return Outcome::GaveUp;
            }
            self.guesses += 1;
            if tried > 0 {
                self.restore(board, saved);
            }
            self.propagator.place(board, cell, value);
            self.path.push((cell, value));
            let outcome = self.search(board, saved);
            self.path.pop();
            if outcome != Outcome::TriedEverything {
                return outcome;
            }
        }
        Outcome::TriedEverything
    }

    /// Makes `board` the board that the current path leads to.
    fn restore(&mut self, board: &mut Board, saved: SavedBoard) {
        board.reset_to(saved.board);
        for &(cell, value) in &self.path[saved.depth..] {
            self.propagator.place(board, cell, value);
        }
    }

    fn must_give_up(&self) -> bool {
        match self.effort {
            Effort::Time(limit) => self.started.elapsed() >= limit,
            Effort::Guesses(limit) => self.guesses >= limit,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::testing::{random_puzzle, unsolvable};
    use crate::sudoku::{Puzzle, Shape};

    const AMPLE: Effort = Effort::Guesses(1_000_000);

    #[test]
    fn there_are_288_grids_of_4x4() {
        let (_, solutions) = find_solutions(&Grid::empty(Shape::new(2, 2).unwrap()), usize::MAX, AMPLE, None);
        assert_eq!(solutions.len(), 288);
    }

    #[test]
    fn a_wide_board_is_searched_or_given_up() {
        let shape = Shape::usual(36).unwrap();
        let easy = random_puzzle(shape, 0.58, 1);
        let open = random_puzzle(shape, 0.4, 1);
        assert!(easy.is_solved_by(&random_solution(easy.givens(), AMPLE, &mut Random::new(1)).unwrap()));
        assert_eq!(check(open.givens(), Effort::Guesses(2000)), SolutionCount::Undecided);
    }

    #[test]
    fn each_count_is_reached() {
        let empty = Grid::empty(Shape::CLASSIC);
        let classic = Puzzle::classic();
        assert!(
            matches!(check(classic.givens(), AMPLE), SolutionCount::Unique(grid) if classic.is_solved_by(&grid))
        );
        assert_eq!(check(&empty, AMPLE), SolutionCount::Several);
        assert_eq!(check(unsolvable().givens(), AMPLE), SolutionCount::None);
        assert_eq!(check(&empty, Effort::Guesses(3)), SolutionCount::Undecided);
        assert_eq!(check(&empty, Effort::Time(Duration::ZERO)), SolutionCount::Undecided);
    }
}

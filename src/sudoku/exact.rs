//! An exact solver, by propagation and backtracking. It checks and makes puzzles; no search calls it.

use std::time::{Duration, Instant};

use super::{Board, Cell, Grid, Propagator, Singles};
use crate::support::random::Random;

/// A wide board is large and its search deep, so a copy is kept only after this many guesses.
const GUESSES_A_WIDE_COPY: usize = 32;

/// When to give up.
#[derive(Clone, Copy)]
pub enum Effort {
    Time(Duration),
    /// A limit that gives the same answer on every machine.
    Guesses(u64),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SolutionCount {
    Unique(Grid),
    Several,
    None,
    /// The effort ran out first.
    Undecided,
}

impl SolutionCount {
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
    let mut found = Vec::new();
    let ending = explore(givens, effort, None, &mut |solution| {
        found.push(solution.grid());
        found.len() < 2
    });
    match (ending, found.pop()) {
        (Ending::OutOfEffort, _) => SolutionCount::Undecided,
        (Ending::Satisfied, _) => SolutionCount::Several,
        (Ending::Exhausted, Some(solution)) => SolutionCount::Unique(solution),
        (Ending::Exhausted, None) => SolutionCount::None,
    }
}

/// A solution found by guessing in random order.
pub fn random_solution(givens: &Grid, effort: Effort, random: &mut Random) -> Option<Grid> {
    let mut found = None;
    explore(givens, effort, Some(random), &mut |solution| {
        found = Some(solution.grid());
        false
    });
    found
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Exhausted,
    Satisfied,
    OutOfEffort,
}

struct Explorer<'a> {
    propagator: Propagator,
    effort: Effort,
    started: Instant,
    guesses: u64,
    /// The guesses that lead to the board in hand.
    path: Vec<(Cell, u8)>,
    random: Option<&'a mut Random>,
    /// Takes each solution and says whether to look for more.
    wants_more: &'a mut dyn FnMut(&Board) -> bool,
}

fn explore<'a>(
    givens: &Grid,
    effort: Effort,
    random: Option<&'a mut Random>,
    wants_more: &'a mut dyn FnMut(&Board) -> bool,
) -> Ending {
    let mut propagator = Propagator::new(givens.shape(), Singles::NakedAndHidden);
    let board = propagator.start(givens);
    let mut explorer = Explorer {
        propagator,
        effort,
        started: Instant::now(),
        guesses: 0,
        random,
        wants_more,
        path: Vec::new(),
    };
    explorer.descend(&mut board.clone(), (&board, 0))
}

impl Explorer<'_> {
    /// `kept` is an earlier board to return by, with the length of its path.
    fn descend(&mut self, board: &mut Board, kept: (&Board, usize)) -> Ending {
        if board.is_full() {
            return if (self.wants_more)(board) { Ending::Exhausted } else { Ending::Satisfied };
        }
        let mut choice = self.propagator.tightest_choice(board);
        if let Some(random) = &mut self.random {
            random.shuffle(&mut choice);
        }
        let spacing = if board.shape().is_wide() { GUESSES_A_WIDE_COPY } else { 1 };
        let copy = (choice.len() > 1 && self.path.len() >= kept.1 + spacing).then(|| board.clone());
        let kept = copy.as_ref().map_or(kept, |copy| (copy, self.path.len()));
        for (tried, (cell, value)) in choice.into_iter().enumerate() {
            if self.is_spent() {
                return Ending::OutOfEffort;
            }
            self.guesses += 1;
            if tried > 0 {
                board.reset_to(kept.0);
                for &(cell, value) in &self.path[kept.1..] {
                    self.propagator.place(board, cell, value);
                }
            }
            self.propagator.place(board, cell, value);
            self.path.push((cell, value));
            let ending = self.descend(board, kept);
            self.path.pop();
            if ending != Ending::Exhausted {
                return ending;
            }
        }
        Ending::Exhausted
    }

    fn is_spent(&self) -> bool {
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
        let mut count = 0;
        explore(&Grid::empty(Shape::new(2, 2).unwrap()), AMPLE, None, &mut |_| {
            count += 1;
            true
        });
        assert_eq!(count, 288);
    }

    #[test]
    fn a_wide_board_is_searched_or_given_up() {
        let shape = Shape::usual(36).unwrap();
        let (easy, open) = (random_puzzle(shape, 0.58, 1), random_puzzle(shape, 0.4, 1));
        assert!(easy.is_solved_by(&random_solution(easy.givens(), AMPLE, &mut Random::new(1)).unwrap()));
        assert_eq!(check(open.givens(), Effort::Guesses(2000)), SolutionCount::Undecided);
    }

    #[test]
    fn each_verdict_is_reached() {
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

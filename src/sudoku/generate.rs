//! Makes puzzles with one solution, by emptying cells of a full grid.

use super::exact::{self, Effort, SolutionCount};
use super::{BLANK, Cell, Grid, Shape};
use crate::support::random::Random;

/// A cell stays given if proving that it is not needed takes more guesses than this. Counting guesses
/// instead of seconds makes a seed give the same puzzle everywhere.
const PROOF_EFFORT: Effort = Effort::Guesses(2000);

/// The symmetry of the pattern of givens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    None,
    /// The pattern of givens looks the same after half a turn.
    HalfTurn,
}

/// How many solutions a puzzle may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    One,
    /// One or more, as in the published benchmarks of large boards.
    Any,
}

/// A random solved grid. Above 25x25, backtracking is too slow to find one.
pub fn full_grid(shape: Shape, random: &mut Random) -> Grid {
    // An unlucky early guess can cost hours on a large board, while a fresh start costs milliseconds.
    let effort = Effort::Guesses(4 * shape.cell_count() as u64);
    loop {
        if let Some(grid) = exact::random_solution(&Grid::empty(shape), effort, random) {
            return grid;
        }
    }
}

/// Empties cells in random order, down to `target` givens if it can.
pub fn remove_givens(
    solution: &Grid,
    target: usize,
    symmetry: Symmetry,
    solutions: Solutions,
    random: &mut Random,
) -> Grid {
    let cells: Vec<Cell> = solution.shape().cells().collect();
    let mut groups: Vec<Vec<Cell>> = match symmetry {
        Symmetry::None => cells.iter().map(|&cell| vec![cell]).collect(),
        Symmetry::HalfTurn => {
            let pairs = cells.iter().zip(cells.iter().rev()).take(cells.len() / 2);
            pairs.map(|(&cell, &opposite)| vec![cell, opposite]).collect()
        }
    };
    random.shuffle(&mut groups);
    // Removing pairs leaves an odd count odd. For an even target, the centre cell must go too.
    if symmetry == Symmetry::HalfTurn && cells.len() % 2 == 1 && target.is_multiple_of(2) {
        groups.insert(0, vec![cells[cells.len() / 2]]);
    }
    let mut givens = solution.clone();
    for group in groups {
        if givens.filled() < target + group.len() {
            break;
        }
        let mut fewer = givens.clone();
        for &cell in &group {
            fewer[cell] = BLANK;
        }
        if solutions == Solutions::Any
            || matches!(exact::check(&fewer, PROOF_EFFORT), SolutionCount::Unique(_))
        {
            givens = fewer;
        }
    }
    givens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_symmetric_puzzle_has_the_givens_asked_for_and_one_solution() {
        for target in [34, 35] {
            let mut random = Random::new(1);
            let solution = full_grid(Shape::CLASSIC, &mut random);
            let givens = remove_givens(&solution, target, Symmetry::HalfTurn, Solutions::One, &mut random);
            let pattern: Vec<bool> = givens.values().map(|value| value != BLANK).collect();
            assert!(pattern.iter().eq(pattern.iter().rev()));
            assert_eq!(givens.filled(), target);
            assert_eq!(exact::check(&givens, Effort::Guesses(100_000)), SolutionCount::Unique(solution));
        }
    }
}

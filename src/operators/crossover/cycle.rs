//! Cycle crossover, as in Eiben and Smith, "Introduction to Evolutionary Computing", and its two variants in
//! Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".
//!
//! A *cycle* is a smallest set of positions in which both parents hold the same values. The child copies each
//! cycle whole from one parent, so it is a permutation, and every value keeps a position that it had in a parent.

use crate::operators::unit_values::UnitValues;
use crate::sudoku::MAX_SIDE;

/// Which cycles the child takes from the second parent.
#[derive(Clone, Copy)]
pub enum FromSecond {
    /// The second cycle, the fourth, and so on.
    Alternate,
    /// Only the cycle through the first position.
    FirstCycle,
    /// Each cycle by the toss of a coin. Bit `p` is the coin of the cycle that starts at position `p`.
    Coins(u64),
}

/// Finds the cycles from left to right, and writes for each position the parent to copy it from.
pub fn mask(first: &[u8], second: &[u8], from_second: FromSecond) -> UnitValues {
    let mut mask = UnitValues::zeros(first.len());
    let mut is_visited = [false; MAX_SIDE];
    let mut cycles_found = 0;

    for start in 0..first.len() {
        if is_visited[start] {
            continue;
        }
        let is_from_second = match from_second {
            FromSecond::Alternate => cycles_found % 2 == 1,
            FromSecond::FirstCycle => cycles_found == 0,
            FromSecond::Coins(coins) => (coins >> start) & 1 == 1,
        };
        cycles_found += 1;

        // Look at the second parent's value here, and go to where the first parent has that value.
        let mut position = start;
        while !is_visited[position] {
            is_visited[position] = true;
            mask[position] = u8::from(is_from_second);
            position = first.iter().position(|&value| value == second[position]).unwrap_or(start);
        }
    }
    mask
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cycle_comes_whole_from_one_parent() {
        // The cycles are the positions {0, 3, 7, 8}, {1, 2, 4, 6} and {5}.
        let first = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        let second = [9, 3, 7, 8, 2, 6, 5, 1, 4];
        assert_eq!(*mask(&first, &second, FromSecond::Alternate), [0, 1, 1, 0, 1, 0, 1, 0, 0]);
        assert_eq!(*mask(&first, &second, FromSecond::FirstCycle), [1, 0, 0, 1, 0, 0, 0, 1, 1]);
        assert_eq!(*mask(&first, &second, FromSecond::Coins(1 << 5)), [0, 0, 0, 0, 0, 1, 0, 0, 0]);
    }
}

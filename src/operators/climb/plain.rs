//! Hill climbing exactly as the paper describes it. The tests check the fast version against this one.

use crate::operators::Problem;
use crate::sudoku::{UnitKind, Values};
#[cfg(any(test, feature = "bench"))]
use crate::support::random::Random;

/// Adds 100 for each free cell that repeats a given of its unit, and 1 for each other repeat.
pub fn objective(problem: &Problem, genes: &[u8]) -> u32 {
    let mut objective = 0;
    for kind in UnitKind::ALL {
        for (index, unit) in problem.units(kind).iter().enumerate() {
            let givens = problem.givens().values_in(kind, index);
            let mut seen: Values = 0;
            for &cell in &unit.free {
                let value = 1 << genes[cell];
                if givens & value != 0 {
                    objective += 100;
                } else if seen & value != 0 {
                    objective += 1;
                }
                seen |= value;
            }
        }
    }
    objective
}

/// Tries all swaps in a random order and keeps each that lowers the objective, until none does. Returns the objective.
#[cfg(any(test, feature = "bench"))]
pub fn climb(problem: &Problem, encoding: UnitKind, genes: &mut [u8], random: &mut Random) -> u32 {
    let mut swaps = Vec::new();
    for unit in problem.units(encoding) {
        for (position, first) in unit.free.iter().enumerate() {
            for second in &unit.free[..position] {
                swaps.push((first.index(), second.index()));
            }
        }
    }

    let mut best = objective(problem, genes);
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        random.shuffle(&mut swaps);
        for &(first, second) in &swaps {
            genes.swap(first, second);
            let after_swap = objective(problem, genes);
            if after_swap < best {
                best = after_swap;
                has_improved = true;
            } else {
                genes.swap(first, second);
            }
        }
    }
    best
}

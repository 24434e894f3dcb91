//! How far a mutation moves a grid, and whether a crossover is geometric.
//!
//! A crossover is *geometric* if every child lies between its parents: the distance from the first parent to the
//! child, plus that from the child to the second parent, equals the distance between the parents.

use crate::explain::mating::cycles_of;
use crate::sudoku::{Grid, UnitKind};
use crate::support::text;

/// A child that the script has made. After a mutation it has one parent.
pub struct Mating {
    pub parents: Vec<Grid>,
    pub child: Grid,
}

/// A way to count the distance between two units.
#[derive(Clone, Copy)]
pub enum Distance {
    /// The fewest swaps that turn one into the other. Both must be permutations.
    Swaps,
    /// The number of cells that differ.
    Cells,
}

impl Distance {
    fn between(self, first: &[u8], second: &[u8]) -> usize {
        match self {
            Self::Swaps => cycles_of(first, second).swap_distance(),
            Self::Cells => first.iter().zip(second).filter(|(first, second)| first != second).count(),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Swaps => "swap",
            Self::Cells => "cell",
        }
    }
}

pub fn describe(matings: &[Mating], units: UnitKind, distance: Distance) -> String {
    if matings.iter().all(|mating| mating.parents.len() == 1) {
        describe_mutation(matings, units, distance)
    } else {
        describe_crossover(matings, units, distance)
    }
}

fn describe_mutation(matings: &[Mating], units: UnitKind, distance: Distance) -> String {
    let mut farthest = 0;
    for mating in matings {
        let mut moved = 0;
        for unit in 0..mating.child.side() {
            moved += distance
                .between(&values(&mating.parents[0], units, unit), &values(&mating.child, units, unit));
        }
        farthest = farthest.max(moved);
    }
    format!("It moves a grid by {} at most.", text::counted(farthest, distance.noun()))
}

fn describe_crossover(matings: &[Mating], units: UnitKind, distance: Distance) -> String {
    let noun = distance.noun();
    // The counter-example with the shortest distances is the easiest one to check by hand.
    let mut shortest = usize::MAX;
    let mut description =
        format!("Counted in {noun}s it is geometric: every child lies between its parents.");
    for mating in matings {
        for unit in 0..mating.child.side() {
            let first = values(&mating.parents[0], units, unit);
            let second = values(&mating.parents[1], units, unit);
            let child = values(&mating.child, units, unit);
            let direct = distance.between(&first, &second);
            let to_child = distance.between(&first, &child);
            let from_child = distance.between(&child, &second);
            let total = direct + to_child + from_child;
            if to_child + from_child > direct && total < shortest {
                shortest = total;
                description = format!(
                    "Counted in {noun}s it is not geometric. The parents have {} and {} in one {}, which are {direct} \
                     apart, but the way through their child's {} takes {to_child} + {from_child}.",
                    text::joined(&first, " "),
                    text::joined(&second, " "),
                    units.name(),
                    text::joined(&child, " "),
                );
            }
        }
    }
    description
}

fn values(grid: &Grid, units: UnitKind, unit: usize) -> Vec<u8> {
    grid.shape().unit(units, unit).map(|cell| grid[cell]).collect()
}

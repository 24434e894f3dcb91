//! First-improvement hill climbing over swaps inside a unit (Segura, Segredo and Miranda, section III.B).
//!
//! The objective, to be minimised, adds 100 for each searched cell that repeats a given and 1 for each
//! other repeat. Each pass tries, in random order, the swaps that could lower it. The others provably
//! cannot: neither cell is in conflict, or the swap would meet a given where none was met before.

use std::sync::Arc;

use super::Problem;
use crate::sudoku::{Cell, UnitKind, Values, bits};
use crate::support::random::Random;

/// A tally starts here if the value is given in the unit.
const GIVEN: u8 = 128;
const GIVEN_PENALTY: i32 = 100;
/// Room for every value, and for every cell of a unit.
const ROOM: usize = Values::BITS as usize;
/// A tally for each value in each of 2 × 49 units, rounded up so that a mask replaces a bounds check.
const TALLIES: usize = 8192;

/// What the cell that brings a tally to this number adds to the objective.
static COST_AT: [i32; 256] = {
    let mut costs = [0; 256];
    let mut tally = 2;
    while tally < 256 {
        costs[tally] = if tally > GIVEN as usize { GIVEN_PENALTY } else { 1 };
        tally += 1;
    }
    costs
};

/// A free cell.
#[derive(Clone, Copy)]
struct Slot {
    cell: Cell,
    /// Where the tallies start for its two units that the encoding does not keep free of repeats.
    crossing: [u16; 2],
    /// The values that meet no given here.
    allowed: Values,
}

/// The free cells of one unit of the encoding.
struct Group {
    slots: Vec<Slot>,
    /// For each value, the slots where it meets no given.
    welcome: [Values; ROOM],
}

#[derive(Clone)]
pub struct Climber {
    groups: Arc<[Group]>,
    /// The tallies that are in use, as the givens leave them.
    given_repeats: Arc<[u8]>,
    repeats: Box<Repeats>,
    /// Room for every swap, as a group and two of its slots.
    swaps: Vec<[u8; 4]>,
}

/// How often each value stands in each unit that the encoding leaves open to repeats.
#[derive(Clone)]
struct Repeats([u8; TALLIES]);

/// What to do with a swap that leaves the objective as it is. The paper refuses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    Refused,
    Taken,
}

/// Where a climb ended.
pub struct LocalOptimum {
    pub objective: u32,
    /// The swaps whose effect was worked out on the way.
    pub checks: u64,
}

impl Climber {
    pub fn new(problem: &Problem, encoding: UnitKind) -> Self {
        let shape = problem.shape();
        let others: Vec<UnitKind> = UnitKind::ALL.into_iter().filter(|&kind| kind != encoding).collect();
        let mut given_repeats = Repeats([0; TALLIES]);
        let mut slot = |cell| {
            let mut slot = Slot { cell, crossing: [0; 2], allowed: shape.all_values() };
            for (which, &kind) in others.iter().enumerate() {
                let unit = shape.locate(kind, cell).0;
                let givens = problem.givens().values_in(kind, unit);
                slot.crossing[which] = ((which * shape.side() + unit) * (shape.side() + 1)) as u16;
                slot.allowed &= !givens;
                bits(givens).for_each(|value| *given_repeats.of(slot.crossing[which], value as u8) = GIVEN);
            }
            slot
        };
        let groups = problem.units(encoding).iter().map(|unit| {
            let slots: Vec<Slot> = unit.free.iter().map(|&cell| slot(cell)).collect();
            let welcome = std::array::from_fn(|value| {
                slots
                    .iter()
                    .enumerate()
                    .fold(0, |set, (index, slot)| set | (slot.allowed >> value & 1) << index)
            });
            Group { slots, welcome }
        });
        let groups: Arc<[Group]> = groups.collect();
        let pairs: usize = groups.iter().map(|group| group.slots.len().pow(2) / 2).sum();
        Self {
            groups,
            given_repeats: given_repeats.0[..2 * shape.side() * (shape.side() + 1)].into(),
            repeats: Box::new(given_repeats),
            swaps: vec![[0; 4]; pairs + 1],
        }
    }

    /// Counts a grid's repeats afresh.
    pub fn objective(&mut self, genes: &[u8]) -> u32 {
        self.repeats.0[..self.given_repeats.len()].copy_from_slice(&self.given_repeats);
        let slots = self.groups.iter().flat_map(|group| &group.slots);
        slots.map(|slot| self.repeats.add(slot, genes[slot.cell])).sum::<i32>() as u32
    }

    /// Swaps until no swap helps. Each unit of the encoding must be a permutation.
    pub fn climb(&mut self, genes: &mut [u8], ties: Ties, random: &mut Random) -> LocalOptimum {
        let mut objective = self.objective(genes) as i32;
        let (mut checks, mut in_this_pass) = (0, ties);
        loop {
            let count = self.list_promising(genes);
            let repeats = &mut *self.repeats;
            random.shuffle(&mut self.swaps[..count]);
            checks += count as u64;
            let (before, bound) = (objective, i32::from(in_this_pass == Ties::Taken));
            for &[group, first, second, _] in &self.swaps[..count] {
                let slots = &self.groups[usize::from(group)].slots;
                let (first, second) = (&slots[usize::from(first)], &slots[usize::from(second)]);
                let change = repeats.change_by_swap(first, second, genes);
                if change < bound {
                    objective += change;
                    repeats.swap(first, second, genes);
                }
            }
            // A tie may have opened a way up, so only a pass without any can end the climb.
            in_this_pass = match in_this_pass {
                _ if objective < before => ties,
                Ties::Taken => Ties::Refused,
                Ties::Refused => return LocalOptimum { objective: objective as u32, checks },
            };
        }
    }

    /// Fills the start of `swaps` with those that might help, and returns how many they are.
    fn list_promising(&mut self, genes: &[u8]) -> usize {
        let (repeats, mut count) = (&*self.repeats, 0);
        for (index, group) in self.groups.iter().enumerate() {
            let (mut conflicting, mut meeting_given) = (0_u64, 0_u64);
            let mut values = [0_u8; ROOM];
            for (position, slot) in group.slots.iter().enumerate() {
                let value = genes[slot.cell];
                let [first, second] = slot.crossing.map(|unit| repeats.get(unit, value));
                values[position % ROOM] = value;
                conflicting |= u64::from(first | second > 1) << position;
                meeting_given |= u64::from(first | second >= GIVEN) << position;
            }
            let mut unlisted: Values = (1 << group.slots.len()) - 1;
            for first in bits(meeting_given) {
                unlisted &= !(1 << first);
                for second in bits(unlisted) {
                    self.swaps[count] = [index as u8, first as u8, second as u8, 0];
                    count += 1;
                }
            }
            for first in bits(conflicting & !meeting_given) {
                unlisted &= !(1 << first);
                let allowed = group.slots[first].allowed;
                for second in bits(unlisted & group.welcome[usize::from(values[first]) % ROOM]) {
                    // Always written and only sometimes kept, since a branch here is mispredicted often.
                    self.swaps[count] = [index as u8, first as u8, second as u8, 0];
                    count += (allowed >> values[second] & 1) as usize;
                }
            }
        }
        count
    }
}

impl Repeats {
    fn get(&self, unit: u16, value: u8) -> u8 {
        self.0[(usize::from(unit) + usize::from(value)) % TALLIES]
    }

    fn of(&mut self, unit: u16, value: u8) -> &mut u8 {
        &mut self.0[(usize::from(unit) + usize::from(value)) % TALLIES]
    }

    /// Counts a value in, and returns what that costs.
    fn add(&mut self, slot: &Slot, value: u8) -> i32 {
        let mut cost = 0;
        for unit in slot.crossing {
            *self.of(unit, value) += 1;
            cost += COST_AT[usize::from(self.get(unit, value))];
        }
        cost
    }

    fn change_by_swap(&self, first: &Slot, second: &Slot, genes: &[u8]) -> i32 {
        let replace = |unit, old, new| {
            COST_AT[usize::from(self.get(unit, new).wrapping_add(1))]
                - COST_AT[usize::from(self.get(unit, old))]
        };
        let (a, b) = (genes[first.cell], genes[second.cell]);
        let units = first.crossing.into_iter().zip(second.crossing);
        units.map(|(of_a, of_b)| i32::from(of_a != of_b) * (replace(of_a, a, b) + replace(of_b, b, a))).sum()
    }

    fn swap(&mut self, first: &Slot, second: &Slot, genes: &mut [u8]) {
        genes.swap(first.cell.index(), second.cell.index());
        for (slot, other) in [(first, second), (second, first)] {
            for unit in slot.crossing {
                *self.of(unit, genes[slot.cell]) += 1;
                *self.of(unit, genes[other.cell]) -= 1;
            }
        }
    }
}

/// The paper's climb word for word, recounting the grid for every neighbour.
#[cfg(any(test, feature = "bench"))]
pub mod plain {
    use super::{Problem, Random, UnitKind};

    pub fn objective(problem: &Problem, genes: &[u8]) -> u32 {
        let mut total = 0;
        for kind in UnitKind::ALL {
            for (index, unit) in problem.units(kind).iter().enumerate() {
                let (givens, mut seen) = (problem.givens().values_in(kind, index), 0_u64);
                for &cell in &unit.free {
                    total +=
                        if givens >> genes[cell] & 1 == 1 { 100 } else { (seen >> genes[cell] & 1) as u32 };
                    seen |= 1 << genes[cell];
                }
            }
        }
        total
    }

    pub fn climb(problem: &Problem, encoding: UnitKind, genes: &mut [u8], random: &mut Random) -> u32 {
        let mut swaps = Vec::new();
        for unit in problem.units(encoding) {
            for (position, first) in unit.free.iter().enumerate() {
                swaps.extend(unit.free[..position].iter().map(|second| (first.index(), second.index())));
            }
        }
        let mut best = objective(problem, genes);
        loop {
            let before = best;
            random.shuffle(&mut swaps);
            for &(first, second) in &swaps {
                genes.swap(first, second);
                match objective(problem, genes) {
                    better if better < best => best = better,
                    _ => genes.swap(first, second),
                }
            }
            if best == before {
                return best;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::operators::Initialisation;
    use crate::sudoku::testing::{any_puzzle, are_permutations, seeded};

    proptest! {
        #![proptest_config(seeded(40))]
        #[test]
        fn a_climb_ends_where_the_plain_one_finds_nothing_better(puzzle in any_puzzle(), kind in 0..3_usize, seed: u64) {
            let (problem, mut random) = (Problem::new(puzzle.givens().clone()), Random::new(seed));
            let (mut grid, kind) = (puzzle.givens().clone(), UnitKind::ALL[kind]);
            for ties in [Ties::Refused, Ties::Taken] {
                problem.randomise(Initialisation::Permutations, kind, grid.bytes_mut(), &mut random);
                let summit = Climber::new(&problem, kind).climb(grid.bytes_mut(), ties, &mut random);
                prop_assert!(grid.keeps(puzzle.givens()) && are_permutations(&grid, kind));
                prop_assert_eq!(summit.objective, plain::objective(&problem, grid.bytes()));
                prop_assert_eq!(summit.objective, plain::climb(&problem, kind, grid.bytes_mut(), &mut random));
            }
        }
    }
}

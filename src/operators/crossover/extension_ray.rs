//! The extension ray in swap space, after Moraglio and Togelius, "Geometric Differential Evolution".
//!
//! An ordinary crossover makes a child between its parents. The extension ray makes one beyond the second
//! parent: it starts at the first parent, the *origin*, and goes on *through* the second.

use crate::operators::WeightedGenes;
use crate::operators::distance::Cycles;
use crate::operators::unit_values::UnitValues;
use crate::sudoku::{Cell, MAX_SIDE};
use crate::support::random::Random;

/// The mask entry of a position without a swap. Any other entry is the position to swap with, counted from 1.
const NO_SWAP: u8 = 0;

/// Draws swaps of `free` cells that each lead one swap farther from the origin.
///
/// The second parent is to be the weighted mean of the origin and the child. So the number of swaps is the
/// distance between the parents times the ratio of their weights, or as many as the free cells allow.
pub fn draw_mask(unit: &[Cell], free: &[Cell], parents: &[WeightedGenes], random: &mut Random) -> UnitValues {
    let origin = parents[0];
    let through = parents[1];
    let cycles = Cycles::of(unit, origin.genes, through.genes);
    let length = cycles.swap_distance() as f64 * origin.weight / through.weight;
    // Rounding at random keeps the length right on average.
    let mut swaps_left = (length + random.uniform()) as usize;

    let mut movable = [0; MAX_SIDE];
    for (index, cell) in free.iter().enumerate() {
        movable[index] = unit.iter().position(|other| other == cell).unwrap_or(0);
    }
    let movable = &mut movable[..free.len()];
    random.shuffle(movable);

    // A swap between two cycles joins them, which adds 1 to the distance. A swap inside a cycle subtracts 1.
    let mut cycle_of: [usize; MAX_SIDE] = std::array::from_fn(|position| cycles.first(position));
    let mut mask = UnitValues::zeros(unit.len());
    for &position in &*movable {
        let own_cycle = cycle_of[position];
        let mut in_other_cycles = movable.iter().filter(|&&other| cycle_of[other] != own_cycle);
        let drawn = random.below(in_other_cycles.clone().count());
        let Some(&partner) = in_other_cycles.nth(drawn) else { break };
        if swaps_left == 0 {
            break;
        }
        swaps_left -= 1;
        mask[position] = partner as u8 + 1;

        let joined_cycle = cycle_of[partner];
        for cycle in &mut cycle_of {
            if *cycle == joined_cycle {
                *cycle = own_cycle;
            }
        }
    }
    mask
}

/// The child is the second parent after the swaps of the mask.
pub fn cross(through: &[u8], mask: &[u8]) -> UnitValues {
    let mut child = UnitValues::copy_of(through);
    for (position, &entry) in mask.iter().enumerate() {
        if entry != NO_SWAP {
            child.swap(position, usize::from(entry) - 1);
        }
    }
    child
}

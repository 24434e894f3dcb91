//! Each rule on one unit, as the papers describe it. The vector kernels are tested against these.

use super::edge::Tour;
use super::{FIXED, MaskRule, Parent};
use crate::sudoku::{Cell, MAX_SIDE};

pub fn cross_unit(rule: MaskRule, unit: &[Cell], mask: &[u8], parents: &[Parent], child: &mut [u8]) {
    if let MaskRule::Order | MaskRule::Edge = rule {
        return cross_free_cells(rule, unit, mask, parents, child);
    }
    let mut copies = [[0; MAX_SIDE]; 3];
    for (copy, parent) in copies.iter_mut().zip(parents) {
        copy.iter_mut().zip(unit).for_each(|(value, &cell)| *value = parent.genes[cell]);
    }
    let copies = &mut copies[..parents.len()];
    for (position, &cell) in unit.iter().enumerate() {
        let entry = usize::from(mask[cell]);
        match rule {
            MaskRule::Sorting => {
                let value = copies[entry][position];
                for copy in &mut *copies {
                    swap_into(copy, position, value);
                }
            }
            MaskRule::Pmx if entry == 1 => _ = swap_into(&mut copies[0], position, parents[1].genes[cell]),
            MaskRule::Ray if entry > 0 => copies[1].swap(position, entry - 1),
            MaskRule::Pmx | MaskRule::Ray | MaskRule::Order | MaskRule::Edge => {}
            MaskRule::Cycles | MaskRule::Cells | MaskRule::Segment | MaskRule::Tail | MaskRule::Units => {
                copies[0][position] = copies[entry][position];
            }
        }
    }
    let result = &copies[usize::from(rule == MaskRule::Ray)];
    unit.iter().zip(result).for_each(|(&cell, &value)| child[cell] = value);
}

/// The crossovers that move values along a unit, and so must pass over its givens.
fn cross_free_cells(rule: MaskRule, unit: &[Cell], mask: &[u8], parents: &[Parent], child: &mut [u8]) {
    let free = || unit.iter().copied().filter(|&cell| mask[cell] != FIXED);
    let strips = [parents[0].genes, parents[1].genes, mask].map(|genes| {
        let mut strip = [0; MAX_SIDE];
        strip.iter_mut().zip(free()).for_each(|(value, cell)| *value = genes[cell]);
        strip
    });
    let (count, mut made) = (free().count(), strips[0]);
    let [first, second, entries] = strips.each_ref().map(|strip| &strip[..count]);
    if rule == MaskRule::Edge {
        let mut tour = Tour::new([first, second], entries);
        while tour.extend().is_some() {}
        made.iter_mut().zip(tour.places()).for_each(|(value, place)| *value = first[place]);
    } else {
        let after_cut = entries.iter().rposition(|&entry| entry == 0).map_or(0, |last| last + 1);
        let round = || (after_cut..count).chain(0..after_cut);
        let is_kept = |value: u8| first.iter().zip(entries).any(|pair| pair == (&value, &0));
        let offered = round().map(|place| second[place]).filter(|&value| !is_kept(value));
        round()
            .filter(|&place| entries[place] == 1)
            .zip(offered)
            .for_each(|(place, value)| made[place] = value);
    }
    for &cell in unit {
        child[cell] = parents[0].genes[cell];
    }
    free().zip(made).for_each(|(cell, value)| child[cell] = value);
}

/// Brings `value` to `position` by one swap. Returns where it was, unless it was there already.
pub fn swap_into(permutation: &mut [u8], position: usize, value: u8) -> Option<usize> {
    let from = permutation.iter().position(|&held| held == value)?;
    permutation.swap(position, from);
    (from != position).then_some(from)
}

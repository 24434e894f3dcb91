//! Each rule on one unit, as the papers describe it. The vector kernels are tested against these.

use super::{Parent, Rule};
use crate::sudoku::{Cell, MAX_SIDE};

pub fn cross_unit(rule: Rule, unit: &[Cell], mask: &[u8], parents: &[Parent], child: &mut [u8]) {
    let mut copies = [[0; MAX_SIDE]; 3];
    for (copy, parent) in copies.iter_mut().zip(parents) {
        copy.iter_mut().zip(unit).for_each(|(value, &cell)| *value = parent.genes[cell]);
    }
    let copies = &mut copies[..parents.len()];
    for (position, &cell) in unit.iter().enumerate() {
        let entry = usize::from(mask[cell]);
        match rule {
            Rule::Sorting => {
                let value = copies[entry][position];
                for copy in &mut *copies {
                    swap_into(copy, position, value);
                }
            }
            Rule::Pmx if entry == 1 => _ = swap_into(&mut copies[0], position, parents[1].genes[cell]),
            Rule::Ray if entry > 0 => copies[1].swap(position, entry - 1),
            Rule::Pmx | Rule::Ray => {}
            Rule::Cycles | Rule::Cells | Rule::Segment | Rule::Units => {
                copies[0][position] = copies[entry][position];
            }
        }
    }
    let result = &copies[usize::from(rule == Rule::Ray)];
    unit.iter().zip(result).for_each(|(&cell, &value)| child[cell] = value);
}

/// Brings `value` to `position` by one swap. Returns where it was, unless it was there already.
pub fn swap_into(permutation: &mut [u8], position: usize, value: u8) -> Option<usize> {
    let from = permutation.iter().position(|&held| held == value)?;
    permutation.swap(position, from);
    (from != position).then_some(from)
}

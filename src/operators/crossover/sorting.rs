//! The sorting crossover of Moraglio and Togelius, "Geometric Particle Swarm Optimization for the Sudoku Puzzle",
//! section 4.2. With two parents it is also called uniform swap crossover.
//!
//! Its mask is drawn like that of uniform crossover: each entry names a parent, by the parents' weights.

use crate::operators::unit_values::{UnitValues, swap_into};

/// Sorts two or three permutations towards each other until they are equal. The result is the child.
///
/// At each position the mask names a parent. Every other parent swaps that parent's value into the position.
pub fn cross(parents: &[&[u8]], mask: &[u8]) -> UnitValues {
    let mut copies = [UnitValues::zeros(0); 3];
    for (copy, parent) in copies.iter_mut().zip(parents) {
        *copy = UnitValues::copy_of(parent);
    }

    for (position, &named_parent) in mask.iter().enumerate() {
        let value = copies[usize::from(named_parent)][position];
        for copy in &mut copies[..parents.len()] {
            swap_into(copy, position, value);
        }
    }
    copies[0]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_papers_worked_example() {
        let parents: [&[u8]; 3] = [&[1, 2, 3, 4, 5, 6, 7], &[3, 5, 1, 4, 2, 7, 6], &[3, 2, 1, 4, 5, 7, 6]];
        // The paper counts the parents from 1.
        let mask = [1, 2, 2, 3, 1, 3, 2].map(|entry| entry - 1);
        assert_eq!(*super::cross(&parents, &mask), [1, 5, 3, 4, 2, 7, 6]);
    }
}

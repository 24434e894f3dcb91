//! Whole-row crossover, from Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".
//! Whole-unit crossover does the same with the columns or the boxes.

use crate::support::random::Random;

/// Tosses a coin for each unit. Returns the set of units that the child copies from the second parent, with one
/// bit for each unit. It copies the others from the first parent.
pub fn draw_units(unit_count: usize, second_weight: f64, random: &mut Random) -> u64 {
    let mut from_second = 0;
    for unit in 0..unit_count {
        let is_from_second = random.chance(second_weight);
        from_second |= u64::from(is_from_second) << unit;
    }
    from_second
}

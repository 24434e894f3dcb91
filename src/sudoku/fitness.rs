//! The score that every algorithm reports: distinct values summed over rows, columns and boxes.
#![expect(clippy::inline_always, reason = "a kernel must be inlined into each instruction set's copy")]

use super::Shape;
use crate::simd::vectorised;

pub type Fitness = u16;

impl Shape {
    /// The fitness of a solved grid: 243 for 9x9.
    pub const fn max_fitness(self) -> Fitness {
        3 * self.cell_count() as Fitness
    }
}

/// Scores a grid's bytes. Blanks count for nothing.
pub fn fitness(shape: Shape, bytes: &[u8]) -> Fitness {
    // Spelling out the common shapes lets the compiler unroll their loops.
    match (shape.box_rows(), shape.box_columns()) {
        (3, 3) => vectorised!(_ => count::<16>(3, 3, bytes)),
        (4, 4) => vectorised!(_ => count::<16>(4, 4, bytes)),
        (5, 5) => vectorised!(_ => count::<32>(5, 5, bytes)),
        (height, width) if shape.lanes() == 16 => vectorised!(_ => count::<16>(height, width, bytes)),
        (height, width) => vectorised!(_ => count::<32>(height, width, bytes)),
    }
}

/// Turns each value into one bit, so that a unit's distinct values are the bits set in their union.
#[inline(always)]
fn count<const LANES: usize>(height: usize, width: usize, bytes: &[u8]) -> Fitness {
    let distinct = |set: u32| (set & !1).count_ones();
    let columns = &bytes.as_chunks::<LANES>().0[..height * width];
    let mut rows = [0_u32; LANES];
    let mut total = 0;
    for stack in columns.chunks_exact(width) {
        let mut rows_in_stack = [0_u32; LANES];
        for column in stack {
            let mut in_column = 0;
            for lane in 0..LANES {
                let bit = 1_u32.wrapping_shl(column[lane].into());
                rows_in_stack[lane] |= bit;
                in_column |= bit;
            }
            total += distinct(in_column);
        }
        for lane in 0..LANES {
            rows[lane] |= rows_in_stack[lane];
        }
        for in_box in rows_in_stack[..height * width].chunks_exact(height) {
            total += distinct(in_box.iter().fold(0, |set, row| set | row));
        }
    }
    (total + rows[..height * width].iter().map(|&row| distinct(row)).sum::<u32>()) as Fitness
}

#[cfg(test)]
mod tests {
    use crate::random::Random;
    use crate::simd::testing::on_every_level;
    use crate::sudoku::testing::{plain_fitness, solution_of};
    use crate::sudoku::{Grid, Puzzle, Shape};

    #[test]
    fn a_solved_classic_scores_243_and_its_givens_90() {
        assert_eq!(solution_of(&Puzzle::classic()).fitness(), 243);
        assert_eq!(Puzzle::classic().givens().fitness(), 90);
    }

    #[test]
    fn every_instruction_set_agrees_with_a_plain_count_on_every_shape() {
        let mut random = Random::new(1);
        for shape in (4..=25).flat_map(Shape::all_with_side) {
            for _ in 0..10 {
                let grid =
                    Grid::from_values(shape, shape.cells().map(|_| random.below(shape.side() + 1) as u8));
                for score in on_every_level(|| grid.fitness()) {
                    assert_eq!(score, plain_fitness(&grid), "{grid}");
                }
            }
        }
    }
}

//! The *fitness* of a grid is the number of different values in each row, column and box, all added up. Higher is
//! better, and blanks count for nothing.
//!
//! `plain_fitness` is the definition. The rest of this file computes the same number with vector instructions.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

use super::Shape;
use super::set::Set;
use crate::support::simd::vectorised;

/// The fitness of a grid.
pub type Fitness = u16;

impl Shape {
    /// The fitness of a solved grid: 243 for 9x9.
    pub const fn max_fitness(self) -> Fitness {
        3 * self.cell_count() as Fitness
    }
}

/// Counts the different values of one unit after another. The tests check [`fitness`] against it.
#[cfg(any(test, feature = "bench"))]
pub fn plain_fitness(grid: &super::Grid) -> Fitness {
    let shape = grid.shape();
    let mut fitness = 0;
    for kind in super::UnitKind::ALL {
        for unit in 0..shape.side() {
            let mut is_seen = [false; super::MAX_SIDE + 1];
            for cell in shape.unit(kind, unit) {
                let value = grid[cell];
                if value != super::BLANK && !is_seen[usize::from(value)] {
                    is_seen[usize::from(value)] = true;
                    fitness += 1;
                }
            }
        }
    }
    fitness
}

/// The fitness of a grid's bytes.
///
/// Each value becomes one bit, so the different values of a unit are the bits that are set in their union.
#[inline(always)]
pub fn fitness(shape: Shape, bytes: &[u8]) -> Fitness {
    // Spelling out the common shapes lets the compiler unroll their loops.
    match (shape.box_rows(), shape.box_columns()) {
        (3, 3) => vectorised!(simd => count_square::<_, 3>(simd, bytes)),
        _ => fitness_of_other_sizes(shape, bytes),
    }
}

#[inline(never)]
fn fitness_of_other_sizes(shape: Shape, bytes: &[u8]) -> Fitness {
    match (shape.box_rows(), shape.box_columns()) {
        (4, 4) => vectorised!(simd => count_square::<_, 4>(simd, bytes)),
        (5, 5) => vectorised!(_ => count::<u32, 32>(5, 5, bytes)),
        (height, width) if shape.is_wide() => vectorised!(_ => count::<u64, 64>(height, width, bytes)),
        (height, width) if shape.lanes() == 16 => vectorised!(_ => count::<u32, 16>(height, width, bytes)),
        (height, width) => vectorised!(_ => count::<u32, 32>(height, width, bytes)),
    }
}

/// The fitness of a 9x9 or 16x16 grid, whose boxes are `ORDER` cells wide. A *band* is a row of boxes, and a *stack*
/// is a column of boxes.
///
/// A vector holds one column. Its lower half has each row's bits for the values 1 to 8, and its upper half has
/// those for 9 to 16.
#[inline(always)]
fn count_square<S: Simd, const ORDER: usize>(simd: S, bytes: &[u8]) -> Fitness {
    const BIT_OF: [u8; 32] = {
        let mut bits = [0; 32];
        let mut bit = 0;
        while bit < 8 {
            bits[1 + bit] = 1 << bit;
            bits[16 + (9 + bit) % 16] = 1 << bit;
            bit += 1;
        }
        bits
    };
    let zero = u8x32::splat(simd, 0);
    let columns = &bytes.as_chunks::<16>().0[..ORDER * ORDER];
    let mut rows = zero;
    let mut boxes = zero;
    let mut in_columns = [zero; 16];
    for stack in 0..ORDER {
        let mut rows_in_stack = zero;
        for column in stack * ORDER..(stack + 1) * ORDER {
            let values = u8x32::block_splat(u8x16::load_array_ref(simd, &columns[column]));
            // A look-up has 16 entries, so the value 16 shares one with the blank.
            let bit_of =
                u8x32::from_fn(simd, |entry| if ORDER < 4 && entry == 16 { 0 } else { BIT_OF[entry] });
            in_columns[column] = match ORDER {
                4 => values.simd_eq(0).select(zero, bit_of.swizzle_dyn_within_blocks(values & 15)),
                _ => bit_of.swizzle_dyn_within_blocks(values),
            };
            rows_in_stack |= in_columns[column];
        }
        rows |= rows_in_stack;
        // Each lane gathers the rows of its band, and keeps the result if the stack is its own.
        let mut in_band = zero;
        for row in 0..ORDER {
            in_band |= rows_in_stack
                .swizzle_dyn_within_blocks(lanes(simd, |lane| (lane / ORDER * ORDER + row).min(15)));
        }
        boxes = lanes(simd, |lane| lane % ORDER).simd_eq(stack as u8).select(in_band, boxes);
    }
    fold::<S, 8>(simd, &mut in_columns);
    fold::<S, 4>(simd, &mut in_columns);
    fold::<S, 2>(simd, &mut in_columns);
    fold::<S, 1>(simd, &mut in_columns);
    let counts = rows.count_ones() + boxes.count_ones() + in_columns[0].count_ones();
    let (lower, upper) = simd.split_u8x32(counts);
    simd.pairwise_widening_add_u8x16(lower + upper).reduce_sum()
}

/// Folds each pair of vectors into one, where each keeps half its lanes. After four such rounds a column
/// has a single lane, with the union of all that it held.
#[inline(always)]
fn fold<S: Simd, const HALF: usize>(simd: S, vectors: &mut [u8x32<S>; 16]) {
    let is_first = lanes(simd, |lane| lane & HALF).simd_eq(0);
    for pair in 0..HALF {
        let first = vectors[2 * pair];
        let second = vectors[2 * pair + 1];
        let across =
            is_first.select(second, first).swizzle_dyn_within_blocks(lanes(simd, |lane| lane ^ HALF));
        vectors[pair] = is_first.select(first, second) | across;
    }
}

/// A vector whose two halves both hold `of(0)` to `of(15)`.
#[inline(always)]
fn lanes<S: Simd>(simd: S, of: impl Fn(usize) -> usize) -> u8x32<S> {
    u8x32::from_fn(simd, |lane| of(lane % 16) as u8)
}

/// The fitness of a grid of any shape, in loops that the compiler turns into vector instructions.
#[inline(always)]
fn count<S: Set, const LANES: usize>(height: usize, width: usize, bytes: &[u8]) -> Fitness {
    // Bit 0 stands for a blank.
    let distinct = |set: S| (set & !S::only(0)).size();
    let columns = &bytes.as_chunks::<LANES>().0[..height * width];
    let mut rows = [S::EMPTY; LANES];
    let mut total = 0;
    for stack in columns.chunks_exact(width) {
        let mut rows_in_stack = [S::EMPTY; LANES];
        for column in stack {
            let mut in_column = S::EMPTY;
            for lane in 0..LANES {
                let bit = S::only(column[lane].into());
                rows_in_stack[lane] |= bit;
                in_column |= bit;
            }
            total += distinct(in_column);
        }
        for lane in 0..LANES {
            rows[lane] |= rows_in_stack[lane];
        }
        for in_box in rows_in_stack[..height * width].chunks_exact(height) {
            total += distinct(in_box.iter().fold(S::EMPTY, |set, &row| set | row));
        }
    }
    (total + rows[..height * width].iter().map(|&row| distinct(row)).sum::<u32>()) as Fitness
}

#[cfg(test)]
mod tests {
    use crate::sudoku::testing::{plain_fitness, solution_of};
    use crate::sudoku::{Grid, Puzzle, Shape};
    use crate::support::random::Random;
    use crate::support::simd::testing::on_every_level;

    #[test]
    fn a_solved_classic_has_fitness_243_and_its_givens_90() {
        assert_eq!(solution_of(&Puzzle::classic()).fitness(), 243);
        assert_eq!(Puzzle::classic().givens().fitness(), 90);
    }

    #[test]
    fn every_instruction_set_agrees_with_a_plain_count_on_every_shape() {
        let mut random = Random::new(1);
        for shape in (4..=49).flat_map(Shape::all_with_side) {
            for _ in 0..10 {
                let grid =
                    Grid::from_values(shape, shape.cells().map(|_| random.below(shape.side() + 1) as u8));
                for fitness in on_every_level(|| grid.fitness()) {
                    assert_eq!(fitness, plain_fitness(&grid), "{grid}");
                }
            }
        }
    }
}

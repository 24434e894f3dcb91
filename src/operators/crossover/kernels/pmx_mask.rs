//! Writes the mask of PMX for 16 rows at a time, instead of cell by cell.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use crate::operators::crossover::cuts::draw_cuts;
use crate::sudoku::{MAX_SIDE, Shape};
use crate::support::random::Random;
use crate::support::simd::vectorised;

const MAX_LANES: usize = MAX_SIDE.next_multiple_of(16);

/// Draws two cuts for each row. Makes `mask` 1 between them, and 0 elsewhere.
pub fn draw_cuts_of_rows(shape: Shape, mask: &mut [u8], random: &mut Random) {
    // A segment includes its start but not its end, so the lanes of the padding have an empty one.
    let mut starts = [0; MAX_LANES];
    let mut ends = [0; MAX_LANES];
    for row in 0..shape.side() {
        let segment = draw_cuts(shape.side(), random);
        starts[row] = *segment.start() as u8;
        ends[row] = *segment.end() as u8 + 1;
    }

    let vectors = mask.as_chunks_mut::<16>().0;
    let vectors_per_column = shape.lanes() / 16;
    vectorised!(simd => {
        for part in 0..vectors_per_column {
            let starts = u8x16::load_array_ref(simd, &starts.as_chunks().0[part]);
            let ends = u8x16::load_array_ref(simd, &ends.as_chunks().0[part]);
            for column in 0..shape.side() {
                let is_between_cuts = starts.simd_le(column as u8) & ends.simd_gt(column as u8);
                let entries = is_between_cuts.select(u8x16::splat(simd, 1), u8x16::splat(simd, 0));
                entries.store_array(&mut vectors[column * vectors_per_column + part]);
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operators::crossover::pmx;
    use crate::sudoku::{Cell, UnitKind};
    use crate::support::simd::testing::on_every_level;

    #[test]
    fn it_draws_the_same_numbers_and_the_same_mask_as_the_plain_function() {
        let mut random = Random::new(1);
        for shape in (4..=MAX_SIDE).flat_map(Shape::all_with_side) {
            let results = on_every_level(|| {
                let mut random = random.clone();
                let mut mask = vec![9; shape.bytes()];
                draw_cuts_of_rows(shape, &mut mask, &mut random);
                (mask, random)
            });
            let mut plain = vec![0; shape.bytes()];
            for row in 0..shape.side() {
                let cells: Vec<Cell> = shape.unit(UnitKind::Row, row).collect();
                pmx::draw_mask(shape.side(), &mut random).write(&cells, &mut plain);
            }
            for (mask, random_afterwards) in results {
                assert_eq!(mask, plain, "{shape}");
                assert_eq!(random_afterwards, random, "{shape}");
            }
        }
    }
}

//! Writes the mask of whole-unit crossover 16 entries at a time, instead of cell by cell.

use std::ops::Range;

use crate::sudoku::{Shape, UnitKind};

/// For each byte, its eight bits spread out to eight bytes.
const SPREAD: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = (table[byte >> 1] << 8) | (byte as u64 & 1);
        byte += 1;
    }
    table
};

/// Makes `mask` 1 in the units whose bits are set in `taken`, and 0 elsewhere.
pub fn mark_units(shape: Shape, kind: UnitKind, taken: u64, mask: &mut [u8]) {
    // With a constant shape, the compiler removes all the loops.
    if shape == Shape::CLASSIC {
        mark_units_of(Shape::CLASSIC, kind, taken, mask);
    } else {
        mark_units_of(shape, kind, taken, mask);
    }
}

#[inline(always)]
fn mark_units_of(shape: Shape, kind: UnitKind, taken: u64, mask: &mut [u8]) {
    let side = shape.side();
    let lowest_bits = |count: usize| (1_u64 << count) - 1;
    match kind {
        UnitKind::Row => mark_rows(shape, taken, 0..side, mask),
        UnitKind::Column => {
            for column in 0..side {
                let is_taken = (taken >> column) & 1;
                mark_rows(shape, is_taken * lowest_bits(side), column..column + 1, mask);
            }
        }
        UnitKind::Box => {
            let height = shape.box_rows();
            let width = shape.box_columns();
            // The number of a box is the number of its top row, plus the number of boxes to its left.
            let top_rows = (0..width).fold(0, |set, band| set | 1 << (band * height));
            for boxes_to_the_left in 0..height {
                let taken_top_rows = (taken >> boxes_to_the_left) & top_rows;
                let first_column = boxes_to_the_left * width;
                mark_rows(
                    shape,
                    taken_top_rows * lowest_bits(height),
                    first_column..first_column + width,
                    mask,
                );
            }
        }
    }
}

/// In each of the `columns`, makes `mask` 1 in the rows whose bits are set in `rows`, and 0 in the others.
#[inline(always)]
fn mark_rows(shape: Shape, rows: u64, columns: Range<usize>, mask: &mut [u8]) {
    let vectors = mask.as_chunks_mut::<16>().0;
    let vectors_per_column = shape.lanes() / 16;
    let rows = rows.to_le_bytes();
    for part in 0..vectors_per_column {
        let low = u128::from(SPREAD[usize::from(rows[2 * part])]);
        let high = u128::from(SPREAD[usize::from(rows[2 * part + 1])]);
        for column in columns.clone() {
            vectors[column * vectors_per_column + part] = ((high << 64) | low).to_le_bytes();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::MAX_SIDE;
    use crate::support::random::Random;

    #[test]
    fn it_marks_the_cells_of_the_units_taken_and_no_padding() {
        let mut random = Random::new(1);
        for shape in (4..=MAX_SIDE).flat_map(Shape::all_with_side) {
            for kind in UnitKind::ALL {
                let taken = random.bits() >> (64 - shape.side());
                let mut mask = vec![9; shape.bytes()];
                mark_units(shape, kind, taken, &mut mask);
                let mut plain = vec![0; shape.bytes()];
                for cell in shape.cells() {
                    let (unit, _) = shape.locate(kind, cell);
                    plain[cell] = ((taken >> unit) & 1) as u8;
                }
                assert_eq!(mask, plain, "{shape} {kind:?}");
            }
        }
    }
}

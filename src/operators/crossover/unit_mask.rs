//! The mask of a set of whole units, written a vector at a time instead of cell by cell.

use crate::sudoku::{Shape, UnitKind};

/// For each byte, its bits as eight bytes.
const SPREAD: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 1);
    while byte < 256 {
        table[byte] = table[byte >> 1] << 8 | byte as u64 & 1;
        byte += 1;
    }
    table
};

/// Makes `mask` 1 in the units whose bits are set in `taken`, and 0 elsewhere.
pub fn write(shape: Shape, kind: UnitKind, taken: u64, mask: &mut [u8]) {
    let (side, height) = (shape.side(), shape.box_rows());
    let ones = |count: usize| (1_u64 << count) - 1;
    // A box's number is that of its first row, plus the boxes to its left.
    let first_rows = || (0..shape.box_columns()).fold(0, |set, band| set | 1 << (band * height));
    let (groups, alike, firsts, extent) = match kind {
        UnitKind::Row => (1, side, ones(side), 1),
        UnitKind::Column => (side, 1, 1, ones(side)),
        UnitKind::Box => (height, shape.box_columns(), first_rows(), ones(height)),
    };
    let (vectors, length) = (mask.as_chunks_mut::<16>().0, shape.lanes() / 16);
    for group in 0..groups {
        let rows = ((taken >> group & firsts) * extent).to_le_bytes();
        for part in 0..length {
            let [low, high] = [0, 1].map(|half| u128::from(SPREAD[usize::from(rows[2 * part + half])]));
            for column in group * alike..(group + 1) * alike {
                vectors[column * length + part] = (high << 64 | low).to_le_bytes();
            }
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
                let (mut mask, mut plain) = (vec![9; shape.bytes()], vec![0; shape.bytes()]);
                write(shape, kind, taken, &mut mask);
                shape
                    .cells()
                    .for_each(|cell| plain[cell.index()] = (taken >> shape.locate(kind, cell).0 & 1) as u8);
                assert_eq!(mask, plain, "{shape} {kind:?}");
            }
        }
    }
}

//! Where a grid breaks the rules.

use super::{BLANK, Cell, Grid, UnitKind, Values};

/// The units that repeat a value, and the cells that hold the repeats.
pub struct Conflicts {
    /// For each kind of unit, one bit for each unit in conflict.
    units: [Values; 3],
    repeated: Box<[bool]>,
}

/// Two equal givens in one unit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the givens clash: {symbol} is at both {first} and {second}, in one {}; correct or blank one of them", kind.name())]
pub struct Clash {
    symbol: String,
    first: String,
    second: String,
    kind: UnitKind,
}

impl Conflicts {
    pub fn of(grid: &Grid) -> Self {
        let mut conflicts = Self { units: [0; 3], repeated: vec![false; grid.shape().bytes()].into() };
        for (kind, first, second) in repeats(grid) {
            conflicts.units[kind as usize] |= 1 << grid.shape().locate(kind, first).0;
            conflicts.repeated[first] = true;
            conflicts.repeated[second] = true;
        }
        conflicts
    }

    pub fn in_unit(&self, kind: UnitKind, unit: usize) -> bool {
        self.units[kind as usize] >> unit & 1 == 1
    }

    pub fn count(&self, kind: UnitKind) -> usize {
        self.units[kind as usize].count_ones() as usize
    }

    pub fn is_repeated(&self, cell: Cell) -> bool {
        self.repeated[cell]
    }
}

impl Clash {
    pub fn find(grid: &Grid) -> Option<Self> {
        let (kind, first, second) = repeats(grid).next()?;
        let name = |cell| grid.shape().name_of(cell);
        Some(Self {
            symbol: grid.shape().symbol(grid[first]),
            first: name(first),
            second: name(second),
            kind,
        })
    }
}

/// Each cell that repeats a value of its unit, after the first cell with that value.
fn repeats(grid: &Grid) -> impl Iterator<Item = (UnitKind, Cell, Cell)> {
    let shape = grid.shape();
    let units =
        UnitKind::ALL.into_iter().flat_map(move |kind| (0..shape.side()).map(move |unit| (kind, unit)));
    units.flat_map(move |(kind, unit)| {
        let mut first_with = [None; Values::BITS as usize];
        shape.unit(kind, unit).filter(|&cell| grid[cell] != BLANK).filter_map(move |cell| {
            let first = *first_with[usize::from(grid[cell])].get_or_insert(cell);
            (first != cell).then_some((kind, first, cell))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::Shape;

    #[test]
    fn a_repeat_marks_its_units_and_both_cells() {
        let shape = Shape::new(2, 2).unwrap();
        let grid = Grid::from_line(shape, ".1...1....2.....").unwrap();
        let conflicts = Conflicts::of(&grid);
        assert_eq!(UnitKind::ALL.map(|kind| conflicts.count(kind)), [0, 1, 1]);
        assert!(conflicts.in_unit(UnitKind::Column, 1) && conflicts.in_unit(UnitKind::Box, 0));
        let repeated: Vec<_> = shape.cells().filter(|&cell| conflicts.is_repeated(cell)).collect();
        assert_eq!(repeated, [shape.cell(0, 1), shape.cell(1, 1)]);
        assert!(
            Clash::find(&grid).unwrap().to_string().contains("1 is at both r1c2 and r2c2, in one column")
        );
    }
}

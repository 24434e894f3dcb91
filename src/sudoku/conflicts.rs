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
            let (unit, _) = grid.shape().locate(kind, first);
            conflicts.units[kind as usize] |= 1 << unit;
            conflicts.repeated[first] = true;
            conflicts.repeated[second] = true;
        }
        conflicts
    }

    /// Whether this unit repeats a value.
    pub fn in_unit(&self, kind: UnitKind, unit: usize) -> bool {
        self.units[kind as usize] >> unit & 1 == 1
    }

    /// The number of units of this kind that repeat a value.
    pub fn count(&self, kind: UnitKind) -> usize {
        self.units[kind as usize].count_ones() as usize
    }

    pub fn is_repeated(&self, cell: Cell) -> bool {
        self.repeated[cell]
    }
}

impl Clash {
    /// The first clash in the grid, if there is one.
    pub fn find(grid: &Grid) -> Option<Self> {
        let (kind, first, second) = *repeats(grid).first()?;
        let name = |cell| grid.shape().name_of(cell);
        Some(Self {
            symbol: grid.shape().symbol(grid[first]),
            first: name(first),
            second: name(second),
            kind,
        })
    }
}

/// Each repeat of a value in a unit: the kind of unit, the first cell with the value, and the later cell.
fn repeats(grid: &Grid) -> Vec<(UnitKind, Cell, Cell)> {
    let mut repeats = Vec::new();
    for kind in UnitKind::ALL {
        for unit in 0..grid.side() {
            let mut first_with = [None; Values::BITS as usize];
            for cell in grid.shape().unit(kind, unit).filter(|&cell| grid[cell] != BLANK) {
                let value = usize::from(grid[cell]);
                match first_with[value] {
                    Some(first) => repeats.push((kind, first, cell)),
                    None => first_with[value] = Some(cell),
                }
            }
        }
    }
    repeats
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

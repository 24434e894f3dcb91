//! The tables of the ejection search that change with every move. Most entries are sets with one bit for each value,
//! so that a few bit operations find all the moves of a constraint.

use super::Placement;
use super::index::{BOXES, LINE, SQUARE, pair, unpair};
use super::rules::Rules;
use super::unmet::UnmetList;
use crate::sudoku::{BLANK, Shape, Values};

/// A partial grid, and several indexes into it.
#[derive(Clone)]
pub struct Tables {
    /// For each row and column, the value of that cell.
    values: [u8; SQUARE],

    /// For each row, its values.
    pub in_row: [Values; LINE],
    /// For each column, its values.
    pub in_column: [Values; LINE],
    /// For each band and stack, the values of that box.
    in_box: [Values; BOXES * BOXES],
    /// For each stack and row, the values of the cells that lie in both.
    in_part_of_row: [Values; BOXES * LINE],
    /// For each band and column, the values of the cells that lie in both.
    in_part_of_column: [Values; BOXES * LINE],
    /// For each value, the columns that hold it.
    columns_with: [Values; LINE],
    /// For each band and value, the columns whose box holds it.
    boxes_with: [Values; BOXES * LINE],

    /// For each row and value, its column. Like the next two, it is valid only where the unit holds the value.
    column_in_row: [u8; SQUARE],
    /// For each column and value, its row.
    row_in_column: [u8; SQUARE],
    /// For each box and value, its row and column.
    cell_in_box: [u16; SQUARE],

    pub empty_cells: UnmetList,
    pub missing_in_rows: UnmetList,
}

impl Tables {
    pub fn of_empty_grid(shape: Shape) -> Box<Self> {
        let mut tables = Box::new(Self {
            values: [BLANK; SQUARE],
            in_row: [0; LINE],
            in_column: [0; LINE],
            in_box: [0; BOXES * BOXES],
            in_part_of_row: [0; BOXES * LINE],
            in_part_of_column: [0; BOXES * LINE],
            columns_with: [0; LINE],
            boxes_with: [0; BOXES * LINE],
            column_in_row: [0; SQUARE],
            row_in_column: [0; SQUARE],
            cell_in_box: [0; SQUARE],
            empty_cells: UnmetList::EMPTY,
            missing_in_rows: UnmetList::EMPTY,
        });
        for row in 0..shape.side() {
            for column in 0..shape.side() {
                tables.empty_cells.add(pair(row, column));
            }
            for value in 1..=shape.side() {
                tables.missing_in_rows.add(pair(row, value));
            }
        }
        tables
    }

    #[inline(always)]
    pub fn is_empty(&self, row: usize, column: usize) -> bool {
        self.values[pair(row, column)] == BLANK
    }

    /// The values that a cell's box holds outside the cell's row and column.
    #[inline(always)]
    pub fn elsewhere_in_box(&self, rules: &Rules, row: usize, column: usize) -> Values {
        let band = rules.band(row);
        let stack = rules.stack(column);
        let in_row = self.in_part_of_row[stack * LINE + row % LINE];
        let in_column = self.in_part_of_column[band * LINE + column % LINE];
        self.in_box[band * BOXES + stack] & !(in_row | in_column)
    }

    /// The columns in which this row cannot take the value without ejecting it from a column or a box.
    #[inline(always)]
    pub fn columns_blocked_for(&self, rules: &Rules, row: usize, value: usize) -> Values {
        self.columns_with[value % LINE] | self.boxes_with[rules.band(row) * LINE + value % LINE]
    }

    /// Ejects what is in the placement's cell, and its value from its row, its column and its box.
    #[inline(always)]
    pub fn eject_conflicts(&mut self, rules: &Rules, placement: Placement, genes: &mut [u8]) {
        let Placement { row, column, value } = placement;
        let box_index = rules.band(row) * BOXES + rules.stack(column);
        let has_value = |values: Values| (values >> (value % LINE)) & 1 == 1;

        if !self.is_empty(row, column) {
            self.eject(rules, row, column, genes);
        }
        if has_value(self.in_row[row % LINE]) {
            let other_column = self.column_in_row[pair(row, value)];
            self.eject(rules, row, other_column.into(), genes);
        }
        if has_value(self.in_column[column % LINE]) {
            let other_row = self.row_in_column[pair(column, value)];
            self.eject(rules, other_row.into(), column, genes);
        }
        if has_value(self.in_box[box_index]) {
            let other_cell = self.cell_in_box[pair(rules.box_number(row, column), value)];
            let (other_row, other_column) = unpair(other_cell.into());
            self.eject(rules, other_row, other_column, genes);
        }
    }

    /// Makes a placement that conflicts with no other.
    #[inline(always)]
    pub fn put(&mut self, rules: &Rules, placement: Placement) {
        let Placement { row, column, value } = placement;
        self.toggle(rules, placement);
        self.values[pair(row, column)] = value as u8;
        self.column_in_row[pair(row, value)] = column as u8;
        self.row_in_column[pair(column, value)] = row as u8;
        self.cell_in_box[pair(rules.box_number(row, column), value)] = pair(row, column) as u16;
        self.empty_cells.remove(pair(row, column));
        self.missing_in_rows.remove(pair(row, value));
    }

    #[inline(always)]
    fn eject(&mut self, rules: &Rules, row: usize, column: usize, genes: &mut [u8]) {
        let value = usize::from(self.values[pair(row, column)]);
        self.values[pair(row, column)] = BLANK;
        self.toggle(rules, Placement { row, column, value });
        self.empty_cells.add(pair(row, column));
        self.missing_in_rows.add(pair(row, value));
        genes[rules.shape.cell(row, column)] = BLANK;
    }

    /// Adds a placement to all the sets, or removes it if they have it.
    #[inline(always)]
    fn toggle(&mut self, rules: &Rules, placement: Placement) {
        let row = placement.row % LINE;
        let column = placement.column % LINE;
        let value = placement.value % LINE;
        let band = rules.band(row);
        let stack = rules.stack(column);
        self.in_row[row] ^= 1 << value;
        self.in_column[column] ^= 1 << value;
        self.in_box[band * BOXES + stack] ^= 1 << value;
        self.in_part_of_row[stack * LINE + row] ^= 1 << value;
        self.in_part_of_column[band * LINE + column] ^= 1 << value;
        self.columns_with[value] ^= 1 << column;
        self.boxes_with[band * LINE + value] ^= rules.columns_of_stack[column];
    }
}

//! The sizes of the tables of the ejection search.
//!
//! They are powers of two, whatever the size of the board. An index is taken modulo the size, which never changes
//! it, but lets the compiler drop the bounds check.

/// The size of a table with an entry for each row, column or value.
pub const LINE: usize = 64;
/// The size of a table with an entry for each pair of those.
pub const SQUARE: usize = LINE * LINE;
/// The most boxes across or down a board, rounded up. A side of 48 in boxes of 2x24 has 24.
pub const BOXES: usize = 32;

/// The index of a pair, such as a row and a column.
#[inline(always)]
pub fn pair(first: usize, second: usize) -> usize {
    (first * LINE + second) % SQUARE
}

/// The pair that has this index.
#[inline(always)]
pub fn unpair(index: usize) -> (usize, usize) {
    (index / LINE % LINE, index % LINE)
}

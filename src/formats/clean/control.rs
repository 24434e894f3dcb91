//! Two control characters let cleaning split and join lines, while errors still name the line of the file.

/// Ends a row in the middle of a line of the file.
pub const ROW_END: char = '\x1e';
/// Stands where a line of the file ended in the middle of a row.
pub const JOINED_LINE: char = '\x1f';

/// What must stay behind when `removed` is taken out: one [`JOINED_LINE`] for each of its line ends.
pub fn joined_lines(removed: &str) -> String {
    removed.matches(['\n', JOINED_LINE]).map(|_| JOINED_LINE).collect()
}

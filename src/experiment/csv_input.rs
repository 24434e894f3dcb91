//! Reads evoku's own CSV files, also after a spreadsheet has saved them in its own way.
//!
//! A spreadsheet may change the delimiter and the spelling of numbers, and its user may add a title or move columns.

use std::borrow::Cow;

use anyhow::{Context, Result, bail};
use csv::{ReaderBuilder, StringRecord, Trim};

use crate::support::text;

/// The header must be among this many lines at the top.
const MAX_TITLE_LINES: usize = 20;

/// The text of a CSV file, from its header on.
pub struct CsvTable<'a> {
    text: Cow<'a, str>,
    lines_before: usize,
    delimiter: u8,
}

/// One row, whose cells are found by the names of their columns.
pub struct Row<'a> {
    header: &'a StringRecord,
    cells: &'a StringRecord,
}

impl<'a> CsvTable<'a> {
    /// Finds the table whose header has all these columns.
    pub fn find(source: &'a str, columns: &[&str]) -> Option<Self> {
        let mut text = source;
        for (lines_before, line) in source.split_inclusive('\n').take(MAX_TITLE_LINES).enumerate() {
            let count = |delimiter: &u8| line.matches(char::from(*delimiter)).count();
            let delimiter = [b',', b';', b'\t', b'|'].into_iter().max_by_key(count)?;
            let has_column = |column: &&str| {
                let mut headings = line.split(char::from(delimiter));
                headings.any(|heading| heading.trim().trim_matches('"').trim().eq_ignore_ascii_case(column))
            };
            if columns.iter().all(has_column) {
                return Some(Self { text: out_of_one_column(text), lines_before, delimiter });
            }
            text = &text[line.len()..];
        }
        None
    }

    /// Calls `read_row` for each row. An error in a last row without a line end is ignored, because a program that
    /// was killed may have written only a part of it.
    pub fn for_each_row(&self, mut read_row: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        let mut reader = ReaderBuilder::new()
            .delimiter(self.delimiter)
            .flexible(true)
            .trim(Trim::Headers)
            .from_reader(self.text.as_bytes());
        let mut header = reader.headers()?.clone();
        let mut cells = StringRecord::new();
        while reader.read_record(&mut cells)? {
            let is_empty = cells.iter().all(|cell| cell.trim().is_empty());
            // Files that were joined end to end have several headers, which may be of different versions.
            let is_header = cells.iter().map(str::trim).take(2).eq(header.iter().take(2));
            if is_header {
                header.clone_from(&cells);
                header.trim();
            }
            if is_empty || is_header {
                continue;
            }
            if let Err(error) = read_row(&Row { header: &header, cells: &cells }) {
                let is_last = reader.position().byte() as usize == self.text.len();
                if is_last && !self.text.ends_with('\n') {
                    break;
                }
                let line = cells.position().map_or(0, csv::Position::line) + self.lines_before as u64;
                return Err(error.context(format!("line {line} cannot be read; correct or delete it")));
            }
        }
        Ok(())
    }
}

impl Row<'_> {
    pub fn cell(&self, column: &str) -> Result<&str> {
        let index = self.header.iter().position(|heading| heading.eq_ignore_ascii_case(column));
        let index = index.with_context(|| format!("the column {column} is missing"))?;
        let cell = self.cells.get(index).with_context(|| format!("{column} is missing"))?;
        Ok(cell.trim())
    }

    /// A name, without the apostrophe that keeps a spreadsheet from running it as a formula.
    pub fn name(&self, column: &str) -> Result<String> {
        let name = self.cell(column)?.trim_start_matches('\'');
        // A non-breaking space looks like any other, so it must not make a different name.
        Ok(text::sanitise(&name.replace('\u{a0}', " ")))
    }

    /// A name, which is empty if the file is too old to have its column.
    pub fn optional_name(&self, column: &str) -> Result<String> {
        let has_column = self.header.iter().any(|heading| heading.eq_ignore_ascii_case(column));
        if has_column { self.name(column) } else { Ok(String::new()) }
    }

    pub fn whole_number(&self, column: &str) -> Result<u64> {
        let written = self.cell(column)?;
        whole_number(written)
            .with_context(|| format!("{column} must be a whole number, not '{}'", text::excerpt(written)))
    }

    /// A whole number, or `None` if the cell is empty.
    pub fn optional_whole_number(&self, column: &str) -> Result<Option<u64>> {
        if self.cell(column)?.is_empty() { Ok(None) } else { self.whole_number(column).map(Some) }
    }

    /// A number that is not negative. It may have a decimal comma.
    pub fn number(&self, column: &str) -> Result<f64> {
        let written = self.cell(column)?;
        match written.replace(',', ".").parse() {
            Ok(number) if (0.0..1e15).contains(&number) => Ok(number),
            _ => bail!("{column} must be a number, not '{}'", text::excerpt(written)),
        }
    }
}

/// A spreadsheet with decimal commas opens each line as a single cell, and may save that cell in quotes.
fn out_of_one_column(text: &str) -> Cow<'_, str> {
    let unquoted = |line: &str| {
        let inside = line.trim_end_matches([';', '\t']).strip_prefix('"')?.strip_suffix('"')?;
        let is_one_cell = inside.split("\"\"").all(|part| !part.contains('"'));
        if is_one_cell { Some(inside.replace("\"\"", "\"")) } else { None }
    };
    if text.lines().all(|line| unquoted(line).is_none()) {
        return text.into();
    }
    text::joined(text.split('\n').map(|line| unquoted(line).unwrap_or_else(|| line.into())), "\n").into()
}

/// Reads a count as a spreadsheet may have written it: `100000`, `100,000`, `100 000`, `1E+05` or `7.0`.
fn whole_number(written: &str) -> Option<u64> {
    if let Ok(number) = written.parse() {
        return Some(number);
    }
    let groups: Vec<&str> = written.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'']).collect();
    let is_in_thousands = groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    if is_in_thousands && let Ok(number) = groups.concat().parse() {
        return Some(number);
    }
    let number: f64 = written.replace(',', ".").parse().ok()?;
    let is_whole = number.fract() == 0.0 && (0.0..1e15).contains(&number);
    if is_whole { Some(number as u64) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_read_as_spreadsheets_write_them() {
        for written in
            ["100000", "100,000", "100.000", "100 000", "1E+05", "1,00E+05", "100000.0", "100000,000"]
        {
            assert_eq!(whole_number(written), Some(100_000), "{written}");
        }
        assert_eq!(["1.5", "-3", "", "many"].map(whole_number), [None; 4]);
    }
}

//! Tables for a terminal or for Markdown.

use textwrap::core::display_width;

use crate::text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Markdown,
}

/// The first row is the heading. The first `names` columns are set left, and the rest right.
pub struct Table {
    rows: Vec<Vec<String>>,
    names: usize,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl ToString>, names: usize) -> Self {
        let mut table = Self { rows: Vec::new(), names };
        table.add(headings);
        table
    }

    pub fn add(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn render(&self, markup: Markup) -> String {
        let rows: Vec<Vec<String>> =
            self.rows.iter().map(|row| row.iter().map(|cell| markup.text(cell)).collect()).collect();
        let width_of = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(|cell| display_width(cell)).fold(3, usize::max)
        };
        let widths: Vec<usize> = (0..rows[0].len()).map(width_of).collect();
        let padded = |row: &Vec<String>| {
            let pad = |(column, cell): (usize, &String)| {
                let space = " ".repeat(widths[column] - display_width(cell));
                if column < self.names { format!("{cell}{space}") } else { format!("{space}{cell}") }
            };
            row.iter().enumerate().map(pad).collect::<Vec<_>>()
        };
        let mut lines: Vec<Vec<String>> = rows.iter().map(padded).collect();
        if markup == Markup::Plain {
            return text::joined(lines.iter().map(|cells| cells.join("  ").trim_end().to_owned()), "\n");
        }
        let rule = |(column, width): (usize, &usize)| {
            "-".repeat(width - 1) + if column < self.names { "-" } else { ":" }
        };
        lines.insert(1, widths.iter().enumerate().map(rule).collect());
        text::joined(lines.iter().map(|cells| format!("| {} |", cells.join(" | "))), "\n")
    }
}

impl Markup {
    /// Text that stays text in this markup.
    pub fn text(self, text: &str) -> String {
        let escaped = |c: char| {
            (self == Self::Markdown && "\\|*_`[]<".contains(c)).then_some('\\').into_iter().chain([c])
        };
        text.chars().flat_map(escaped).collect()
    }
}

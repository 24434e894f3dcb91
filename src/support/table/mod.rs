//! Tables and paragraphs for a terminal, for Markdown or for LaTeX.

mod latex;
mod markup;

pub use latex::can_typeset as latex_can_typeset;
pub use markup::Markup;
use textwrap::core::display_width;

use crate::support::text;

pub struct Table {
    /// The first row holds the headings.
    rows: Vec<Vec<String>>,
    /// This many columns at the start hold text and are aligned left. The rest hold numbers and are aligned right.
    text_columns: usize,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl ToString>, text_columns: usize) -> Self {
        let mut table = Self { rows: Vec::new(), text_columns };
        table.add(headings);
        table
    }

    /// Adds a row, which must have no more cells than there are headings.
    pub fn add(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn render(&self, markup: Markup) -> String {
        match markup {
            Markup::Plain => self.to_plain(),
            Markup::Markdown => self.to_markdown(),
            Markup::Latex => latex::render(self),
        }
    }

    fn to_plain(&self) -> String {
        let lines =
            self.aligned_rows(Markup::Plain).into_iter().map(|cells| cells.join("  ").trim_end().to_owned());
        text::joined(lines, "\n")
    }

    fn to_markdown(&self) -> String {
        let mut rows = self.aligned_rows(Markup::Markdown);
        let mut rule = Vec::new();
        for (column, heading) in rows[0].iter().enumerate() {
            let end = if column < self.text_columns { "-" } else { ":" };
            rule.push("-".repeat(display_width(heading) - 1) + end);
        }
        rows.insert(1, rule);
        text::joined(rows.iter().map(|cells| format!("| {} |", cells.join(" | "))), "\n")
    }

    /// The cells, escaped for the markup and padded with spaces to the width of their column.
    fn aligned_rows(&self, markup: Markup) -> Vec<Vec<String>> {
        let mut rows: Vec<Vec<String>> =
            self.rows.iter().map(|row| row.iter().map(|cell| markup.text(cell)).collect()).collect();
        // Markdown needs three characters for the rule under a heading.
        let mut widths = vec![3; rows[0].len()];
        for row in &rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = display_width(cell).max(*width);
            }
        }
        for row in &mut rows {
            for (column, cell) in row.iter_mut().enumerate() {
                let padding = " ".repeat(widths[column] - display_width(cell));
                if column < self.text_columns {
                    cell.push_str(&padding);
                } else {
                    cell.insert_str(0, &padding);
                }
            }
        }
        rows
    }
}

//! Tables for a terminal, for Markdown or for LaTeX.

use textwrap::core::display_width;

use crate::support::text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Markdown,
    Latex,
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
        if markup == Markup::Latex {
            let columns: String =
                (0..widths.len()).map(|column| if column < self.names { 'l' } else { 'r' }).collect();
            let mut rows: Vec<String> =
                lines.iter().map(|cells| format!("{} \\\\", cells.join(" & "))).collect();
            rows.insert(1, "\\hline".into());
            return format!(
                "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\n\\hline\n\\end{{tabular}}",
                rows.join("\n")
            );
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
        let escaped = |c: char| match (self, c) {
            (Self::Markdown, '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '<')
            | (Self::Latex, '&' | '%' | '$' | '#' | '_' | '{' | '}') => format!("\\{c}"),
            (Self::Latex, '\\') => "\\textbackslash{}".into(),
            (Self::Latex, '~') => "\\textasciitilde{}".into(),
            (Self::Latex, '^') => "\\textasciicircum{}".into(),
            (Self::Latex, '<' | '>' | '|') => format!("${c}$"),
            // At the start of a row these would be read as part of the line break before.
            (Self::Latex, '[' | '*') => format!("{{{c}}}"),
            _ => c.into(),
        };
        text.chars().map(escaped).collect()
    }

    pub fn heading(self, text: &str) -> String {
        match self {
            Self::Plain => text.into(),
            Self::Markdown => format!("## {}", self.text(text)),
            Self::Latex => format!("\\subsection*{{{}}}", self.text(text)),
        }
    }

    /// A paragraph, wrapped.
    pub fn prose(self, text: &str) -> String {
        textwrap::fill(&self.text(text), 100)
    }
}

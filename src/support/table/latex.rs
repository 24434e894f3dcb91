//! Text and tables for LaTeX. They need no packages, and fit the page of the class `article`.
//!
//! LaTeX neither narrows a table nor breaks it across pages. So a wide table gets smaller type and wrapped text here,
//! and a long one is cut into parts. The sizes are estimated from the number of characters.

use super::{Markup, Table};
use crate::support::text;

/// The width of the text in the class `article`. All lengths are in points.
const PAGE_WIDTH: f64 = 345.0;
/// A part of a table has at most this many lines, which is less than half a page.
const MAX_LINES: usize = 18;
/// A wrapped column of text is at least this wide.
const MIN_TEXT_WIDTH: f64 = 55.0;

/// A size of type, with the space that goes with it on each side of a cell.
#[derive(Clone, Copy)]
struct Size {
    command: &'static str,
    em: f64,
    padding: f64,
}

const NORMAL: Size = Size { command: "", em: 10.0, padding: 6.0 };
const SMALL: Size = Size { command: "\\footnotesize", em: 8.5, padding: 3.0 };

/// Characters outside ASCII that pdflatex can set without any package.
const LATIN: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŹźŻżŽž\
                     –—‘’“”…×÷±°·§£€←→¡¿";
/// The Greek letters, each followed by its symbol in mathematics.
const GREEK: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa λ\\lambda μ\\mu \
                     ν\\nu ξ\\xi οo π\\pi ρ\\rho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi ψ\\psi ω\\omega \
                     ά\\acute\\alpha έ\\acute\\varepsilon ή\\acute\\eta ί\\acute\\iota ό\\acute{o} ύ\\acute\\upsilon ώ\\acute\\omega \
                     ΑA ΒB Γ\\Gamma Δ\\Delta ΕE ΖZ ΗH Θ\\Theta ΙI ΚK Λ\\Lambda ΜM ΝN Ξ\\Xi ΟO Π\\Pi ΡP Σ\\Sigma ΤT Υ\\Upsilon \
                     Φ\\Phi ΧX Ψ\\Psi Ω\\Omega";

fn greek_symbol(character: char) -> Option<&'static str> {
    GREEK.split(' ').find_map(|entry| entry.strip_prefix(character))
}

/// Whether a character can be shown as itself. Any other would stop pdflatex, and is written by its number.
pub fn can_typeset(character: char) -> bool {
    character.is_ascii() || LATIN.contains(character) || greek_symbol(character).is_some()
}

pub fn escape(text: &str) -> String {
    // Two hyphens would be joined into a dash.
    text.chars().map(escape_character).collect::<String>().replace("--", "-{}-{}")
}

fn escape_character(character: char) -> String {
    match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${character}$"),
        // At the start of a row these would be read as part of the line break before.
        '[' | '*' => format!("{{{character}}}"),
        _ if character.is_ascii() || LATIN.contains(character) => character.into(),
        _ => match greek_symbol(character) {
            Some(symbol) => format!("${symbol}$"),
            None => format!("{{{}}}", text::code_point(character)),
        },
    }
}

/// An estimate of the width of a text, which errs on the wide side.
fn width(text: &str, size: Size) -> f64 {
    let ems = |character: char| match character {
        _ if !can_typeset(character) => 5.0,
        ' ' | ',' | '.' | '-' | '(' | ')' | 'i' | 'j' | 'l' | 'f' | 'r' | 't' => 0.39,
        '0'..='9' | '/' => 0.5,
        'm' | 'w' | '%' | '=' | '<' | '>' | '+' | '#' | '&' => 0.84,
        'M' | 'W' => 1.03,
        _ if character.is_ascii_lowercase() => 0.54,
        _ => 0.78,
    };
    size.em * text.chars().map(ems).sum::<f64>()
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>, size: Size) -> f64 {
    texts.map(|text| width(text, size)).fold(0.0, f64::max) + 2.0 * size.padding
}

fn cells_of(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    table.rows.iter().filter_map(move |row| row.get(column)).map(String::as_str)
}

fn alignment(table: &Table, column: usize) -> char {
    if column < table.text_columns { 'l' } else { 'r' }
}

pub fn render(table: &Table) -> String {
    let columns = 0..table.rows[0].len();
    let natural_width: f64 = columns.clone().map(|column| widest(cells_of(table, column), NORMAL)).sum();
    if natural_width > PAGE_WIDTH {
        return render_narrowed(table);
    }
    let alignments: String = columns.map(|column| alignment(table, column)).collect();
    let rows: Vec<Row> =
        table.aligned_rows(Markup::Latex).into_iter().map(|cells| Row { cells, lines: 1 }).collect();
    tabulars(&alignments, &rows, NORMAL)
}

/// A row of escaped cells, and the number of lines that it takes.
struct Row {
    cells: Vec<String>,
    lines: usize,
}

/// Sets the table in small type, with its headings and its text wrapped. Columns of numbers that still do not fit go
/// into a further table.
fn render_narrowed(table: &Table) -> String {
    let text_columns = table.text_columns.min(table.rows[0].len());
    let room_for_numbers = PAGE_WIDTH - text_columns as f64 * (MIN_TEXT_WIDTH + 2.0 * SMALL.padding);
    let mut tables = Vec::new();
    let mut columns: Vec<usize> = (0..text_columns).collect();
    let mut used = 0.0;
    for column in text_columns..table.rows[0].len() {
        let heading_words = table.rows[0][column].split(' ');
        let needed = widest(heading_words.chain(cells_of(table, column).skip(1)), SMALL);
        if used > 0.0 && used + needed > room_for_numbers {
            tables.push(render_columns(table, &columns, PAGE_WIDTH - used));
            columns.truncate(text_columns);
            used = 0.0;
        }
        columns.push(column);
        used += needed;
    }
    tables.push(render_columns(table, &columns, PAGE_WIDTH - used));
    tables.join("\n\n")
}

/// Sets some columns of a table. Those that hold text share the width `room_for_text` equally.
fn render_columns(table: &Table, columns: &[usize], room_for_text: f64) -> String {
    let text_width =
        (room_for_text / table.text_columns.max(1) as f64 - 2.0 * SMALL.padding).max(MIN_TEXT_WIDTH);
    let mut rows = Vec::new();
    for (index, row) in table.rows.iter().enumerate() {
        let mut cells = Vec::new();
        let mut height = 1;
        for &column in columns {
            let cell = row.get(column).map_or("", String::as_str);
            let lines = if column < table.text_columns {
                wrap(cell, text_width)
            } else if index == 0 {
                cell.split(' ').map(String::from).collect()
            } else {
                vec![cell.into()]
            };
            height = height.max(lines.len());
            cells.push(stacked(&lines, alignment(table, column)));
        }
        rows.push(Row { cells, lines: height });
    }
    let alignments: String = columns.iter().map(|&column| alignment(table, column)).collect();
    tabulars(&alignments, &rows, SMALL)
}

/// Breaks a text into lines at spaces, and within a word that is too wide for a line.
fn wrap(text: &str, line_width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split(' ') {
        if !line.is_empty() && width(&format!("{line} {word}"), SMALL) > line_width {
            lines.push(std::mem::take(&mut line));
        } else if !line.is_empty() {
            line.push(' ');
        }
        for character in word.chars() {
            if width(&format!("{line}{character}"), SMALL) > line_width {
                // A long assignment is best divided after its equals sign.
                let rest = line.split_off(line.rfind('=').map_or(line.len(), |equals| equals + 1));
                lines.push(std::mem::replace(&mut line, rest));
            }
            line.push(character);
        }
    }
    lines.push(line);
    lines
}

/// Lines one under the other in a single cell.
fn stacked(lines: &[String], alignment: char) -> String {
    let body = text::joined(lines.iter().map(|line| escape(line)), "\\\\");
    if lines.len() == 1 {
        return body;
    }
    format!("\\begin{{tabular}}[t]{{@{{}}{alignment}@{{}}}}{body}\\end{{tabular}}")
}

/// The rows as one `tabular`, or as several if they are many. The first row is the heading of each.
fn tabulars(alignments: &str, rows: &[Row], size: Size) -> String {
    let line = |row: &Row| format!("{} \\\\\n", row.cells.join(" & "));
    let mut bodies = Vec::new();
    let mut body = String::new();
    let mut lines = 0;
    for row in &rows[1..] {
        if lines > 0 && lines + row.lines > MAX_LINES {
            bodies.push(std::mem::take(&mut body));
            lines = 0;
        }
        body += &line(row);
        if row.lines > 1 {
            body += "\\noalign{\\smallskip}\n";
        }
        lines += row.lines;
    }
    bodies.push(body);

    let heading = line(&rows[0]);
    let tabular = |body: &String| {
        let tabular = format!(
            "\\begin{{tabular}}{{{alignments}}}\n\\hline\n{heading}\\hline\n{body}\\hline\n\\end{{tabular}}"
        );
        let Size { command, padding, .. } = size;
        format!(
            "\\medskip\\noindent{{{command}\\setlength{{\\tabcolsep}}{{{padding}pt}}%\n{tabular}}}\\par\\medskip"
        )
    };
    text::joined(bodies.iter().map(tabular), "\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_in_any_script_becomes_text_that_pdflatex_can_set() {
        assert_eq!(escape("é $x$ a--b"), "é \\$x\\$ a-{}-{}b");
        assert_eq!(escape("αΩ数"), "$\\alpha$$\\Omega${[U+6570]}");
        assert!(can_typeset('ά') && !can_typeset('数'));
    }

    #[test]
    fn wrapped_text_fits_its_column_and_loses_nothing() {
        for text in ["gpso sociality=0.20 memory=0.60", "crossover=uniform-swap", &"W".repeat(40), "数数数"]
        {
            let lines = wrap(text, MIN_TEXT_WIDTH + 20.0);
            assert!(lines.iter().all(|line| width(line, SMALL) <= MIN_TEXT_WIDTH + 20.0), "{lines:?}");
            assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        }
    }

    #[test]
    fn a_long_table_is_cut_into_parts_and_a_wide_one_is_narrowed() {
        let mut long = Table::new(["name", "value"], 1);
        for number in 0..=2 * MAX_LINES {
            long.add([number, number]);
        }
        assert_eq!(render(&long).matches("name & value").count(), 3);
        assert!(!render(&long).contains(SMALL.command));

        let mut wide = Table::new(["name", "mean best"], 1);
        wide.add(["a long name ".repeat(10), "1".into()]);
        assert!(render(&wide).contains(SMALL.command) && render(&wide).contains("mean\\\\best"));
    }
}

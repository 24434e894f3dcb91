//! Writes exercises as a worksheet for students, and as a key with the worked answers.

use super::{Exercise, Rows};
use crate::support::table::{Markup, Table};
use crate::support::text;

/// The margins are one inch wide. A page fits on A4 and on letter paper.
const LATEX_START: &str = r"\documentclass{article}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\oddsidemargin}{0pt}
\setlength{\textwidth}{6.27in}
\setlength{\topmargin}{-0.5in}
\setlength{\textheight}{9.2in}
\pagestyle{myheadings}
\begin{document}";
const LATEX_END: &str = r"\end{document}";

pub fn worksheet(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    document(&[(format!("Worksheet {seed}"), statements(exercises, markup))], markup)
}

pub fn key(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    document(&[(format!("Answers to worksheet {seed}"), solutions(exercises, markup))], markup)
}

/// The seed is left out, because a student could make the key from it.
pub fn class_worksheet(pages: &[Vec<Exercise>], markup: Markup) -> String {
    let line = if markup == Markup::Latex { r"\hrulefill".into() } else { "_".repeat(50) };
    let mut parts = Vec::new();
    for (student, exercises) in (1..).zip(pages) {
        let body = format!("Name: {line}\n\n{}", statements(exercises, markup));
        parts.push((format!("Student {student}"), body));
    }
    document(&parts, markup)
}

/// A table of all answers, and then the working for each student.
pub fn class_key(pages: &[Vec<Exercise>], seed: u64, markup: Markup) -> String {
    let mut answers = Table::new(["student", "problem", "asked for", "answer"], 3);
    let mut parts = Vec::new();
    for (student, exercises) in (1..).zip(pages) {
        for (number, exercise) in (1..).zip(exercises) {
            for (name, values) in &exercise.answer[1..] {
                answers.add([student.to_string(), number.to_string(), name.clone(), values.join(" ")]);
            }
        }
        parts.push((format!("Student {student}"), solutions(exercises, markup)));
    }
    parts.insert(0, (format!("Answers to worksheet {seed}"), answers.render(markup)));
    document(&parts, markup)
}

fn statements(exercises: &[Exercise], markup: Markup) -> String {
    text::joined((1..).zip(exercises).map(|(number, exercise)| statement(number, exercise, markup)), "\n\n")
}

fn solutions(exercises: &[Exercise], markup: Markup) -> String {
    let mut blocks = Vec::new();
    for (number, exercise) in (1..).zip(exercises) {
        blocks.push(statement(number, exercise, markup));
        blocks.push(bullet_list(&exercise.working, markup));
        blocks.push(table(&exercise.answer, markup));
    }
    blocks.join("\n\n")
}

/// The heading, the task and the table of an exercise.
fn statement(number: usize, exercise: &Exercise, markup: Markup) -> String {
    let heading = format!("{number}. {}", text::capitalised(&exercise.title));
    [markup.heading(&heading), markup.prose(&exercise.task), table(&exercise.given, markup)].join("\n\n")
}

fn table(rows: &Rows, markup: Markup) -> String {
    let mut rows = rows.iter().map(|(name, cells)| [name].into_iter().chain(cells));
    let mut table = Table::new(rows.next().into_iter().flatten(), 1);
    rows.for_each(|row| table.add(row));
    table.render(markup)
}

/// Each part is a title and a body, and begins a new page unless the markup is Markdown.
fn document(parts: &[(String, String)], markup: Markup) -> String {
    let part = |(title, body): &(String, String)| match markup {
        Markup::Plain => format!("{title}\n\n{body}\n"),
        Markup::Markdown => format!("# {title}\n\n{body}\n"),
        // If the part needs more pages, they have its title at the top.
        Markup::Latex => {
            format!("\\section*{{{title}}}\\markright{{{title}}}\\thispagestyle{{empty}}\n\n{body}\n")
        }
    };
    let parts = parts.iter().map(part);
    match markup {
        Markup::Plain => text::joined(parts, "\x0c\n"),
        Markup::Markdown => text::joined(parts, "\n"),
        Markup::Latex => format!("{LATEX_START}\n{}\n{LATEX_END}\n", text::joined(parts, "\n\\clearpage\n")),
    }
}

fn bullet_list(items: &[String], markup: Markup) -> String {
    let bullet = if markup == Markup::Latex { "\\item" } else { "-" };
    let lines = text::joined(items.iter().map(|item| format!("{bullet} {}", markup.text(item))), "\n");
    if markup == Markup::Latex { format!("\\begin{{itemize}}\n{lines}\n\\end{{itemize}}") } else { lines }
}

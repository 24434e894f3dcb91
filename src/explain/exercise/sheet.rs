//! Writes exercises as a worksheet for students, and as a key with the worked answers.

use super::Exercise;
use crate::support::table::Markup;
use crate::support::text;

const LATEX_START: &str = r"\documentclass{article}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}";
const LATEX_END: &str = r"\end{document}";

pub fn worksheet(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    let mut blocks = Vec::new();
    for (number, exercise) in (1..).zip(exercises) {
        blocks.extend(statement(number, exercise, markup));
    }
    document(&format!("Worksheet {seed}"), &blocks, markup)
}

pub fn key(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    let mut blocks = Vec::new();
    for (number, exercise) in (1..).zip(exercises) {
        blocks.extend(statement(number, exercise, markup));
        blocks.push(bullet_list(&exercise.working, markup));
        blocks.push(exercise.answer.render(markup));
    }
    document(&format!("Answers to worksheet {seed}"), &blocks, markup)
}

/// The heading, the task and the table of an exercise.
fn statement(number: usize, exercise: &Exercise, markup: Markup) -> [String; 3] {
    let heading = format!("{number}. {}", text::capitalised(&exercise.title));
    [markup.heading(&heading), markup.prose(&exercise.task), exercise.given.render(markup)]
}

fn document(title: &str, blocks: &[String], markup: Markup) -> String {
    let body = blocks.join("\n\n");
    match markup {
        Markup::Plain => format!("{title}\n\n{body}\n"),
        Markup::Markdown => format!("# {title}\n\n{body}\n"),
        Markup::Latex => format!("{LATEX_START}\n\\section*{{{title}}}\n\n{body}\n\n{LATEX_END}\n"),
    }
}

fn bullet_list(items: &[String], markup: Markup) -> String {
    let bullet = if markup == Markup::Latex { "\\item" } else { "-" };
    let lines = text::joined(items.iter().map(|item| format!("{bullet} {}", markup.text(item))), "\n");
    if markup == Markup::Latex { format!("\\begin{{itemize}}\n{lines}\n\\end{{itemize}}") } else { lines }
}

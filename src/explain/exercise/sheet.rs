//! Exercises as a worksheet, and as its key.

use super::Exercise;
use crate::support::table::Markup;
use crate::support::text;

pub fn worksheet(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    document(&format!("Worksheet {seed}"), exercises, markup, |_| Vec::new())
}

pub fn key(exercises: &[Exercise], seed: u64, markup: Markup) -> String {
    document(&format!("Key to worksheet {seed}"), exercises, markup, |exercise| {
        vec![list(&exercise.working, markup), exercise.answer.render(markup)]
    })
}

fn document(
    title: &str,
    exercises: &[Exercise],
    markup: Markup,
    solution: impl Fn(&Exercise) -> Vec<String>,
) -> String {
    let mut blocks = vec![match markup {
        Markup::Plain => title.into(),
        Markup::Markdown => format!("# {title}"),
        Markup::Latex => format!(
            "\\documentclass{{article}}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\begin{{document}}\n\\section*{{{title}}}"
        ),
    }];
    for (number, exercise) in (1..).zip(exercises) {
        let heading = markup.heading(&format!("{number}. {}", text::capitalised(&exercise.title)));
        blocks.extend([heading, markup.prose(&exercise.task), exercise.given.render(markup)]);
        blocks.extend(solution(exercise));
    }
    blocks.extend((markup == Markup::Latex).then(|| "\\end{document}".into()));
    blocks.join("\n\n") + "\n"
}

fn list(items: &[String], markup: Markup) -> String {
    let bullet = if markup == Markup::Latex { "\\item" } else { "-" };
    let lines = text::joined(items.iter().map(|item| format!("{bullet} {}", markup.text(item))), "\n");
    if markup == Markup::Latex { format!("\\begin{{itemize}}\n{lines}\n\\end{{itemize}}") } else { lines }
}

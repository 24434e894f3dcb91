//! The languages that a report can be written in, and how text stays text in each.

use super::latex;
use crate::support::text;

const LINE_WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Markdown,
    Latex,
}

impl Markup {
    /// Escapes every character that this markup would take for a command.
    pub fn text(self, text: &str) -> String {
        match self {
            Self::Plain => text.into(),
            Self::Markdown => escape_markdown(text),
            Self::Latex => latex::escape(text),
        }
    }

    pub fn heading(self, text: &str) -> String {
        match self {
            Self::Plain => text.into(),
            // Markdown drops a # after a space at the end of a heading.
            Self::Markdown => format!("## {}", self.text(text).replace(" #", " \\#")),
            Self::Latex => format!("\\subsection*{{{}}}", self.text(text)),
        }
    }

    /// A paragraph, wrapped into lines.
    pub fn prose(self, text: &str) -> String {
        // A word is never divided, because a line end would put a space into it, or cut a command in two.
        let options = textwrap::Options::new(LINE_WIDTH)
            .break_words(false)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let escaped = self.text(text);
        text::joined(textwrap::wrap(&escaped, options).iter().map(|line| self.escape_start(line)), "\n")
    }

    /// A paragraph on one line.
    pub fn line(self, text: &str) -> String {
        self.escape_start(&self.text(text))
    }

    /// Keeps Markdown from taking a line for a heading, a quotation or an item of a list.
    fn escape_start(self, line: &str) -> String {
        if self != Self::Markdown {
            return line.into();
        }
        let after_number = line.trim_start_matches(|character: char| character.is_ascii_digit());
        let number = &line[..line.len() - after_number.len()];
        let is_numbered_item =
            !number.is_empty() && (after_number.starts_with(". ") || after_number.starts_with(") "));
        if is_numbered_item || line.starts_with(['#', '>', '-', '+', '=']) {
            format!("{number}\\{after_number}")
        } else {
            line.into()
        }
    }
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\|*_`[]<~$&^".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text_in_markdown() {
        assert_eq!(Markup::Markdown.text("~~a~~ $x$ &amp; 数"), "\\~\\~a\\~\\~ \\$x\\$ \\&amp; 数");
        assert_eq!(
            ["# a", "1. a", "1.5 a"].map(|line| Markup::Markdown.line(line)),
            ["\\# a", "1\\. a", "1.5 a"]
        );
        assert_eq!(Markup::Markdown.heading("a #"), "## a \\#");
    }
}

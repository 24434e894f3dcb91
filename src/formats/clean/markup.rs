//! Removes markup, such as HTML tags and LaTeX commands, by a table of regular expressions.

use regex_lite::{Captures, Regex};

use super::control::joined_lines;

/// How to remove one kind of markup. In a replacement, `\x1e` ends a row.
struct MarkupRule {
    /// The rule applies to a text that contains any of these.
    signs: &'static [&'static str],
    /// Each pattern with its replacement, in the order in which they are applied.
    replacements: &'static [(&'static str, &'static str)],
}

const MARKUP_RULES: &[MarkupRule] = &[
    // Quoted posts.
    MarkupRule { signs: &["\n>"], replacements: &[(r"(?m)^(?:[ \t]*>)+ ?", "")] },
    MarkupRule {
        signs: &["[/"],
        replacements: &[(r"(?i)\[/?(?:code|quote|b|color|size|font)(?:=[^\]]*)?\]", "")],
    },
    // A game in progress, after its puzzle.
    MarkupRule {
        signs: &["[State]", "[PencilMarks]"],
        replacements: &[(r"(?m)^\[(?:State|PencilMarks|Colou?rs)\][^\[]*", "")],
    },
    // Comments in the style of C. A slash between rows that have asterisks for blanks is not one.
    MarkupRule { signs: &["/*"], replacements: &[(r"(?ms)^[ \t]*/\*.*?\*/|[ \t]/\* [^\n]*?\*/", "")] },
    // The next four are for HTML and XML: parts without cells, values in attributes, cells, and other tags.
    // An unknown tag with attributes stays, because an attribute may hold a puzzle.
    MarkupRule {
        signs: &["<!--", "<style", "&nbsp;", "&#160;"],
        replacements: &[(r"(?s)<!--.*?-->|<style.*?</style>|&nbsp;|&#160;", "")],
    },
    MarkupRule {
        signs: &["<input ", "<INPUT ", "<cell ", "<row ", "<Cell ", "<Row "],
        replacements: &[
            (r#"(?i)<input\b[^>]*?\svalue=["']?(\w*)[^>]*>"#, "$1"),
            (r#"(?i)<cell\b[^>]*?\svalue=["']?(\w*)[^>]*>"#, "<cell>$1"),
            (r#"(?i)<row\b[^>]*?=["']([\d., ]{9,})["'][^>]*>"#, "<row>$1</row>"),
        ],
    },
    MarkupRule {
        signs: &["<td", "<TD", "<cell", "<Cell", "<c>"],
        replacements: &[
            (r"(?i)</?(?:a|b|em|font|i|input|label|span|strong|u)\b[^>]*>", ""),
            (
                r"(?i)\s*<(?:td|th|cell|c)\b[^>]*>\s*(?:<(?:div|p)\b[^>]*>\s*)?([^<\s]*)\s*(?:</(?:div|p|td|th|cell|c)>\s*)*",
                "| $1 |",
            ),
            (r"\|\x1f*\|", "|"),
        ],
    },
    MarkupRule {
        signs: &["</", "/>"],
        replacements: &[(
            r"(?i)</?(?:tr|row|line|br|tbody|thead|pre|code)\b[^>]*>|</?[a-z][\w:-]*/?>",
            "\x1e",
        )],
    },
    // LaTeX.
    MarkupRule {
        signs: &["\\begin{", "\\hline"],
        replacements: &[
            (r"(?m)\\(?:begin|end)\{[^\n&]*$|\\begin(?:\{[^}]*\})+", "\x1eLaTeX\x1e"),
            (r"\\\\(?:\[\w*\])?", "\x1e"),
            (
                r"\\(?:cline|setrow|multicolumn\{1\}|textcolor|cellcolor|color|noalign|Xhline)\{[^}]*\}|\\[a-zA-Z]+|[{}$~]",
                "",
            ),
            ("&", ";"),
            (r"(?m)\|\.[ \t]*$", "|"),
        ],
    },
    // Markdown's tables: a heading that is empty, and bold cells.
    MarkupRule {
        signs: &["|--", "|:-", "| --", "| :-"],
        replacements: &[
            (r"(?m)^[| \t]+\n[ \t]*\|(?:[ :-]+\|){4,}[ \t]*$", ""),
            (r"(\| *)(?:\*\*(\w+)\*\*|`(\w+)`|__(\w+)__)", "$1$2$3$4"),
        ],
    },
    // YAML with a cell on each line.
    MarkupRule {
        signs: &["- - "],
        replacements: &[(r"(?m)^[ \t]*- - (\w{1,4})$", "$1"), (r"(?m)\n[ \t]+- (\w{1,4})$", " $1")],
    },
    // Whole numbers as numpy and MATLAB save them.
    MarkupRule {
        signs: &["0e+00"],
        replacements: &[(r"(\d)\.0+e\+0+\b", "$1"), (r"(\d)\.(\d)0*e\+0*1\b", "$1$2")],
    },
    // Strings and options in source code.
    MarkupRule { signs: &["\\n"], replacements: &[(r"(?:\\r)?\\n", "\x1e")] },
    MarkupRule { signs: &["<>,"], replacements: &[("<>", "_")] },
    MarkupRule { signs: &["Some("], replacements: &[(r"Some\((\d+)\)", "$1")] },
];

/// A quick test that lets a plain list, as most large files are, skip all the rules.
pub fn may_be_in(source: &str) -> bool {
    let is_sign = |byte: u8| matches!(byte, b'(' | b'+' | b'/' | b'<' | b'>' | b'[' | b'\\' | b'{' | b'|');
    // Without an early exit inside a chunk, the compiler can use vector instructions.
    let has_sign = |chunk: &[u8]| chunk.iter().fold(0, |found, &byte| found | u8::from(is_sign(byte))) > 0;
    source.as_bytes().chunks(1 << 16).any(has_sign)
        || source.lines().take(100).any(|line| line.contains("- - "))
}

/// The text without its markup.
pub fn remove(mut text: String) -> String {
    for rule in MARKUP_RULES {
        if rule.signs.iter().any(|sign| text.contains(sign)) {
            for (pattern, replacement) in rule.replacements {
                text = replace(&text, pattern, replacement);
            }
        }
    }
    text
}

fn replace(text: &str, pattern: &str, replacement: &str) -> String {
    let pattern = Regex::new(pattern).expect("the patterns are tested");
    let replaced = pattern.replace_all(text, |found: &Captures| {
        let mut new = String::new();
        found.expand(replacement, &mut new);
        new + &joined_lines(&found[0])
    });
    replaced.into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_compiles() {
        for (pattern, _) in MARKUP_RULES.iter().flat_map(|rule| rule.replacements) {
            assert!(Regex::new(pattern).is_ok(), "{pattern}");
        }
    }
}

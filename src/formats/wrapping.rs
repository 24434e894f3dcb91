//! Strips what other languages put around a grid, so that only its rows are left to find.

use std::borrow::Cow;

use regex_lite::{Captures, Regex};

use super::arrays::{self, BREAK, JOINT};

/// A kind of text: what gives it away, and the patterns to replace in it, in order.
struct Wrapping {
    signs: &'static [&'static str],
    rules: &'static [(&'static str, &'static str)],
}

const WRAPPINGS: &[Wrapping] = &[
    // Quoted posts.
    Wrapping { signs: &["\n>"], rules: &[(r"(?m)^(?:[ \t]*>)+ ?", "")] },
    Wrapping { signs: &["[/"], rules: &[(r"(?i)\[/?(?:code|quote|b|color|size|font)(?:=[^\]]*)?\]", "")] },
    // A game in progress, after its puzzle.
    Wrapping {
        signs: &["[State]", "[PencilMarks]"],
        rules: &[(r"(?m)^\[(?:State|PencilMarks|Colou?rs)\][^\[]*", "")],
    },
    // Comments of C and its kin, but not a slash between rows with asterisks for blanks.
    Wrapping { signs: &["/*"], rules: &[(r"(?ms)^[ \t]*/\*.*?\*/|[ \t]/\* [^\n]*?\*/", "")] },
    // HTML and XML: what holds no cell, values in attributes, cells, and the rest. A tag of another kind
    // with attributes stays, as one of them may be a puzzle.
    Wrapping {
        signs: &["<!--", "<style", "&nbsp;", "&#160;"],
        rules: &[(r"(?s)<!--.*?-->|<style.*?</style>|&nbsp;|&#160;", "")],
    },
    Wrapping {
        signs: &["<input ", "<INPUT ", "<cell ", "<row ", "<Cell ", "<Row "],
        rules: &[
            (r#"(?i)<input\b[^>]*?\svalue=["']?(\w*)[^>]*>"#, "$1"),
            (r#"(?i)<cell\b[^>]*?\svalue=["']?(\w*)[^>]*>"#, "<cell>$1"),
            (r#"(?i)<row\b[^>]*?=["']([\d., ]{9,})["'][^>]*>"#, "<row>$1</row>"),
        ],
    },
    Wrapping {
        signs: &["<td", "<TD", "<cell", "<Cell", "<c>"],
        rules: &[
            (r"(?i)</?(?:a|b|em|font|i|input|label|span|strong|u)\b[^>]*>", ""),
            (
                r"(?i)\s*<(?:td|th|cell|c)\b[^>]*>\s*(?:<(?:div|p)\b[^>]*>\s*)?([^<\s]*)\s*(?:</(?:div|p|td|th|cell|c)>\s*)*",
                "| $1 |",
            ),
            (r"\|\x1f*\|", "|"),
        ],
    },
    Wrapping {
        signs: &["</", "/>"],
        rules: &[(r"(?i)</?(?:tr|row|line|br|tbody|thead|pre|code)\b[^>]*>|</?[a-z][\w:-]*/?>", "\x1e")],
    },
    // LaTeX.
    Wrapping {
        signs: &["\\begin{", "\\hline"],
        rules: &[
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
    Wrapping {
        signs: &["|--", "|:-", "| --", "| :-"],
        rules: &[
            (r"(?m)^[| \t]+\n[ \t]*\|(?:[ :-]+\|){4,}[ \t]*$", ""),
            (r"(\| *)(?:\*\*(\w+)\*\*|`(\w+)`|__(\w+)__)", "$1$2$3$4"),
        ],
    },
    // YAML with a cell on each line.
    Wrapping {
        signs: &["- - "],
        rules: &[(r"(?m)^[ \t]*- - (\w{1,4})$", "$1"), (r"(?m)\n[ \t]+- (\w{1,4})$", " $1")],
    },
    // Whole numbers as numpy and MATLAB save them.
    Wrapping { signs: &["0e+00"], rules: &[(r"(\d)\.0+e\+0+\b", "$1"), (r"(\d)\.(\d)0*e\+0*1\b", "$1$2")] },
    // Strings and options in source code.
    Wrapping { signs: &["\\n"], rules: &[(r"(?:\\r)?\\n", "\x1e")] },
    Wrapping { signs: &["<>,"], rules: &[("<>", "_")] },
    Wrapping { signs: &["Some("], rules: &[(r"Some\((\d+)\)", "$1")] },
];

/// None if the text is a plain list, as most large files are. One look at its bytes spares it all the rest.
pub fn strip(source: &str) -> Option<String> {
    let is_a_sign = |byte: u8| matches!(byte, b'(' | b'+' | b'/' | b'<' | b'>' | b'[' | b'\\' | b'{' | b'|');
    let has_signs = source
        .as_bytes()
        .chunks(1 << 16)
        .any(|chunk| chunk.iter().fold(0, |found, &byte| found | u8::from(is_a_sign(byte))) > 0);
    (has_signs || source.lines().take(100).any(|line| line.contains("- - "))).then_some(())?;
    let mut text = Cow::Borrowed(source);
    for wrapping in WRAPPINGS {
        if wrapping.signs.iter().any(|sign| text.contains(sign)) {
            text = wrapping.rules.iter().fold(text, replace);
        }
    }
    Some(arrays::set_apart(&text).unwrap_or_else(|| text.into_owned()))
}

/// What is replaced leaves a joint for each line that it took, so that later lines keep their numbers.
fn replace<'a>(text: Cow<'a, str>, (pattern, replacement): &(&str, &str)) -> Cow<'a, str> {
    let pattern = Regex::new(pattern).expect("the patterns are tested");
    let replaced = pattern.replace_all(&text, |found: &Captures| {
        let mut new = String::new();
        found.expand(replacement, &mut new);
        new.extend(found[0].matches(['\n', JOINT]).map(|_| JOINT));
        new
    });
    if let Cow::Owned(changed) = replaced { Cow::Owned(changed) } else { text }
}

/// What may each be a row, with the number of its line in the file.
pub fn lines(stripped: &str) -> impl Iterator<Item = (usize, String)> {
    let mut next = 1;
    stripped.split_terminator('\n').flat_map(move |line| {
        let (mut number, is_broken) = (next, line.contains(BREAK));
        next += 1 + line.matches(JOINT).count();
        line.split(BREAK).filter_map(move |piece| {
            let own = number + piece.chars().take_while(|&c| c == JOINT).count();
            number += piece.matches(JOINT).count();
            let piece = piece.replace(JOINT, "");
            (!is_broken || !piece.trim().is_empty()).then_some((own, piece))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_compiles_and_lines_keep_their_numbers() {
        assert!(
            WRAPPINGS
                .iter()
                .flat_map(|wrapping| wrapping.rules)
                .all(|(pattern, _)| Regex::new(pattern).is_ok())
        );
        let text =
            strip("/* a\nb */\n<tr>\n<td>1</td>\n<td>2</td></tr>\n[1, 2,\n3, 4; 5, 6, 7, 8]\nend").unwrap();
        let found: Vec<_> = lines(&text).filter(|(_, line)| !line.is_empty()).collect();
        assert_eq!(found.iter().map(|(number, _)| *number).collect::<Vec<_>>(), [3, 6, 7, 8], "{found:?}");
    }
}

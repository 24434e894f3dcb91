//! Searches the code of a script for patterns. It accepts any text, because the script may not compile.

use regex_lite::{Captures, Regex};

/// A long comment or a long string, a comment, or a string in either kind of quotes. None of them needs to be closed.
const COMMENT_OR_STRING: &str = r#"(?sx)
      (--)? \[=*\[ .*? (\]=*\]|\z)
    | (--|\A\#!) [^\n]*
    | " (\\.|[^"\\\n])* "?
    | ' (\\.|[^'\\\n])* '?
"#;

/// The source without its comments and strings, which must not be mistaken for code. Each line keeps its number.
pub fn code_of(source: &str) -> String {
    let keep_line_breaks = |found: &Captures| format!(" {}", "\n".repeat(found[0].matches('\n').count()));
    regex(COMMENT_OR_STRING).replace_all(source, keep_line_breaks).into_owned()
}

/// The first line of the code that holds the pattern, counted from 1.
pub fn first_line_with(code: &str, pattern: &str) -> Option<usize> {
    let pattern = regex(pattern);
    code.lines().position(|line| pattern.is_match(line)).map(|index| index + 1)
}

pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the patterns are tested")
}

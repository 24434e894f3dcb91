//! Hints that are added to Lua's errors. Most students know Python, so the hints turn a Python habit into Lua.

use super::code::{code_of, first_line_with, regex};

const EACH_ITEM: &str = "go through a list with `for i, item in ipairs(list) do ... end`";
const NO_SUCH_ITEM: &str = "the list has no such item: its first is list[1], and its last is list[#list]";

/// Regular expressions for code that Lua cannot read, each with its hint.
const SYNTAX: &[(&str, &str)] = &[
    (r"^\s*def\s+\w", "Lua writes def as `function name(arguments) ... end`, without a colon"),
    (r"\belif\b", "Lua writes elif as `elseif ... then`"),
    (
        r"^\s*(if|elseif|else|for|while|function|local)\b(.*[^:])?:\s*$",
        "Lua has no colon here: write `if ... then`, `for ... do` or `while ... do`, and close with `end`",
    ),
    (r"\bimport\s+\w", "a script imports nothing: math, string and table are always there"),
    (
        r"(^|\bthen|\belse)\s*continue\s*($|end\b)",
        "Lua has no continue: put the rest of the loop inside an `if`",
    ),
    (r"!=", "Lua writes != as ~="),
    (r"[-+*/]=", "Lua has no +=, so write x = x + 1"),
    (r"[=(]\s*\[", "Lua writes a list with braces, as in {} or {1, 2, 3}, and fills it in a for loop"),
    (
        r"[^[:ascii:]]",
        "a special character, such as a curly quote, is allowed only in strings and comments; type the line again",
    ),
];

/// Pieces of Lua's messages at run time, each with its hint.
const MESSAGES: &[(&str, &str)] = &[
    ("value (for iterator", EACH_ITEM),
    ("nil value (field '?')", NO_SUCH_ITEM),
    ("nil value (field 'integer index')", NO_SUCH_ITEM),
    ("position out of bounds", "the first item of a list is at 1, and the last is at #list"),
    ("nil value (local 'c')", "only a swarm gives cross a third parent"),
    ("attempt to add a 'string'", "Lua joins strings with .. as in \"a\" .. n"),
    ("no integer representation", "divide with //, or round with math.floor"),
    ("(global 'len')", "Lua writes len(list) as #list"),
    ("(global 'range')", "Lua has no range: count with `for i = 1, n do ... end`, which includes n"),
    ("(global 'enumerate')", EACH_ITEM),
    ("(global 'str')", "Lua writes str(x) as tostring(x)"),
    ("(global 'random')", "draw with math.random(), math.random(low, high) or list[math.random(#list)]"),
    (" 'append')", "Lua writes list.append(x) as table.insert(list, x)"),
];

/// The line and the hint of the first Python habit, up to the line where Lua gave up.
pub fn for_syntax_error(source: &str, error_line: usize) -> Option<(usize, &'static str)> {
    let code = code_of(source);
    let mut hints = Vec::new();
    // In Lua `#` is the length of a list, so it is taken for a comment only in the line of the error.
    let failed_code = code.lines().nth(error_line.saturating_sub(1)).unwrap_or_default();
    if regex(r"^\s*#|#\s").is_match(failed_code) {
        hints.push((error_line, "a Lua comment begins with --"));
    }
    for &(pattern, text) in SYNTAX {
        if let Some(line) = first_line_with(&code, pattern)
            && line <= error_line
        {
            hints.push((line, text));
        }
    }
    hints.into_iter().min_by_key(|&(line, _)| line)
}

pub fn for_runtime_error(cause: &str) -> Option<&'static str> {
    MESSAGES.iter().find(|(piece, _)| cause.contains(piece)).map(|(_, hint)| *hint)
}

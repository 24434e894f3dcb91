//! Hints that are added to Lua's errors. Most students know Python, so most hints turn a Python habit into Lua.

use super::tokens::{Token, TokenKind, starts_with, tokens_of};

pub struct Hint {
    pub line: usize,
    pub text: String,
}

const COMMENT: &str = "a Lua comment begins with --";
const NO_COLON: &str =
    "Lua has no colon here: write `if ... then`, `for ... do` or `while ... do`, and close with `end`";
const LIST: &str = "Lua writes a list with braces, as in {} or {1, 2, 3}, and fills it in a for loop";
const SLICE: &str = "Lua has no slices: copy items with table.move(list, first, last, 1, {})";
const MEMBERSHIP: &str =
    "Lua has no test with `in`: search the list in a loop, or keep a table with seen[value] = true";
const LOGIC: &str = "Lua writes != ! && || as ~= not and or";
const INCREMENT: &str = "Lua has no += or ++, so write x = x + 1";
const COMPARISON: &str = "write `a < b and b < c` for a < b < c, and `not (a < b)` with brackets";
const NO_SUCH_ITEM: &str = "the list has no such item: its first is list[1], and its last is list[#list]";
const COUNTING_LOOP: &str = "Lua has no range: count with `for i = 1, n do ... end`, which includes n";
const EACH_ITEM: &str = "go through a list with `for i, item in ipairs(list) do ... end`";

/// Patterns of tokens (see `starts_with`) that Lua never has at the start of a line, each with its hint.
const LINE_STARTS: &[(&str, &str)] = &[
    ("def NAME", "Lua writes def as `function name(arguments) ... end`, without a colon"),
    ("import|from NAME", "a script imports nothing: math, string and table are always there"),
    (
        "global|nonlocal NAME",
        "Lua needs no such line: a function can set any variable that is declared above it",
    ),
];

/// Patterns of tokens that Lua never has anywhere, each with its hint.
const ANYWHERE: &[(&str, &str)] = &[
    ("!=|!", LOGIC),
    ("& &", LOGIC),
    ("+=|-=|*=|/=", INCREMENT),
    ("+ +", INCREMENT),
    ("**", "Lua writes ** as ^"),
    ("=|(|return|in|+|== [", LIST),
    ("for NAME in range", COUNTING_LOOP),
    ("NAME is None|not|True|False|nil", "Lua writes `is None` as `== nil`, and `is not None` as `~= nil`"),
    ("not in", MEMBERSHIP),
    ("if|elseif|and|or|not NAME in", MEMBERSHIP),
    ("{ STRING :", "Lua writes a dictionary as {name = value} or {[key] = value}"),
    ("[ :", SLICE),
    (": ]|NUMBER|-", SLICE),
    ("if|elseif|while NAME =", "compare with ==, because a single = sets a variable"),
    ("=|(|, lambda NAME :|,", "Lua writes a lambda as `function(x) return ... end`"),
];

/// Pieces of Lua's messages at run time, each with its hint.
const MESSAGES: &[(&str, &str)] = &[
    ("table value (for iterator", EACH_ITEM),
    ("userdata value (for iterator", EACH_ITEM),
    ("nil value (local 'c')", "only a swarm gives cross a third parent"),
    ("attempt to add a 'string'", "Lua joins strings with .. as in \"a\" .. n"),
    ("attempt to add a 'number' with a 'string'", "Lua joins strings with .. as in n .. \"a\""),
    ("attempt to mod a 'string'", "format a string with string.format(\"%d\", n)"),
    ("attempt to mul a 'string'", "repeat a string with string.rep(text, n)"),
    ("attempt to concatenate a boolean", "turn it into a string with tostring"),
    ("arithmetic on a boolean", "true and false are not numbers in Lua, so use an `if`"),
    ("arithmetic on a table", "Lua cannot add or repeat lists, so fill the list in a for loop"),
    ("compare boolean with number", COMPARISON),
    ("compare number with boolean", COMPARISON),
    ("nil value (field '?')", NO_SUCH_ITEM),
    ("nil value (field 'integer index')", NO_SUCH_ITEM),
    ("no integer representation", "divide with //, or round with math.floor"),
    ("position out of bounds", "the first item of a list is at 1, and the last is at #list"),
];

/// Names that Python has and Lua lacks, each with its hint.
const PYTHON_NAMES: &[(&str, &str)] = &[
    ("len", "Lua writes len(list) as #list"),
    ("range", COUNTING_LOOP),
    ("enumerate", EACH_ITEM),
    ("append", "Lua writes list.append(x) as table.insert(list, x)"),
    ("insert", "Lua writes list.insert(i, x) as table.insert(list, i, x)"),
    ("pop remove", "take an item out by its position with table.remove(list, i)"),
    ("sort sorted", "sort a list in place with table.sort(list)"),
    ("items keys values", "go through a table with `for key, value in pairs(map) do ... end`"),
    ("join", "Lua writes \" \".join(list) as table.concat(list, \" \")"),
    ("str", "Lua writes str(x) as tostring(x)"),
    ("int round", "round down with math.floor(x), or to the nearest with math.floor(x + 0.5)"),
    ("float", "Lua writes float(x) as tonumber(x)"),
    ("abs min max", "Lua has these as math.abs, math.min and math.max"),
    ("list dict set", "Lua uses a table for all of these, and an empty one is {}"),
    ("sum any all count index copy extend reverse", "Lua has no such function, so write a for loop"),
    (
        "random randint randrange choice shuffle np",
        "draw with math.random(), math.random(low, high) or list[math.random(#list)]",
    ),
    ("f", "Lua has no f-strings: join with .. or use string.format"),
    ("True False None", "Lua writes True, False and None as true, false and nil"),
];

/// The first sign of another language, or of a word processor, up to the line where Lua gave up.
pub fn for_syntax_error(source: &str, error_line: usize) -> Option<Hint> {
    let tokens = tokens_of(source);
    let lines = tokens.chunk_by(|first, second| first.line == second.line);
    for tokens in lines.take_while(|tokens| tokens[0].line <= error_line) {
        let line = tokens[0].line;
        let is_error_line = line == error_line;
        let text = match python_comment(tokens, is_error_line) {
            Some(hint) => Some(hint.to_owned()),
            None => {
                tokens.iter().find_map(foreign_character).or_else(|| python_habit(tokens).map(String::from))
            }
        };
        if let Some(text) = text {
            return Some(Hint { line, text });
        }
    }
    let else_if =
        tokens.windows(2).find(|pair| starts_with(pair, "else if") && pair[0].line == pair[1].line)?;
    let count = |words: &str| tokens.chunks(1).filter(|token| starts_with(token, words)).count();
    if count("function|if|do") <= count("end") {
        return None;
    }
    let text = "an `end` is missing; `else if` needs one of its own, and `elseif` in one word does not";
    Some(Hint { line: else_if[0].line, text: text.into() })
}

pub fn for_runtime_error(cause: &str) -> Option<&'static str> {
    // Lua's message ends like `a nil value (global 'len')`.
    if let Some((_, variable)) = cause.split_once("a nil value (")
        && !variable.starts_with("local")
        && let Some(name) = variable.split('\'').nth(1)
    {
        // A name such as `count` may well be the script's own variable, so a hint needs a call or a module.
        let is_used_as_in_python =
            cause.contains("attempt to call") || ["random", "np", "True", "False", "None"].contains(&name);
        for (names, hint) in PYTHON_NAMES {
            if is_used_as_in_python && names.split(' ').any(|python_name| python_name == name) {
                return Some(hint);
            }
        }
    }
    MESSAGES.iter().find(|(piece, _)| cause.contains(piece)).map(|(_, hint)| *hint)
}

/// In Lua `#` and `//` are operators, so they are taken for a comment only in the line of the error.
fn python_comment(line: &[Token], is_error_line: bool) -> Option<&'static str> {
    let ends_a_statement = |token: &Token| {
        !matches!(token.kind, TokenKind::Symbol | TokenKind::Keyword)
            || [")", "]", "}", "end", "then", "do", "else", "true", "false", "nil", "break"]
                .contains(&token.text)
    };
    let has_trailing_comment = line.windows(2).any(|pair| ends_a_statement(&pair[0]) && pair[1].text == "#");
    let has_docstring = starts_with(line, "\"\"|'' STRING");
    let is_comment = starts_with(line, "#|//") || has_trailing_comment || has_docstring;
    if is_error_line && is_comment { Some(COMMENT) } else { None }
}

fn python_habit(line: &[Token]) -> Option<&'static str> {
    let last = line[line.len() - 1];
    let has_elif = (0..line.len()).any(|start| starts_with(&line[start..], "elif NAME|not|#"));
    if has_elif || starts_with(line, "elif") && !starts_with(line, "elif =") {
        return Some("Lua writes elif as `elseif ... then`");
    }
    if starts_with(line, "pass") && (line.len() == 1 || starts_with(line, "pass end")) {
        return Some("Lua needs no pass: a block may be empty");
    }
    let has_continue = line.windows(2).any(|pair| starts_with(pair, "then|else continue"));
    if has_continue || (line.len() == 1 && last.text == "continue") {
        return Some("Lua has no continue: put the rest of the loop inside an `if`");
    }
    if let Some((_, hint)) = LINE_STARTS.iter().find(|(pattern, _)| starts_with(line, pattern)) {
        return Some(hint);
    }
    for start in 0..line.len() {
        if let Some((_, hint)) = ANYWHERE.iter().find(|(pattern, _)| starts_with(&line[start..], pattern)) {
            return Some(hint);
        }
        if line[start..].iter().take(2).filter(|token| token.text == "|").count() == 2 {
            return Some(LOGIC);
        }
    }
    let has = |word: &str| line.iter().any(|token| token.text == word);
    if starts_with(line, "if|elseif|else|for|while|function|local") && last.text == ":" {
        return Some(NO_COLON);
    }
    if has("if") && has("else") && !has("then") && !starts_with(line, "if|else") {
        return Some("Lua writes `a if test else b` as `test and a or b`");
    }
    None
}

/// Names a character that Lua allows only in strings and comments.
fn foreign_character(token: &Token) -> Option<String> {
    let character = token.text.chars().next()?;
    if token.kind != TokenKind::Symbol || character.is_ascii_graphic() {
        return None;
    }
    let code = format!("U+{:04X}", u32::from(character));
    Some(match character {
        '“' | '”' | '„' | '‘' | '’' | '‚' | '«' | '»' => {
            format!("{character} is a curly quote, which Lua does not know; type a straight one, \" or '")
        }
        '\u{a0}' | '\u{202f}' => {
            format!("there is a non-breaking space ({code}); type an ordinary space in its place")
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            format!("there is an invisible character ({code}); type the line again")
        }
        '‐'..='―' | '−' => {
            format!("{character} is a long dash ({code}); type - for minus, or -- for a comment")
        }
        '≠' | '≤' | '≥' | '×' | '÷' | '…' => {
            format!("Lua does not know {character}; write ≠ ≤ ≥ × ÷ … as ~= <= >= * / ...")
        }
        _ if character.is_control() => format!("there is a control character ({code}); type the line again"),
        _ if character.is_whitespace() => {
            format!("there is a special space ({code}); type an ordinary space in its place")
        }
        _ => format!(
            "Lua allows {character} ({code}) only in strings and comments; names use a to z, digits and _"
        ),
    })
}

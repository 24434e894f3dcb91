//! Splits Lua source into tokens, so that hints and warnings never mistake a comment or a string for code.
//!
//! It accepts any text, because it is also used on scripts that do not compile.

const KEYWORDS: [&str; 22] = [
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in", "local",
    "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
];
/// The symbols of more than one character, longest first. The last few are Python's.
const LONG_SYMBOLS: [&str; 16] =
    ["...", "..", "==", "~=", "<=", ">=", "//", "::", "<<", ">>", "!=", "**", "+=", "-=", "*=", "/="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Keyword,
    Number,
    String,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// The line that it starts in, counted from 1.
    pub line: usize,
}

pub fn tokens_of(source: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut line = 1;
    let mut rest = source;
    if rest.starts_with("#!") {
        rest = &rest[line_length(rest)..];
    }
    while let Some(first) = rest.chars().next() {
        let (kind, length) = measure(rest, first);
        let (text, after) = rest.split_at(length);
        if let Some(kind) = kind {
            tokens.push(Token { kind, text, line });
        }
        line += text.matches('\n').count();
        rest = after;
    }
    tokens
}

/// Whether the tokens begin with a pattern. Spaces separate its words. `NAME`, `NUMBER` and `STRING` stand for
/// any token of that kind, and `a|b` stands for either `a` or `b`.
pub fn starts_with(tokens: &[Token], pattern: &str) -> bool {
    let matches = |token: &Token, word: &str| match word {
        "NAME" => token.kind == TokenKind::Name,
        "NUMBER" => token.kind == TokenKind::Number,
        "STRING" => token.kind == TokenKind::String,
        _ => token.text == word,
    };
    let mut tokens = tokens.iter();
    pattern
        .split(' ')
        .all(|words| tokens.next().is_some_and(|token| words.split('|').any(|word| matches(token, word))))
}

/// The index after the bracket that closes the one at `open`.
pub fn after_brackets(tokens: &[Token], open: usize) -> usize {
    // Brackets are never this long in a real script, and the bound keeps a strange one quick to read.
    const MAX_TOKENS: usize = 200;
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open).take(MAX_TOKENS) {
        match token.text {
            "(" | "[" => depth += 1,
            ")" | "]" if depth <= 1 => return index + 1,
            ")" | "]" => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// The kind and the length in bytes of what `rest` begins with. White space and comments have no kind.
fn measure(rest: &str, first: char) -> (Option<TokenKind>, usize) {
    if first.is_ascii_whitespace() {
        return (None, 1);
    }
    if let Some(comment) = rest.strip_prefix("--") {
        return (None, 2 + long_string_length(comment).unwrap_or_else(|| line_length(comment)));
    }
    if let Some(length) = long_string_length(rest) {
        return (Some(TokenKind::String), length);
    }
    if first == '"' || first == '\'' {
        return (Some(TokenKind::String), quoted_string_length(rest, first));
    }
    let word_length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
    if word_length == 0 {
        let long_symbol = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
        (Some(TokenKind::Symbol), long_symbol.map_or(first.len_utf8(), |symbol| symbol.len()))
    } else if first.is_ascii_digit() {
        (Some(TokenKind::Number), word_length)
    } else if KEYWORDS.contains(&&rest[..word_length]) {
        (Some(TokenKind::Keyword), word_length)
    } else {
        (Some(TokenKind::Name), word_length)
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The length of a string such as `[[text]]` or `[==[text]==]`, if `text` begins with one.
fn long_string_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let level = inside.len() - inside.trim_start_matches('=').len();
    if !inside[level..].starts_with('[') {
        return None;
    }
    let closing = format!("]{}]", "=".repeat(level));
    Some(text.find(&closing).map_or(text.len(), |start| start + closing.len()))
}

/// A string that is never closed ends with its line.
fn quoted_string_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '\n' => return index,
            _ if character == quote => return index + 1,
            _ => {}
        }
    }
    text.len()
}

//! Finds code that is valid Lua, but most likely does not do what its author means.
//!
//! The search goes by patterns of tokens, not by a full parse. So it can miss a case, and it never stops a run.

use std::collections::{HashMap, HashSet};

use super::Hook;
use super::error::located;
use super::tokens::{Token, TokenKind, after_brackets, starts_with, tokens_of};
use crate::support::choice::Choice;

const MAX_WARNINGS: usize = 10;

struct Warning {
    line: usize,
    text: String,
}

/// All warnings about a script, in the order of their lines.
pub fn about(name: &str, source: &str) -> Vec<String> {
    let tokens = tokens_of(source);
    let mut warnings = uncalled_functions(&tokens);
    warnings.extend(python_constants(&tokens));
    warnings.extend(numbers_as_conditions(&tokens));
    let uses = uses_of_outer_variables(&tokens);
    warnings.extend(variable_that_does_not_last(&uses).or_else(|| variable_passed_from_adapt(&uses)));
    messages(name, warnings)
}

pub fn about_uncalled_functions(name: &str, source: &str) -> Vec<String> {
    messages(name, uncalled_functions(&tokens_of(source)))
}

fn messages(name: &str, mut warnings: Vec<Warning>) -> Vec<String> {
    warnings.sort_by_key(|warning| warning.line);
    warnings
        .iter()
        .take(MAX_WARNINGS)
        .map(|warning| located(name, Some(warning.line), &warning.text))
        .collect()
}

/// A function whose name appears only once is most likely a hook that is local or misspelt.
fn uncalled_functions(tokens: &[Token]) -> Vec<Warning> {
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    for token in tokens {
        *mentions.entry(token.text).or_default() += 1;
    }
    let mut warnings = Vec::new();
    for index in 0..tokens.len() {
        let token = if starts_with(&tokens[index..], "function NAME (") {
            tokens[index + 1]
        } else if starts_with(&tokens[index..], "NAME = function") && !follows(tokens, index, ".|,|{") {
            tokens[index]
        } else {
            continue;
        };
        let name = token.text;
        if mentions[name] > 1 {
            continue;
        }
        let text = if Hook::named(name).is_none() {
            format!("Nothing calls {name}. evoku calls only {}.", Hook::listed())
        } else if follows(tokens, index, "local") {
            format!("{name} is local, so it is never called. Remove the word local.")
        } else {
            continue;
        };
        warnings.push(Warning { line: token.line, text });
    }
    warnings
}

/// In Lua, `True` is only a variable that was never set.
fn python_constants(tokens: &[Token]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (python, lua) in [("True", "true"), ("False", "false"), ("None", "nil")] {
        let is_defined = tokens.windows(2).any(|pair| pair[0].text == python && pair[1].text == "=");
        if !is_defined && let Some(token) = tokens.iter().find(|token| token.text == python) {
            let text =
                format!("Lua writes {python} as {lua}. {python} is only a variable that has no value.");
            warnings.push(Warning { line: token.line, text });
        }
    }
    warnings
}

/// In Lua every number counts as true, even 0, and so does an empty list.
fn numbers_as_conditions(tokens: &[Token]) -> Vec<Warning> {
    let variables = variables_that_hold_counts(tokens);
    let mut warnings = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if !starts_with(&tokens[index..], "if|elseif|while|not") {
            continue;
        }
        let start = index + 1;
        let is_variable = tokens.get(start).is_some_and(|token| variables.contains(token.text));
        let end = if is_variable { Some(start + 1) } else { end_of_count(tokens, start) };
        if end.is_some_and(|end| starts_with(&tokens[end..], "then|do|and|or")) {
            let text = "In Lua 0 counts as true, so this test always gives the same answer. Compare the number, as in \
                        `if grid:conflicts(cell) == 0 then` or `if #list > 0 then`.";
            warnings.push(Warning { line: token.line, text: text.into() });
        }
    }
    warnings
}

/// The index after `grid:conflicts(...)` or `#list`, if one of them begins at `start`.
fn end_of_count(tokens: &[Token], start: usize) -> Option<usize> {
    if starts_with(&tokens[start..], "NAME : conflicts (") {
        Some(after_brackets(tokens, start + 3))
    } else if starts_with(&tokens[start..], "# NAME") {
        Some(start + 2)
    } else {
        None
    }
}

/// The variables that are set only once, as in `local n = grid:conflicts(cell)`.
fn variables_that_hold_counts<'a>(tokens: &[Token<'a>]) -> HashSet<&'a str> {
    let mut assigned = HashSet::new();
    let mut variables = HashSet::new();
    for (index, token) in tokens.iter().enumerate() {
        if !starts_with(&tokens[index..], "NAME =") {
            continue;
        }
        let is_first = assigned.insert(token.text);
        let is_count = end_of_count(tokens, index + 2)
            .is_some_and(|end| !starts_with(&tokens[end..], "==|~=|<|>|<=|>=|and|or|+|-|*|%|["));
        if is_first && is_count && follows(tokens, index, "local") {
            variables.insert(token.text);
        } else {
            variables.remove(token.text);
        }
    }
    variables
}

/// The first variable from outside the functions that a function reads, and also changes. Such a variable is
/// meant to last from call to call, but the script starts again at each step.
fn variable_that_does_not_last(uses: &[Use]) -> Option<Warning> {
    // A variable that is always set before it is read is only used within one call.
    let mut is_read_first: HashMap<&str, bool> = HashMap::new();
    for line in uses.chunk_by(|first, second| first.token.line == second.token.line) {
        // In `n = n + 1`, the right side is read before the left side is set.
        for (position, first) in line.iter().enumerate() {
            is_read_first.entry(first.token.text).or_insert_with(|| {
                let mut later =
                    line[position..].iter().take_while(|other| other.statement == first.statement);
                later.any(|other| other.token.text == first.token.text && other.access != Access::Write)
            });
        }
    }
    let changed = uses.iter().find(|used| used.access != Access::Read && is_read_first[used.token.text])?;
    let name = changed.token.text;
    let text = if changed.function == Hook::Adapt.name() {
        format!(
            "{name} is lost when adapt returns. Keep a number in run.state.{name}, or declare a parameter and set \
             run.parameters.{name}."
        )
    } else {
        format!(
            "{name} lasts only for one step, because the script then starts again. A number in adapt's run.state \
             does last; see `evoku script new adapt`."
        )
    };
    Some(Warning { line: changed.token.line, text })
}

/// The first variable that `adapt` sets and another hook reads. The script starts again between the two.
fn variable_passed_from_adapt(uses: &[Use]) -> Option<Warning> {
    let mut first_access = HashMap::new();
    for used in uses {
        if Hook::named(used.function).is_some_and(|hook| hook != Hook::Adapt) {
            first_access.entry(used.token.text).or_insert(used.access);
        }
    }
    let passed = uses.iter().find(|used| {
        let is_set_by_adapt = used.function == Hook::Adapt.name() && used.access != Access::Read;
        is_set_by_adapt && first_access.get(used.token.text) == Some(&Access::Read)
    })?;
    let name = passed.token.text;
    let text =
        format!("{name} is lost when adapt returns. Declare a parameter, and set run.parameters.{name}.");
    Some(Warning { line: passed.token.line, text })
}

/// A place inside a function that names a variable which is not local to that function.
struct Use<'a> {
    token: Token<'a>,
    access: Access,
    /// The name of the outermost function around it.
    function: &'a str,
    /// The uses of one statement have the same number here.
    statement: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
    /// As in `table.insert(list, item)`, whose result depends on what the list held before.
    ReadAndWrite,
}

fn uses_of_outer_variables<'a>(tokens: &[Token<'a>]) -> Vec<Use<'a>> {
    let mut uses = Vec::new();
    // The keywords and braces that are open, from the outermost function inwards. It is empty outside functions.
    let mut open: Vec<&str> = Vec::new();
    let mut locals = HashSet::new();
    let mut statement = 0;
    let mut function = "";
    for (index, &token) in tokens.iter().enumerate() {
        if open.is_empty() && token.text == "function" {
            function = tokens.get(index + 1).map_or("", |name| name.text);
        }
        match token.text {
            "function" => open.push(token.text),
            _ if open.is_empty() => locals.clear(),
            "if" | "do" | "repeat" | "{" => open.push(token.text),
            "end" | "until" | "}" => _ = open.pop(),
            _ => {}
        }
        if starts_with(&tokens[index..], "function|local|for") {
            let declaration = tokens[index + 1..]
                .iter()
                .take_while(|next| next.kind == TokenKind::Name || [",", "("].contains(&next.text));
            locals.extend(
                declaration.take_while(|next| next.line == token.line).take(100).map(|next| next.text),
            );
        }
        if starts_with(&tokens[index..], "if|then|do|else|end|local|return|for|while|;") {
            statement += 1;
        }
        let is_key = open.last() == Some(&"{") && starts_with(&tokens[index..], "NAME =");
        let is_field = follows(tokens, index, ".|:");
        if token.kind == TokenKind::Name
            && !open.is_empty()
            && !is_key
            && !is_field
            && !locals.contains(token.text)
        {
            let access = access_at(tokens, index);
            if access == Access::Write {
                statement += 1;
            }
            uses.push(Use { token, access, function, statement });
        }
    }
    uses
}

fn access_at(tokens: &[Token], index: usize) -> Access {
    if index >= 4 && starts_with(&tokens[index - 4..], "table . insert|remove (") {
        return Access::ReadAndWrite;
    }
    // In `list[i].field = 1` and in `a, b = 1, 2`, some tokens stand between the name and the `=`.
    let mut next = index + 1;
    for _ in 0..10 {
        if starts_with(&tokens[next..], "[") {
            next = after_brackets(tokens, next);
        } else if starts_with(&tokens[next..], ".|, NAME") {
            next += 2;
        }
    }
    if starts_with(&tokens[next..], "=") { Access::Write } else { Access::Read }
}

/// Whether the token before `index` matches a pattern of one word.
fn follows(tokens: &[Token], index: usize, pattern: &str) -> bool {
    index > 0 && starts_with(&tokens[index - 1..], pattern)
}

//! Finds code that is valid Lua, but most likely does not do what its author means.
//!
//! The search goes by patterns, not by a full parse. So it can miss a case, and it never stops a run.

use std::collections::HashMap;

use super::Hook;
use super::code::{code_of, first_line_with, regex};
use super::error::located;
use crate::support::choice::Choice;

const MAX_WARNINGS: usize = 10;

struct Warning {
    line: usize,
    text: String,
}

/// All warnings about a script, in the order of their lines.
pub fn about(name: &str, source: &str) -> Vec<String> {
    let code = code_of(source);
    let mut warnings = uncalled_functions(&code);
    warnings.extend(python_constants(&code));
    warnings.extend(number_as_condition(&code));
    messages(name, warnings)
}

pub fn about_uncalled_functions(name: &str, source: &str) -> Vec<String> {
    messages(name, uncalled_functions(&code_of(source)))
}

fn messages(name: &str, mut warnings: Vec<Warning>) -> Vec<String> {
    warnings.sort_by_key(|warning| warning.line);
    warnings.truncate(MAX_WARNINGS);
    warnings.iter().map(|warning| located(name, Some(warning.line), &warning.text)).collect()
}

/// A function whose name appears only once is most likely a hook that is local or misspelt.
fn uncalled_functions(code: &str) -> Vec<Warning> {
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    for word in code.split(|character: char| !character.is_ascii_alphanumeric() && character != '_') {
        *mentions.entry(word).or_default() += 1;
    }
    let definition = regex(r"\b(?<local>local\s+)?function\s+(?<name>\w+)\s*\(");
    let mut warnings = Vec::new();
    for (index, line) in code.lines().enumerate() {
        let Some(found) = definition.captures(line) else { continue };
        let name = &found["name"];
        if mentions[name] > 1 {
            continue;
        }
        let text = if Hook::named(name).is_none() {
            format!("Nothing calls {name}. evoku calls only {}.", Hook::listed())
        } else if found.name("local").is_some() {
            format!("{name} is local, so it is never called. Remove the word local.")
        } else {
            continue;
        };
        warnings.push(Warning { line: index + 1, text });
    }
    warnings
}

/// In Lua, `True` is only a variable that was never set.
fn python_constants(code: &str) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (python, lua) in [("True", "true"), ("False", "false"), ("None", "nil")] {
        let Some(line) = first_line_with(code, &format!(r"\b{python}\b")) else { continue };
        let is_defined = regex(&format!(r"\b{python}\s*=[^=]")).is_match(code);
        if !is_defined {
            let text =
                format!("Lua writes {python} as {lua}. {python} is only a variable that has no value.");
            warnings.push(Warning { line, text });
        }
    }
    warnings
}

/// Finds a condition that is only `#list` or `grid:conflicts(...)`. In Lua every number counts as true, even 0.
fn number_as_condition(code: &str) -> Option<Warning> {
    let pattern = r"\b(if|elseif|while|not)\s+(#\w+|\w+:conflicts\([^()]*\))\s+(then|do|and|or)\b";
    let text = "In Lua 0 counts as true, so this test always gives the same answer. Compare the number, as in \
                `if grid:conflicts(cell) == 0 then` or `if #list > 0 then`.";
    Some(Warning { line: first_line_with(code, pattern)?, text: text.into() })
}

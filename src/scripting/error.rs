//! What went wrong in a script, and where.

use crate::support::text;

/// What Lua calls the script in its messages.
pub const CHUNK: &str = "script";
const LONGEST_CAUSE: usize = 300;
/// Pieces of Lua's messages, and what someone who knows other languages has then most likely done.
const ADVICE: [(&[&str], &str); 4] = [
    (&["table value (for iterator"], "go through a list with `for _, item in ipairs(list)`"),
    (&["near '+'", "near '-'"], "Lua has no += or ++, so write x = x + 1"),
    (&["near '!'", "near '&'", "near '|'"], "Lua writes != ! && || as ~= not and or"),
    (&["nil value (local 'c')"], "only a swarm gives cross a third parent"),
];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ScriptError {
    message: String,
    /// The promise that was broken, if the script itself ran well.
    pub breach: Option<Breach>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    Given,
    Permutation,
}

/// A fault before it is known in which file.
pub struct Mishap {
    pub line: Option<usize>,
    pub cause: String,
    pub breach: Option<Breach>,
}

/// The message for a script or an edit that was not taken on.
pub fn script_rejected(reason: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!("{reason:#} (the run keeps what it had before)")
}

impl Mishap {
    pub fn at(line: Option<usize>, cause: String) -> Self {
        Self { line, cause, breach: None }
    }

    pub fn in_file(self, name: &str) -> ScriptError {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let cause: String = self.cause.chars().take(LONGEST_CAUSE).collect();
        ScriptError { message: text::sanitise(&format!("{name}{line}: {cause}")), breach: self.breach }
    }
}

impl From<mlua::Error> for Mishap {
    fn from(error: mlua::Error) -> Self {
        let whole = error.to_string();
        // The first mention of the script is in the message, or else in the innermost frame of the traceback.
        let line =
            whole.split(&format!("{CHUNK}:")).skip(1).find_map(|rest| rest.split(':').next()?.parse().ok());
        Self::at(line, cause_of(&error))
    }
}

pub fn is_out_of_memory(error: &mlua::Error) -> bool {
    match error {
        mlua::Error::CallbackError { cause, .. } => is_out_of_memory(cause),
        other => matches!(other, mlua::Error::MemoryError(_)),
    }
}

fn cause_of(error: &mlua::Error) -> String {
    match error {
        mlua::Error::CallbackError { cause, .. } => cause_of(cause),
        mlua::Error::MemoryError(_) => {
            "it ran out of memory; does a table, a string or a recursion grow for ever?".into()
        }
        mlua::Error::BadArgument { name: Some(name), .. } if name == "self" => {
            "call a grid's functions with a colon, as in grid:free(1)".into()
        }
        mlua::Error::RuntimeError(message) | mlua::Error::SyntaxError { message, .. } => {
            let message = message.split("\nstack traceback:").next().unwrap_or_default();
            let is_a_place =
                |head: &str| head.rsplit_once(':').is_some_and(|(_, line)| line.parse::<u32>().is_ok());
            let cause = message
                .split_once(": ")
                .filter(|(head, _)| is_a_place(head))
                .map_or(message, |(_, rest)| rest);
            let advice = ADVICE.iter().find(|(signs, _)| signs.iter().any(|sign| cause.contains(sign)));
            advice.map_or_else(|| cause.into(), |(_, advice)| format!("{cause}; {advice}"))
        }
        other => other.to_string(),
    }
}

//! What went wrong in a script, and in which line.

use mlua::Error;

use super::hints;
use crate::support::text;

/// The name that Lua gives the user's script in its messages.
pub const SCRIPT_CHUNK: &str = "script";
/// The name that Lua gives `environment.lua` in its messages.
pub const ENVIRONMENT_CHUNK: &str = "environment";
const MAX_CAUSE_CHARS: usize = 300;
const TRACEBACK: &str = "stack traceback:";

pub const OUT_OF_MEMORY: &str = "it ran out of memory; does a table, a string or a recursion grow for ever?";

/// An error as the user sees it: the file, the line, the cause and perhaps a hint.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ScriptError {
    message: String,
    /// The rule that the new grid broke, if the Lua code itself ran without an error.
    pub violation: Option<Violation>,
}

/// A way in which a new grid can break its invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    Given,
    Permutation,
}

/// An error before the name of the file and a hint are added.
pub struct RawError {
    pub line: Option<usize>,
    pub cause: String,
    pub kind: ErrorKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    Runtime,
    /// In `return f(x)`, Lua forgets the function that returns. So the line is at best that of its caller.
    AfterTailCall,
    Violation(Violation),
}

/// The message for a script or an edit that the run did not accept.
pub fn script_rejected(reason: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!("{reason:#} (the run keeps what it had before)")
}

/// A message that begins with the file and the line that it is about.
pub fn located(name: &str, line: Option<usize>, message: &str) -> String {
    let place = line.map(|line| format!(", line {line}")).unwrap_or_default();
    text::sanitise(&format!("{name}{place}: {message}"))
}

impl RawError {
    /// An error whose line is not known yet.
    pub fn new(cause: String) -> Self {
        Self { line: None, cause, kind: ErrorKind::Runtime }
    }

    pub fn in_script(self, name: &str, source: &str) -> ScriptError {
        let mut line = self.line;
        let mut cause: String = self.cause.chars().take(MAX_CAUSE_CHARS).collect();
        let mut violation = None;
        match self.kind {
            ErrorKind::Syntax => {
                if let Some((hint_line, hint)) = hints::for_syntax_error(source, line.unwrap_or(1)) {
                    // Lua may notice a mistake only some lines later, and its own words are then no help.
                    let keeps_cause = line == Some(hint_line) && !cause.contains("'<\\");
                    cause = if keeps_cause { format!("{cause}; {hint}") } else { hint.into() };
                    line = Some(hint_line);
                }
            }
            ErrorKind::Runtime | ErrorKind::AfterTailCall => {
                if let Some(hint) = hints::for_runtime_error(&cause) {
                    cause = format!("{cause}; {hint}");
                }
            }
            ErrorKind::Violation(broken) => violation = Some(broken),
        }
        // Lua counts the end of the file as a line of its own.
        let last_line = source.trim_end().lines().count().max(1);
        let line = line.map(|line| line.min(last_line));
        ScriptError { message: located(name, line, &cause), violation }
    }
}

impl From<Error> for RawError {
    fn from(error: Error) -> Self {
        match error {
            Error::SyntaxError { message, .. } => Self { kind: ErrorKind::Syntax, ..from_message(&message) },
            Error::RuntimeError(message) => match message.rsplit_once(TRACEBACK) {
                Some((message, traceback)) => from_message(message.trim_end()).with_traceback(traceback),
                None => from_message(&message),
            },
            Error::CallbackError { cause, traceback } => {
                Self::from((*cause).clone()).with_traceback(&traceback)
            }
            Error::MemoryError(_) => Self::new(OUT_OF_MEMORY.into()),
            Error::BadArgument { name: Some(name), .. } if name == "self" => {
                Self::new("call a grid's functions with a colon, as in grid:free(1)".into())
            }
            other => Self::new(other.to_string()),
        }
    }
}

impl RawError {
    /// Takes the line from the innermost function of the script, unless the message has named one.
    fn with_traceback(mut self, traceback: &str) -> Self {
        for frame in traceback.lines().map(str::trim) {
            if self.line.is_some() {
                break;
            }
            if frame == "(...tail calls...)" {
                self.kind = ErrorKind::AfterTailCall;
            }
            self.line = split_place(frame, SCRIPT_CHUNK).map(|(line, _)| line);
        }
        self
    }
}

fn from_message(message: &str) -> RawError {
    if let Some((line, cause)) = split_place(message, SCRIPT_CHUNK) {
        return RawError { line: Some(line), ..RawError::new(cause.into()) };
    }
    if let Some((_, cause)) = split_place(message, ENVIRONMENT_CHUNK) {
        return RawError::new(cause.into());
    }
    // After `error({})`, the message is an address, which differs from run to run.
    for kind in ["table", "function"] {
        let address = message.strip_prefix(kind).and_then(|rest| rest.strip_prefix(": "));
        if address.is_some_and(|address| address.starts_with('0')) {
            return RawError::new(format!("error object is a {kind} value"));
        }
    }
    RawError::new(message.into())
}

/// Splits `chunk:12: text` into the line and the text.
fn split_place<'a>(message: &'a str, chunk: &str) -> Option<(usize, &'a str)> {
    let (line, rest) = message.strip_prefix(chunk)?.strip_prefix(':')?.split_once(':')?;
    Some((line.parse().ok()?, rest.trim_start()))
}

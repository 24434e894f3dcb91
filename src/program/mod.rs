//! A program of the user's own, in any language, that evoku shows and measures.
//!
//! A *program* is a command, or a file of the lines that a command once printed. For each generation it
//! prints one *message*, a line of JSON that holds its population. Every other line is its *output*.
//! A *connection* is one run of a program: its process, the threads that read it, and how it ended.

mod connection;
mod diagnosis;
mod grids;
mod json;
mod lines;
mod output;
mod process;
mod protocol;
mod reader;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

pub use self::connection::{Connection, GRACE};
pub use self::diagnosis::moved_givens;
pub use self::output::{Ending, Output, Remarks, Stream};
pub use self::process::end_all_processes;
pub use self::protocol::{Declaration, Message, Setup};
use crate::support::{files, text};

/// Words that only a shell gives a meaning.
const SHELL_OPERATORS: [&str; 9] = ["|", "||", "&", "&&", ";", "<", ">", ">>", "2>&1"];

/// Programs that need a file to run.
const INTERPRETERS: [&str; 8] = ["python", "python3", "py", "java", "node", "julia", "Rscript", "ruby"];

const CODE_ENDINGS: [&str; 10] = ["py", "java", "jar", "dll", "js", "jl", "r", "rb", "lua", "sh"];

/// Where messages come from. It cannot be deserialised, so no file that people pass around can hold one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    Command { written: String, words: Vec<String> },
    File(PathBuf),
}

impl Program {
    /// Splits a command into words, as a shell would, but expands nothing.
    pub fn command(written: &str) -> Result<Self> {
        // On Windows a backslash separates folders, so it must not escape the next character.
        let escaped = if cfg!(windows) { written.replace('\\', "\\\\") } else { written.to_owned() };
        let words = shlex::split(&escaped).context("the command has a quote that is never closed")?;
        ensure!(!words.is_empty(), "the command is empty; write one, as in --program \"python ga.py\"");
        if let [interpreter] = &words[..]
            && INTERPRETERS.contains(&interpreter.as_str())
        {
            bail!(
                "the command is only '{interpreter}', without your file; put quotes around the whole command, \
                 as in --program \"python ga.py\""
            );
        }
        if let Some(operator) = words.iter().find(|word| SHELL_OPERATORS.contains(&word.as_str())) {
            bail!(
                "evoku runs the command without a shell, so '{operator}' has no meaning in it; \
                 put the whole command in a script, and give that script to --program"
            );
        }
        Ok(Self::Command { written: written.trim().to_owned(), words })
    }

    pub fn file(path: &Path) -> Self {
        Self::File(path.to_owned())
    }

    /// The text of the files in the command that hold code. It tells an edited program from what it was before.
    pub fn code(&self) -> String {
        let Self::Command { words, .. } = self else { return String::new() };
        let mut code = String::new();
        for (index, word) in words.iter().enumerate() {
            let path = Path::new(word);
            let is_code =
                index == 0 && path.is_relative() || CODE_ENDINGS.contains(&files::ending(path).as_str());
            if is_code && path.is_file() {
                code.push_str(&String::from_utf8_lossy(&fs::read(path).unwrap_or_default()));
            }
        }
        code
    }

    /// The command or the path, safe to show.
    pub fn name(&self) -> String {
        match self {
            Self::Command { written, .. } => text::sanitise(written),
            Self::File(path) => text::sanitise(&path.to_string_lossy()),
        }
    }
}

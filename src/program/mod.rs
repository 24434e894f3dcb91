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

use std::path::{self, Path, PathBuf};
use std::{env, fs};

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
    Command { written: String, words: Vec<String>, input: Option<PathBuf> },
    File(PathBuf),
}

impl Program {
    /// Splits a command into words, as a shell would, but expands only `~/`.
    pub fn command(written: &str) -> Result<Self> {
        // On Windows a backslash separates folders, so it must not escape the next character.
        let escaped = if cfg!(windows) { written.replace('\\', "\\\\") } else { written.to_owned() };
        let words = shlex::split(&escaped).context(
            "the command has a quote that is never closed; put double quotes around the whole command, \
             as in --program \"python ga.py\"",
        )?;
        ensure!(!words.is_empty(), "the command is empty; write one, as in --program \"python ga.py\"");
        if let [interpreter] = &words[..]
            && INTERPRETERS.contains(&interpreter.as_str())
        {
            bail!(
                "the command is only '{interpreter}', without your file; put quotes around the whole command, \
                 as in --program \"python ga.py\""
            );
        }
        let assignment = words.first().filter(|word| is_assignment(word));
        if let Some(word) = assignment.or(words.iter().find(|word| SHELL_OPERATORS.contains(&word.as_str())))
        {
            let advice = match word.as_str() {
                "<" => "give the file with --input FILE",
                _ if assignment.is_some() => "set the variable before you start evoku",
                _ => "put the whole command in a script, and give that script to --program",
            };
            bail!(
                "evoku runs the command without a shell, so '{}' has no meaning in it; {advice}",
                text::excerpt(word)
            );
        }
        let words = words.into_iter().map(with_home_folder).collect();
        Ok(Self::Command { written: written.trim().to_owned(), words, input: None })
    }

    /// The same command, with this file as its standard input.
    pub fn with_input(&self, file: Option<&Path>) -> Self {
        let mut program = self.clone();
        if let Self::Command { input, .. } = &mut program {
            *input = file.map(Path::to_owned);
        }
        program
    }

    /// Checks a file for [`Self::with_input`], and returns its absolute path.
    pub fn input_file(written: &str) -> Result<PathBuf> {
        let path = Path::new(written);
        ensure!(path.exists(), "there is no such file");
        ensure!(path.is_file(), "it must be an ordinary file, because every run reads it from its start");
        fs::File::open(path)?;
        Ok(path::absolute(path)?)
    }

    /// The text of the files in the command that hold code, and of its input.
    /// It tells an edited program from what it was before.
    pub fn code(&self) -> String {
        let Self::Command { words, input, .. } = self else { return String::new() };
        let mut code = String::new();
        for (index, word) in words.iter().enumerate() {
            let path = Path::new(word);
            let is_code =
                index == 0 && path.is_relative() || CODE_ENDINGS.contains(&files::ending(path).as_str());
            if is_code && path.is_file() {
                code.push_str(&String::from_utf8_lossy(&fs::read(path).unwrap_or_default()));
            }
        }
        if let Some(path) = input {
            code.push_str(&String::from_utf8_lossy(&fs::read(path).unwrap_or_default()));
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

/// Whether a shell would set a variable, as for `A=1`.
fn is_assignment(word: &str) -> bool {
    word.split_once('=')
        .is_some_and(|(name, _)| name.chars().all(|symbol| symbol.is_alphanumeric() || symbol == '_'))
}

fn with_home_folder(word: String) -> String {
    match (word.strip_prefix('~'), env::home_dir()) {
        (Some(rest), Some(home)) if rest.starts_with(path::is_separator) => {
            format!("{}{rest}", home.display())
        }
        _ => word,
    }
}

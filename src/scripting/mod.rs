//! Operators that a user writes in Lua.
//!
//! ```text
//! Script ─▶ Interpreter ─▶ Machine ─▶ sandbox.lua ─▶ the user's function ─▶ api ─▶ Bench
//! the text   one a run      one a thread
//! ```
//! The script is run afresh for each step, so nothing of it lives from one step to the next.

mod allowance;
mod api;
mod bench;
mod error;
mod interpreter;
mod machine;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
pub use bench::Declared;
pub use error::{Breach, ScriptError, script_rejected};
pub use interpreter::{Interpreter, Invariant, Setting};

use self::machine::Machine;
use crate::support::choice::{Choice, choices};
use crate::support::files::{self, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(1);

choices! {
    /// A part of an algorithm, and the name of the function that replaces it.
    pub enum Hook {
        /// Change a grid a little.
        Mutate = "mutate",
        /// Make a child of its parents.
        Cross = "cross",
        /// Choose a parent.
        Select = "select",
        /// Say how bad a grid is.
        Objective = "objective",
    }
}

/// A script that compiles and defines at least one part.
#[derive(Debug)]
pub struct Script {
    pub name: String,
    pub text: String,
    /// The file to watch. A script that came inside a saved run or a preset has none.
    pub path: Option<PathBuf>,
    pub hooks: Vec<Hook>,
    pub params: Vec<Declared>,
}

impl Script {
    pub fn open(path: &Path) -> Result<Self> {
        let script = Self::new(&path.to_string_lossy(), &files::read_text(path, SIZE_LIMIT)?)?;
        Ok(Self { path: Some(path.into()), ..script })
    }

    pub fn new(name: &str, source: &str) -> Result<Self> {
        let name = text::sanitise(name);
        let (hooks, params) = Machine::survey(source).map_err(|mishap| mishap.in_file(&name))?;
        ensure!(
            !hooks.is_empty(),
            "{name} defines none of the functions {}; `evoku script new` prints an example",
            text::listed(Hook::ALL.iter().map(|hook| hook.name()))
        );
        Ok(Self { name, text: source.into(), path: None, hooks, params })
    }

    pub fn has(&self, hook: Hook) -> bool {
        self.hooks.contains(&hook)
    }
}

impl PartialEq for Script {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.text == other.text
    }
}

impl Hook {
    /// A short script that works.
    pub fn example(self) -> &'static str {
        match self {
            Self::Mutate => include_str!("../../assets/scripts/mutate.lua"),
            Self::Cross => include_str!("../../assets/scripts/cross.lua"),
            Self::Select => include_str!("../../assets/scripts/select.lua"),
            Self::Objective => include_str!("../../assets/scripts/objective.lua"),
        }
    }
}

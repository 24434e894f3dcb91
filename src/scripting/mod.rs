//! Operators that a user writes in Lua.
//!
//! A *script* is the user's Lua file. A *hook* is a function of the script that evoku calls, such as `mutate`.
//! Each run has an *interpreter*, which calls the hooks and checks what they did. Each thread has one Lua
//! virtual machine (*VM*), which its runs share.
//!
//! ```text
//! Script ─▶ Interpreter ─▶ Vm ─▶ the user's hook ─▶ environment.lua and api ─▶ CallState
//! ```
//!
//! A checkpoint cannot copy a Lua VM. So the script starts again at each step, and its variables do not last.
//! What `adapt` keeps in `run.state` does last, because it is held outside the VM.

mod adaptation;
mod api;
mod call_state;
mod code;
mod error;
mod hints;
mod interpreter;
mod invariant;
mod rounding;
#[cfg(test)]
mod tests;
mod vm;
mod warnings;
mod work;

use std::path::{Path, PathBuf};

pub use adaptation::{AdaptCall, PlainValue, RunParameter, RunStatistics, SavedNumbers};
use anyhow::{Result, bail};
pub use call_state::ScriptParam;
pub use error::{ScriptError, Violation, script_rejected};
pub use interpreter::{CallContext, Interpreter};
pub use invariant::Invariant;

use self::vm::Vm;
use crate::support::choice::{Choice, choices};
use crate::support::files::{self, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(1);

choices! {
    /// A function that a script can define, and that evoku then calls.
    pub enum Hook {
        /// The mutation: change a grid a little.
        Mutate = "mutate",
        /// The crossover: make a child from its parents.
        Cross = "cross",
        /// The selection: choose a parent.
        Select = "select",
        /// The objective: say how bad a grid is.
        Objective = "objective",
        /// Change parameters before each step.
        Adapt = "adapt",
    }
}

/// A script that compiles and defines at least one hook.
#[derive(Debug)]
pub struct Script {
    pub name: String,
    pub text: String,
    /// The file to watch. A script that came inside a saved run or a preset has none.
    pub path: Option<PathBuf>,
    pub hooks: Vec<Hook>,
    pub params: Vec<ScriptParam>,
    /// Messages about code that is valid Lua, but most likely does not do what its author means.
    pub warnings: Vec<String>,
}

impl Script {
    pub fn open(path: &Path) -> Result<Self> {
        let source = files::read_text(path, SIZE_LIMIT)?;
        let script = Self::new(&path.to_string_lossy(), &source)?;
        Ok(Self { path: Some(path.into()), ..script })
    }

    pub fn new(name: &str, source: &str) -> Result<Self> {
        let name = text::sanitise(name);
        let vm = Vm::holding(source).map_err(|error| error.in_script(&name, source))?;
        let hooks: Vec<Hook> =
            Hook::ALL.iter().copied().filter(|&hook| vm.function_of(hook).is_some()).collect();
        if hooks.is_empty() {
            if let Some(warning) = warnings::about_uncalled_functions(&name, source).first() {
                bail!("{warning}");
            }
            bail!(
                "{name} defines none of the functions {}; `evoku script new` prints an example",
                Hook::listed()
            );
        }
        let params = vm.state.borrow().params.clone();
        let mut warnings = warnings::about(&name, source);
        warnings.extend(rounding::warning(&name, &vm));
        Ok(Self { name, text: source.into(), path: None, hooks, params, warnings })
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
            Self::Adapt => include_str!("../../assets/scripts/adapt.lua"),
        }
    }

    /// The names of all hooks, as a list for a message.
    fn listed() -> String {
        text::listed(Self::ALL.iter().map(|hook| hook.name()))
    }
}

//! How a script fits into an algorithm: the operators that it replaces, and the parameters that it adds.

use anyhow::{Result, bail, ensure};

use super::program::number_in_range;
use super::{Preset, Settings};
use crate::scripting::{Hook, Script, ScriptParam};
use crate::search::{Param, Timing, Value};
use crate::support::choice::Choice;
use crate::support::text;

/// Scripts were free to use these names before algorithms had them, so a script may still declare them.
/// The algorithm's parameter is then called `built-in-kick`, for example.
pub const NAMES_LEFT_TO_SCRIPTS: [&str; 5] = ["restart-after", "restart-share", "kick", "elites", "learning"];

/// The parameters that have no effect once a script has this hook. The first of them chooses the built-in operator.
pub fn replaced_by(hook: Hook) -> &'static [&'static str] {
    match hook {
        Hook::Mutate => &["mutator", "sample", "cell-rate", "repeat-swap", "spare-givens"],
        Hook::Cross => &["crossover"],
        Hook::Select => &["selection", "tournament"],
        Hook::Objective => &["score"],
        Hook::Adapt => &[],
    }
}

/// A parameter of a script, in the form that an algorithm's own parameters have.
pub fn param_of(declared: &ScriptParam) -> Param {
    let ScriptParam { default, min, max, is_whole, .. } = *declared;
    let (default, domain) = number_in_range(default, min, max, is_whole);
    let name = declared.name.clone();
    Param { name, help: declared.help.clone(), default, timing: Timing::Live, domain, applies: |_| true }
}

impl Settings {
    /// These settings with the changes that lead from `before` to `after`. It carries an edit between the user's
    /// settings and those that `adapt` has set.
    pub fn with_changes(&self, before: &Self, after: &Self) -> Result<Self> {
        let changes: Vec<_> = after.changes_from(before).map(|(param, _, new)| (&param.name, new)).collect();
        self.with(&changes)
    }

    /// The warnings about the script, if there is one, as the command line prints them.
    pub fn script_warnings(&self) -> Vec<String> {
        let warnings = self.script().into_iter().flat_map(|script| &script.warnings);
        warnings.map(|warning| format!("warning: {warning}")).collect()
    }
}

/// Refuses a script that the settings have no place for.
pub fn ensure_fits(script: &Script, settings: &Settings) -> Result<()> {
    let name = &script.name;
    let algorithm = settings.method().name();
    if let Some(hook) = first_unsupported_hook(script, settings) {
        bail!(
            "{name} defines {}, and this {algorithm} has no such part; presets that do include {}",
            hook.name(),
            presets_that_support(script)
        );
    }
    for &hook in &script.hooks {
        if let Some(operator) = replaced_by(hook).first()
            && settings.get(operator) == Some(Value::Choice("none"))
        {
            bail!(
                "{name} defines {}, but {operator}=none switches that part off; set another {operator}",
                hook.name()
            );
        }
    }
    for param in &script.params {
        ensure!(
            !is_name_taken(&param.name, settings),
            "{name} declares {}, which {algorithm} has already; give it another name",
            param.name
        );
    }
    Ok(())
}

fn first_unsupported_hook(script: &Script, settings: &Settings) -> Option<Hook> {
    let supported = settings.script_hooks().hooks;
    // The run calls `adapt`, so it needs nothing from the algorithm.
    script.hooks.iter().copied().find(|hook| *hook != Hook::Adapt && !supported.contains(hook))
}

/// The names of a few presets that could run the script, each of another algorithm.
fn presets_that_support(script: &Script) -> String {
    let mut presets = Preset::bundled();
    presets.retain(|preset| first_unsupported_hook(script, &preset.settings).is_none());
    presets.dedup_by_key(|preset| preset.settings.method().name());
    text::listed(presets.iter().take(4).map(|preset| &preset.name))
}

fn is_name_taken(name: &str, settings: &Settings) -> bool {
    if NAMES_LEFT_TO_SCRIPTS.contains(&name) {
        return false;
    }
    let is_algorithm_param = settings.method().params().iter().any(|param| param.name == name);
    let is_derived_param = settings.derived().is_some_and(|derived| derived.name == name);
    is_algorithm_param || is_derived_param || [Settings::SCRIPT, "budget"].contains(&name)
}

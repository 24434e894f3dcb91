//! How a script fits into an algorithm: the parts that it replaces, and the parameters that it adds.

use anyhow::{Result, bail, ensure};

use super::{Preset, Settings};
use crate::scripting::{Declared, Hook, Script};
use crate::search::param::round_off;
use crate::search::{Domain, Param, Timing, Value};
use crate::support::choice::Choice;
use crate::support::text;

/// A script's number moves through its range in this many key presses.
const STEPS: f64 = 20.0;

/// Scripts were free to use these names before algorithms had them, so a script may still declare them.
/// The algorithm's parameter is then called `built-in-kick`, for example.
pub const NAMES_LEFT_TO_SCRIPTS: [&str; 5] = ["restart-after", "restart-share", "kick", "elites", "learning"];

/// The parameters that have no effect once a script takes the part over. The first chooses the operator.
pub fn replaced_by(hook: Hook) -> &'static [&'static str] {
    match hook {
        Hook::Mutate => &["mutator", "sample", "cell-rate", "repeat-swap", "spare-givens"],
        Hook::Cross => &["crossover"],
        Hook::Select => &["selection", "tournament"],
        Hook::Objective => &["score"],
    }
}

pub fn param_of(declared: &Declared) -> Param {
    let (min, max) = declared.range;
    let (default, domain) = if declared.is_whole {
        (Value::Count(declared.default as usize), Domain::count(min as usize, max as usize))
    } else {
        (Value::Number(declared.default), Domain::Number { min, max, step: round_off((max - min) / STEPS) })
    };
    Param {
        name: declared.name.clone(),
        help: declared.help.clone(),
        default,
        timing: Timing::Live,
        domain,
        applies: |_| true,
    }
}

/// Refuses a script that the settings have no place for.
pub fn ensure_fits(script: &Script, settings: &Settings) -> Result<()> {
    let (name, algorithm) = (&script.name, settings.algorithm());
    if let Some(hook) = script.hooks.iter().find(|hook| !settings.script_hooks().hooks.contains(hook)) {
        let mut able = Preset::bundled();
        able.retain(|preset| {
            script.hooks.iter().all(|hook| preset.settings.script_hooks().hooks.contains(hook))
        });
        able.dedup_by_key(|preset| preset.settings.algorithm().name);
        bail!(
            "{name} defines {}, and this {} has no such part; presets that do include {}",
            hook.name(),
            algorithm.name,
            text::listed(able.iter().take(4).map(|preset| &preset.name))
        );
    }
    for &hook in &script.hooks {
        let operator = replaced_by(hook)[0];
        ensure!(
            settings.get(operator) != Some(Value::Choice("none")),
            "{name} defines {}, but {operator}=none switches that part off; set another {operator}",
            hook.name()
        );
    }
    let own =
        (algorithm.params)().iter().map(|param| param.name.as_str()).chain([Settings::SCRIPT, "budget"]);
    let own: Vec<&str> = own.chain(settings.derived().map(|derived| derived.name)).collect();
    if let Some(clash) = script.params.iter().find(|declared| {
        own.contains(&declared.name.as_str()) && !NAMES_LEFT_TO_SCRIPTS.contains(&declared.name.as_str())
    }) {
        bail!("{name} declares {}, which {} has already; give it another name", clash.name, algorithm.name);
    }
    Ok(())
}

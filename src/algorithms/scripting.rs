//! How a script fits into an algorithm: the parts that it replaces, and the parameters that it adds.

use anyhow::{Result, bail, ensure};

use super::param::tidy;
use super::{Domain, Param, Preset, Settings, Timing, Value};
use crate::choice::Choice;
use crate::operators::script::{Declared, Part, Rules, Script};
use crate::sudoku::UnitKind;
use crate::text;

/// A script's number moves through its range in this many key presses.
const STEPS: f64 = 20.0;

/// What an algorithm lets a script do.
#[derive(Clone, Copy)]
pub struct Sockets {
    pub parts: &'static [Part],
    /// The units of the encoding, and whether they must stay permutations.
    pub units: UnitKind,
    pub rules: Rules,
}

impl Sockets {
    pub const NONE: Self = Self::of(&[], UnitKind::Row, false);

    pub const fn of(parts: &'static [Part], units: UnitKind, needs_permutations: bool) -> Self {
        Self {
            parts,
            units,
            rules: if needs_permutations { Rules::GivensAndPermutations } else { Rules::Givens },
        }
    }
}

/// The parameters that have no effect once a script takes the part over. The first chooses the operator.
pub fn replaced_by(part: Part) -> &'static [&'static str] {
    match part {
        Part::Mutate => &["mutator", "sample", "cell-rate", "repeat-swap", "spare-givens"],
        Part::Cross => &["crossover"],
        Part::Select => &["selection", "tournament"],
        Part::Objective => &["score"],
    }
}

pub fn param_of(declared: &Declared) -> Param {
    let (min, max) = declared.range;
    let (default, domain) = if declared.is_whole {
        (Value::Count(declared.default as usize), Domain::count(min as usize, max as usize))
    } else {
        (Value::Number(declared.default), Domain::Number { min, max, step: tidy((max - min) / STEPS) })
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
    let (name, method) = (&script.name, settings.method());
    if let Some(part) = script.parts.iter().find(|part| !settings.sockets().parts.contains(part)) {
        let mut able = Preset::bundled();
        able.retain(|preset| script.parts.iter().all(|part| preset.settings.sockets().parts.contains(part)));
        able.dedup_by_key(|preset| preset.settings.method().name);
        bail!(
            "{name} defines {}, and this {} has no such part; presets that do include {}",
            part.name(),
            method.name,
            text::listed(able.iter().take(4).map(|preset| &preset.name))
        );
    }
    for &part in &script.parts {
        let operator = replaced_by(part)[0];
        ensure!(
            settings.get(operator) != Some(Value::Choice("none")),
            "{name} defines {}, but {operator}=none switches that part off; set another {operator}",
            part.name()
        );
    }
    let own = (method.params)().iter().map(|param| param.name.as_str()).chain([Settings::SCRIPT, "budget"]);
    let own: Vec<&str> = own.chain(settings.derived().map(|derived| derived.name)).collect();
    if let Some(clash) = script.params.iter().find(|declared| own.contains(&declared.name.as_str())) {
        bail!("{name} declares {}, which {} has already; give it another name", clash.name, method.name);
    }
    Ok(())
}

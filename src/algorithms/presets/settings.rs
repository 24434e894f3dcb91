//! An algorithm or a program, with a value for each of its parameters. Settings that exist are valid.

use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Error, Result, bail};

use super::Method;
use crate::scripting::{Interpreter, Script};
use crate::search::{
    AlgorithmInfo, Derived, Direction, Domain, DynAlgorithm, Param, ScriptHooks, SearchContext, Timing,
    Value, WrittenMap,
};
use crate::support::text;

#[derive(Clone)]
pub struct Settings {
    method: Method,
    /// The method's, and after them the script's.
    pub(super) params: Arc<[Param]>,
    pub(super) values: Vec<Value>,
    script: Option<Arc<Script>>,
}

/// The result of a key press on a parameter.
pub struct Nudged {
    pub settings: Settings,
    /// Why the choice next in line was passed over.
    pub skipped: Option<Error>,
}

impl Settings {
    /// The key that names a script's file, where parameters are set.
    pub const SCRIPT: &str = "script";
    const NO_SCRIPT: &str = "none";

    pub fn defaults(method: Method) -> Self {
        let params = method.params();
        let values = params.iter().map(|param| param.default).collect();
        Self { method, params: params.into(), values, script: None }
    }

    pub fn method(&self) -> &Method {
        &self.method
    }

    pub fn has_same_algorithm_as(&self, other: &Self) -> bool {
        self.method.name() == other.method.name()
    }

    pub fn params(&self) -> &[Param] {
        &self.params
    }

    pub fn script(&self) -> Option<&Arc<Script>> {
        self.script.as_ref()
    }

    pub fn script_hooks(&self) -> ScriptHooks {
        match self.method {
            Method::Algorithm(algorithm) => (algorithm.script_hooks)(&self.values),
            Method::Program(..) => ScriptHooks::NONE,
        }
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        let normalised = |name: &str| name.trim().to_lowercase().replace(['_', ' '], "-");
        let name = normalised(name);
        self.params().iter().position(|param| match self.method {
            Method::Algorithm(_) => param.name == name,
            // A program's parameters keep their own spelling.
            Method::Program(..) => normalised(&param.name) == name,
        })
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.index_of(name).map(|index| self.values[index])
    }

    /// Whether the other values leave this parameter any effect.
    pub fn applies(&self, index: usize) -> bool {
        let param = &self.params[index];
        let mut hooks = self.script.iter().flat_map(|script| &script.hooks);
        index >= self.method.params().len()
            || (param.applies)(&self.values)
                && !hooks.any(|&hook| super::script::replaced_by(hook).contains(&param.name.as_str()))
    }

    pub fn derived(&self) -> Option<Derived> {
        match self.method {
            Method::Algorithm(algorithm) => (algorithm.derived)(&self.values),
            Method::Program(..) => None,
        }
    }

    pub fn start(&self, algorithm: &AlgorithmInfo, search: &mut SearchContext) -> Box<dyn DynAlgorithm> {
        search.set_script(self.interpreter(), self.script_hooks().units);
        (algorithm.start)(&self.values, search)
    }

    /// Puts these settings into effect in a search under way.
    pub fn apply(&self, algorithm: &mut dyn DynAlgorithm, search: &mut SearchContext) {
        algorithm.tune(&self.values);
        if search.set_script(self.interpreter(), self.script_hooks().units) {
            algorithm.rescore(search);
        }
    }

    pub fn interpreter(&self) -> Option<Interpreter> {
        let values = self.values[self.method.params().len()..].iter().filter_map(|value| value.as_number());
        Some(Interpreter::new(self.script.clone()?, values.collect(), self.script_hooks().rules))
    }

    /// The index of a parameter and a value from its domain.
    pub fn parse(&self, name: &str, written: &impl Display) -> Result<(usize, Value)> {
        let Some(index) = self.index_of(name) else {
            if self.derived().is_some_and(|derived| derived.name == name) {
                bail!("{name} cannot be set, as it follows from the other weights; set those instead");
            }
            let names = self.params().iter().map(|param| param.name.as_str());
            return Err(text::unknown(&format!("{} parameter", self.method.name()), name, names));
        };
        let param = &self.params()[index];
        if self.undeclared().any(|undeclared| undeclared == param.name) {
            return Ok((index, self.with_program_values(&[(name, written)])?.values[index]));
        }
        Ok((index, param.domain.parse(&param.name, &written.to_string())?))
    }

    /// These settings with all the changes made at once, or why they make no sense.
    pub fn with(&self, changes: &[(impl AsRef<str>, impl Display)]) -> Result<Self> {
        if self.program().is_some() {
            return self.with_program_values(changes);
        }
        let is_script = |name: &str| name.trim() == Self::SCRIPT;
        let mut changed = match changes
            .iter()
            .rfind(|(name, _)| is_script(name.as_ref()))
            .map(|(_, file)| file.to_string())
        {
            None => self.clone(),
            Some(file) if file == Self::NO_SCRIPT => self.without_script(),
            Some(file) => self.carrying(Some(Script::open(Path::new(&file))?.into())),
        };
        for (name, written) in changes.iter().filter(|(name, _)| !is_script(name.as_ref())) {
            let (index, value) = changed.parse(name.as_ref(), written)?;
            changed.values[index] = value;
        }
        changed.checked()
    }

    pub fn with_script(&self, script: Option<Arc<Script>>) -> Result<Self> {
        self.carrying(script).checked()
    }

    pub fn without_script(&self) -> Self {
        self.carrying(None)
    }

    /// A parameter that both scripts declare keeps a value that the user has given it, if that still fits.
    pub fn carrying(&self, script: Option<Arc<Script>>) -> Self {
        if self.program().is_some() {
            return self.clone();
        }
        let own = self.method.params();
        let added: Vec<Param> =
            script.iter().flat_map(|script| &script.params).map(super::script::param_of).collect();
        let value_of = |param: &Param| {
            let tuned =
                self.index_of(&param.name).filter(|&index| self.values[index] != self.params[index].default);
            tuned
                .and_then(|index| param.domain.parse("", &self.values[index].to_string()).ok())
                .unwrap_or(param.default)
        };
        let values = self.values[..own.len()].iter().copied().chain(added.iter().map(value_of)).collect();
        let mut params = own.to_vec();
        for param in &mut params {
            if added.iter().any(|declared| declared.name == param.name) {
                param.name.insert_str(0, "built-in-");
            }
        }
        params.extend(added);
        Self { method: self.method.clone(), params: params.into(), values, script }
    }

    /// One value changed as a key or a slider does it: others give way where they can.
    pub fn steered(&self, index: usize, value: Value) -> Result<Self> {
        let mut values = self.values.clone();
        values[index] = value;
        if let Method::Algorithm(algorithm) = self.method {
            let own = (algorithm.reconcile)(&values, &self.values);
            values[..own.len()].copy_from_slice(&own);
        }
        Self { values, ..self.clone() }.checked()
    }

    /// One step up or down. Choices that make no sense are passed over, so they cannot block the rest.
    pub fn nudged(&self, index: usize, direction: Direction) -> Result<Nudged> {
        let param = &self.params()[index];
        let current = self.values[index];
        let mut value = param.domain.next(current, direction);
        let mut skipped = None;
        while value != current {
            match self.steered(index, value) {
                Ok(settings) => return Ok(Nudged { settings, skipped }),
                Err(reason) if matches!(param.domain, Domain::Choice(_)) => _ = skipped.get_or_insert(reason),
                Err(reason) => return Err(reason),
            }
            value = param.domain.next(value, direction);
        }
        let end = if direction == Direction::Next { "highest" } else { "lowest" };
        skipped.map_or_else(|| bail!("{} is at its {end}", param.name), Err)
    }

    /// Each parameter whose value differs from that in `before`, with the old value and the new. One that
    /// `before` lacks had its default.
    pub fn changes_from<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = (&'a Param, Value, Value)> {
        let with_old = |(param, &new): (&'a Param, &Value)| {
            (param, before.get(&param.name).unwrap_or(param.default), new)
        };
        self.params.iter().zip(&self.values).map(with_old).filter(|(_, old, new)| old != new)
    }

    /// The changes from `before`, as `--set` takes them.
    pub fn assignments_from(&self, before: &Self) -> Vec<String> {
        let script = if self.script == before.script { None } else { Some(Self::SCRIPT) };
        let names =
            script.into_iter().chain(self.changes_from(before).map(|(param, ..)| param.name.as_str()));
        names.filter_map(|name| self.assignment(name)).collect()
    }

    /// One value, as `--set` takes it.
    pub fn assignment(&self, name: &str) -> Option<String> {
        let script =
            || format!("{name}={}", self.script.as_ref().map_or(Self::NO_SCRIPT, |script| &script.name));
        let param = |index: usize| format!("{}={}", self.params[index].name, self.values[index]);
        (name == Self::SCRIPT).then(script).or_else(|| self.index_of(name).map(param))
    }

    /// Whether a run under `before` must start again to take these settings.
    pub fn must_start_again_from(&self, before: &Self) -> bool {
        !self.has_same_algorithm_as(before)
            || self.changes_from(before).any(|(param, ..)| param.timing == Timing::AtStart)
    }

    pub fn written(&self) -> WrittenMap {
        WrittenMap(
            self.params()
                .iter()
                .zip(&self.values)
                .map(|(param, &value)| (param.name.clone(), value.into()))
                .collect(),
        )
    }

    fn checked(self) -> Result<Self> {
        if let Method::Algorithm(algorithm) = self.method {
            (algorithm.check)(&self.values)?;
        }
        self.script.as_ref().map_or(Ok(()), |script| super::script::ensure_fits(script, &self))?;
        Ok(self)
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.params.iter().zip(other.params.iter());
        self.has_same_algorithm_as(other)
            && self.values == other.values
            && self.script == other.script
            && self.program() == other.program()
            && pairs.all(|(own, others)| own.name == others.name && own.default == others.default)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?}", self.method.name(), self.written().0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::{ALGORITHMS, Preset};

    fn settings(preset: &str) -> Settings {
        Preset::open(preset).unwrap().settings
    }

    #[test]
    fn every_default_is_valid() {
        for algorithm in ALGORITHMS {
            let defaults = Settings::defaults(Method::Algorithm(algorithm));
            assert_eq!(defaults.with(&defaults.written().0).unwrap(), defaults);
        }
    }

    #[test]
    fn what_makes_no_sense_is_refused_with_the_reason() {
        for (preset, name, value, reason) in [
            ("gpso", "sociality", "0.5", "add up to 1.1"),
            ("gpso", "mutaton", "0.5", "Did you mean 'mutation'?"),
            ("gpso", "inertia", "0.5", "follows from"),
            ("gpso", "population", "100001", "from 2 to 100000"),
            ("gpso", "topology", "rnig", "Did you mean 'ring'?"),
            ("ga-hamming", "crossover", "pmx", "needs rows that are permutations"),
            ("ga", "mutator", "point", "would break"),
            ("de", "population", "3", "from 4"),
            ("ga-tournament", "population", "4", "tournament of 5"),
            ("memetic-rts", "population", "50", "window of 95"),
            ("memetic-sawtooth", "amplitude", "100", "nobody"),
        ] {
            let error = settings(preset).with(&[(name, value)]).unwrap_err().to_string();
            assert!(error.contains(reason), "{error}");
        }
    }

    #[test]
    fn memory_gives_way_once_inertia_is_spent() {
        let mut swarm = settings("gpso");
        for _ in 0..6 {
            swarm = swarm.nudged(swarm.index_of("sociality").unwrap(), Direction::Next).unwrap().settings;
        }
        assert_eq!(swarm.assignments_from(&settings("gpso")), ["sociality=0.50", "memory=0.50"]);
    }

    #[test]
    fn a_key_passes_over_refused_choices_and_says_why() {
        let hamming = settings("ga-hamming");
        let nudged = hamming.nudged(hamming.index_of("crossover").unwrap(), Direction::Next).unwrap();
        assert_eq!(nudged.settings.get("crossover"), Some(Value::Choice("uniform")));
        assert!(nudged.skipped.unwrap().to_string().starts_with("pmx needs"));
    }
}

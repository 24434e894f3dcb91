//! An algorithm with a value for each of its parameters. Settings that exist are valid.

use std::fmt::{self, Display};

use anyhow::{Error, Result, bail};

use super::{Derived, Direction, Domain, Engine, Method, Param, Search, Timing, Value, WrittenMap};
use crate::text;

#[derive(Clone)]
pub struct Settings {
    method: &'static Method,
    values: Vec<Value>,
}

/// The result of a key press on a parameter.
pub struct Nudged {
    pub settings: Settings,
    /// Why the choice next in line was passed over.
    pub skipped: Option<Error>,
}

impl Settings {
    pub fn defaults(method: &'static Method) -> Self {
        Self { method, values: (method.params)().iter().map(|param| param.default).collect() }
    }

    pub fn method(&self) -> &'static Method {
        self.method
    }

    pub fn is_of_one_method_with(&self, other: &Self) -> bool {
        self.method.name == other.method.name
    }

    pub fn params(&self) -> &'static [Param] {
        (self.method.params)()
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        let name = name.trim().to_lowercase().replace('_', "-");
        self.params().iter().position(|param| param.name == name)
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.index_of(name).map(|index| self.values[index])
    }

    /// Whether the other values leave this parameter any effect.
    pub fn applies(&self, index: usize) -> bool {
        (self.params()[index].applies)(&self.values)
    }

    pub fn derived(&self) -> Option<Derived> {
        (self.method.derived)(&self.values)
    }

    pub fn start(&self, search: &mut Search) -> Box<dyn Engine> {
        (self.method.start)(&self.values, search)
    }

    /// The index of a parameter and a value from its domain.
    pub fn parse(&self, name: &str, written: &impl Display) -> Result<(usize, Value)> {
        let Some(index) = self.index_of(name) else {
            if self.derived().is_some_and(|derived| derived.name == name) {
                bail!("{name} cannot be set, as it follows from the other weights; set those instead");
            }
            let names = self.params().iter().map(|param| param.name.as_str());
            return Err(text::unknown(&format!("{} parameter", self.method.name), name, names));
        };
        let param = &self.params()[index];
        Ok((index, param.domain.parse(&param.name, &written.to_string())?))
    }

    /// These settings with all the changes made at once, or why they make no sense.
    pub fn with(&self, changes: &[(impl AsRef<str>, impl Display)]) -> Result<Self> {
        let mut values = self.values.clone();
        for (name, written) in changes {
            let (index, value) = self.parse(name.as_ref(), written)?;
            values[index] = value;
        }
        self.with_values(values)
    }

    /// One value changed as a key or a slider does it: others give way where they can.
    pub fn steered(&self, index: usize, value: Value) -> Result<Self> {
        let mut values = self.values.clone();
        values[index] = value;
        self.with_values((self.method.give_way)(&values, &self.values))
    }

    /// One step up or down. Choices that make no sense are passed over, so they cannot block the rest.
    pub fn nudged(&self, index: usize, direction: Direction) -> Result<Nudged> {
        let (param, current) = (&self.params()[index], self.values[index]);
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
        let end = if direction == Direction::Up { "highest" } else { "lowest" };
        skipped.map_or_else(|| bail!("{} is at its {end}", param.name), Err)
    }

    /// Each parameter whose value differs from that in `before`, with the old value and the new.
    pub fn changes_from<'a>(
        &'a self,
        before: &'a Self,
    ) -> impl Iterator<Item = (&'static Param, Value, Value)> + 'a {
        let values = before.values.iter().zip(&self.values);
        self.params()
            .iter()
            .zip(values)
            .filter(|(_, (old, new))| old != new)
            .map(|(param, (&old, &new))| (param, old, new))
    }

    /// The changes from `before`, as `--set` takes them.
    pub fn assignments_from(&self, before: &Self) -> Vec<String> {
        self.changes_from(before).map(|(param, _, value)| format!("{}={value}", param.name)).collect()
    }

    /// Whether a run under `before` must start again to take these settings.
    pub fn needs_restart_from(&self, before: &Self) -> bool {
        !self.is_of_one_method_with(before)
            || self.changes_from(before).any(|(param, ..)| param.timing == Timing::Restart)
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

    fn with_values(&self, values: Vec<Value>) -> Result<Self> {
        (self.method.check)(&values)?;
        Ok(Self { method: self.method, values })
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.is_of_one_method_with(other) && self.values == other.values
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?}", self.method.name, self.written().0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::{METHODS, Preset};

    fn settings(preset: &str) -> Settings {
        Preset::open(preset).unwrap().settings
    }

    #[test]
    fn every_default_is_valid() {
        for method in METHODS {
            let defaults = Settings::defaults(method);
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
            swarm = swarm.nudged(swarm.index_of("sociality").unwrap(), Direction::Up).unwrap().settings;
        }
        assert_eq!(swarm.assignments_from(&settings("gpso")), ["sociality=0.50", "memory=0.50"]);
    }

    #[test]
    fn a_key_passes_over_refused_choices_and_says_why() {
        let hamming = settings("ga-hamming");
        let nudged = hamming.nudged(hamming.index_of("crossover").unwrap(), Direction::Up).unwrap();
        assert_eq!(nudged.settings.get("crossover"), Some(Value::Choice("uniform")));
        assert!(nudged.skipped.unwrap().to_string().starts_with("pmx needs"));
    }
}

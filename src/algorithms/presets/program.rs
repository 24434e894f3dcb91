//! A user's program as a preset, so that it can stand wherever a preset can.
//!
//! Its parameters are not known until it declares them. Before that, any name may be given a number.

use std::fmt::Display;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::{Audience, Budget, Method, Preset, Settings};
use crate::program::{Declaration, Program};
use crate::search::{Domain, Param, Timing, Value, round_off};
use crate::support::text;

/// Generations a second on screen.
const PACE: u32 = 10;
/// A number moves through its range in this many key presses.
const KEY_PRESSES: f64 = 20.0;
/// The default of a parameter that the user has set, but the program has not declared.
const UNDECLARED: Value = Value::Choice("not set");

impl Preset {
    /// It has no budget: it runs until the program ends.
    pub(crate) fn of_program(program: Program, audience: Audience) -> Self {
        Self {
            name: program.name(),
            about: String::new(),
            paper: String::new(),
            settings: Settings::defaults(Method::Program(Arc::new(program), audience)),
            stop: Budget::default(),
            pace: PACE,
        }
    }

    pub(crate) fn is_program(&self) -> bool {
        self.settings.program().is_some()
    }
}

impl Settings {
    pub fn program(&self) -> Option<&Program> {
        match self.method() {
            Method::Algorithm(_) => None,
            Method::Program(program, _) => Some(program),
        }
    }

    /// Each parameter's name and value, as the program is told them.
    pub fn numbers(&self) -> Vec<(String, f64)> {
        let pairs = self.params.iter().zip(&self.values);
        pairs.map(|(param, value)| (param.name.clone(), value.as_number().unwrap_or(0.0))).collect()
    }

    /// The names that have a value, but that the program has not declared.
    pub fn undeclared(&self) -> impl Iterator<Item = &str> {
        self.params.iter().filter(|param| param.default == UNDECLARED).map(|param| param.name.as_str())
    }

    /// Takes in a parameter that the program declares. A value that the user has given it must fit.
    pub fn declare(&mut self, declaration: &Declaration, timing: Timing) -> Result<()> {
        let param = param_of(declaration, timing);
        if let Some(Value::Number(number)) = self.get(&param.name) {
            ensure!(
                !declaration.is_whole || number.fract() == 0.0,
                "{} is {number}, but its default, min and max are whole numbers, so it must be one too. Write the default as 0.0, for example, to allow fractions",
                param.name
            );
        }
        let value = match self.index_of(&param.name) {
            Some(index)
                if self.params[index].default != UNDECLARED && self.params[index].timing == timing =>
            {
                return Ok(());
            }
            Some(index) => param.domain.parse(&param.name, &self.numbers()[index].1.to_string())?,
            None => param.default,
        };
        self.put(param, value)
    }

    /// Forgets the parameters that are at their defaults, which an edit of the program may have changed.
    pub fn forget_program_defaults(&mut self) {
        if self.program().is_none() {
            return;
        }
        let mut changed = Self::defaults(self.method().clone());
        for (param, &value) in self.params.iter().zip(&self.values) {
            if value != param.default {
                _ = changed.put(Param { default: UNDECLARED, ..param.clone() }, value);
            }
        }
        *self = changed;
    }

    /// The program as it runs by itself: every parameter that it has declared is at its default.
    pub fn program_defaults(&self) -> Self {
        let mut defaults = Self::defaults(self.method().clone());
        for param in self.params.iter().filter(|param| param.default != UNDECLARED) {
            _ = defaults.put(param.clone(), param.default);
        }
        defaults
    }

    pub(super) fn with_program_values(&self, changes: &[(impl AsRef<str>, impl Display)]) -> Result<Self> {
        let mut changed = self.clone();
        for (name, written) in changes {
            changed.set_for_program(name.as_ref().trim(), &written.to_string())?;
        }
        Ok(changed)
    }

    /// Gives a parameter of a program a value, whether the program has declared it or not.
    fn set_for_program(&mut self, name: &str, written: &str) -> Result<()> {
        if name == Self::SCRIPT {
            bail!("a script replaces operators of a preset, and a program has its own; leave the script out");
        }
        if self.index_of(name).is_some_and(|index| self.params[index].default != UNDECLARED) {
            let (index, value) = self.parse(name, &written)?;
            self.values[index] = value;
            return Ok(());
        }
        Declaration::check_name(name)?;
        let number = written.trim().parse().ok().filter(|number: &f64| number.is_finite());
        let number = number.with_context(|| {
            format!(
                "the parameters of a program are numbers, so {name} cannot be '{}'",
                text::excerpt(written)
            )
        })?;
        let is_count = written.trim().parse::<u32>().is_ok();
        let max = (2.0 * number).max(1.0);
        let guess = Declaration {
            name: name.into(),
            default: number,
            min: (2.0 * number).min(0.0),
            max,
            is_whole: is_count,
        };
        let param = param_of(&guess, Timing::AtStart);
        let value = param.default;
        let help = "You set this, but the program has not declared it.".into();
        self.put(Param { default: UNDECLARED, help, ..param }, value)
    }

    /// Adds a parameter, or replaces the one of the same name.
    fn put(&mut self, param: Param, value: Value) -> Result<()> {
        let mut params = self.params.to_vec();
        if let Some(index) = self.index_of(&param.name) {
            params[index] = param;
            self.values[index] = value;
        } else {
            ensure!(
                params.len() < Declaration::MAX_COUNT,
                "a program can have {} parameters at most",
                Declaration::MAX_COUNT
            );
            params.push(param);
            self.values.push(value);
        }
        self.params = params.into();
        Ok(())
    }
}

/// The value and the domain of a number that a program or a script declares.
pub(super) fn number_in_range(default: f64, min: f64, max: f64, is_whole: bool) -> (Value, Domain) {
    if is_whole && min >= 0.0 {
        return (Value::Count(default as usize), Domain::count(min as usize, max as usize));
    }
    let step = if is_whole { 1.0 } else { round_off((max - min) / KEY_PRESSES).max(1e-9) };
    (Value::Number(default), Domain::Number { min, max, step })
}

fn param_of(declaration: &Declaration, timing: Timing) -> Param {
    let &Declaration { default, min, max, is_whole, .. } = declaration;
    let (default, domain) = number_in_range(default, min, max, is_whole);
    let help = match timing {
        Timing::Live => "Your program reads this as it runs.",
        Timing::AtStart => "Your program gets this when it starts.",
    };
    Param { name: declaration.name.clone(), help: help.into(), default, timing, domain, applies: |_| true }
}

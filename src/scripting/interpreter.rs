//! Calls the hooks of a script for one run, and checks their results.
//!
//! After an error the interpreter calls nothing more and leaves every grid as it is. So the algorithm can finish
//! its step without checking for errors, and the run looks for one afterwards.

use std::sync::Arc;

use mlua::Value;

use super::adaptation::AdaptCall;
use super::api;
use super::call_state::{CHILD, CallState};
use super::error::{RawError, ScriptError};
use super::invariant::{Change, Invariant};
use super::vm::Vm;
use super::{Hook, Script};
use crate::operators::{Problem, WeightedGenes};
use crate::sudoku::UnitKind;
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

/// An objective is kept as an `f32`, which tells all whole numbers apart up to here.
const MAX_OBJECTIVE: f64 = 1e7;
/// Below this an `f32` loses its digits, and soon becomes 0.
const MIN_POSITIVE_OBJECTIVE: f64 = 1e-37;

#[derive(Clone)]
pub struct Interpreter {
    pub script: Arc<Script>,
    /// The value of each of the script's parameters.
    pub values: Vec<f64>,
    pub invariant: Invariant,
    /// The first error of the script.
    pub error: Option<ScriptError>,
    /// What the last call printed.
    pub printed: String,
    /// The evaluations that the script has made, and that the run has not counted yet.
    pub evaluations: u64,
    /// Whether the thread's VM holds this script, with the variables of this step.
    is_loaded: bool,
}

/// What a call needs from the run.
pub struct CallContext<'a> {
    pub problem: &'a Arc<Problem>,
    pub units: UnitKind,
    pub random: &'a mut Random,
}

impl Interpreter {
    pub fn new(script: Arc<Script>, values: Vec<f64>, invariant: Invariant) -> Self {
        Self {
            script,
            values,
            invariant,
            error: None,
            printed: String::new(),
            evaluations: 0,
            is_loaded: false,
        }
    }

    /// Makes the script start again. Call it before each step, because another run may have used the VM since.
    pub fn reset(&mut self) {
        self.is_loaded = false;
    }

    pub fn mutate(&mut self, context: CallContext, genes: &mut [u8]) {
        self.change_grid(Hook::Mutate, context, &[], genes);
    }

    /// The child starts as a copy of the first parent.
    pub fn cross(&mut self, context: CallContext, parents: &[WeightedGenes], child: &mut [u8]) {
        child.copy_from_slice(parents[0].genes);
        self.change_grid(Hook::Cross, context, parents, child);
    }

    /// Sets the scores that [`Self::select`] chooses among.
    pub fn set_selection_scores(&mut self, scores: impl Iterator<Item = f64>) {
        self.with_vm(|vm| {
            vm.state.borrow_mut().scores = scores.collect();
            Ok(())
        });
    }

    /// The index of the score that the script chooses.
    pub fn select(&mut self, context: CallContext) -> usize {
        let read = |state: &CallState, returned: &Value| {
            Ok(api::index_from("what select returns", returned, state.scores.len())?)
        };
        self.call(Hook::Select, context, 0, |_| {}, read).unwrap_or(0)
    }

    pub fn objective(&mut self, context: CallContext, genes: &[u8]) -> f32 {
        let read = |_: &CallState, returned: &Value| match api::number_from(returned) {
            Some(objective) if objective > 0.0 && objective < MIN_POSITIVE_OBJECTIVE => {
                Err(RawError::new(format!(
                    "objective returned {objective:e}, which is too small to tell from 0; multiply it by a large number"
                )))
            }
            Some(objective) if (0.0..=MAX_OBJECTIVE).contains(&objective) => Ok(objective),
            _ => Err(RawError::new(format!(
                "objective must return a number from 0 to {}, not {}; lower is better",
                text::grouped(MAX_OBJECTIVE as u64),
                api::describe(returned)
            ))),
        };
        self.call(Hook::Objective, context, 0, |state| state.set_grids(genes, &[]), read).unwrap_or(0.0)
            as f32
    }

    /// Returns the input with the script's changes. There is no result after an error.
    pub fn adapt(&mut self, context: CallContext, input: &AdaptCall) -> Option<AdaptCall> {
        let read = |state: &CallState, returned: &Value| {
            if !returned.is_nil() {
                let cause =
                    "adapt must not return a value; set a parameter as in run.parameters.mutation = 0.5";
                return Err(RawError::new(cause.into()));
            }
            Ok(state.adapt.clone())
        };
        let output = self.call(Hook::Adapt, context, 0, |state| state.adapt.clone_from(input), read);
        // A changed parameter makes the script start again. It always does so here, so that the rule is simple.
        self.reset();
        output
    }

    /// Stops the script with an error that the caller has found in its results.
    pub fn fail(&mut self, line: Option<usize>, cause: String) {
        let error = RawError { line, ..RawError::new(cause) };
        self.error = Some(error.in_script(&self.script.name, &self.script.text));
    }

    fn change_grid(&mut self, hook: Hook, context: CallContext, parents: &[WeightedGenes], genes: &mut [u8]) {
        let invariant = self.invariant;
        let read = |state: &CallState, returned: &Value| {
            if returned.is_table() || api::is_parent(returned) {
                let cause = format!("{} must change its first argument, and not return a grid", hook.name());
                return Err(RawError::new(cause));
            }
            Change { hook, state, before: genes, parents }.check(invariant)?;
            Ok(state.grids[CHILD].clone())
        };
        let give = |state: &mut CallState| state.set_grids(genes, parents);
        if let Some(changed) = self.call(hook, context, parents.len(), give, read) {
            genes.copy_from_slice(&changed);
        }
    }

    /// Calls a hook. `give` fills in its arguments, and `read` checks its work. There is no result after an error.
    fn call<T>(
        &mut self,
        hook: Hook,
        context: CallContext,
        parent_count: usize,
        give: impl Fn(&mut CallState),
        read: impl Fn(&CallState, &Value) -> Result<T, RawError>,
    ) -> Option<T> {
        let CallContext { problem, units, random } = context;
        let prepare = |state: &mut CallState| {
            state.problem = Arc::clone(problem);
            state.units = units;
            state.random = random.clone();
            state.printed.clear();
            state.evaluations = 0;
            give(state);
        };
        let (result, state) = self.with_vm(|vm| {
            let result = vm.call(hook, parent_count, prepare, read)?;
            Ok((result, vm.state.clone()))
        })?;
        let state = state.borrow();
        *random = state.random.clone();
        self.printed = text::sanitise(&state.printed);
        self.evaluations += state.evaluations;
        Some(result)
    }

    /// Works with the thread's VM, once that holds the script. An error is kept in `self.error`.
    fn with_vm<T>(&mut self, work: impl FnOnce(&mut Vm) -> Result<T, RawError>) -> Option<T> {
        if self.error.is_some() {
            return None;
        }
        let result = Vm::with(|vm| {
            if !self.is_loaded {
                let names = self.script.params.iter().map(|param| param.name.clone());
                vm.load(&self.script.text, names.zip(self.values.iter().copied()).collect())?;
                self.is_loaded = true;
            }
            work(vm)
        });
        match result {
            Ok(result) => Some(result),
            Err(error) => {
                self.error = Some(error.in_script(&self.script.name, &self.script.text));
                None
            }
        }
    }
}

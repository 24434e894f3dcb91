//! Hides an algorithm's types, so that the rest of the program can hold any of them.

use anyhow::Result;

use super::param::Parameters;
use super::{
    Algorithm, Derived, Iteration, Param, Populations, Pseudocode, Readout, ScriptHooks, SearchContext, Value,
};

/// What is known about an algorithm before it starts. Each function takes the values of its parameters.
pub struct AlgorithmInfo {
    /// The name in preset files.
    pub name: &'static str,
    /// The name in words, for the screen.
    pub title: &'static str,
    pub iteration: Iteration,
    pub describe: fn(&[Value]) -> String,
    pub params: fn() -> &'static [Param],
    pub start: fn(&[Value], &mut SearchContext) -> Box<dyn DynAlgorithm>,
    pub check: fn(&[Value]) -> Result<()>,
    pub reconcile: fn(&[Value], &[Value]) -> Vec<Value>,
    pub script_hooks: fn(&[Value]) -> ScriptHooks,
    pub derived: fn(&[Value]) -> Option<Derived>,
}

/// Any algorithm that has started, together with its parameters.
pub trait DynAlgorithm: Send {
    fn step(&mut self, search: &mut SearchContext);
    fn tune(&mut self, values: &[Value]);
    fn rescore(&mut self, search: &mut SearchContext);
    fn populations(&self) -> Populations<'_>;
    fn readouts(&self, search: &SearchContext) -> Vec<Readout>;
    fn pseudocode(&self) -> Pseudocode;
    fn duplicate(&self) -> Box<dyn DynAlgorithm>;
}

impl AlgorithmInfo {
    pub const fn of<A: Algorithm>(name: &'static str) -> Self {
        Self {
            name,
            title: A::NAME,
            iteration: A::ITERATION,
            describe: |values| A::describe(&A::Params::from_values(values)),
            params: A::Params::declared,
            start: |values, search| {
                let params = A::Params::from_values(values);
                Box::new(WithParams { algorithm: A::start(&params, search), params })
            },
            check: |values| A::check(&A::Params::from_values(values)),
            reconcile: |values, before| {
                let mut params = A::Params::from_values(values);
                A::reconcile(&mut params, &A::Params::from_values(before));
                params.to_values()
            },
            script_hooks: |values| A::script_hooks(&A::Params::from_values(values)),
            derived: |values| A::derived(&A::Params::from_values(values)),
        }
    }
}

#[derive(Clone)]
struct WithParams<A: Algorithm> {
    algorithm: A,
    params: A::Params,
}

impl<A: Algorithm> DynAlgorithm for WithParams<A> {
    fn step(&mut self, search: &mut SearchContext) {
        self.algorithm.step(&self.params, search);
    }

    fn tune(&mut self, values: &[Value]) {
        self.params = A::Params::from_values(values);
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        self.algorithm.rescore(search);
    }

    fn populations(&self) -> Populations<'_> {
        self.algorithm.populations(&self.params)
    }

    fn readouts(&self, search: &SearchContext) -> Vec<Readout> {
        self.algorithm.readouts(&self.params, search)
    }

    fn pseudocode(&self) -> Pseudocode {
        A::pseudocode(&self.params)
    }

    fn duplicate(&self) -> Box<dyn DynAlgorithm> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn DynAlgorithm> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

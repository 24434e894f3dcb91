//! Hides an algorithm's types, so that the rest of the program can hold any of them.

use anyhow::Result;

use super::param::Parameters;
use super::trace::event::Pseudocode;
use super::{Algorithm, Derived, Param, Populations, Readout, ScriptHooks, SearchContext, Value};

/// An algorithm that has not started.
pub struct AlgorithmInfo {
    pub name: &'static str,
    pub params: fn() -> &'static [Param],
    pub start: fn(&[Value], &mut SearchContext) -> Box<dyn DynAlgorithm>,
    pub check: fn(&[Value]) -> Result<()>,
    pub reconcile: fn(&[Value], &[Value]) -> Vec<Value>,
    pub script_hooks: fn(&[Value]) -> ScriptHooks,
    pub derived: fn(&[Value]) -> Option<Derived>,
}

/// An algorithm under way, with its parameters.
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
            params: A::Params::declared,
            start: |values, search| {
                let params = A::Params::from_values(values);
                Box::new(Running { algorithm: A::start(&params, search), params })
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
struct Running<A: Algorithm> {
    algorithm: A,
    params: A::Params,
}

impl<A: Algorithm> DynAlgorithm for Running<A> {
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

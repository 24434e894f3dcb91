//! The population that a user's program has reported, in the form of an algorithm.
//!
//! This lets every view and figure treat it as they treat the others. The program takes its steps itself.

use std::sync::Arc;

use super::{
    AlgorithmInfo, DynAlgorithm, Outline, Population, Populations, Pseudocode, Readout, ScriptHooks,
    SearchContext, Value,
};

const TITLE: &str = "Your program";

/// It is not in the list of algorithms, so no file can name it.
pub static PROGRAM: AlgorithmInfo = AlgorithmInfo {
    name: "program",
    outline: Outline::population(TITLE, super::FirstGrids::RANDOM),
    schedule: |_| None,
    describe: |_| "It runs outside evoku, and sends its population after each generation.".into(),
    params: || &[],
    start: |_, search| ReportedPopulation::boxed(search.population_of_givens()),
    check: |_| Ok(()),
    reconcile: |values, _| values.to_vec(),
    script_hooks: |_| ScriptHooks::NONE,
    derived: |_| None,
};

#[derive(Clone)]
pub struct ReportedPopulation(Arc<Population>);

impl ReportedPopulation {
    pub fn boxed(population: Population) -> Box<dyn DynAlgorithm> {
        Box::new(Self(Arc::new(population)))
    }
}

impl DynAlgorithm for ReportedPopulation {
    // The run replaces the whole of it with the program's next report, so there is nothing to change here.
    fn step(&mut self, _: &mut SearchContext) {}
    fn tune(&mut self, _: &[Value]) {}
    fn rescore(&mut self, _: &mut SearchContext) {}

    fn populations(&self) -> Populations<'_> {
        Populations::of(&self.0)
    }

    fn readouts(&self, _: &SearchContext) -> Vec<Readout> {
        Vec::new()
    }

    fn charted_temperature(&self) -> Option<f64> {
        None
    }

    fn pseudocode(&self) -> Pseudocode {
        Pseudocode { lines: Vec::new() }
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<super::FavouredValues> {
        None
    }

    fn duplicate(&self) -> Box<dyn DynAlgorithm> {
        Box::new(self.clone())
    }
}

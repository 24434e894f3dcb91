//! Hides an algorithm's types, so that the rest of the program can hold any of them.

use anyhow::{Result, ensure};

use super::param::Parameters;
use super::restart::Stagnation;
use super::trace::EventKind;
use super::{
    Algorithm, Derived, FavouredValues, Outline, Param, Populations, Pseudocode, Readout, ScriptHooks,
    SearchContext, Value,
};

/// What is known about an algorithm before it starts. Each function takes the values of its parameters.
pub struct AlgorithmInfo {
    /// The name in preset files.
    pub name: &'static str,
    pub outline: Outline,
    pub describe: fn(&[Value]) -> String,
    pub params: fn() -> &'static [Param],
    pub start: fn(&[Value], &mut SearchContext) -> Box<dyn DynAlgorithm>,
    pub check: fn(&[Value]) -> Result<()>,
    pub reconcile: fn(&[Value], &[Value]) -> Vec<Value>,
    pub script_hooks: fn(&[Value]) -> ScriptHooks,
    pub derived: fn(&[Value]) -> Option<Derived>,
    pub schedule: fn(&[Value]) -> Option<[&'static str; 2]>,
}

/// Any algorithm that has started, together with its parameters.
pub trait DynAlgorithm: Send {
    fn step(&mut self, search: &mut SearchContext);
    fn tune(&mut self, values: &[Value]);
    fn rescore(&mut self, search: &mut SearchContext);
    fn populations(&self) -> Populations<'_>;
    fn readouts(&self, search: &SearchContext) -> Vec<Readout>;
    fn temperature(&self, search: &SearchContext) -> Option<f64>;
    fn pseudocode(&self) -> Pseudocode;
    fn duplicate(&self) -> Box<dyn DynAlgorithm>;
    fn favoured_values(&self, search: &SearchContext) -> Option<FavouredValues>;
}

impl AlgorithmInfo {
    pub const fn of<A: Algorithm>(name: &'static str) -> Self {
        Self {
            name,
            outline: A::OUTLINE,
            describe: |values| A::describe(&A::Params::from_values(values)),
            params: A::Params::declared,
            start: |values, search| {
                let params = A::Params::from_values(values);
                if params.propagates() {
                    search.fill_forced_cells();
                }
                Box::new(WithParams { algorithm: A::start(&params, search), params, stagnation: None })
            },
            check: |values| {
                let params = A::Params::from_values(values);
                let restart = params.restart();
                ensure!(
                    restart.after == 0 || restart.fraction > 0.0,
                    "with restart-share=0 a restart would replace nobody; raise it, or set restart-after=0"
                );
                A::check(&params)
            },
            reconcile: |values, before| {
                let mut params = A::Params::from_values(values);
                A::reconcile(&mut params, &A::Params::from_values(before));
                params.to_values()
            },
            script_hooks: |values| A::script_hooks(&A::Params::from_values(values)),
            derived: |values| A::derived(&A::Params::from_values(values)),
            schedule: |values| A::schedule(&A::Params::from_values(values)),
        }
    }
}

#[derive(Clone)]
struct WithParams<A: Algorithm> {
    algorithm: A,
    params: A::Params,
    /// It is counted only while restarts are switched on.
    stagnation: Option<Stagnation>,
}

impl<A: Algorithm> WithParams<A> {
    /// Takes a step, and then restarts if the search has stagnated for long enough.
    fn step_with_restarts(&mut self, search: &mut SearchContext) {
        let mut stagnation =
            self.stagnation.unwrap_or_else(|| Stagnation::starting_at(self.populations().best_score()));
        let best_fitness_before = search.best_evaluation.fitness;
        self.algorithm.step(&self.params, search);
        let found_best_grid = search.best_evaluation.fitness > best_fitness_before;
        stagnation.count_step(self.populations().best_score(), found_best_grid);

        let restart = self.params.restart();
        if stagnation.steps >= restart.after && !search.is_solved() {
            search.begin_restart(restart, stagnation.steps);
            self.algorithm.restart(&self.params, restart, search);
            self.stagnation = None;
        } else {
            self.stagnation = Some(stagnation);
        }
    }
}

impl<A: Algorithm> DynAlgorithm for WithParams<A> {
    fn step(&mut self, search: &mut SearchContext) {
        if self.params.restart().after > 0 {
            self.step_with_restarts(search);
        } else {
            self.stagnation = None;
            self.algorithm.step(&self.params, search);
        }
    }

    fn tune(&mut self, values: &[Value]) {
        self.params = A::Params::from_values(values);
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        self.algorithm.rescore(search);
        self.stagnation = None;
    }

    fn populations(&self) -> Populations<'_> {
        self.algorithm.populations(&self.params)
    }

    fn readouts(&self, search: &SearchContext) -> Vec<Readout> {
        self.algorithm.readouts(&self.params, search)
    }

    fn temperature(&self, search: &SearchContext) -> Option<f64> {
        self.algorithm.temperature(&self.params, search)
    }

    fn pseudocode(&self) -> Pseudocode {
        let mut pseudocode = A::pseudocode(&self.params);
        if self.params.restart().after > 0 {
            let before_last_line = pseudocode.lines.len() - 1;
            let line = "if the best has not improved for a long time, restart";
            pseudocode.lines.insert(before_last_line, (line, &[EventKind::Restart]));
        }
        pseudocode
    }

    fn duplicate(&self) -> Box<dyn DynAlgorithm> {
        Box::new(self.clone())
    }

    fn favoured_values(&self, search: &SearchContext) -> Option<FavouredValues> {
        self.algorithm.favoured_values(search)
    }
}

impl Clone for Box<dyn DynAlgorithm> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

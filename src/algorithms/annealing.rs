//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing").
//!
//! The search holds one grid, in which every row is a permutation. A *move* tries a *neighbour* of that grid,
//! which is a copy with one small mutation. The *fitness* of a grid is higher the fewer digits it repeats.
//! The *budget* is the number of evaluations, steps or seconds that the run may take.

use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::search::param::parameters;
use crate::search::{
    Acceptance, Algorithm, Domain, FirstGrids, Outline, Populations, Pseudocode, Restart, ScriptHooks,
    SearchContext, SingleGrid, pseudocode,
};
use crate::sudoku::UnitKind;

/// The screen is drawn between steps, and a single move would change too little to be worth drawing.
const MOVES_PER_STEP: usize = 100;

// Each line gives the default, when a user can change it (`Live` means during a run), and the allowed values.
// A parameter with an `if` is shown only while that holds. `with` adds parameters that many algorithms share.
parameters! {
    pub struct Params with propagate and restarts of one grid {
        /// The mutation rate: the probability that a move is tried at all.
        mutation: f64 = 1.0, Live, Domain::FRACTION, if |p| p.mutator != Mutation::None;
        /// The temperature at the start. The higher it is, the more often a worse grid is accepted.
        temperature: f64 = 0.45, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 };
        /// The fraction of the temperature that is lost by the end of the run.
        cooling: f64 = 0.5, Live, Domain::FRACTION;
        /// The mutation that makes a neighbour of the current grid.
        mutator: Mutation = Mutation::RowSwap, Live, Domain::among(Mutation::OF_MORAGLIO);
    }
}

impl Params {
    /// The temperature falls in a straight line while `progress`, the used fraction of the budget, goes from 0 to 1.
    fn temperature_at(&self, progress: f64) -> f64 {
        self.temperature * (1.0 - self.cooling * progress)
    }
}

#[derive(Clone)]
pub struct Annealing {
    current: SingleGrid,
}

impl Algorithm for Annealing {
    type Params = Params;

    const OUTLINE: Outline = Outline::one_grid("Simulated annealing", FirstGrids::RANDOM);

    fn describe(_: &Params) -> String {
        "One filled-in grid is changed a little at a time. A change for the worse is sometimes kept too."
            .into()
    }

    fn start(_: &Params, search: &mut SearchContext) -> Self {
        Self { current: SingleGrid::random(Initialisation::Permutations, UnitKind::Row, search) }
    }

    /// After `=>` stands the event during which the screen highlights the line.
    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "repeat 100 times";
            "  mutate a copy of the current grid" => Mutate;
            "  accept it if it is no worse, and otherwise only by chance" => Survive;
            "lower the temperature" => End;
        }
    }

    /// A neighbour that is at least as fit is always accepted. A worse one is accepted by chance, which lets the
    /// search leave a local optimum (a grid with no better neighbour). That gets rarer as the temperature T falls:
    ///
    /// P(accept) = exp(−loss of fitness / T). This is called the Metropolis rule.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        let temperature = params.temperature_at(search.progress);
        // The user may have chosen a mutator earlier in the run that broke the permutations.
        self.current.repair_rows_if_needed(params.mutator, search);
        for _ in 0..MOVES_PER_STEP {
            let acceptance_rule = Acceptance::metropolis(temperature, &mut search.random);
            let neighbour = self.current.neighbour(&mutation, search);
            let neighbour = search.evaluate(&neighbour);
            if search.accepts(acceptance_rule, neighbour, self.current.get()) {
                self.current.set(neighbour);
            }
            if search.is_solved() {
                return;
            }
        }
    }

    /// The screen shows the current grid as a population of one.
    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        search.restart(self.current.as_population_mut(), restart, Initialisation::Permutations, &mutation);
    }

    /// A user's script may replace the mutation, and may give an objective in place of the fitness.
    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::for_neighbours(params.mutator)
    }

    /// This is called when a script's objective changes.
    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
    }

    fn schedule(params: &Params) -> Option<[&'static str; 2]> {
        if params.cooling > 0.0 { Some(["cooling", "temperature"]) } else { None }
    }

    fn temperature(&self, params: &Params, search: &SearchContext) -> Option<f64> {
        Some(params.temperature_at(search.progress))
    }
}

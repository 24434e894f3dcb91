//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing").
//!
//! The search holds one grid, in which every row is a permutation. A *move* tries a *neighbour* of that grid,
//! which is a copy with one small mutation. The *fitness* of a grid is higher the fewer digits it repeats.

use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Domain, Iteration, Populations, Pseudocode, Readout, ScriptHooks, SearchContext, SingleGrid,
    pseudocode,
};
use crate::sudoku::UnitKind;

/// The screen is drawn between steps, and a single move would change too little to be worth drawing.
const MOVES_PER_STEP: usize = 100;

parameters! {
    pub struct Params {
        /// Chance that a move mutates the grid at all.
        mutation: f64 = 1.0, Live, Domain::SHARE, if |p| p.mutator != Mutation::None;
        /// The warmer, the more often a worse grid is taken.
        temperature: f64 = 0.45, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 };
        /// Share of the temperature lost by the end of the budget.
        cooling: f64 = 0.5, Live, Domain::SHARE;
        /// The move.
        mutator: Mutation = Mutation::RowSwap, Live, Domain::among(Mutation::GEOMETRIC);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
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

    const NAME: &str = "Simulated annealing";
    const ITERATION: Iteration = Iteration::Step;

    fn describe(_: &Params) -> String {
        "One filled-in grid is changed a little at a time. A change for the worse is sometimes kept too."
            .into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        if params.propagate {
            search.fill_forced_cells();
        }
        Self { current: search.random_grid(Initialisation::Permutations, UnitKind::Row) }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { Self::NAME;
            "100 times";
            "  try a move" => Mutate;
            "  keep it unless worse," => Survive;
            "    or else by chance";
            "cool a little; repeat" => End;
        }
    }

    /// A neighbour that is at least as fit is always accepted. A worse one is accepted by chance, which lets the
    /// search leave a local optimum, and which happens less often as the temperature T falls:
    ///
    /// P(accept) = exp(−loss of fitness / T). This is called the Metropolis rule.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        let temperature = params.temperature_at(search.progress);
        search.repair_rows_if_needed(&mut self.current, params.mutator);
        for _ in 0..MOVES_PER_STEP {
            let acceptance = search.metropolis(temperature);
            let neighbour = search.neighbour(self.current.get(), &mutation);
            let neighbour = search.evaluate(&neighbour);
            if search.accepts(acceptance, neighbour, self.current.get()) {
                self.current.set(neighbour);
            }
            if search.is_solved() {
                return;
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::for_neighbours(params.mutator)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
    }

    fn readouts(&self, params: &Params, search: &SearchContext) -> Vec<Readout> {
        let temperature = params.temperature_at(search.progress);
        vec![Readout::new("temperature now", format!("{temperature:.3}"))]
    }
}

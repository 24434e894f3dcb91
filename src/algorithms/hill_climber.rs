//! The hill climbers of Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku Puzzle".
//!
//! The search holds one grid. A *move* tries a *neighbour* of that grid, which is a copy with a small mutation.

use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::search::param::parameters;
use crate::search::{
    Acceptance, Algorithm, Domain, FirstGrids, Outline, Populations, Pseudocode, Restart, ScriptHooks,
    SearchContext, SingleGrid, pseudocode,
};
use crate::sudoku::UnitKind;
use crate::support::choice::Choice;

/// The screen is drawn between steps, and a single move would change too little to be worth drawing.
const MOVES_PER_STEP: usize = 100;

parameters! {
    pub struct Params with propagate and restarts of one grid {
        /// The mutation rate: the probability that a move is tried at all.
        mutation: f64 = 1.0, Live, Domain::FRACTION, if |p| p.mutator != Mutation::None;
        /// The mutation that makes a neighbour of the current grid.
        mutator: Mutation = Mutation::RepeatedRowSwap, Live, Domain::among(Mutation::OF_MORAGLIO);
        /// Also accept a neighbour that has the same fitness as the current grid.
        accept_ties: bool = true, Live, Domain::Switch;
        /// How the free cells of the first grid are filled.
        start: Initialisation = Initialisation::Permutations, AtStart, Domain::among(Initialisation::ALL);
    }
}

#[derive(Clone)]
pub struct HillClimber {
    current: SingleGrid,
}

impl Algorithm for HillClimber {
    type Params = Params;

    const OUTLINE: Outline = Outline::one_grid("Hill climber", FirstGrids::RANDOM);

    fn describe(_: &Params) -> String {
        "One filled-in grid is changed a little at a time. A change for the worse is never kept.".into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        Self { current: SingleGrid::random(params.start, UnitKind::Row, search) }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! {
            "repeat 100 times";
            "  mutate a copy of the current grid" => Mutate;
            "  accept it if it is no worse" => Survive, if params.accept_ties;
            "  accept it if it is better" => Survive, if !params.accept_ties;
            "begin the next step" => End;
        }
    }

    /// A neighbour replaces the current grid only if it is no worse. So the search can get stuck in a local optimum,
    /// which is a grid that has no better neighbour. Ties, and a mutation of several swaps, can still lead it out.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        let acceptance = Acceptance::Better { takes_ties: params.accept_ties };
        self.current.repair_rows_if_needed(params.mutator, search);
        for _ in 0..MOVES_PER_STEP {
            let neighbour = self.current.neighbour(&mutation, search);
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

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        search.restart(self.current.as_population_mut(), restart, params.start, &mutation);
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::for_neighbours(params.mutator)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
    }
}

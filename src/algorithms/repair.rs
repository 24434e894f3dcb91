//! An evolutionary search among *partial grids*, which have empty cells but never repeat a digit.
//!
//! A child is built one value at a time. After each value, *propagation* fills the cells that it forces and removes
//! the candidates that it rules out, so a value that would cause a conflict is never placed.

use crate::operators::{Preprocessing, Rebuilder, RepairParams};
use crate::search::param::parameters;
use crate::search::population::MAX_COSTLY_POPULATION;
use crate::search::{
    Algorithm, Domain, Parent, Population, Populations, Pseudocode, Readout, SearchContext, pseudocode,
};
use crate::support::choice::Choice;
use crate::support::text;

/// A filled cell of a grid without conflicts adds one to the fitness for its row, its column and its box.
const FITNESS_PER_CELL: f64 = 3.0;

// Each line gives the default, when a user can change it (`Live` means during a run), and the allowed values.
// A parameter with an `if` is shown only while that holds.
parameters! {
    pub struct Params {
        /// The mutation rate: the probability that a child first fills a cell that its parent left empty.
        mutation: f64 = 1.0, Live, Domain::FRACTION;
        /// The probability that a child tries to take a cell from its first parent.
        loyalty: f64 = 0.95, Live, Domain::FRACTION, if |p| p.population > 1;
        /// The higher the temperature is, the more often a child with more empty cells is accepted.
        temperature: f64 = 1.2, Live, Domain::Number { min: 0.0, max: 5.0, step: 0.1 };
        /// Guess first where there are fewest candidates, and copy the cells near empty cells last.
        focus: bool = true, Live, Domain::Switch;
        /// What propagation works out from the givens before the search.
        groundwork: Preprocessing = Preprocessing::Locked, AtStart, Domain::among(Preprocessing::ALL);
        /// The number of partial grids.
        population: usize = 4, AtStart, Domain::count(1, MAX_COSTLY_POPULATION);
    }
}

impl Params {
    fn for_rebuilding(&self) -> RepairParams {
        RepairParams { mutation: self.mutation, focus: self.focus }
    }
}

#[derive(Clone)]
pub struct Repair {
    population: Population,
    rebuilder: Rebuilder,
}

impl Algorithm for Repair {
    type Params = Params;

    const NAME: &str = "Repair";

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population, "partly filled grid");
        format!("The search builds {grids} again and again, and never places a digit that would be repeated.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut rebuilder = Rebuilder::new(&search.problem, params.groundwork);
        let mut population = Population::new(search.shape());
        for _ in 0..params.population {
            let child = search.random_partial_grid(&mut rebuilder, params.for_rebuilding());
            population.push(search.evaluate(&child));
        }
        search.distance_of_random_grids = rebuilder.root().random_distance();
        Self { population, rebuilder }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { Self::NAME;
            "for each partial grid";
            "  draw a mate at random" => Select;
            "  build a child of both that has no repeated digit" => Cross;
            "  accept it if it is no worse, and otherwise only by chance" => Survive;
            "begin the next generation" => End;
        }
    }

    /// Each grid has one child with a random mate, and the child takes most of its values from that grid.
    /// The child replaces it by the rule of simulated annealing: P(accept) = exp(−cells lost / temperature).
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        for place in 0..params.population {
            let parent = self.population.get(place);
            let mate = search.random_mate(parent, &self.population);
            let acceptance = search.metropolis(FITNESS_PER_CELL * params.temperature);
            let parents = Parent::weighted_couple(parent, mate, 1.0 - params.loyalty);
            let child = search.rebuild(&mut self.rebuilder, parents, params.for_rebuilding());
            let child = search.evaluate(&child);
            if search.accepts(acceptance, child, parent) {
                self.population.set(place, child);
            }
            if search.is_solved() {
                return;
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations {
            other_bytes: self.rebuilder.root().memory_with_propagator(),
            ..Populations::of(&self.population)
        }
    }

    fn readouts(&self, _: &Params, search: &SearchContext) -> Vec<Readout> {
        let cells = search.shape().cell_count();
        vec![Readout::new("cells left to search", cells - self.rebuilder.root().placed().len())]
    }
}

//! An evolutionary search among *partial grids*, which have empty cells but never repeat a digit.
//!
//! A child is built one value at a time. After each value, *propagation* fills the cells that it forces and removes
//! the candidates that it rules out, so a value that would cause a conflict is never placed.

use crate::operators::{Preprocessing, Rebuilder, RepairParams};
use crate::search::param::parameters;
use crate::search::population::MAX_COSTLY_POPULATION;
use crate::search::story::{Emphasis, NarratedEvent};
use crate::search::trace::{EventKind, Operator, Trace};
use crate::search::{
    Acceptance, Algorithm, Child, Domain, FirstGrids, Individual, Outline, Parent, Population, Populations,
    Pseudocode, Readout, SearchContext, pseudocode,
};
use crate::support::choice::Choice;
use crate::support::text;

/// A filled cell of a grid without conflicts adds one to the fitness for its row, its column and its box.
const FITNESS_PER_CELL: f64 = 3.0;

const BUILT_AT_RANDOM: FirstGrids = FirstGrids {
    line: "build partial grids from random candidates",
    origin: "built by random choices and propagation",
};

parameters! {
    pub struct Params {
        /// The mutation rate: the probability that a child first fills a cell that its parent left empty.
        mutation: f64 = 1.0, Live, Domain::FRACTION;
        /// The probability that a child tries to take a cell from its first parent.
        loyalty: f64 = 0.95, Live, Domain::FRACTION, if |p| p.population > 1;
        /// The higher it is, the more often a worse child is accepted. It is in cells, and a cell is 3 points.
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

    const OUTLINE: Outline = Outline::population("Repair", BUILT_AT_RANDOM);

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population, "partly filled grid");
        format!("The search builds {grids} again and again, and never places a digit that would be repeated.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut rebuilder = Rebuilder::new(&search.problem, params.groundwork);
        let mut population = Population::new(search.shape());
        for _ in 0..params.population {
            let board = rebuilder.build_at_random(params.for_rebuilding(), &mut search.random);
            let child = Child::copy_of(search.shape(), board.bytes());
            population.push(search.evaluate(&child));
        }
        search.distance_of_random_grids = rebuilder.root().random_distance();
        Self { population, rebuilder }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "for each partial grid";
            "  draw a mate at random" => Select;
            "  build a child from both and from guesses, with no repeated digit" => Cross;
            "  accept it if it is no worse, and otherwise only by chance" => Survive;
            "begin the next generation" => End;
        }
    }

    /// Each grid has one child with a random mate, and the child takes most of its values from that grid.
    /// The child replaces it by the rule of simulated annealing: P(accept) = exp(−cells lost / temperature).
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        for place in 0..params.population {
            let parent = self.population.get(place);
            let mate = self.population.get(search.random.below(params.population));
            search.tell(move |trace| tell_of_mate(trace, parent, mate));
            let acceptance =
                Acceptance::metropolis(FITNESS_PER_CELL * params.temperature, &mut search.random);
            let parents = Parent::weighted_couple(parent, mate, 1.0 - params.loyalty);
            let child = rebuild(&mut self.rebuilder, parents, params, search);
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

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn readouts(&self, _: &Params, search: &SearchContext) -> Vec<Readout> {
        let cells = search.shape().cell_count();
        vec![Readout::new("cells left to search", cells - self.rebuilder.root().placed().len())]
    }
}

/// Builds a partial grid without conflicts from the values of two parents.
fn rebuild(
    rebuilder: &mut Rebuilder,
    parents: [Parent; 2],
    params: &Params,
    search: &mut SearchContext,
) -> Child {
    search.count_parents(parents);
    let board =
        rebuilder.breed(parents.map(Parent::for_operator), params.for_rebuilding(), &mut search.random);
    let child = Child::copy_of(search.shape(), board.bytes());
    search.tell(|trace| {
        let root = rebuilder.root().clone().into();
        let operator = Operator::Rebuild { root, proposals: rebuilder.proposals().to_vec() };
        trace.release_selections(parents.len());
        trace.add_variation(EventKind::Cross, operator, &parents, child.genes());
    });
    child
}

fn tell_of_mate(trace: &mut Trace, parent: Individual, mate: Individual) {
    let parent = trace.participant(parent);
    let mate = trace.participant(mate);
    trace.add_selection_story(move |labels| {
        let sentence = format!(
            "Each individual is a parent in turn, and now it is {}. The other parent, {}, is drawn at random.",
            labels.with_score(parent),
            labels.with_score(mate)
        );
        NarratedEvent::new("a random mate", sentence)
            .with(parent, "its turn", Emphasis::Wins)
            .with(mate, "drawn", Emphasis::Involved)
    });
}

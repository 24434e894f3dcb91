//! Differential evolution, after Boryczka and Juszczuk, "Solving the Sudoku with the Differential Evolution".
//!
//! Every box of a grid is a permutation. Each individual in turn is the *target*. A *mutant* is made for it, and
//! their crossover gives a child that competes with the target alone. Most books call that child the *trial*, but the paper
//! uses this word for the mutant.

mod story;

use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::{
    Algorithm, Child, Domain, FirstGrids, Individual, Outline, Parent, Population, Populations, Pseudocode,
    Readout, Restart, Role, ScriptHooks, SearchContext, pseudocode,
};
use crate::sudoku::UnitKind;
use crate::support::choice::{Choice, choices};
use crate::support::text;

/// The paper lets a swap move a given, and takes this much fitness from the child for each given that has moved.
const MOVED_GIVEN_PENALTY: u32 = 100;

parameters! {
    pub struct Params with propagate and restarts {
        /// The mutation rate: the probability that the mutant is made by the scheme, and is not just a copy of the target.
        mutation: f64 = 1.0, Live, Domain::FRACTION;
        /// The crossover rate CR: the probability that the child takes a box from the mutant.
        crossover_rate: f64 = 0.5, Live, Domain::FRACTION;
        /// How the mutant is made.
        scheme: Scheme = Scheme::Swap, Live, Domain::among(Scheme::ALL);
        /// Swap only free cells. Otherwise a swap may move a given, and the child gets a penalty.
        spare_givens: bool = false, Live, Domain::Switch, if |p| p.scheme == Scheme::Swap;
        /// The scale F: how much of the difference between two individuals is added to a third.
        scale: f64 = 0.5, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 }, if |p| p.scheme == Scheme::Geometric;
        /// The number of individuals. A mutant needs three besides its target.
        population: usize = 200, AtStart, Domain::count(4, MAX_POPULATION);
    }
}

choices! {
    pub enum Scheme {
        /// The mutant is the target with one swap inside a box.
        Swap = "swap",
        /// The mutant is one individual plus the difference of two others, measured in swaps.
        Geometric = "geometric",
    }
}

#[derive(Clone)]
pub struct DifferentialEvolution {
    population: Population,
    next_population: Population,
}

impl Algorithm for DifferentialEvolution {
    type Params = Params;

    const OUTLINE: Outline = Outline::population("Differential evolution", FirstGrids::RANDOM);

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population, "filled-in grid");
        format!("Each of {grids} is crossed with a mutant. The child replaces it unless the child is worse.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let population =
            search.random_population(params.population, Initialisation::Permutations, UnitKind::Box);
        Self { next_population: population.empty_copy(), population }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! {
            "for each individual, the target" => Select;
            "  make a mutant: the target with one swap" => Mutate, if params.scheme == Scheme::Swap;
            "  make a mutant from three other individuals" => Mutate, if params.scheme == Scheme::Geometric;
            "  cross them to get a child, the trial" => Cross;
            "  the child replaces the target unless it is worse" => Survive;
            "begin the next generation" => End;
        }
    }

    /// The child takes each box from the mutant with the probability CR, and otherwise from the target.
    /// It replaces the target unless it is worse, so no place of the population ever gets worse.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        self.next_population.clear();
        for place in 0..params.population {
            let target = self.population.get(place);
            let mutant = self.make_mutant(place, params, search);
            let parents = [
                Parent::new(Role::Target, 1.0 - params.crossover_rate, target),
                Parent::intermediate(Role::Mutant, params.crossover_rate, &mutant),
            ];
            let child = search.crossover(Crossover::WholeUnit, UnitKind::Box, parents);
            let child = search.evaluate(&child);
            let penalty = MOVED_GIVEN_PENALTY * search.problem.moved_givens(child.genes);
            let gain = child.evaluation.score.gain_over(target.evaluation.score);
            // A script's objective has a scale of its own, so no gain in it can pay a penalty.
            let can_pay = penalty == 0 || child.evaluation.score.objective().is_none();
            let is_accepted = can_pay && gain >= f64::from(penalty);
            search.tell(move |trace| story::contest(trace, child, target, penalty, is_accepted));
            if is_accepted {
                self.next_population.push(child);
            } else {
                self.next_population.push(target);
            }
        }
        std::mem::swap(&mut self.population, &mut self.next_population);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
    }

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::new(Mutation::UnitSwap, params.mutation).within(UnitKind::Box);
        search.restart(&mut self.population, restart, Initialisation::Permutations, &mutation);
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        let hooks: &[Hook] = match params.scheme {
            Scheme::Swap => &[Hook::Mutate, Hook::Cross, Hook::Objective],
            Scheme::Geometric => &[Hook::Cross, Hook::Objective],
        };
        ScriptHooks::on_permutations(hooks, UnitKind::Box)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    /// The paper minimises the digits missing from rows and columns, which is what the fitness falls short by.
    fn readouts(&self, _: &Params, search: &SearchContext) -> Vec<Readout> {
        let best = self.population.evaluation(self.population.fittest());
        let missing_digits = search.shape().max_fitness() - best.fitness;
        vec![Readout::new("objective", best.score.objective().unwrap_or(missing_digits.into()))]
    }
}

impl DifferentialEvolution {
    /// The mutant for the target at this place. Without a mutation it is a copy of the target.
    fn make_mutant(&self, place: usize, params: &Params, search: &mut SearchContext) -> Child {
        if params.scheme == Scheme::Geometric && search.random.chance(params.mutation) {
            let donors = self.draw_donors(place, search);
            return differential_mutant(donors, params.scale, search);
        }
        let target = self.population.get(place);
        search.tell(move |trace| story::target(trace, target));
        let mut mutant = search.copy(Role::Target, target);
        if params.scheme == Scheme::Swap {
            let mutator = if params.spare_givens { Mutation::UnitSwap } else { Mutation::BlindSwap };
            search.mutate(&mut mutant, &MutationConfig::new(mutator, params.mutation).within(UnitKind::Box));
        }
        mutant
    }

    /// Draws three individuals that differ from each other and from the target at this place.
    fn draw_donors(&self, target: usize, search: &mut SearchContext) -> [Individual<'_>; 3] {
        let mut places = [target; 4];
        for drawn in 1..places.len() {
            while places[..drawn].contains(&places[drawn]) {
                places[drawn] = search.random.below(self.population.size());
            }
        }
        let [target, donors @ ..] = places.map(|place| self.population.get(place));
        search.tell(move |trace| story::target_and_donors(trace, target, donors));
        donors
    }
}

/// U = base + F × (added − subtracted), where F is the scale (Moraglio and Togelius, "Geometric Differential Evolution").
///
/// Grids cannot be subtracted. But with W = 1 / (1 + F), the mean E = W × base + (1 − W) × added is also
/// W × U + (1 − W) × subtracted. So U lies on the ray that starts at `subtracted` and passes through E.
fn differential_mutant(
    [base, added, subtracted]: [Individual; 3],
    scale: f64,
    search: &mut SearchContext,
) -> Child {
    let weight = 1.0 / (1.0 + scale);
    let ends = [Parent::new(Role::Base, weight, base), Parent::new(Role::Added, 1.0 - weight, added)];
    let mean = search.crossover_as_mutation(Crossover::Sorting, UnitKind::Box, ends);
    let ray = [
        Parent::new(Role::Subtracted, 1.0 - weight, subtracted),
        Parent::intermediate(Role::FirstChild, weight, &mean),
    ];
    search.crossover_as_mutation(Crossover::ExtensionRay, UnitKind::Box, ray)
}

//! Differential evolution after Boryczka and Juszczuk, "Solving the Sudoku with the Differential
//! Evolution". Every box is a permutation.

use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Parent};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::trace::event::{Choice as Pick, Duel, Id, Pseudocode, pseudocode};
use crate::search::{Algorithm, Domain, Population, Populations, Readout, ScriptHooks, SearchContext};
use crate::sudoku::{Grid, UnitKind};
use crate::support::choice::{Choice, choices};

const MOVED_GIVEN_PENALTY: u32 = 100;

parameters! {
    pub struct Params {
        /// Chance that the trial is a mutant and not a copy.
        mutation: f64 = 1.0, Live, Domain::SHARE;
        /// Chance that a box comes from the trial (CR).
        crossover_rate: f64 = 0.5, Live, Domain::SHARE;
        /// How the trial is made.
        scheme: Scheme = Scheme::Swap, Live, Domain::among(Scheme::ALL);
        /// Swap only free cells, instead of penalising moved givens.
        spare_givens: bool = false, Live, Domain::Switch, if |p| p.scheme == Scheme::Swap;
        /// How much of the difference of two members is added (F).
        scale: f64 = 0.5, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 }, if |p| p.scheme == Scheme::Geometric;
        /// The number of members; a mutant needs three besides its target.
        population: usize = 200, Restart, Domain::count(4, MAX_POPULATION);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

choices! {
    pub enum Scheme {
        /// The target with one swap inside a box.
        Swap = "swap",
        /// One member plus the difference of two, in swap space.
        Geometric = "geometric",
    }
}

#[derive(Clone)]
pub struct DifferentialEvolution {
    population: Population,
    next: Population,
    interim: Grid,
}

impl Algorithm for DifferentialEvolution {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        let population =
            search.random_population(params.population, Initialisation::Permutations, UnitKind::Box);
        Self { next: population.clone(), population, interim: Grid::empty(search.problem.shape()) }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! { "Differential evolution";
            "for each member: target" => Select;
            "  trial: it, with a swap" => Mutate, if params.scheme == Scheme::Swap;
            "  trial: made of 3 others" => Mutate, if params.scheme == Scheme::Geometric;
            "  child: boxes of both" => Cross;
            "  it stays unless worse" => Survive;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        for index in 0..params.population {
            self.make_trial(index, params, search);
            search.set_aside(&mut self.interim);
            let target = self.population.get(index);
            let parents = [
                Parent::new("target", 1.0 - params.crossover_rate, target.genes),
                Parent::new("trial", params.crossover_rate, self.interim.bytes()),
            ];
            search.cross(Crossover::WholeUnit, UnitKind::Box, &parents);
            // Boxes are whole, so the digits missing from rows and columns are what fitness falls short by.
            let penalty = MOVED_GIVEN_PENALTY * search.problem.moved_givens(search.child());
            let child = search.evaluate();
            let is_worse = child.evaluation.score.gain_over(target.evaluation.score) < f64::from(penalty)
                || penalty > 0 && child.evaluation.score.objective().is_some();
            self.next.set(index, if is_worse { target } else { child });
            search.note(|trace| trace.challenge(target.evaluation, !is_worse, Duel::Penalised { penalty }));
        }
        std::mem::swap(&mut self.population, &mut self.next);
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::of(
            if params.scheme == Scheme::Swap {
                &[Hook::Mutate, Hook::Cross, Hook::Objective]
            } else {
                &[Hook::Cross, Hook::Objective]
            },
            UnitKind::Box,
            true,
        )
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
    }

    fn readouts(&self, _: &Params, search: &SearchContext) -> Vec<Readout> {
        let best = self.population.evaluation(self.population.fittest());
        let missing = search.problem.shape().max_fitness() - best.fitness;
        vec![Readout::new("objective", best.score.objective().unwrap_or(missing.into()))]
    }
}

impl DifferentialEvolution {
    fn make_trial(&mut self, target: usize, params: &Params, search: &mut SearchContext) {
        if params.scheme == Scheme::Geometric && search.random.chance(params.mutation) {
            return self.make_geometric_mutant(target, params.scale, search);
        }
        search.note(|trace| trace.choose([Id(target as u32)], Pick::InTurn));
        search.copy("target", self.population.genes(target));
        if params.scheme == Scheme::Swap {
            let mutator = if params.spare_givens { Mutation::UnitSwap } else { Mutation::BlindSwap };
            search.mutate(&MutationConfig::new(mutator, params.mutation).within(UnitKind::Box));
        }
    }

    /// U = X1 + F(X2 − X3) without subtraction: with W = 1/(1 + F), the point E = W·X1 + (1 − W)·X2 is
    /// also W·U + (1 − W)·X3, so U lies on the ray from X3 through E.
    fn make_geometric_mutant(&mut self, target: usize, scale: f64, search: &mut SearchContext) {
        let mut chosen = [target; 4];
        for count in 1..4 {
            while chosen[..count].contains(&chosen[count]) {
                chosen[count] = search.random.below(self.population.size());
            }
        }
        search.note(|trace| trace.choose(chosen.map(|member| Id(member as u32)), Pick::Donors));
        let [_, base, plus, minus] = chosen.map(|member| self.population.genes(member));
        let weight = 1.0 / (1.0 + scale);
        let mean_of =
            [Parent::new("base member", weight, base), Parent::new("added member", 1.0 - weight, plus)];
        search.cross_as_built(Crossover::Sorting, UnitKind::Box, &mean_of);
        search.set_aside(&mut self.interim);
        let ray = [
            Parent::new("subtracted member", 1.0 - weight, minus),
            Parent::new("first child", weight, self.interim.bytes()),
        ];
        search.cross_as_built(Crossover::ExtensionRay, UnitKind::Box, &ray);
    }
}

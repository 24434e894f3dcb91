//! Geometric particle swarm optimisation: Algorithm 2 of Moraglio and Togelius, "Geometric Particle
//! Swarm Optimization for the Sudoku Puzzle".
//!
//! A *particle* has a *position*, which is a filled-in grid whose rows are permutations. Its *personal best* is the
//! fittest position that it has had. Its *neighbourhood best* is the fittest personal best of its neighbours, and
//! the *topology* says which particles those are. A grid is fitter the fewer digits it repeats.
//! A *crossover* mixes several grids, the *parents*, into a new one, the *child*.

mod neighbourhoods;
mod story;

use anyhow::{Result, ensure};

use self::neighbourhoods::Neighbourhoods;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::{parameters, round_off};
use crate::search::population::MAX_POPULATION;
use crate::search::{
    Algorithm, Child, Derived, Domain, EvenIfWorse, Outline, Parent, Population, Populations, Pseudocode,
    Restart, Role, ScriptHooks, SearchContext, Topology, pseudocode,
};
use crate::sudoku::UnitKind;
use crate::support::choice::{Choice, choices};
use crate::support::text;

parameters! {
    pub struct Params with propagate and restarts {
        /// The mutation rate: the probability of swapping two cells of the same row.
        mutation: f64 = 0.7, Live, Domain::FRACTION;
        /// The weight of the neighbourhood best: how strongly a particle moves towards it.
        sociality: f64 = 0.2, Live, Domain::FRACTION;
        /// The weight of the personal best: how strongly a particle moves towards it.
        memory: f64 = 0.6, Live, Domain::FRACTION;
        /// The topology says which particles are neighbours. In a lattice, each has one on each of its four sides.
        topology: Topology = Topology::Lattice, Live, Domain::among(Topology::ALL);
        /// Whether the three parents are crossed all at once, or two at a time.
        combination: Combination = Combination::Explicit, Live, Domain::among(Combination::ALL);
        /// Let an equally good position replace a personal best.
        accept_ties: bool = false, Live, Domain::Switch;
        /// After each swap, make another with the same probability.
        repeat_swap: bool = false, Live, Domain::Switch;
        /// The number of particles.
        population: usize = 100, AtStart, Domain::count(2, MAX_POPULATION);
    }
}

choices! {
    pub enum Combination {
        /// The three parents are combined by one sorting crossover.
        Explicit = "explicit",
        /// Two parents are crossed, and their child is crossed with the third.
        Implicit = "implicit",
    }
}

impl Params {
    /// The weight of the current position. The three weights add up to 1.
    fn inertia(&self) -> f64 {
        round_off(1.0 - self.sociality - self.memory)
    }

    fn mutation_config(&self) -> MutationConfig {
        let mutator = if self.repeat_swap { Mutation::RepeatedRowSwap } else { Mutation::RowSwap };
        // A repeated swap happens once more with the same probability as the first.
        MutationConfig { again: self.mutation, ..MutationConfig::new(mutator, self.mutation) }
    }
}

/// A particle is an index into `positions` and `personal_bests`.
#[derive(Clone)]
pub struct Swarm {
    positions: Population,
    personal_bests: Population,
    neighbourhoods: Neighbourhoods,
}

impl Algorithm for Swarm {
    type Params = Params;

    const OUTLINE: Outline = story::OUTLINE;

    fn describe(params: &Params) -> String {
        let particles = text::counted(params.population, "particle");
        format!("{particles}, each a filled-in grid, move towards the best grids they know.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let positions =
            search.random_population(params.population, Initialisation::Permutations, UnitKind::Row);
        let personal_bests = positions.copy_as_personal_bests();
        let neighbourhoods = Neighbourhoods::new(params.topology, params.population);
        Self { positions, personal_bests, neighbourhoods }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "for each particle x";
            "  find its neighbourhood best" => Select;
            "  cross x with that grid and with its personal best" => Cross;
            "  mutate the child, by chance" => Mutate;
            "  move x to the child" => Survive;
            "update the personal bests" => UpdatePersonalBest;
            "begin the next generation" => End;
        }
    }

    /// A particle has no velocity here. It moves to a grid that lies between three grids, which the sorting
    /// crossover makes: for each cell it draws one of them by weight, and swaps that grid's value into the cell.
    ///
    /// x ← mutate(crossover((x, inertia), (neighbourhood best, sociality), (personal best, memory)))
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let inertia = params.inertia();
        let mutation = params.mutation_config();
        // The user may have changed the topology, and the best of the whole swarm may have changed too.
        self.neighbourhoods.update(params.topology, &self.personal_bests);

        for particle in 0..params.population {
            let best_neighbour = self.neighbourhoods.best_neighbour(particle, &self.personal_bests);
            let personal_bests = &self.personal_bests;
            search.tell(move |trace| {
                story::neighbourhood_best(trace, particle, best_neighbour, params.topology, personal_bests);
            });
            let parents = [
                Parent::new(Role::CurrentPosition, inertia, self.positions.get(particle)),
                Parent::new(Role::NeighbourhoodBest, params.sociality, personal_bests.get(best_neighbour)),
                Parent::new(Role::PersonalBest, params.memory, personal_bests.get(particle)),
            ];
            let mut child = match params.combination {
                Combination::Explicit => search.crossover(Crossover::Sorting, UnitKind::Row, parents),
                Combination::Implicit => cross_two_at_a_time(parents, search),
            };
            search.mutate(&mut child, &mutation);
            let new_position = search.evaluate(&child);
            let old_position = self.positions.get(particle);
            search.tell(move |trace| story::particle_moves(trace, old_position, new_position));
            self.positions.set(particle, new_position);
        }

        for particle in 0..params.population {
            let position = self.positions.get(particle);
            let personal_best = self.personal_bests.get(particle);
            let is_tie = position.evaluation.score == personal_best.evaluation.score;
            let is_new_best =
                position.evaluation.score > personal_best.evaluation.score || (params.accept_ties && is_tie);
            search.tell(move |trace| story::personal_best(trace, position, personal_best, is_new_best));
            if is_new_best {
                self.personal_bests.set(particle, position);
            }
        }
    }

    fn populations(&self, params: &Params) -> Populations<'_> {
        Populations {
            swarm: Some((params.topology, &self.personal_bests)),
            ..Populations::of(&self.positions)
        }
    }

    /// The particles with the worst personal bests get new positions, and forget their personal bests.
    /// A new position is a random grid, or else the old one after as many mutations as `kick` says.
    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = params.mutation_config();
        for particle in restart.worst_of(&self.personal_bests) {
            let start = Initialisation::Permutations;
            let grid = search.grid_for_restart(&self.positions, particle, restart.kick, start, &mutation);
            let position = search.evaluate(&grid);
            search.replace(&mut self.positions, particle, position, EvenIfWorse::Restart);
            search.replace(&mut self.personal_bests, particle, position, EvenIfWorse::Restart);
        }
    }

    /// A user's script may replace these operators, and may give an objective in place of the fitness.
    fn script_hooks(_: &Params) -> ScriptHooks {
        ScriptHooks::on_permutations(&[Hook::Mutate, Hook::Cross, Hook::Objective], UnitKind::Row)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.positions);
        search.rescore(&mut self.personal_bests);
    }

    fn check(params: &Params) -> Result<()> {
        let sum = round_off(params.sociality + params.memory);
        ensure!(sum <= 1.0, "sociality and memory add up to {sum}, which is over 1; lower one of them");
        ensure!(
            !params.repeat_swap || params.mutation <= 0.99,
            "with repeat-swap on, the swaps would never end; keep mutation at 0.99 or below"
        );
        Ok(())
    }

    /// When one weight is raised until the sum is over 1, the other is lowered.
    fn reconcile(params: &mut Params, before: &Params) {
        if params.inertia() < 0.0 && params.sociality > before.sociality {
            params.memory = round_off(1.0 - params.sociality);
        } else if params.inertia() < 0.0 {
            params.sociality = round_off(1.0 - params.memory);
        }
    }

    fn derived(params: &Params) -> Option<Derived> {
        Some(Derived { name: "inertia", shown_after: "memory", value: params.inertia() })
    }
}

/// The paper's implicit combination (section 3.5): it crosses the first two parents, and then their child with the third.
#[inline(always)]
fn cross_two_at_a_time([first, second, third]: [Parent; 3], search: &mut SearchContext) -> Child {
    let joint_weight = first.weight + second.weight;
    let second_weight = if joint_weight > 0.0 { second.weight / joint_weight } else { 0.5 };
    let couple = [first.with_weight(1.0 - second_weight), second.with_weight(second_weight)];
    let first_child = search.crossover(Crossover::Sorting, UnitKind::Row, couple);

    let couple = [third, Parent::intermediate(Role::FirstChild, joint_weight, &first_child)];
    search.crossover(Crossover::Sorting, UnitKind::Row, couple)
}

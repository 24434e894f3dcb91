//! Geometric particle swarm optimisation: Algorithm 2 of Moraglio and Togelius, "Geometric Particle
//! Swarm Optimization for the Sudoku Puzzle".

use std::hint::select_unpredictable;
use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Parent};
use crate::scripting::Hook;
use crate::search::param::{parameters, round_off};
use crate::search::population::MAX_POPULATION;
use crate::search::trace::Trace;
use crate::search::trace::event::{Choice as Pick, Duel, Id, Pseudocode, pseudocode};
use crate::search::{
    Algorithm, Derived, Domain, Population, Populations, ScriptHooks, SearchContext, Topology,
};
use crate::sudoku::{Grid, UnitKind};
use crate::support::choice::{Choice, choices};

parameters! {
    pub struct Params {
        /// Chance of one swap in a row after a move.
        mutation: f64 = 0.7, Live, Domain::SHARE;
        /// Pull towards the best neighbour's best.
        sociality: f64 = 0.2, Live, Domain::SHARE;
        /// Pull towards the particle's own best so far.
        memory: f64 = 0.6, Live, Domain::SHARE;
        /// Which particles are neighbours.
        topology: Topology = Topology::Lattice, Live, Domain::among(Topology::ALL);
        /// How three parents are combined.
        combination: Combination = Combination::Explicit, Live, Domain::among(Combination::ALL);
        /// Let an equally good position replace a personal best.
        accept_ties: bool = false, Live, Domain::Switch;
        /// Swap again for as long as the mutation coin says so.
        repeat_swap: bool = false, Live, Domain::Switch;
        /// The number of particles.
        population: usize = 100, Restart, Domain::count(2, MAX_POPULATION);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

choices! {
    pub enum Combination {
        /// One sorting crossover of three parents.
        Explicit = "explicit",
        /// Two weighted sorting crossovers of two parents.
        Implicit = "implicit",
    }
}

impl Params {
    fn inertia(&self) -> f64 {
        round_off(1.0 - self.sociality - self.memory)
    }

    fn swap(&self) -> MutationConfig {
        let mutator = if self.repeat_swap { Mutation::RepeatedRowSwap } else { Mutation::RowSwap };
        MutationConfig { again: self.mutation, ..MutationConfig::new(mutator, self.mutation) }
    }
}

#[derive(Clone)]
pub struct Swarm {
    positions: Population,
    personal_bests: Population,
    /// Each particle's neighbours in the topology of the last step.
    neighbours: (Topology, Arc<[[u32; 4]]>),
    interim: Grid,
}

impl Algorithm for Swarm {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        let positions =
            search.random_population(params.population, Initialisation::Permutations, UnitKind::Row);
        let (personal_bests, interim) = (positions.clone(), Grid::empty(search.problem.shape()));
        Self { positions, personal_bests, neighbours: wire(params), interim }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { "Particle swarm";
            "for each particle";
            "  pick its leader" => Select;
            "  mix itself, the leader's" => Cross;
            "    best and its own";
            "  maybe mutate the mix" => Mutate;
            "  move there" => Survive;
            "for each particle";
            "  remember it if better" => Remember;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        if self.neighbours.0 != params.topology {
            self.neighbours = wire(params);
        }
        let global_best = (params.topology == Topology::Global).then(|| self.personal_bests.fittest());
        let (inertia, mutation) = (params.inertia(), params.swap());
        for particle in 0..params.population {
            let leader = global_best.unwrap_or_else(|| self.best_neighbour(particle));
            search.note(move |trace| note_leader(trace, params, particle, leader));
            let parents = [
                Parent::new("current position", inertia, self.positions.genes(particle)),
                Parent::new("neighbourhood best", params.sociality, self.personal_bests.genes(leader)),
                Parent::new("personal best", params.memory, self.personal_bests.genes(particle)),
            ];
            match params.combination {
                Combination::Explicit => search.cross(Crossover::Sorting, UnitKind::Row, &parents),
                Combination::Implicit => combine_in_two(parents, &mut self.interim, search),
            }
            search.mutate(&mutation);
            self.positions.set(particle, search.evaluate());
            search.note(move |trace| trace.duel([trace.newest(), Id(particle as u32)], true, Duel::Move));
        }
        for particle in 0..params.population {
            let (now, best) = (self.positions.score(particle), self.personal_bests.score(particle));
            let is_better = now > best || now == best && params.accept_ties;
            search.note(move |trace| note_memory(trace, params, particle, is_better));
            if is_better {
                self.personal_bests.set(particle, self.positions.get(particle));
            }
        }
    }

    fn script_hooks(_: &Params) -> ScriptHooks {
        ScriptHooks::of(&[Hook::Mutate, Hook::Cross, Hook::Objective], UnitKind::Row, true)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.positions);
        search.rescore(&mut self.personal_bests);
    }

    fn populations(&self, params: &Params) -> Populations<'_> {
        Populations {
            swarm: Some((params.topology, &self.personal_bests)),
            ..Populations::of(&self.positions)
        }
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

    fn reconcile(params: &mut Params, before: &Params) {
        if params.inertia() < 0.0 && params.sociality > before.sociality {
            params.memory = round_off(1.0 - params.sociality);
        } else if params.inertia() < 0.0 {
            params.sociality = round_off(1.0 - params.memory);
        }
    }

    fn derived(params: &Params) -> Option<Derived> {
        Some(Derived { name: "inertia", after: "memory", share: params.inertia() })
    }
}

impl Swarm {
    /// The first of the neighbours whose personal best is highest.
    fn best_neighbour(&self, particle: usize) -> usize {
        let [first, rest @ ..] =
            self.neighbours.1[particle].map(|other| (other, self.personal_bests.score(other as usize)));
        rest.into_iter().fold(first, |best, other| select_unpredictable(other.1 > best.1, other, best)).0
            as usize
    }
}

/// In a journal the positions come first, then the personal bests, and then the new positions.
fn note_leader(trace: &mut Trace, params: &Params, particle: usize, leader: usize) {
    let best_of = |particle: usize| Id((params.population + particle) as u32);
    let neighbours =
        params.topology.neighbours(particle, params.population).into_iter().map(best_of).collect();
    trace.choose([Id(particle as u32), best_of(leader), best_of(particle)], Pick::Leader { neighbours });
}

fn note_memory(trace: &mut Trace, params: &Params, particle: usize, is_better: bool) {
    trace.group = 1;
    let rivals = [2, 1].map(|block| Id((block * params.population + particle) as u32));
    trace.duel(rivals, is_better, Duel::PersonalBest { takes_ties: params.accept_ties });
}

/// Gives every particle four neighbours, some of them twice if it has fewer.
fn wire(params: &Params) -> (Topology, Arc<[[u32; 4]]>) {
    let four = |particle| {
        let mut neighbours = params.topology.neighbours(particle, params.population).into_iter().cycle();
        [(); 4].map(|()| neighbours.next().unwrap_or(particle) as u32)
    };
    (params.topology, (0..params.population).map(four).collect())
}

/// Section 3.5: the first two parents by their relative weights, and then their child with the third.
fn combine_in_two([first, second, third]: [Parent; 3], interim: &mut Grid, search: &mut SearchContext) {
    let together = first.weight + second.weight;
    let share = if together > 0.0 { second.weight / together } else { 0.5 };
    let pair = [Parent { weight: 1.0 - share, ..first }, Parent { weight: share, ..second }];
    search.cross(Crossover::Sorting, UnitKind::Row, &pair);
    search.set_aside(interim);
    search.cross(
        Crossover::Sorting,
        UnitKind::Row,
        &[third, Parent::new("first child", together, interim.bytes())],
    );
}

//! Iterated local search (Lourenço, Martin and Stützle, "Iterated Local Search").
//!
//! The search holds one grid, in which every box is a permutation. *Hill climbing* swaps cells within boxes until no
//! swap helps, and the grid is then a *local optimum*. A *kick*, or perturbation, is a few random swaps.
//!
//! Like the memetic algorithm, it minimises an *objective*: 100 for each cell that repeats a given, and 1 for each
//! other repeat.

use crate::operators::{Climber, Initialisation, MutationConfig, Ties};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::{
    Acceptance, Algorithm, Domain, EvenIfWorse, FirstGrids, Learning, Nouns, Outline, Population,
    Populations, Pseudocode, Readout, Restart, Role, Score, ScriptHooks, SearchContext, SingleGrid,
    pseudocode,
};
use crate::sudoku::{Fitness, UnitKind, fitness};
use crate::support::choice::{Choice, choices};

parameters! {
    pub struct Params with propagate {
        /// The number of random swaps with which the search leaves a local optimum.
        kick: usize = 8, Live, Domain::count(1, 1000);
        /// Which new local optimum replaces the current one.
        accept: Accept = Accept::NoWorse, Live, Domain::among(Accept::ALL);
        /// Hill climbing also accepts swaps that leave the objective the same.
        accept_ties: bool = true, Live, Domain::Switch;
        /// The search restarts from a random grid after this many steps without improvement. With 0 it never does.
        restart_after: usize = 0, Live, Domain::count(0, 1_000_000);
    }

    // Every step has a kick already, so a restart always takes a random grid.
    const HAS_RESTARTS: bool = true;

    fn restart(&self) -> Restart {
        Restart { after: self.restart_after, ..Restart::NEVER }
    }
}

choices! {
    pub enum Accept {
        /// The new local optimum is accepted unless it is worse.
        NoWorse = "no-worse",
        /// The new local optimum is accepted only if it is better.
        Better = "better",
        /// The new local optimum is always accepted.
        Always = "always",
    }
}

impl Params {
    fn acceptance(&self) -> Acceptance {
        match self.accept {
            Accept::NoWorse => Acceptance::Better { takes_ties: true },
            Accept::Better => Acceptance::Better { takes_ties: false },
            Accept::Always => Acceptance::Always(EvenIfWorse::SearchGoesOn),
        }
    }

    fn ties(&self) -> Ties {
        if self.accept_ties { Ties::Taken } else { Ties::Refused }
    }
}

#[derive(Clone)]
pub struct IteratedLocalSearch {
    /// This grid is always a local optimum.
    current: SingleGrid,
    climber: Climber,
    /// The fitness after the last kick, and that of the local optimum that it led to.
    last_try: Option<(Fitness, Fitness)>,
}

impl Algorithm for IteratedLocalSearch {
    type Params = Params;

    const OUTLINE: Outline = Outline {
        nouns: Nouns { one_mutation: "the kick", mutation: "Kick", ..Nouns::ONE_GRID },
        ..Outline::one_grid("Iterated local search", FirstGrids::CLIMBED)
    };

    fn describe(_: &Params) -> String {
        "One grid is improved until no swap helps. It then gets a few random swaps, and is improved again."
            .into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut climber = Climber::new(&search.problem, UnitKind::Box);
        let no_grids = Population::new(search.shape());
        let mut grid = search.random_grid_for(&no_grids, Initialisation::Permutations, UnitKind::Box);
        let optimum = search.climb(&mut grid, &mut climber, params.ties(), Learning::Lamarck);
        Self { current: SingleGrid::new(search.shape(), optimum), climber, last_try: None }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! {
            "kick a copy of the current grid with random swaps" => Mutate;
            "improve it by hill climbing" => Climb;
            match params.accept {
                Accept::NoWorse => "accept the new local optimum unless it is worse",
                Accept::Better => "accept the new local optimum if it is better",
                Accept::Always => "accept the new local optimum",
            } => Survive;
            "begin the next step" => End;
        }
    }

    /// A kick leaves the current local optimum but keeps most of its grid. So the next climb is short, and often
    /// ends in another good local optimum nearby.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mut grid = search.copy(Role::CurrentGrid, self.current.get());
        search.kick(&mut grid, params.kick, &MutationConfig::swap_in_box());
        let kicked_fitness = fitness(search.shape(), grid.genes());
        let optimum = search.climb(&mut grid, &mut self.climber, params.ties(), Learning::Lamarck);
        self.last_try = Some((kicked_fitness, optimum.evaluation.fitness));
        if search.accepts(params.acceptance(), optimum, self.current.get()) {
            self.current.set(optimum);
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let current = self.current.as_population_mut();
        let mutation = MutationConfig::swap_in_box();
        let mut grid =
            search.grid_for_restart(current, 0, restart.kick, Initialisation::Permutations, &mutation);
        let optimum = search.climb(&mut grid, &mut self.climber, params.ties(), Learning::Lamarck);
        search.replace(current, 0, optimum, EvenIfWorse::Restart);
    }

    fn script_hooks(_: &Params) -> ScriptHooks {
        ScriptHooks::on_permutations(&[Hook::Mutate, Hook::Objective], UnitKind::Box)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        self.current.as_population_mut().rescore(|individual| {
            let objective = self.climber.objective(individual.genes);
            search.score_of(individual.genes, Score::of_objective(objective as f32))
        });
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        let mut readouts = vec![Readout::new("objective (0 is best)", self.current.score().shown())];
        if let Some((kicked, optimum)) = self.last_try {
            readouts.push(Readout::of_fitness("after a kick", kicked));
            readouts.push(Readout::of_fitness("after climbing", optimum));
        }
        readouts
    }
}

//! The genetic algorithm of Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku
//! Puzzle", section V.A: the elite stays, and random pairs of it breed the rest.

use anyhow::{Result, ensure};

use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Parent};
use crate::scripting::Hook;
use crate::search::mating_pool::MatingPool;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::ranking::Ranking;
use crate::search::trace::event::{Id, Pseudocode, Reason, pseudocode};
use crate::search::{Algorithm, Domain, Population, Populations, ScriptHooks, SearchContext};
use crate::sudoku::UnitKind;
use crate::support::choice::{Choice, choices};

const CROSSOVERS: &[Crossover] = &[
    Crossover::None,
    Crossover::WholeRow,
    Crossover::Pmx,
    Crossover::PmxShared,
    Crossover::UniformSwap,
    Crossover::OneCycle,
    Crossover::MultiCycle,
    Crossover::Uniform,
    Crossover::TwoPoint,
];

parameters! {
    pub struct Params {
        /// Chance that a child is mutated.
        mutation: f64 = 0.8, Live, Domain::SHARE, if |p| p.mutator != Mutation::None;
        /// How a child is mutated.
        mutator: Mutation = Mutation::RowSwap, Live, Domain::among(Mutation::GEOMETRIC);
        /// How two parents are combined.
        crossover: Crossover = Crossover::UniformSwap, Live, Domain::among(CROSSOVERS);
        /// Share of the population that stays and breeds.
        elite: f64 = 0.5, Live, Domain::Number { min: 0.05, max: 0.95, step: 0.05 };
        /// Which grids may exist.
        space: Space = Space::Swap, Restart, Domain::among(Space::ALL);
        /// What the first generation holds.
        start: Initialisation = Initialisation::Permutations, Restart, Domain::among(Initialisation::ALL), if |p| p.space == Space::Hamming;
        /// The number of individuals.
        population: usize = 5000, Restart, Domain::count(2, MAX_POPULATION);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

choices! {
    pub enum Space {
        /// Every row stays a permutation.
        Swap = "swap",
        /// A free cell may hold any value.
        Hamming = "hamming",
    }
}

impl Params {
    fn elite_size(&self) -> usize {
        ((self.population as f64 * self.elite).round() as usize).clamp(1, self.population - 1)
    }
}

#[derive(Clone)]
pub struct EliteGa {
    population: Population,
    ranking: Ranking,
    pool: MatingPool,
}

impl Algorithm for EliteGa {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        let population = search.random_population(params.population, params.start, UnitKind::Row);
        let ranking = Ranking::new(params.population, search.problem.shape());
        Self { population, ranking, pool: MatingPool::default() }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { "GA with an elite";
            "rank all; the elite stays" => Cut;
            "for each free place";
            "  draw two of the elite" => Select;
            "  cross them" => Cross | Copy;
            "  maybe mutate the child" => Mutate;
            "children fill the places" => Survive;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        let (elite, rest) = self.ranking.sort(&self.population).split_at(params.elite_size());
        search.note(|trace| {
            trace.verdict(elite.iter().copied().map(Id), rest.iter().copied().map(Id), Reason::Elite);
        });
        search.offer(elite.iter().map(|&member| self.population.score(member as usize).weight()));
        self.pool.fill(rest.len(), || search.select_among(elite));
        for (couple, &replaced) in self.pool.couples().zip(rest) {
            let [first, second] = self.pool.parents(couple, &self.population);
            search.cross(params.crossover, UnitKind::Row, &Parent::couple(first, second, 0.5));
            search.mutate(&mutation);
            self.population.set(replaced as usize, search.evaluate());
        }
        search.note(|trace| trace.verdict(trace.child_ids(), [], Reason::Vacancy));
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::of(Hook::ALL, UnitKind::Row, params.space == Space::Swap)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
    }

    fn check(params: &Params) -> Result<()> {
        let (crossover, mutator) = (params.crossover.name(), params.mutator.name());
        if params.space == Space::Hamming {
            ensure!(
                !params.crossover.needs_permutations(),
                "{crossover} needs rows that are permutations; set space=swap"
            );
            return Ok(());
        }
        let breaks = |what: &str| format!("{what} would break the rows' permutations; set space=hamming");
        ensure!(params.crossover.keeps_row_permutations(), breaks(&format!("{crossover} crossover")));
        ensure!(params.mutator.keeps_row_permutations(), breaks(&format!("{mutator} mutation")));
        ensure!(params.start == Initialisation::Permutations, breaks("starting from digits"));
        Ok(())
    }

    fn reconcile(params: &mut Params, before: &Params) {
        if params.space != before.space {
            (params.crossover, params.mutator, params.start) = match params.space {
                Space::Swap => (Crossover::UniformSwap, Mutation::RowSwap, Initialisation::Permutations),
                Space::Hamming => (Crossover::WholeRow, Mutation::UniformSwap, Initialisation::Permutations),
            };
        }
    }
}

//! The genetic algorithm of Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku
//! Puzzle", section V.A: the elite stays, and random pairs of it breed the rest.

use anyhow::{Result, ensure};

use super::param::parameters;
use super::population::{FETCH_AHEAD, MAX_POPULATION, Record};
use super::{Algorithm, Crowd, Domain, Population, Search};
use crate::choice::{Choice, choices};
use crate::operators::{Crossover, Mutation, Mutator, Parent, Start};
use crate::sudoku::{Fitness, UnitKind};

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
        mutation: f64 = 0.8, Live, Domain::SHARE, if |p| p.mutator != Mutator::None;
        /// How a child is mutated.
        mutator: Mutator = Mutator::RowSwap, Live, Domain::among(Mutator::GEOMETRIC);
        /// How two parents are combined.
        crossover: Crossover = Crossover::UniformSwap, Live, Domain::among(CROSSOVERS);
        /// Share of the population that stays and breeds.
        elite: f64 = 0.5, Live, Domain::Number { min: 0.05, max: 0.95, step: 0.05 };
        /// Which grids may exist.
        space: Space = Space::Swap, Restart, Domain::among(Space::ALL);
        /// What the first generation holds.
        start: Start = Start::Permutations, Restart, Domain::among(Start::ALL), if |p| p.space == Space::Hamming;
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

#[derive(Clone)]
pub struct EliteGa {
    population: Population,
    /// The individuals, best first. They stay where they are in memory.
    ranking: Vec<Ranked>,
    /// Room for ranking them again.
    next_ranking: Vec<Ranked>,
    tallies: Vec<u32>,
    /// For each child of a step: its parents, and the individual that it replaces.
    matings: Vec<[u32; 3]>,
}

/// An individual with its fitness beside it, so that ranking need not look into the population.
#[derive(Clone, Copy)]
struct Ranked {
    individual: u32,
    fitness: Fitness,
}

impl Algorithm for EliteGa {
    type Params = Params;

    fn start(params: &Params, search: &mut Search) -> Self {
        search.propagate(params.propagate);
        let population = search.random_population(params.population, params.start, UnitKind::Row);
        let ranked = |(individual, record): (u32, &Record)| Ranked { individual, fitness: record.fitness };
        let ranking: Vec<Ranked> = (0..).zip(population.records()).map(ranked).collect();
        let tallies = vec![0; usize::from(search.problem.shape().max_fitness()) + 1];
        Self { population, next_ranking: ranking.clone(), ranking, tallies, matings: Vec::new() }
    }

    fn step(&mut self, params: &Params, search: &mut Search) {
        self.rank();
        let staying =
            ((params.population as f64 * params.elite).round() as usize).clamp(1, params.population - 1);
        let (elite, rest) = self.ranking.split_at_mut(staying);
        let mut mate = || elite[search.random.below(staying)].individual;
        self.matings.clear();
        self.matings.extend(rest.iter().map(|loser| [mate(), mate(), loser.individual]));

        let mutation = Mutation::new(params.mutator, params.mutation);
        for (turn, &[first, second, place]) in self.matings.iter().enumerate() {
            if let Some(&[first, second, place]) = self.matings.get(turn + FETCH_AHEAD) {
                self.population.fetch(first);
                self.population.fetch(second);
                self.population.fetch_place(place);
            }
            let [first, second] = [first, second].map(|parent| self.population.genes(parent as usize));
            search.cross(params.crossover, UnitKind::Row, &Parent::couple(first, second, 0.5));
            search.mutate(&mutation);
            let child = search.evaluate();
            rest[turn].fitness = child.record.fitness;
            self.population.set(place as usize, child);
        }
    }

    fn crowd(&self, _: &Params) -> Crowd<'_> {
        Crowd::of(&self.population)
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
        ensure!(params.start == Start::Permutations, breaks("starting from digits"));
        Ok(())
    }

    fn give_way(params: &mut Params, before: &Params) {
        if params.space != before.space {
            (params.crossover, params.mutator, params.start) = match params.space {
                Space::Swap => (Crossover::UniformSwap, Mutator::RowSwap, Start::Permutations),
                Space::Hamming => (Crossover::WholeRow, Mutator::UniformSwap, Start::Permutations),
            };
        }
    }
}

impl EliteGa {
    /// A stable counting sort, as fitness has few values: among equals the older stay ahead.
    fn rank(&mut self) {
        self.tallies.fill(0);
        for ranked in &self.ranking {
            self.tallies[usize::from(ranked.fitness)] += 1;
        }
        let mut ahead = 0;
        for tally in self.tallies.iter_mut().rev() {
            ahead += std::mem::replace(tally, ahead);
        }
        for &ranked in &self.ranking {
            let place = &mut self.tallies[usize::from(ranked.fitness)];
            self.next_ranking[*place as usize] = ranked;
            *place += 1;
        }
        std::mem::swap(&mut self.ranking, &mut self.next_ranking);
    }
}

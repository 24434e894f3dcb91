//! The generational genetic algorithm of the NOVA IMS report on Sudoku. With boxes for units and a
//! roulette it is also the baseline in Table 2 of Boryczka and Juszczuk.

use anyhow::{Result, ensure};

use super::journal::event::{Deed, Event, Pseudocode, pseudocode};
use super::mating_pool::MatingPool;
use super::param::parameters;
use super::population::MAX_POPULATION;
use super::{Algorithm, Crowd, Domain, Population, Record, Search};
use crate::choice::{Choice, choices};
use crate::operators::distance::hamming;
use crate::operators::{Crossover, Mutation, Mutator, Parent, Selection, Selector, Start};
use crate::sudoku::UnitKind;

/// Sharing compares all pairs, which takes about a second a step at this size.
const MAX_SHARING_POPULATION: usize = 10_000;

const CROSSOVERS: &[Crossover] =
    &[Crossover::SwapElements, Crossover::InCommon, Crossover::InCommonProbability, Crossover::WholeUnit];
const MUTATORS: &[Mutator] =
    &[Mutator::Swap, Mutator::SwapAll, Mutator::Sample, Mutator::Probability, Mutator::UnitSwap];

parameters! {
    pub struct Params {
        /// Chance that a child is mutated.
        mutation: f64 = 0.1, Live, Domain::SHARE;
        /// How a child is mutated.
        mutator: Mutator = Mutator::Swap, Live, Domain::among(MUTATORS);
        /// How many cells a sample mutation changes.
        sample: usize = 2, Live, Domain::count(1, 625), if |p| p.mutator == Mutator::Sample;
        /// Chance that a probability mutation changes a cell.
        cell_rate: f64 = 0.05, Live, Domain::Number { min: 0.0, max: 1.0, step: 0.01 }, if |p| p.mutator == Mutator::Probability;
        /// How two parents are combined.
        crossover: Crossover = Crossover::SwapElements, Live, Domain::among(CROSSOVERS);
        /// Chance that a pair is crossed instead of copied.
        crossover_rate: f64 = 0.9, Live, Domain::SHARE;
        /// Chance that a cell is exchanged.
        exchange: f64 = 0.7, Live, Domain::SHARE, if |p| p.crossover == Crossover::InCommonProbability;
        /// How parents are chosen.
        selection: Selection = Selection::Tournament, Live, Domain::among(Selection::ALL);
        /// How many individuals meet in a tournament.
        tournament: usize = 5, Live, Domain::count(1, 1000), if |p| p.selection == Selection::Tournament;
        /// What selection goes by.
        score: Score = Score::Fitness, Live, Domain::among(Score::ALL), if |p| p.selection == Selection::Roulette || p.sharing > 0;
        /// Keep the best individual in place of the worst child.
        elitism: bool = true, Live, Domain::Switch;
        /// Grids fewer cells apart share their score; 0 is off.
        sharing: usize = 0, Live, Domain::count(0, 625);
        /// The units that start as permutations.
        encoding: Encoding = Encoding::Row, Restart, Domain::among(Encoding::ALL);
        /// The number of individuals.
        population: usize = 5000, Restart, Domain::count(2, MAX_POPULATION);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

choices! {
    pub enum Score {
        /// The fitness itself, as in the report.
        Fitness = "fitness",
        /// 1 / (1 + missing values), which is much steeper.
        Inverse = "inverse",
    }
}

choices! {
    pub enum Encoding {
        /// Rows start as permutations.
        Row = "row",
        /// Boxes start as permutations.
        Block = "block",
    }
}

impl Params {
    fn units(&self) -> UnitKind {
        if self.encoding == Encoding::Row { UnitKind::Row } else { UnitKind::Box }
    }

    fn mutation(&self) -> Mutation {
        let mutation = Mutation::new(self.mutator, self.mutation).within(self.units());
        Mutation { sample: self.sample, cell_rate: self.cell_rate, ..mutation }
    }

    /// The second parent's weight in a crossover.
    fn share(&self) -> f64 {
        if self.crossover == Crossover::InCommonProbability { self.exchange } else { 0.5 }
    }
}

#[derive(Clone)]
pub struct GenerationalGa {
    population: Population,
    offspring: Population,
    selector: Selector,
    pool: MatingPool,
    /// How crowded each individual's surroundings are, itself counting as 1.
    niches: Vec<f64>,
}

impl Algorithm for GenerationalGa {
    type Params = Params;

    fn start(params: &Params, search: &mut Search) -> Self {
        search.propagate(params.propagate);
        let population = search.random_population(params.population, Start::Permutations, params.units());
        let (selector, pool, niches) = Default::default();
        Self { offspring: population.clone(), population, selector, pool, niches }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! { "Generational GA";
            "share scores in crowds" => Share, if params.sharing > 0;
            "until the new is full";
            "  choose two parents" => Select;
            "  cross them, or copy" => Cross | Copy;
            "  maybe mutate each child" => Mutate;
            "keep the best parent" => Elitism, if params.elitism;
            "children replace parents" => Survive;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut Search) {
        let (mutation, share) = (params.mutation(), params.share());
        self.score(params, search);
        self.pool.fill(params.population.div_ceil(2), || search.select(&mut self.selector));
        self.offspring.clear();
        for couple in self.pool.couples() {
            let [first, second] = self.pool.parents(couple, &self.population);
            let crossover =
                if search.random.chance(params.crossover_rate) { params.crossover } else { Crossover::None };
            search.cross(crossover, params.units(), &Parent::couple(first, second, share));
            search.mutate(&mutation);
            self.offspring.push(search.evaluate());
            if self.offspring.size() < params.population {
                search.cross_again(&Parent::couple(second, first, share));
                search.mutate(&mutation);
                self.offspring.push(search.evaluate());
            }
        }
        let exchange = params
            .elitism
            .then(|| (self.population.member(self.population.fittest()), self.offspring.weakest()));
        search.note(|journal| {
            journal.renew(exchange.map(|(best, worst)| [best.record, self.offspring.record(worst)]));
        });
        if let Some((best, worst)) = exchange {
            self.offspring.set(worst, best);
        }
        std::mem::swap(&mut self.population, &mut self.offspring);
    }

    fn crowd(&self, _: &Params) -> Crowd<'_> {
        Crowd::of(&self.population)
    }

    fn check(params: &Params) -> Result<()> {
        let Params { tournament, population, .. } = *params;
        ensure!(
            params.selection != Selection::Tournament || tournament <= population,
            "a tournament of {tournament} cannot be drawn from a population of {population}; make it smaller"
        );
        ensure!(
            params.sharing == 0 || population <= MAX_SHARING_POPULATION,
            "sharing compares all pairs; keep the population at {MAX_SHARING_POPULATION} or below"
        );
        Ok(())
    }
}

impl GenerationalGa {
    /// Scores everyone for selection, which with sharing depends on how crowded they are.
    fn score(&mut self, params: &Params, search: &mut Search) {
        let max_fitness = search.problem.shape().max_fitness();
        self.measure_niches(params.sharing as u32);
        let score = |record: &Record| match params.score {
            Score::Fitness => f64::from(record.fitness),
            Score::Inverse => 1.0 / f64::from(1 + max_fitness - record.fitness),
        };
        let scores = || self.population.records().iter().map(score).zip(&self.niches);
        self.selector.prepare(
            params.selection,
            params.tournament,
            scores().map(|(score, niche)| score / niche),
        );
        if params.sharing > 0 {
            let shared =
                || Event::Shared(scores().map(|(score, &niche)| (score as f32, niche as f32)).collect());
            search.note(|journal| journal.add(Deed::Share, shared()));
        }
    }

    /// Fitness sharing with a triangular kernel: a neighbour counts for less the farther away it is.
    fn measure_niches(&mut self, radius: u32) {
        self.niches.clear();
        self.niches.resize(self.population.size(), 1.0);
        for first in (0..self.population.size()).filter(|_| radius > 0) {
            for second in 0..first {
                let distance = hamming(self.population.genes(first), self.population.genes(second));
                if distance < radius {
                    let closeness = 1.0 - f64::from(distance) / f64::from(radius);
                    self.niches[first] += closeness;
                    self.niches[second] += closeness;
                }
            }
        }
    }
}

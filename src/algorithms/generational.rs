//! The generational genetic algorithm of the NOVA IMS report on Sudoku. With boxes for units and a
//! roulette it is also the baseline in Table 2 of Boryczka and Juszczuk. It takes the operators of
//! Eiben and Smith's "Introduction to Evolutionary Computing" too.

use anyhow::{Result, ensure};

use crate::operators::distance::hamming;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Parent, Selection, Selector};
use crate::scripting::Hook;
use crate::search::mating_pool::MatingPool;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::survival::{self, Survival};
use crate::search::trace::event::{Event, EventKind, Pseudocode, pseudocode};
use crate::search::{Algorithm, Domain, Evaluation, Population, Populations, ScriptHooks, SearchContext};
use crate::sudoku::{MAX_SIDE, UnitKind};
use crate::support::choice::{Choice, choices};

/// Sharing compares all pairs, which takes about a second a step at this size.
const MAX_SHARING_POPULATION: usize = 10_000;

const CROSSOVERS: &[Crossover] = {
    use Crossover as C;
    &[
        C::SwapElements,
        C::InCommon,
        C::InCommonProbability,
        C::WholeUnit,
        C::WholeRow,
        C::OnePoint,
        C::TwoPoint,
        C::Uniform,
        C::Pmx,
        C::PmxShared,
        C::Order,
        C::Edge,
        C::Cycle,
        C::OneCycle,
        C::MultiCycle,
        C::UniformSwap,
        C::Sorting,
        C::None,
    ]
};
const MUTATORS: &[Mutation] = {
    use Mutation as M;
    &[
        M::Swap,
        M::SwapAll,
        M::Sample,
        M::Probability,
        M::UnitSwap,
        M::Insert,
        M::Inversion,
        M::Scramble,
        M::RowSwap,
        M::RepeatedRowSwap,
        M::UniformSwap,
        M::Point,
        M::RepeatedPoint,
        M::SmartSquare,
        M::None,
    ]
};

parameters! {
    pub struct Params {
        /// Chance that a child is mutated.
        mutation: f64 = 0.1, Live, Domain::SHARE;
        /// How a child is mutated.
        mutator: Mutation = Mutation::Swap, Live, Domain::among(MUTATORS);
        /// How many cells a sample mutation changes.
        sample: usize = 2, Live, Domain::count(1, MAX_SIDE * MAX_SIDE), if |p| p.mutator == Mutation::Sample;
        /// Chance that a probability mutation changes a cell.
        cell_rate: f64 = 0.05, Live, Domain::Number { min: 0.0, max: 1.0, step: 0.01 }, if |p| p.mutator == Mutation::Probability;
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
        score: Score = Score::Fitness, Live, Domain::among(Score::ALL), if |p| matches!(p.selection, Selection::Roulette | Selection::Universal) || p.sharing > 0;
        /// Who lives on after a step.
        survival: Survival = Survival::Generational, Live, Domain::among(Survival::ALL);
        /// Keep the best individual in place of the worst child.
        elitism: bool = true, Live, Domain::Switch, if |p| p.survival == Survival::Generational;
        /// λ, the number of children in a step.
        children: usize = 100, Live, Domain::count(1, MAX_POPULATION), if |p| p.survival == Survival::Plus;
        /// How many of the worst make way in a step.
        replaced: usize = 2, Live, Domain::count(1, MAX_POPULATION), if |p| p.survival == Survival::SteadyState;
        /// Grids fewer cells apart share their score; 0 is off.
        sharing: usize = 0, Live, Domain::count(0, MAX_SIDE * MAX_SIDE);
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

    fn mutation(&self) -> MutationConfig {
        let mutation = MutationConfig::new(self.mutator, self.mutation).within(self.units());
        MutationConfig { sample: self.sample, cell_rate: self.cell_rate, ..mutation }
    }

    fn brood(&self) -> usize {
        match self.survival {
            Survival::Generational => self.population,
            Survival::Plus => self.children,
            Survival::SteadyState => self.replaced,
        }
    }

    fn breaks_its_crossover(&self) -> bool {
        self.crossover.needs_permutations() && !self.mutator.keeps_permutations(self.units())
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

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        let population =
            search.random_population(params.population, Initialisation::Permutations, params.units());
        let (selector, pool, niches) = Default::default();
        Self { offspring: population.clone(), population, selector, pool, niches }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        let is_generational = params.survival == Survival::Generational;
        pseudocode! { if is_generational { "Generational GA" } else { "Genetic algorithm" };
            "share scores in crowds" => Share, if params.sharing > 0;
            "until the new is full", if is_generational;
            "until there are enough", if !is_generational;
            "  choose two parents" => Select;
            "  cross them, or copy" => Cross | Copy;
            "  maybe mutate each child" => Mutate;
            "keep the best parent" => Elitism, if params.elitism && is_generational;
            "children replace parents" => Survive, if is_generational;
            "the best of all stay" => Survive, if params.survival == Survival::Plus;
            "children replace the worst" => Survive, if params.survival == Survival::SteadyState;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        self.score(params, search);
        let couples = params.brood().div_ceil(2);
        self.selector.expect(2 * couples, &mut search.random);
        self.pool.fill(couples, || search.select(&mut self.selector));
        self.breed(params, search);
        match params.survival {
            Survival::Generational => {
                survival::renew(&mut self.population, &mut self.offspring, params.elitism, search);
            }
            other => survival::merge(&mut self.population, &self.offspring, other, search),
        }
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::of(Hook::ALL, params.units(), params.crossover.needs_permutations())
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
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
        ensure!(
            !params.breaks_its_crossover(),
            "{} needs units that are permutations, which the mutator {} would break; set mutator to unit-swap, insert, inversion or scramble",
            params.crossover.name(),
            params.mutator.name()
        );
        ensure!(
            params.crossover != Crossover::WholeRow || params.encoding == Encoding::Row,
            "whole-row is for the row encoding; whole-unit takes whole boxes"
        );
        ensure!(
            params.survival != Survival::SteadyState || params.replaced <= population,
            "{} cannot be replaced in a population of {population}; make replaced smaller",
            params.replaced
        );
        Ok(())
    }

    fn reconcile(params: &mut Params, before: &Params) {
        if params.mutator == before.mutator && params.breaks_its_crossover() {
            params.mutator = Mutation::UnitSwap;
        }
    }
}

impl GenerationalGa {
    fn breed(&mut self, params: &Params, search: &mut SearchContext) {
        let (mutation, share, units, brood) =
            (params.mutation(), params.share(), params.units(), params.brood());
        let needs_permutations = params.crossover.needs_permutations();
        self.offspring.clear();
        for couple in self.pool.couples() {
            let parents @ [first, second] = self.pool.parents(couple, &self.population);
            // Other operators, earlier in the run, may have left parents that this crossover cannot take.
            let are_unfit = needs_permutations
                && !parents.iter().all(|parent| search.problem.are_permutations(units, parent));
            let is_crossed = search.random.chance(params.crossover_rate) && !are_unfit;
            search.cross(
                if is_crossed { params.crossover } else { Crossover::None },
                units,
                &Parent::couple(first, second, share),
            );
            for child in 0..(brood - self.offspring.size()).min(2) {
                if child == 1 {
                    search.cross_again(&Parent::couple(second, first, share));
                }
                if are_unfit {
                    search.re_encode(units);
                }
                search.mutate(&mutation);
                self.offspring.push(search.evaluate());
            }
        }
    }

    /// Scores everyone for selection, which with sharing depends on how crowded they are.
    fn score(&mut self, params: &Params, search: &mut SearchContext) {
        let max_fitness = search.problem.shape().max_fitness();
        self.measure_niches(params.sharing as u32);
        let score = |record: &Evaluation| match params.score {
            Score::Inverse if record.score.objective().is_none() => {
                1.0 / f64::from(1 + max_fitness - record.fitness)
            }
            Score::Fitness | Score::Inverse => record.score.weight(),
        };
        let scores = || self.population.evaluations().iter().map(score).zip(&self.niches);
        self.selector.prepare(
            params.selection,
            params.tournament,
            scores().map(|(score, niche)| score / niche),
        );
        search.offer(scores().map(|(score, niche)| score / niche));
        if params.sharing > 0 {
            let shared =
                || Event::Shared(scores().map(|(score, &niche)| (score as f32, niche as f32)).collect());
            search.note(|trace| trace.add(EventKind::Share, shared()));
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

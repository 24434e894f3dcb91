//! The textbook genetic algorithm (Eiben and Smith, "Introduction to Evolutionary Computing"), with the operators
//! of the NOVA IMS report on Sudoku. With boxes as units and roulette selection, it also stands in for the baseline in
//! Table 2 of Boryczka and Juszczuk, "Solving the Sudoku with the Differential Evolution".
//!
//! An *individual* is a filled-in grid. Its *fitness* is higher the fewer digits it repeats. A *unit* is a row, a
//! column or a box, and the *encoding* says which units start as permutations of the digits.

mod story;

use anyhow::{Result, ensure};

use crate::operators::distance::hamming;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Selection, Selector};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::{
    Algorithm, Domain, Evaluation, FirstGrids, Individual, MatingPool, Outline, Parent, Population,
    Populations, Pseudocode, Restart, ScriptHooks, SearchContext, pseudocode,
};
use crate::sudoku::{MAX_SIDE, UnitKind};
use crate::support::choice::{Choice, choices};
use crate::support::text;

/// Fitness sharing compares all pairs, which takes about a second a generation at this size.
const MAX_SHARING_POPULATION: usize = 10_000;

/// The crossovers that a user can choose. Each is explained in `operators/crossover`.
const CROSSOVERS: &[Crossover] = &[
    Crossover::SwapElements,
    Crossover::InCommon,
    Crossover::InCommonProbability,
    Crossover::WholeUnit,
    Crossover::WholeRow,
    Crossover::OnePoint,
    Crossover::TwoPoint,
    Crossover::Uniform,
    Crossover::Pmx,
    Crossover::PmxShared,
    Crossover::Order,
    Crossover::Edge,
    Crossover::Cycle,
    Crossover::OneCycle,
    Crossover::MultiCycle,
    Crossover::UniformSwap,
    Crossover::Sorting,
    Crossover::None,
];

/// The mutations that a user can choose. Each is explained in `operators/mutation`.
const MUTATORS: &[Mutation] = &[
    Mutation::Swap,
    Mutation::SwapAll,
    Mutation::Sample,
    Mutation::Probability,
    Mutation::UnitSwap,
    Mutation::Insert,
    Mutation::Inversion,
    Mutation::Scramble,
    Mutation::RowSwap,
    Mutation::RepeatedRowSwap,
    Mutation::UniformSwap,
    Mutation::Point,
    Mutation::RepeatedPoint,
    Mutation::SmartSquare,
    Mutation::None,
];

parameters! {
    pub struct Params with propagate and restarts {
        /// The mutation rate: the probability that a child is mutated.
        mutation: f64 = 0.1, Live, Domain::FRACTION;
        /// How a child is mutated.
        mutator: Mutation = Mutation::Swap, Live, Domain::among(MUTATORS);
        /// The number of free cells that get a random digit.
        sample: usize = 2, Live, Domain::count(1, MAX_SIDE * MAX_SIDE), if |p| p.mutator == Mutation::Sample;
        /// The probability with which each free cell gets a random digit.
        cell_rate: f64 = 0.05, Live, Domain::Number { min: 0.0, max: 1.0, step: 0.01 }, if |p| p.mutator == Mutation::Probability;
        /// How two parents are combined.
        crossover: Crossover = Crossover::SwapElements, Live, Domain::among(CROSSOVERS);
        /// The crossover rate: the probability that two parents are crossed, and not just copied.
        crossover_rate: f64 = 0.9, Live, Domain::FRACTION;
        /// The probability that a child takes a cell from its second parent.
        exchange: f64 = 0.7, Live, Domain::FRACTION, if |p| p.crossover == Crossover::InCommonProbability;
        /// How parents are chosen.
        selection: Selection = Selection::Tournament, Live, Domain::among(Selection::ALL);
        /// The tournament size: the best of this many random individuals becomes a parent.
        tournament: usize = 5, Live, Domain::count(1, 1000), if |p| p.selection == Selection::Tournament;
        /// The score that selection goes by. Roulette draws parents one by one in proportion to it, and sus all at once.
        score: Scaling = Scaling::Fitness, Live, Domain::among(Scaling::ALL), if |p| matches!(p.selection, Selection::Roulette | Selection::Universal) || p.sharing > 0;
        /// How the next generation is chosen from parents and children.
        survival: Survival = Survival::Generational, Live, Domain::among(Survival::ALL);
        /// Elitism keeps the best parents, in place of the worst children.
        elitism: bool = true, Live, Domain::Switch, if |p| p.survival == Survival::Generational;
        /// How many of the best parents elitism keeps.
        elites: usize = 1, Live, Domain::count(0, MAX_POPULATION), if |p| p.survival == Survival::Generational && p.elitism;
        /// The number of children in each generation, which is called λ.
        children: usize = 100, Live, Domain::count(1, MAX_POPULATION), if |p| p.survival == Survival::MuPlusLambda;
        /// How many of the worst individuals are replaced by children in each generation.
        replaced: usize = 2, Live, Domain::count(1, MAX_POPULATION), if |p| p.survival == Survival::SteadyState;
        /// Fitness sharing lowers a score for each other grid that differs in fewer cells than this. 0 is off.
        sharing: usize = 0, Live, Domain::count(0, MAX_SIDE * MAX_SIDE);
        /// The units that start as permutations.
        encoding: Encoding = Encoding::Row, AtStart, Domain::among(Encoding::ALL);
        /// The number of individuals.
        population: usize = 5000, AtStart, Domain::count(2, MAX_POPULATION);
    }
}

choices! {
    pub enum Scaling {
        /// Selection goes by the fitness itself.
        Fitness = "fitness",
        /// Selection goes by 1 / (1 + repeated digits), which favours the fittest much more.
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

choices! {
    pub enum Survival {
        /// The children replace all parents.
        Generational = "generational",
        /// The μ parents and the λ children compete together, and the best μ of them survive.
        MuPlusLambda = "mu-plus-lambda",
        /// A few children replace the worst parents.
        SteadyState = "steady-state",
    }
}

impl Params {
    fn units(&self) -> UnitKind {
        match self.encoding {
            Encoding::Row => UnitKind::Row,
            Encoding::Block => UnitKind::Box,
        }
    }

    fn mutation_config(&self) -> MutationConfig {
        let mutation = MutationConfig::new(self.mutator, self.mutation).within(self.units());
        MutationConfig { sample: self.sample, cell_rate: self.cell_rate, ..mutation }
    }

    /// How many parents survive when the children replace the population.
    fn elite_count(&self) -> usize {
        if self.elitism && self.survival == Survival::Generational { self.elites } else { 0 }
    }

    /// How many children one generation makes.
    fn offspring_count(&self) -> usize {
        match self.survival {
            Survival::Generational => self.population,
            Survival::MuPlusLambda => self.children,
            Survival::SteadyState => self.replaced,
        }
    }

    /// The probability that a crossover takes a cell from the second parent.
    fn second_parents_weight(&self) -> f64 {
        if self.crossover == Crossover::InCommonProbability { self.exchange } else { 0.5 }
    }

    /// Whether the mutation can make grids that the crossover cannot work on.
    fn mutation_breaks_crossover(&self) -> bool {
        self.crossover.needs_permutations() && !self.mutator.keeps_permutations(self.units())
    }
}

#[derive(Clone)]
pub struct GenerationalGa {
    population: Population,
    children: Population,
    mating_pool: MatingPool,
}

impl Algorithm for GenerationalGa {
    type Params = Params;

    const OUTLINE: Outline = Outline::population("Genetic algorithm", FirstGrids::RANDOM);

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population, "filled-in grid");
        format!(
            "Of {grids}, the fitter ones become parents more often. Their children make the next generation."
        )
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let population =
            search.random_population(params.population, Initialisation::Permutations, params.units());
        Self { children: population.empty_copy(), population, mating_pool: MatingPool::default() }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! {
            "lower the scores of similar grids" => story::SHARE, if params.sharing > 0;
            "until there are enough children";
            "  select two parents" => Select;
            "  cross them, or else copy them" => Cross;
            "  mutate each child, by chance" => Mutate;
            "keep the best parent (elitism)" => Elitism, if params.elite_count() == 1;
            "keep the best parents (elitism)" => Elitism, if params.elite_count() > 1;
            "the children replace the parents" => Survive, if params.survival == Survival::Generational;
            "keep the best of parents and children" => Survive, if params.survival == Survival::MuPlusLambda;
            "the children replace the worst parents" => Survive, if params.survival == Survival::SteadyState;
            "begin the next generation" => End;
        }
    }

    /// Fitter individuals are more likely to be selected as parents. Crossover and mutation make children from
    /// the parents, and the rule of survival decides who is in the next generation.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        self.select_parents(params, search);
        self.make_children(params, search);
        match params.survival {
            Survival::Generational => self.replace_generation(params.elite_count(), search),
            Survival::MuPlusLambda | Survival::SteadyState => {
                self.replace_worst_parents(params.survival, search);
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
    }

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = params.mutation_config();
        search.restart(&mut self.population, restart, Initialisation::Permutations, &mutation);
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        if params.crossover.needs_permutations() {
            ScriptHooks::on_permutations(Hook::ALL, params.units())
        } else {
            ScriptHooks::on_any_grid(Hook::ALL, params.units())
        }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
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
            !params.mutation_breaks_crossover(),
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
        ensure!(
            params.elite_count() < population,
            "{} elites would leave no place for a child in a population of {population}; make elites smaller",
            params.elites
        );
        Ok(())
    }

    /// A change to a crossover that needs permutations also chooses a mutation that keeps them.
    fn reconcile(params: &mut Params, before: &Params) {
        if params.mutator == before.mutator && params.mutation_breaks_crossover() {
            params.mutator = Mutation::UnitSwap;
        }
    }
}

impl GenerationalGa {
    /// Fills the mating pool with one couple for every two children.
    fn select_parents(&mut self, params: &Params, search: &mut SearchContext) {
        let max_fitness = search.shape().max_fitness();
        let score = |evaluation: &Evaluation| selection_score(evaluation, params, max_fitness);
        let mut scores: Vec<f64> = self.population.evaluations().iter().map(score).collect();
        if params.sharing > 0 {
            let niche_counts = niche_counts(&self.population, params.sharing as u32);
            search.tell(|trace| story::sharing(trace, &scores, &niche_counts));
            for (score, niche_count) in scores.iter_mut().zip(niche_counts) {
                *score /= niche_count;
            }
        }
        let mut selector = Selector::new(params.selection, params.tournament);
        let couples = params.offspring_count().div_ceil(2);
        selector.prepare(scores.iter().copied());
        selector.expect(2 * couples, &mut search.random);

        // A user's script that selects parents always gets positive weights.
        let population = &self.population;
        let weight = |(&score, individual): (&f64, Individual)| {
            if score.is_sign_negative() { individual.evaluation.score.weight() } else { score }
        };
        search.show_scores_to_script(scores.iter().zip(population.iter()).map(weight));
        self.mating_pool.fill(couples, || {
            if let Some(place) = search.select_by_script(|place| population.get(place)) {
                return place;
            }
            let place = selector.pick(&mut search.random);
            let selector = &selector;
            search.tell(move |trace| story::parent(trace, population, selector, place));
            place
        });
    }

    /// Each couple has two children, except that the last couple has one if the number of children is odd.
    fn make_children(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = params.mutation_config();
        let units = params.units();
        self.children.clear();
        while self.children.size() < params.offspring_count() {
            let [first, second] = self.mating_pool.next_couple(&self.population);
            let parents = Parent::weighted_couple(first, second, params.second_parents_weight());
            // If the user changed operators during the run, older grids may not suit the present crossover.
            let are_permutations = |parent: &Parent| search.problem.are_permutations(units, parent.genes);
            let needs_repair = params.crossover.needs_permutations() && !parents.iter().all(are_permutations);
            let is_crossed = search.random.chance(params.crossover_rate) && !needs_repair;
            let crossover = if is_crossed { params.crossover } else { Crossover::None };

            let children_left = params.offspring_count() - self.children.size();
            for is_first_child in [true, false].into_iter().take(children_left) {
                let mut child = if is_first_child {
                    search.crossover(crossover, units, parents)
                } else {
                    // This is the other child of the crossover that was just made.
                    search.second_child(parents)
                };
                if needs_repair {
                    search.restore_permutations(&mut child, units);
                }
                search.mutate(&mut child, &mutation);
                self.children.push(search.evaluate(&child));
            }
        }
    }

    /// The children become the population, except that the best `elites` parents replace the worst children.
    fn replace_generation(&mut self, elites: usize, search: &mut SearchContext) {
        let Self { population, children, .. } = self;
        let (best_parents, worst_children) = match elites {
            // These two cases are the commonest, and need no sort.
            0 => (Vec::new(), Vec::new()),
            1 => (vec![population.fittest()], vec![children.weakest()]),
            _ => (population.best_first()[..elites].to_vec(), children.worst_first()[..elites].to_vec()),
        };
        search.tell(|trace| story::generational(trace, population, children, &best_parents, &worst_children));
        for (parent, child) in best_parents.into_iter().zip(worst_children) {
            children.set(child, population.get(parent));
        }
        // The memory of the old population is used again for the next children.
        std::mem::swap(population, children);
    }

    /// Each of the worst parents meets one of the best children. With steady-state survival the child always takes
    /// its place. With (μ + λ) it must be at least as good, so the best of parents and children together survive.
    fn replace_worst_parents(&mut self, survival: Survival, search: &mut SearchContext) {
        let Self { population, children, .. } = self;
        for (parent, child) in population.worst_first().into_iter().zip(children.best_first()) {
            if survival == Survival::SteadyState || children.score(child) >= population.score(parent) {
                population.set(parent, children.get(child));
            }
        }
        search.tell(|trace| story::survivors(trace, population, survival));
    }
}

/// Fitness sharing (Goldberg and Richardson) divides each score by the individual's niche count. That is the sum of
/// 1 − distance / radius over all individuals within the radius, itself included.
fn niche_counts(population: &Population, radius: u32) -> Vec<f64> {
    let mut niche_counts = vec![1.0; population.size()];
    for first in 0..population.size() {
        for second in 0..first {
            let distance = hamming(population.genes(first), population.genes(second));
            if distance < radius {
                let closeness = 1.0 - f64::from(distance) / f64::from(radius);
                niche_counts[first] += closeness;
                niche_counts[second] += closeness;
            }
        }
    }
    niche_counts
}

/// The number that selection goes by. Higher is better.
fn selection_score(evaluation: &Evaluation, params: &Params, max_fitness: u16) -> f64 {
    let only_order_matters = params.selection.uses_only_ranking() && params.sharing == 0;
    match evaluation.score.objective() {
        // A user's script has given an objective, where lower is better.
        Some(objective) if only_order_matters => -f64::from(objective),
        // `weight` turns the objective into a positive number, where higher is better.
        Some(_) => evaluation.score.weight(),
        None if params.score == Scaling::Inverse => 1.0 / f64::from(1 + max_fitness - evaluation.fitness),
        None => f64::from(evaluation.fitness),
    }
}

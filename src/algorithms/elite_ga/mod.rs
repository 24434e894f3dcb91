//! The genetic algorithm of Moraglio, Togelius and Lucas, "Product Geometric Crossover for the Sudoku
//! Puzzle", section V.A.
//!
//! The *elite* is the fitter part of the population. It survives, and its children take the other places.

mod ranking;

use anyhow::{Result, ensure};

use self::ranking::Ranking;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_POPULATION;
use crate::search::story::{Emphasis, NarratedEvent};
use crate::search::trace::{EventKind, SurvivalRule, Trace};
use crate::search::{
    Algorithm, Domain, FirstGrids, Individual, MatingPool, Outline, Parent, Population, Populations,
    Pseudocode, Restart, ScriptHooks, SearchContext, pseudocode,
};
use crate::sudoku::UnitKind;
use crate::support::choice::{Choice, choices};
use crate::support::text;

/// The crossovers that a user can choose.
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

const TRUNCATE: EventKind = EventKind::Own { name: "truncate", phase: "Selection" };

parameters! {
    pub struct Params with propagate and restarts {
        /// The mutation rate: the probability that a child is mutated.
        mutation: f64 = 0.8, Live, Domain::FRACTION, if |p| p.mutator != Mutation::None;
        /// How a child is mutated.
        mutator: Mutation = Mutation::RowSwap, Live, Domain::among(Mutation::OF_MORAGLIO);
        /// How two parents are combined.
        crossover: Crossover = Crossover::UniformSwap, Live, Domain::among(CROSSOVERS);
        /// The fraction of the population that survives and has children.
        elite: f64 = 0.5, Live, Domain::Number { min: 0.05, max: 0.95, step: 0.05 };
        /// The search space: which grids are allowed.
        space: Space = Space::Swap, AtStart, Domain::among(Space::ALL);
        /// How the free cells of the first population are filled.
        start: Initialisation = Initialisation::Permutations, AtStart, Domain::among(Initialisation::ALL), if |p| p.space == Space::Hamming;
        /// The number of individuals.
        population: usize = 5000, AtStart, Domain::count(2, MAX_POPULATION);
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
    mating_pool: MatingPool,
}

impl Algorithm for EliteGa {
    type Params = Params;

    const OUTLINE: Outline = Outline::population("Genetic algorithm with an elite", FirstGrids::RANDOM);

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population, "filled-in grid");
        let elite = text::grouped(params.elite_size() as u64);
        format!("Of {grids}, the best {elite} stay, and their children replace the others.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let population = search.random_population(params.population, params.start, UnitKind::Row);
        let ranking = Ranking::new(params.population, search.shape());
        Self { population, ranking, mating_pool: MatingPool::default() }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "keep only the elite" => TRUNCATE;
            "for each free place";
            "  draw two parents from the elite" => Select;
            "  cross them" => Cross;
            "  mutate the child, by chance" => Mutate;
            "the children fill the free places" => Survive;
            "begin the next generation" => End;
        }
    }

    /// This is truncation selection. Only the elite has children, and all its individuals are equally likely
    /// to become parents.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        let population = &self.population;
        let (elite, free_places) = self.ranking.sort(population).split_at(params.elite_size());
        search.tell(|trace| {
            let kept = trace.participants(population, elite);
            let dropped = trace.participants(population, free_places);
            trace.add_survival(TRUNCATE, kept, dropped, SurvivalRule::Truncation);
        });

        search.show_scores_to_script(elite.iter().map(|&place| population.score(place).weight()));
        self.mating_pool.fill(
            free_places.len(),
            #[inline(always)]
            || draw_from_elite(population, elite, search),
        );

        for &place in free_places {
            let [first, second] = self.mating_pool.next_couple(&self.population);
            let mut child = search.crossover(params.crossover, UnitKind::Row, Parent::couple(first, second));
            search.mutate(&mut child, &mutation);
            let child = search.evaluate(&child);
            self.population.set(place, child);
            search.tell(move |trace| trace.placed_children.push(trace.participant(child)));
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(&self.population)
    }

    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::new(params.mutator, params.mutation);
        search.restart(&mut self.population, restart, params.start, &mutation);
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        match params.space {
            Space::Swap => ScriptHooks::on_permutations(Hook::ALL, UnitKind::Row),
            Space::Hamming => ScriptHooks::on_any_grid(Hook::ALL, UnitKind::Row),
        }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn check(params: &Params) -> Result<()> {
        let crossover = params.crossover.name();
        let mutator = params.mutator.name();
        if params.space == Space::Hamming {
            ensure!(
                !params.crossover.needs_permutations(),
                "{crossover} needs rows that are permutations; set space=swap"
            );
            return Ok(());
        }
        let breaks = |what: &str| format!("{what} would break the rows' permutations; set space=hamming");
        ensure!(params.crossover.keeps_permutations(), breaks(&format!("{crossover} crossover")));
        ensure!(params.mutator.keeps_row_permutations(), breaks(&format!("{mutator} mutation")));
        ensure!(params.start == Initialisation::Permutations, breaks("starting from digits"));
        Ok(())
    }

    /// A change of space also chooses operators that work in the new space.
    fn reconcile(params: &mut Params, before: &Params) {
        if params.space == before.space {
            return;
        }
        params.start = Initialisation::Permutations;
        match params.space {
            Space::Swap => {
                params.crossover = Crossover::UniformSwap;
                params.mutator = Mutation::RowSwap;
            }
            Space::Hamming => {
                params.crossover = Crossover::WholeRow;
                params.mutator = Mutation::UniformSwap;
            }
        }
    }
}

/// Returns the place of a random individual of the elite, unless a user's script selects one.
#[inline(always)]
fn draw_from_elite(population: &Population, elite: &[usize], search: &mut SearchContext) -> usize {
    if let Some(rank) = search.select_by_script(|rank| population.get(elite[rank])) {
        return elite[rank];
    }
    let place = elite[search.random.below(elite.len())];
    search.tell(move |trace| tell_of_parent(trace, population.get(place)));
    place
}

fn tell_of_parent(trace: &mut Trace, parent: Individual) {
    let parent = trace.participant(parent);
    trace.add_selection_story(move |labels| {
        let name = labels.with_score(parent);
        let sentence = format!("{name} is drawn at random from the elite, and becomes a parent.");
        NarratedEvent::new("from the elite", sentence).with(parent, "drawn", Emphasis::Wins)
    });
}

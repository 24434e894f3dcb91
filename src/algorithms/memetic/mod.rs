//! The memetic algorithm of Segura, Segredo and Miranda, "The Importance of the Individual Encoding in
//! Memetic Algorithms with Diversity Control Applied to Large Sudoku Puzzles".
//!
//! A memetic algorithm is a genetic algorithm that improves every child by *hill climbing*, which swaps two cells of
//! a unit again and again until no swap helps. It minimises an *objective*: 100 for each cell that repeats a *given*
//! (a digit of the puzzle itself) in its row, column or box, and 1 for each other repeat. The *budget* is the number of
//! evaluations that a run may take.
//!
//! A lower objective is a higher `Score`, so in the code the greater score is always the better.
//!
//! A *unit* is a row, a column or a box, and the *encoding* says which units are kept as permutations of the digits.
//! An *island* is a population with one encoding. The paper has one, and proposes several as future work.
//!
//! `island.rs` makes the children and chooses the survivors. `multi_dyn.rs` is the paper's own way to choose them.

mod comb;
mod island;
mod multi_dyn;
mod restricted_tournament;
mod story;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use anyhow::{Result, ensure};

use self::island::Island;
use crate::operators::{Climber, Initialisation, Ties};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_COSTLY_POPULATION;
use crate::search::{
    Algorithm, Domain, EvenIfWorse, FirstGrids, Learning, Outline, Population, Populations, Pseudocode,
    Readout, Restart, Score, ScriptHooks, SearchContext, pseudocode,
};
use crate::sudoku::{MAX_SIDE, UnitKind};
use crate::support::choice::{Choice, choices};
use crate::support::text;

parameters! {
    pub struct Params with propagate and restarts {
        /// The mutation rate: the probability of a swap before hill climbing. The paper uses 0.
        mutation: f64 = 0.0, Live, Domain::FRACTION;
        /// How the survivors are chosen from parents and children.
        replacement: Replacement = Replacement::MultiDyn, Live, Domain::among(Replacement::ALL);
        /// Survivors should differ in at least this many cells at first. The number then falls to 0.
        distance: usize = 10, Live, Domain::count(0, MAX_SIDE * MAX_SIDE), if |p| p.replacement == Replacement::MultiDyn;
        /// A child competes with the most similar of this many random individuals.
        window: usize = 95, Live, Domain::count(1, 1000), if |p| p.replacement == Replacement::RestrictedTournament;
        /// An individual's diversity is its distance to this many of the nearest others.
        close: usize = 3, Live, Domain::count(1, 100), if |p| p.replacement == Replacement::Comb;
        /// The higher this number is, the less the rank by diversity counts.
        elite: usize = 8, Live, Domain::count(1, 1000), if |p| p.replacement == Replacement::Comb;
        /// The size of the population starts this far above its mean, and ends this far below.
        amplitude: usize = 99, Live, Domain::count(0, 999), if |p| p.replacement == Replacement::SawTooth;
        /// The number of generations after which the population is filled up again.
        period: usize = 25, Live, Domain::count(2, 10_000), if |p| p.replacement == Replacement::SawTooth;
        /// The number of generations from one migration to the next.
        interval: usize = 50, Live, Domain::count(1, 10_000), if |p| p.encoding == Encoding::Mixed;
        /// How many of its best individuals each island sends to the next.
        migrants: usize = 1, Live, Domain::count(0, 100), if |p| p.encoding == Encoding::Mixed;
        /// Hill climbing also accepts swaps that leave the objective the same. The paper does not.
        accept_ties: bool = false, Live, Domain::Switch;
        /// What a child keeps from its hill climbing: the improved grid (Lamarck), or only its score (Baldwin).
        learning: Learning = Learning::Lamarck, Live, Domain::among(Learning::ALL);
        /// The units that are kept as permutations.
        encoding: Encoding = Encoding::Block, AtStart, Domain::among(Encoding::ALL);
        /// The number of individuals, on each island if there are several.
        population: usize = 100, AtStart, Domain::count(2, MAX_COSTLY_POPULATION);
    }
}

choices! {
    pub enum Replacement {
        /// Survivors are chosen that are good and also far from each other.
        MultiDyn = "multi-dyn",
        /// In a restricted tournament, each child competes with a similar individual.
        RestrictedTournament = "rts",
        /// COMB ranks individuals by objective and by diversity, and drops those with the worst sum.
        Comb = "comb",
        /// The population shrinks slowly, and is then filled up with random grids.
        SawTooth = "saw-tooth",
        /// The best of the parents and children together survive.
        ReplaceWorst = "replace-worst",
        /// The children and the best parent survive.
        Elitist = "elitist",
    }
}

choices! {
    pub enum Encoding {
        /// Every box is a permutation.
        Block = "block",
        /// Every row is a permutation.
        Row = "row",
        /// Every column is a permutation.
        Column = "column",
        /// There are three islands, one for each encoding, which exchange migrants.
        Mixed = "mixed",
    }
}

impl Params {
    /// The units that are permutations, for each island.
    fn units_by_island(&self) -> &'static [UnitKind] {
        match self.encoding {
            Encoding::Block => &[UnitKind::Box],
            Encoding::Row => &[UnitKind::Row],
            Encoding::Column => &[UnitKind::Column],
            Encoding::Mixed => &[UnitKind::Box, UnitKind::Row, UnitKind::Column],
        }
    }

    /// Only the saw-tooth scheme changes the size of the population: it shrinks it, and then fills it up again.
    fn population_size(&self, generation: u64) -> usize {
        if self.replacement == Replacement::SawTooth {
            // In each period the size falls in a straight line, from population + amplitude to population − amplitude.
            let phase = (generation % self.period as u64) as usize;
            self.population + self.amplitude - 2 * self.amplitude * phase / (self.period - 1)
        } else {
            self.population
        }
    }

    fn keeps_best_parent(&self) -> bool {
        matches!(self.replacement, Replacement::Elitist | Replacement::SawTooth)
    }

    /// `MULTI_DYN` avoids survivors that differ in fewer cells than this threshold. It falls to 0 while `progress`,
    /// the used fraction of the budget, goes from 0 to 1.
    fn threshold(&self, progress: f64) -> f64 {
        self.distance as f64 * (1.0 - progress)
    }

    fn ties(&self) -> Ties {
        if self.accept_ties { Ties::Taken } else { Ties::Refused }
    }
}

#[derive(Clone)]
pub struct Memetic {
    islands: Vec<Island>,
}

impl Algorithm for Memetic {
    type Params = Params;

    const OUTLINE: Outline = Outline::population("Memetic algorithm", FirstGrids::CLIMBED);

    fn describe(params: &Params) -> String {
        let grids = text::counted(params.population * params.units_by_island().len(), "filled-in grid");
        format!("{grids} have children by crossover, and every child is improved by hill climbing.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let units_by_island = params.units_by_island();
        search.distance_of_random_grids =
            search.problem.random_distance(Initialisation::Permutations, units_by_island[0]);
        let mut islands = Vec::new();
        for (number, &units) in units_by_island.iter().enumerate() {
            let population = Population::island(search.shape(), number);
            let mut island = Island { units, population, climber: Climber::new(&search.problem, units) };
            island.fill_up(params.population_size(0), params, search);
            islands.push(island);
        }
        Self { islands }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        pseudocode! {
            "add random grids if there are too few" => Initialise;
            "until there are enough children";
            "  select two parents by tournament" => Select;
            "  cross them, unit by unit" => Cross;
            "  mutate each child, by chance" => Mutate, if params.mutation > 0.0;
            "  improve it by hill climbing" => Climb;
            "  keep only its new score" => Learn, if params.learning == Learning::Baldwin;
            "keep the best parent (elitism)" => Elitism, if params.keeps_best_parent();
            match params.replacement {
                Replacement::MultiDyn => "choose survivors that are good and far from each other",
                Replacement::RestrictedTournament => "each child competes with a similar individual",
                Replacement::Comb => "drop the individuals with the worst sum of ranks",
                Replacement::ReplaceWorst => "keep the best of parents and children",
                Replacement::Elitist | Replacement::SawTooth => "the children replace the other parents",
            } => Survive;
            "at intervals, send migrants to the next island" => Migrate, if params.encoding == Encoding::Mixed;
            "begin the next generation" => End;
        }
    }

    /// This is the paper's Algorithm 1. Hill climbing makes good grids quickly, but also makes them alike, so the
    /// replacement scheme must keep the population diverse. The paper's own scheme, `MULTI_DYN` (multi-objective, with
    /// a dynamic threshold), prefers survivors that differ from each other in at least `threshold` cells.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let size = params.population_size(search.generation());
        for island in &mut self.islands {
            island.fill_up(size, params, search);
            let children = island.make_children(size, params, search);
            island.choose_survivors(&children, size, params, search);
        }
        let is_time_to_migrate = search.generation().is_multiple_of(params.interval as u64);
        if self.islands.len() > 1 && is_time_to_migrate {
            self.migrate(params, search);
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::islands(
            self.islands.iter().map(|island| (island.units.name(), &island.population)).collect(),
        )
    }

    /// The worst individuals of each island are replaced, and the new grids are improved by hill climbing too.
    /// A new grid is a random one, or else the old one after as many mutations as `kick` says.
    fn restart(&mut self, params: &Params, restart: Restart, search: &mut SearchContext) {
        for island in &mut self.islands {
            let mutation = island.mutation_config(params);
            for place in restart.worst_of(&island.population) {
                let start = Initialisation::Permutations;
                let mut grid =
                    search.grid_for_restart(&island.population, place, restart.kick, start, &mutation);
                let individual = search.climb(&mut grid, &mut island.climber, params.ties(), params.learning);
                search.replace(&mut island.population, place, individual, EvenIfWorse::Restart);
            }
        }
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::on_permutations(Hook::ALL, params.units_by_island()[0])
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        for Island { population, climber, .. } in &mut self.islands {
            population.rescore(|individual| {
                let objective = climber.objective(individual.genes);
                search.score_of(individual.genes, Score::of_objective(objective as f32))
            });
        }
    }

    fn readouts(&self, params: &Params, search: &SearchContext) -> Vec<Readout> {
        let best = self.populations(params).best_score();
        let mut readouts = vec![Readout::new("objective (0 is best)", best.shown())];
        if params.replacement == Replacement::MultiDyn {
            readouts.push(Readout::new("threshold", format!("{:.1}", params.threshold(search.progress))));
        }
        if params.replacement == Replacement::SawTooth {
            readouts.push(Readout::new("size", self.islands[0].population.size()));
        }
        // The paper gives the number of grids that each encoding allows, and finds it a poor guide to the best encoding.
        let spaces = [
            (UnitKind::Box, "block space"),
            (UnitKind::Row, "row space"),
            (UnitKind::Column, "column space"),
        ];
        for (units, label) in spaces {
            readouts.push(Readout::new(label, text::power_of_ten(search.problem.log10_grid_count(units))));
        }
        readouts
    }

    fn schedule(params: &Params) -> Option<[&'static str; 2]> {
        let has_threshold = params.replacement == Replacement::MultiDyn && params.distance > 0;
        if has_threshold { Some(["multi-dyn", "distance"]) } else { None }
    }

    fn check(params: &Params) -> Result<()> {
        let Params { window, elite, amplitude, migrants, population, .. } = *params;
        match params.replacement {
            Replacement::RestrictedTournament => ensure!(
                window <= population,
                "a window of {window} is larger than the population of {population}; lower it"
            ),
            Replacement::Comb => ensure!(
                elite <= population,
                "an elite of {elite} is larger than the population of {population}; lower it"
            ),
            Replacement::SawTooth => ensure!(
                amplitude < population,
                "an amplitude of {amplitude} would leave nobody of a population of {population}; lower it"
            ),
            _ => {}
        }
        ensure!(
            params.encoding != Encoding::Mixed || migrants < population,
            "{migrants} migrants would replace a whole island of {population}; send fewer"
        );
        Ok(())
    }

    /// A smaller population also lowers the parameters that must not exceed it.
    fn reconcile(params: &mut Params, before: &Params) {
        if params.population != before.population || params.replacement != before.replacement {
            params.window = params.window.min(params.population);
            params.elite = params.elite.min(params.population);
            params.amplitude = params.amplitude.min(params.population - 1);
        }
    }
}

impl Memetic {
    /// The islands form a ring, and each sends copies of its best individuals to the next.
    fn migrate(&mut self, params: &Params, search: &mut SearchContext) {
        let emigrants: Vec<Population> =
            self.islands.iter().map(|island| island.best_individuals(params.migrants)).collect();
        for (sender, emigrants) in emigrants.iter().enumerate() {
            let receiver = (sender + 1) % self.islands.len();
            self.islands[receiver].receive_migrants(emigrants, params, search);
        }
    }
}

/// Every place, best first. A child goes before an equally good parent, so that the search can move on among
/// equally good grids.
fn best_first(pool: &Population) -> Vec<usize> {
    let mut places: Vec<usize> = (0..pool.size()).collect();
    places.sort_unstable_by_key(|&place| Reverse((pool.score(place), place)));
    places
}

//! The ant colony system (Lloyd and Amos, "Solving Sudoku with Ant Colony Optimization").
//!
//! An *ant* fills in its own copy of the puzzle, one cell at a time. It chooses among a cell's *candidates*, which are
//! the digits that would repeat nothing. Each candidate has an amount of *pheromone*, which all ants share. An ant
//! prefers candidates with more pheromone. The colony stores one good grid, whose digits get more pheromone.

use crate::operators::pheromone::{Ant, Pheromone, StoredGrid};
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Domain, FavouredValues, Offspring, Population, Populations, Pseudocode, Readout,
    SearchContext, pseudocode,
};
use crate::sudoku::{Board, Propagator, Singles};
use crate::support::text;

/// Each ant holds large tables while it works, so there cannot be very many.
const MOST_ANTS: usize = 200;

// Each line gives the default, when a user can change it (`Live` means during a run), and the allowed values.
parameters! {
    pub struct Params {
        /// The probability that an ant simply takes the candidate with the most pheromone.
        greediness: f64 = 0.1, Live, Domain::FRACTION;
        /// How far the pheromone on the digits of the stored grid moves towards that grid's reward.
        deposit: f64 = 0.9, Live, Domain::FRACTION;
        /// How far the pheromone on a digit falls back towards its first amount when an ant chooses it.
        evaporation: f64 = 0.1, Live, Domain::FRACTION;
        /// The fraction of its reward that the stored grid loses in each generation.
        reward_loss: f64 = 0.005, Live, Domain::Number { min: 0.0, max: 1.0, step: 0.005 };
        /// The number of ants.
        population: usize = 10, AtStart, Domain::count(1, MOST_ANTS);
    }
}

#[derive(Clone)]
pub struct AntColony {
    /// The puzzle's own digits, and every digit that follows from them. Every ant starts with a copy of this.
    puzzle: Board,
    /// After each choice of an ant, this fills in the cells that have only one possibility left.
    propagator: Propagator,
    pheromone: Pheromone,
    /// The grid whose digits get pheromone.
    stored: StoredGrid,
    /// The grids that the ants made last.
    population: Population,
}

impl Algorithm for AntColony {
    type Params = Params;

    const NAME: &str = "Ant colony";
    const OFFSPRING: Offspring = Offspring::Ants;

    fn describe(params: &Params) -> String {
        let ants = text::counted(params.population, "ant");
        format!("A colony of {ants} fills in grids, and prefers digits with more pheromone.")
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut propagator = Propagator::new(search.shape(), Singles::NakedAndHidden);
        let puzzle = propagator.start(search.problem.givens());
        search.distance_of_random_grids = puzzle.random_distance();
        let mut colony = Self {
            pheromone: Pheromone::new(search.shape()),
            stored: StoredGrid::without_reward(puzzle.grid()),
            population: Population::new(search.shape()),
            puzzle,
            propagator,
        };
        colony.population = colony.fill_in_grids(params, search);
        colony
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { Self::NAME;
            "put each ant on a random cell" => PlaceAnts;
            "for each cell, the ants in turn";
            "  choose a digit by its pheromone, and some of that evaporates" => ChooseDigit;
            "evaluate each ant's grid" => FinishGrid;
            "forget the older grids" => Survive;
            "store the best grid if its reward is higher" => Reward;
            "deposit pheromone on its digits" => Deposit;
            "lower its reward, and repeat" => LowerReward | End;
        }
    }

    /// The ants make new grids, and the digits of the stored grid get more pheromone. Its reward falls slowly, so that
    /// a slightly worse grid can take its place if the search is stuck.
    ///
    /// reward = cells / cells that the ant could not fill
    ///
    /// pheromone ← (1 − deposit) × pheromone + deposit × reward
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let new_grids = self.fill_in_grids(params, search);
        search.forget_older_grids(&mut self.population, new_grids);
        search.update_stored_grid(&mut self.stored, &self.population);
        search.deposit(&mut self.pheromone, &self.stored, params.deposit, &self.puzzle);
        search.lower_reward(&mut self.stored, params.reward_loss);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        let other_bytes = self.pheromone.bytes() + self.puzzle.memory_with_propagator();
        Populations { other_bytes, ..Populations::of(&self.population) }
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<FavouredValues> {
        Some(FavouredValues::with_most_pheromone(&self.pheromone, &self.puzzle))
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("reward of stored grid", text::decimal(self.stored.reward.into(), 1))]
    }
}

impl AntColony {
    /// Each ant starts on a random cell, and visits all cells in reading order. The ants take turns.
    ///
    /// Unless an ant is greedy, P(digit) = its pheromone / the pheromone of all candidates of the cell.
    fn fill_in_grids(&mut self, params: &Params, search: &mut SearchContext) -> Population {
        let mut ants: Vec<Ant> = search.place_ants(params.population, &self.puzzle);
        for _ in 0..search.shape().cell_count() {
            for ant in &mut ants {
                // A cell has no candidates if it is filled, or if every digit would be repeated there.
                if ant.has_candidates() {
                    let choice = search.choose_digit(ant, &self.pheromone, params.greediness);
                    // This makes it more likely that the next ant tries another digit.
                    self.pheromone.evaporate(choice.cell, choice.digit, params.evaporation);
                    search.place_digit(ant, choice, &mut self.propagator, &self.pheromone);
                }
                ant.go_to_next_cell();
            }
        }
        search.evaluate_ants(&ants)
    }
}

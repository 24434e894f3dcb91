//! The ant colony system (Lloyd and Amos, "Solving Sudoku with Ant Colony Optimization").
//!
//! An *ant* fills in its own copy of the puzzle, one cell at a time. It chooses among a cell's *candidates*, which are
//! the digits that would repeat nothing. Each candidate has an amount of *pheromone*, which all ants share. An ant
//! prefers candidates with more pheromone. The colony stores one good grid, whose digits get more pheromone.

mod ant;
mod pheromone;
mod story;
#[cfg(test)]
mod tests;

use self::ant::Ant;
use self::pheromone::Pheromone;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Child, Domain, FavouredValues, Outline, Population, Populations, Pseudocode, Readout,
    SearchContext, pseudocode,
};
use crate::sudoku::{BLANK, Board, Cell, Grid, Propagator, Singles, Values, bits};
use crate::support::random::Random;
use crate::support::text;

/// Each ant holds large tables while it works, so there cannot be very many.
const MOST_ANTS: usize = 200;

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
    /// After each choice of an ant, this places each digit that is the only candidate of its cell, or that
    /// has only one possible cell in a row, a column or a box.
    propagator: Propagator,
    pheromone: Pheromone,
    /// The grid whose digits get pheromone.
    stored_grid: Grid,
    /// How good the stored grid is. It is 0 until the grid of an ant is stored.
    stored_reward: f32,
    /// The grids that the ants made last.
    population: Population,
}

impl Algorithm for AntColony {
    type Params = Params;

    const OUTLINE: Outline = story::OUTLINE;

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
            stored_grid: puzzle.grid(),
            stored_reward: 0.0,
            population: Population::new(search.shape()),
            puzzle,
            propagator,
        };
        // These first grids are only shown. No pheromone is deposited for them.
        colony.population = colony.fill_in_grids(params, search);
        colony
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "put each ant on a random cell" => story::PLACE_ANTS;
            "for each cell, the ants in turn";
            "  choose a digit by its pheromone, and lower that if it has risen" => story::CHOOSE_DIGIT;
            "evaluate each ant's grid" => story::FINISH_GRID;
            "forget the older grids" => Survive;
            "store the best grid if its reward is higher" => story::REWARD;
            "deposit pheromone on its digits" => story::DEPOSIT;
            "lower its reward, and repeat" => story::LOWER_REWARD | End;
        }
    }

    /// The ants make new grids, and the digits of the stored grid get more pheromone.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let shape = search.shape();
        let new_grids = self.fill_in_grids(params, search);
        search.tell(|trace| story::new_grids(trace, &self.population, &new_grids));
        self.population = new_grids;

        // The fittest grid has the fewest empty cells. A solution counts as having one, so that its reward is finite.
        let best_ant = self.population.get(self.population.fittest());
        let grid = Grid::from_bytes(shape, best_ant.genes);
        let reward = shape.cell_count() as f32 / grid.empty_cells().max(1) as f32;
        search.tell(|trace| story::reward(trace, best_ant, reward, self.stored_reward));
        if reward > self.stored_reward {
            self.stored_grid = grid;
            self.stored_reward = reward;
        }

        // The paper calls this the global update.
        let deposit = params.deposit as f32;

        for cell in shape.cells() {
            let digit = self.stored_grid[cell];
            if digit != BLANK {
                let before = self.pheromone[(cell, digit)];
                self.pheromone[(cell, digit)] = (1.0 - deposit) * before + deposit * self.stored_reward;
                search.tell(|trace| story::deposit(trace, self, cell, before, params.deposit));
            }
        }

        // This lets a slightly worse grid be stored if the search is stuck. The paper calls it best value evaporation.
        let reward_before = self.stored_reward;
        self.stored_reward *= 1.0 - params.reward_loss as f32;
        search.tell(|trace| story::lower_reward(trace, reward_before, self.stored_reward));
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        let other_bytes = self.pheromone.bytes() + self.puzzle.memory_with_propagator();
        Populations { other_bytes, ..Populations::of(&self.population) }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.population);
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<FavouredValues> {
        Some(story::favoured_digits(&self.pheromone, &self.puzzle))
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("reward of stored grid", text::decimal(self.stored_reward.into(), 1))]
    }
}

impl AntColony {
    /// Each ant starts on a random cell, and visits all cells in reading order. The ants take turns.
    fn fill_in_grids(&mut self, params: &Params, search: &mut SearchContext) -> Population {
        let mut ants = Vec::with_capacity(params.population);
        for number in 0..params.population {
            ants.push(Ant::on_random_cell(number, &self.puzzle, &mut search.random));
        }
        search.tell(|trace| story::first_cells(trace, &self.puzzle, &ants));
        for _ in 0..search.shape().cell_count() {
            for ant in &mut ants {
                // A cell has no candidates if it is filled, or if every digit would be repeated there.
                if ant.candidates() != 0 {
                    self.fill_cell(ant, params, search);
                }
                ant.go_to_next_cell();
            }
        }

        // A grid counts as one evaluation, however many choices it took.
        let mut population = Population::new(search.shape());
        for ant in &ants {
            let grid = Child::copy_of(search.shape(), ant.board.bytes());
            search.tell(|trace| story::finished_grid(trace, ant));
            population.push(search.evaluate(&grid));
        }
        population
    }

    /// The ant chooses a digit for its cell, and the pheromone on that digit falls back towards its first amount.
    #[inline]
    fn fill_cell(&mut self, ant: &mut Ant, params: &Params, search: &mut SearchContext) {
        let cell = ant.cell();
        let candidates = ant.candidates();
        let is_greedy = search.random.chance(params.greediness);
        let digit = if is_greedy {
            self.pheromone.strongest(cell, candidates)
        } else {
            draw_digit(&self.pheromone, cell, candidates, &mut search.random)
        };
        ant.place(digit, &mut self.propagator);

        // This makes it more likely that the next ant tries another digit. The paper calls it the local update.
        let evaporation = params.evaporation as f32;
        let before = self.pheromone[(cell, digit)];
        let after = (1.0 - evaporation) * before + evaporation * self.pheromone.first_amount;
        let choice =
            story::Choice { candidates, is_greedy, greediness: params.greediness, pheromone_after: after };
        search.tell(|trace| story::choice(trace, ant, choice, &self.pheromone));
        self.pheromone[(cell, digit)] = after;
    }
}

/// Draws a candidate with P(digit) = its pheromone / the pheromone of all candidates of the cell.
#[inline]
fn draw_digit(pheromone: &Pheromone, cell: Cell, candidates: Values, random: &mut Random) -> u8 {
    let mut rest = pheromone.total(cell, candidates) * random.uniform() as f32;
    let mut drawn = BLANK;
    for digit in bits(candidates) {
        drawn = digit as u8;
        rest -= pheromone[(cell, drawn)];
        if rest < 0.0 {
            break;
        }
    }
    drawn
}

//! The operations of the ant colony.

use super::SearchContext;
use crate::operators::pheromone::{Ant, DigitChoice, Pheromone, StoredGrid};
use crate::search::trace::{AntChoice, AntEvent, Details, Event, EventKind, Operator, SurvivalRule, Trace};
use crate::search::{Child, FavouredValues, Population};
use crate::sudoku::{Board, Grid, Propagator, bits};

impl SearchContext {
    /// Makes ants that each have a copy of the puzzle, and stand on a random cell.
    pub fn place_ants(&mut self, count: usize, puzzle: &Board) -> Vec<Ant> {
        let ants: Vec<Ant> =
            (0..count).map(|number| Ant::on_random_cell(number, puzzle, &mut self.random)).collect();
        self.record(|trace| {
            let cells = ants.iter().map(Ant::cell).collect();
            add(trace, EventKind::PlaceAnts, AntEvent::Start { puzzle: puzzle.grid(), cells });
        });
        ants
    }

    /// With the probability `greediness` this takes the candidate with the most pheromone. Otherwise it draws one.
    #[inline]
    pub fn choose_digit(&mut self, ant: &Ant, pheromone: &Pheromone, greediness: f64) -> DigitChoice {
        let cell = ant.cell();
        let is_greedy = self.random.chance(greediness);
        let digit = if is_greedy {
            pheromone.strongest(cell, ant.candidates())
        } else {
            pheromone.draw(cell, ant.candidates(), &mut self.random)
        };
        self.record(move |trace| {
            let with_pheromone = |digit| (digit as u8, pheromone.on(cell, digit as u8));
            let choice = AntChoice {
                ant: ant.number,
                cell,
                candidates: bits(ant.candidates()).map(with_pheromone).collect(),
                greediness,
                is_greedy,
                digit,
                pheromone_after: pheromone.on(cell, digit),
                forced: Vec::new(),
            };
            add(trace, EventKind::ChooseDigit, AntEvent::Choice(choice));
        });
        DigitChoice { cell, digit }
    }

    /// Places the chosen digit and all that it forces. The pheromone is only recorded.
    #[inline]
    pub fn place_digit(
        &mut self,
        ant: &mut Ant,
        choice: DigitChoice,
        propagator: &mut Propagator,
        pheromone: &Pheromone,
    ) {
        let filled_before = ant.board.placed().len();
        ant.place(choice.digit, propagator);
        let board = &ant.board;
        self.record(move |trace| {
            if let Some(Event { details: Details::Ants(event), .. }) = trace.events.last_mut()
                && let AntEvent::Choice(recorded) = event.as_mut()
            {
                let forced_cells = &board.placed()[filled_before + 1..];
                recorded.forced = forced_cells.iter().map(|&cell| (cell, board.bytes()[cell])).collect();
                recorded.pheromone_after = pheromone.on(choice.cell, choice.digit);
            }
        });
    }

    /// Evaluates the grid of each ant. A grid counts as one evaluation, however many choices it took.
    pub fn evaluate_ants(&mut self, ants: &[Ant]) -> Population {
        let mut population = Population::new(self.shape);
        for ant in ants {
            let grid = Child::copy_of(self.shape, ant.board.bytes());
            self.record(|trace| trace.add_variation(EventKind::FinishGrid, Operator::Ant, &[], grid.genes()));
            population.push(self.evaluate(&grid));
        }
        population
    }

    /// The new grids become the population.
    pub fn forget_older_grids(&mut self, population: &mut Population, new_grids: Population) {
        self.record(|trace| {
            let kept = trace.all_of(&new_grids);
            let dropped = trace.all_of(population);
            trace.add_survival(kept, dropped, SurvivalRule::NewestAnts);
        });
        *population = new_grids;
    }

    /// The grid of the best ant becomes the stored grid if it has a higher reward.
    pub fn update_stored_grid(&mut self, stored: &mut StoredGrid, population: &Population) {
        let best_ant = population.get(population.fittest());
        let challenger = StoredGrid::with_reward(Grid::from_bytes(self.shape, best_ant.genes));
        self.record(|trace| {
            let event = AntEvent::Reward {
                ant: trace.participant(best_ant),
                empty_cells: challenger.grid.empty_cells(),
                reward: challenger.reward,
                reward_to_beat: stored.reward,
            };
            add(trace, EventKind::Reward, event);
        });
        if challenger.reward > stored.reward {
            *stored = challenger;
        }
    }

    /// Deposits pheromone on the digits of the stored grid. The puzzle is only recorded.
    pub fn deposit(&mut self, pheromone: &mut Pheromone, stored: &StoredGrid, rate: f64, puzzle: &Board) {
        pheromone.deposit(stored, rate);
        self.record(|trace| {
            let pheromone = FavouredValues::with_most_pheromone(pheromone, puzzle);
            add(trace, EventKind::Deposit, AntEvent::Deposit { rate, reward: stored.reward, pheromone });
        });
    }

    /// The stored grid loses this fraction of its reward. The paper calls that best value evaporation.
    pub fn lower_reward(&mut self, stored: &mut StoredGrid, loss: f64) {
        let before = stored.reward;
        let after = before * (1.0 - loss as f32);
        stored.reward = after;
        self.record(|trace| add(trace, EventKind::LowerReward, AntEvent::LowerReward { before, after }));
    }
}

fn add(trace: &mut Trace, kind: EventKind, event: AntEvent) {
    trace.add(kind, Details::Ants(event.into()));
}

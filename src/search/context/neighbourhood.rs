//! Operations that evaluate a whole neighbourhood, and make the best move in it.

use std::cmp::Reverse;

use super::SearchContext;
use crate::operators::Mutation;
use crate::scripting::Hook;
use crate::search::trace::{Details, EventKind, LISTED, MoveChoice, Operator};
use crate::search::{
    CellSwap, Child, EvaluatedMove, Evaluation, EvenIfWorse, Individual, Role, Score, SingleGrid, TabuStatus,
};
use crate::sudoku::fitness;

impl SearchContext {
    /// Evaluates the grid that each swap leads to. Each counts as one evaluation.
    pub fn evaluate_swaps(&mut self, current: Individual, swaps: &[CellSwap]) -> Vec<EvaluatedMove> {
        let mut grid = Child::copy_of(self.shape, current.genes);
        let mut moves = Vec::with_capacity(swaps.len());
        for &swap in swaps {
            swap.apply(&mut grid.genes);
            let fitness = fitness(self.shape, grid.genes());
            let score = if self.is_scripted(Hook::Objective) {
                self.score_by_script(grid.genes())
            } else {
                Score::of_fitness(fitness)
            };
            moves.push(EvaluatedMove { swap, fitness, score, status: TabuStatus::Allowed });
            // The same swap again restores the current grid.
            swap.apply(&mut grid.genes);
        }
        self.evaluations += swaps.len() as u64;
        moves
    }

    /// Makes the best allowed move, drawn at random among equals. If all are tabu, it makes the best of them.
    ///
    /// It returns the swap. A grid without any move is only evaluated again, so that the step still counts.
    pub fn make_best_move(&mut self, current: &mut SingleGrid, moves: &[EvaluatedMove]) -> Option<CellSwap> {
        let merit = |candidate: &EvaluatedMove| (candidate.is_allowed(), candidate.score);
        let best_merit = moves.iter().map(merit).max();
        let best_moves: Vec<_> =
            moves.iter().filter(|candidate| Some(merit(candidate)) == best_merit).collect();
        let Some(&chosen) = self.random.pick(&best_moves) else {
            let same_grid = self.copy(Role::CurrentGrid, current.get());
            self.make_current(&same_grid, current);
            return None;
        };
        self.record(|trace| {
            let mut best = moves.to_vec();
            best.sort_by_key(|candidate| {
                (Reverse(candidate.score), candidate.is_allowed(), candidate.swap != chosen.swap)
            });
            best.truncate(LISTED);
            if best.iter().all(|candidate| candidate.swap != chosen.swap) {
                best[LISTED - 1] = chosen;
            }
            let choice =
                MoveChoice { current: trace.participant(current.get()), count: moves.len(), best, chosen };
            trace.add(EventKind::Select, Details::MoveChoice(choice.into()));
        });

        let mut grid = self.copy(Role::CurrentGrid, current.get());
        chosen.swap.apply(&mut grid.genes);
        let operator = Operator::Mutation(Mutation::UnitSwap);
        self.record(|trace| trace.add_variation(EventKind::Mutate, operator, &[], grid.genes()));
        // The grid was counted as an evaluation together with the rest of the neighbourhood.
        let evaluation = Evaluation { fitness: chosen.fitness, score: chosen.score, id: self.next_id };
        if evaluation.fitness > self.best_evaluation.fitness {
            self.keep_as_best(grid.genes(), evaluation, self.evaluations);
        }
        let individual = self.finish_child(&grid, evaluation);
        self.replace(&mut current.0, 0, individual, EvenIfWorse::SearchGoesOn);
        Some(chosen.swap)
    }
}

//! The operation that improves a child by hill climbing.

use super::SearchContext;
use crate::operators::{Climber, Ties};
use crate::scripting::Hook;
use crate::search::trace::{EventKind, Operator};
use crate::search::{Child, Evaluation, Individual, Score};
use crate::sudoku::fitness;
use crate::support::choice::choices;

choices! {
    /// What an individual keeps of what it has learnt by hill climbing.
    pub enum Learning {
        /// Lamarckian learning: the child becomes the improved grid.
        Lamarck = "lamarck",
        /// Baldwinian learning: the child keeps its own grid, and gets only the score of the improved one.
        Baldwin = "baldwin",
    }
}

impl SearchContext {
    /// Improves the child by hill climbing until no swap helps, and evaluates it.
    ///
    /// Every swap that is tried counts as one evaluation. The score is the climber's objective.
    /// With either kind of learning, the improved grid can become the best grid of the run.
    pub fn climb<'a>(
        &mut self,
        child: &'a mut Child,
        climber: &mut Climber,
        ties: Ties,
        learning: Learning,
    ) -> Individual<'a> {
        let mut improved = Child::copy_of(self.shape, child.genes());
        let objective = if self.improvements.is_empty() {
            self.first_climb(&mut improved, climber, ties)
        } else {
            let optimum = climber.climb(&mut improved.genes, ties, &mut self.random);
            self.evaluations += optimum.checks;
            optimum.objective
        };
        let has_own_objective = !self.is_scripted(Hook::Objective);
        self.trace.tell(|trace| {
            trace.climbed_problem = has_own_objective.then(|| self.problem.clone());
            trace.add_variation(EventKind::Climb, Operator::Climb, &[], improved.genes());
        });
        let mut evaluation = self.score(improved.genes(), Some(Score::of_objective(objective as f32)));
        match learning {
            Learning::Lamarck => *child = improved,
            Learning::Baldwin => {
                evaluation.fitness = fitness(self.shape, child.genes());
                self.tell(|trace| {
                    trace.add_variation(EventKind::Learn, Operator::UndoClimb, &[], child.genes());
                });
            }
        }
        self.finish_child(child, evaluation)
    }

    /// The first climb can outlast a small budget. So the grids on its way count as the best so far, which gives
    /// the run a true result within any budget. It returns the objective at the end.
    #[cold]
    fn first_climb(&mut self, grid: &mut Child, climber: &mut Climber, ties: Ties) -> u32 {
        let mut on_the_way = vec![(1, grid.genes().to_vec())];
        let optimum = climber.climb_in_passes(&mut grid.genes, ties, &mut self.random, |genes, checks| {
            on_the_way.push((checks + 1, genes.to_vec()));
        });
        for (evaluations, genes) in on_the_way {
            let fitness = fitness(self.shape, &genes);
            if fitness > self.best_evaluation.fitness && genes != grid.genes() {
                let evaluation = Evaluation { fitness, score: Score::of_fitness(fitness), id: self.next_id };
                self.keep_as_best(&genes, evaluation, self.evaluations + evaluations);
            }
        }
        self.evaluations += optimum.checks;
        optimum.objective
    }
}

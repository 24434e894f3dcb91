//! Scores the grids that a user's program reports. The program keeps the count of evaluations.

use super::SearchContext;
use crate::search::{Evaluation, Individual, Population, Score};
use crate::sudoku::fitness;

impl SearchContext {
    /// Scores grids that lie end to end. A new best grid is dated at the present count of evaluations.
    ///
    /// Unless `may_be_solved`, a correct Sudoku breaks a further rule of the program, and so is not taken as the best.
    pub fn score_reported(&mut self, all_genes: &[u8], may_be_solved: bool) -> Population {
        let mut population = Population::new(self.shape);
        let mut best: Option<Individual> = None;
        for genes in all_genes.chunks_exact(self.shape.bytes()) {
            let fitness = fitness(self.shape, genes);
            let evaluation = Evaluation { fitness, score: Score::of_fitness(fitness), id: self.next_id };
            let individual = Individual { genes, evaluation, population: 0 };
            population.push(individual);
            let best_so_far = best.map_or(self.best_evaluation, |best| best.evaluation);
            let counts = may_be_solved || fitness < self.shape.max_fitness();
            if counts && fitness > best_so_far.fitness && self.problem.moved_givens(genes) == 0 {
                best = Some(individual);
            }
            self.next_id.serial += 1;
        }
        if let Some(best) = best {
            self.keep_as_best(best.genes, best.evaluation, self.evaluations);
        }
        population
    }
}

//! Scores the grids that a user's program reports. The program keeps the count of evaluations.

use super::SearchContext;
use crate::search::{Evaluation, Individual, Population, Score};
use crate::sudoku::fitness;

impl SearchContext {
    /// Scores grids that lie end to end. A new best grid is dated at the present count of evaluations.
    pub fn score_reported(&mut self, all_genes: &[u8]) -> Population {
        let mut population = Population::new(self.shape);
        let mut best: Option<Individual> = None;
        for genes in all_genes.chunks_exact(self.shape.bytes()) {
            let individual = self.reported_individual(genes);
            population.push(individual);
            let best_so_far = best.map_or(self.best_evaluation, |best| best.evaluation);
            if individual.evaluation.fitness > best_so_far.fitness && self.problem.moved_givens(genes) == 0 {
                best = Some(individual);
            }
            self.next_id.serial += 1;
        }
        if let Some(best) = best {
            self.keep_as_best(best.genes, best.evaluation, self.evaluations);
        }
        population
    }

    /// What stands for a program's population until its first report.
    pub fn population_of_givens(&self) -> Population {
        let mut population = Population::new(self.shape);
        population.push(self.reported_individual(self.problem.givens().bytes()));
        population
    }

    fn reported_individual<'a>(&self, genes: &'a [u8]) -> Individual<'a> {
        let fitness = fitness(self.shape, genes);
        let evaluation = Evaluation { fitness, score: Score::of_fitness(fitness), id: self.next_id };
        Individual { genes, evaluation, population: 0 }
    }
}

//! The places of a population in order of score. The individuals themselves are not moved.

use std::cmp::Reverse;

use crate::search::Population;
use crate::sudoku::Shape;

#[derive(Clone)]
pub struct Ranking {
    order: Vec<usize>,
    next_order: Vec<usize>,
    /// For each fitness, the next free rank during a sort.
    next_rank: Vec<u32>,
}

impl Ranking {
    pub fn new(size: usize, shape: Shape) -> Self {
        let order: Vec<usize> = (0..size).collect();
        let next_rank = vec![0; usize::from(shape.max_fitness()) + 1];
        Self { next_order: order.clone(), order, next_rank }
    }

    /// The places, best first. Among equals, those that were ahead last time stay ahead.
    pub fn sort(&mut self, population: &Population) -> &[usize] {
        if population.score(0).objective().is_some() {
            self.order.sort_by_key(|&place| Reverse(population.score(place)));
        } else {
            self.counting_sort(population);
        }
        &self.order
    }

    /// Fitness has few values, so a counting sort is faster than a comparison sort.
    fn counting_sort(&mut self, population: &Population) {
        self.next_rank.fill(0);
        for evaluation in population.evaluations() {
            self.next_rank[usize::from(evaluation.fitness)] += 1;
        }
        let mut fitter = 0;
        for entry in self.next_rank.iter_mut().rev() {
            let count = *entry;
            *entry = fitter;
            fitter += count;
        }
        for &place in &self.order {
            let rank = &mut self.next_rank[usize::from(population.fitness(place))];
            self.next_order[*rank as usize] = place;
            *rank += 1;
        }
        std::mem::swap(&mut self.order, &mut self.next_order);
    }
}

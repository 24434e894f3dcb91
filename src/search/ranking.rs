//! A population's individuals in order of fitness. They stay where they are in memory.

use super::Population;
use crate::sudoku::Shape;

#[derive(Clone)]
pub struct Ranking {
    order: Vec<u32>,
    next_order: Vec<u32>,
    /// For each fitness, the next free place in the order.
    places: Vec<u32>,
}

impl Ranking {
    pub fn new(size: usize, shape: Shape) -> Self {
        let order: Vec<u32> = (0..size as u32).collect();
        Self { next_order: order.clone(), order, places: vec![0; usize::from(shape.max_fitness()) + 1] }
    }

    /// The individuals, best first. Among equals, those that were ahead last time stay ahead.
    pub fn sort(&mut self, population: &Population) -> &[u32] {
        if population.score(0).objective().is_some() {
            self.order.sort_by_key(|&individual| std::cmp::Reverse(population.score(individual as usize)));
            return &self.order;
        }
        // A counting sort, as fitness has few values.
        self.places.fill(0);
        for record in population.evaluations() {
            self.places[usize::from(record.fitness)] += 1;
        }
        let mut ahead = 0;
        for place in self.places.iter_mut().rev() {
            ahead += std::mem::replace(place, ahead);
        }
        for &individual in &self.order {
            let place = &mut self.places[usize::from(population.fitness(individual as usize))];
            self.next_order[*place as usize] = individual;
            *place += 1;
        }
        std::mem::swap(&mut self.order, &mut self.next_order);
        &self.order
    }
}

//! A table that gives [`Topology::best_neighbour`] quickly, for every particle.

use std::hint::select_unpredictable;
use std::sync::Arc;

use crate::search::{Population, Topology};

#[derive(Clone)]
pub struct Neighbourhoods {
    topology: Topology,
    /// Four neighbours for each particle. A particle that has fewer lists some of them twice.
    neighbours: Arc<[[u32; 4]]>,
    global_best: usize,
}

impl Neighbourhoods {
    pub fn new(topology: Topology, size: usize) -> Self {
        let four_neighbours = |particle| {
            let mut neighbours = topology.neighbours(particle, size).into_iter().cycle();
            std::array::from_fn(|_| neighbours.next().unwrap_or(particle) as u32)
        };
        Self { topology, neighbours: (0..size).map(four_neighbours).collect(), global_best: 0 }
    }

    /// Brings the table up to date with the topology and the personal bests.
    pub fn update(&mut self, topology: Topology, personal_bests: &Population) {
        if topology != self.topology {
            *self = Self::new(topology, personal_bests.size());
        }
        if topology == Topology::Global {
            self.global_best = personal_bests.fittest();
        }
    }

    #[inline(always)]
    pub fn best_neighbour(&self, particle: usize, personal_bests: &Population) -> usize {
        if self.topology == Topology::Global {
            return self.global_best;
        }
        let with_score = |other: u32| (other, personal_bests.score(other as usize));
        let [first, others @ ..] = self.neighbours[particle];
        let mut best = with_score(first);
        for other in others {
            let other = with_score(other);
            // The processor cannot predict this comparison, so it is made without a branch.
            best = select_unpredictable(other.1 > best.1, other, best);
        }
        best.0 as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operators::Initialisation;
    use crate::search::SearchContext;
    use crate::sudoku::{Puzzle, UnitKind};
    use crate::support::choice::Choice;

    #[test]
    fn the_table_names_the_same_best_neighbour_as_the_topology() {
        let mut search = SearchContext::new(&Puzzle::classic(), 1);
        for size in 2..30 {
            let bests = search.random_population(size, Initialisation::Permutations, UnitKind::Row);
            let mut table = Neighbourhoods::new(Topology::Ring, size);
            for &topology in Topology::ALL {
                table.update(topology, &bests);
                for particle in 0..size {
                    assert_eq!(
                        table.best_neighbour(particle, &bests),
                        topology.best_neighbour(particle, &bests)
                    );
                }
            }
        }
    }
}

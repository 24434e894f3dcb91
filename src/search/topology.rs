//! Which particles of a swarm are neighbours.
//!
//! A particle's *neighbourhood best* is the best of its neighbours' personal bests.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::Population;
use crate::support::choice::choices;

choices! {
    pub enum Topology {
        /// Each particle has four neighbours, on a lattice that wraps round at its edges.
        Lattice = "lattice",
        /// Each particle has two neighbours, in a circle.
        Ring = "ring",
        /// Every particle follows the best grid of the whole swarm.
        Global = "global",
    }
}

impl Topology {
    /// The width of the lattice for a swarm. Its last row may be short.
    pub fn lattice_width(size: usize) -> usize {
        (size.max(1) - 1).isqrt() + 1
    }

    /// A particle's neighbours, which never include itself. The list is empty for the global topology.
    pub fn neighbours(self, particle: usize, size: usize) -> Vec<usize> {
        let around = match self {
            Self::Global => Vec::new(),
            Self::Ring => vec![(particle + 1) % size, (particle + size - 1) % size],
            Self::Lattice => {
                let width = Self::lattice_width(size);
                let row = particle / width;
                let column = particle % width;
                let row_length = width.min(size - row * width);
                let column_length = (size - column).div_ceil(width);
                let right = row * width + (column + 1) % row_length;
                let left = row * width + (column + row_length - 1) % row_length;
                let below = (row + 1) % column_length * width + column;
                let above = (row + column_length - 1) % column_length * width + column;
                vec![right, left, below, above]
            }
        };
        let mut neighbours = Vec::new();
        for other in around {
            if other != particle && !neighbours.contains(&other) {
                neighbours.push(other);
            }
        }
        neighbours
    }

    /// The neighbour that holds a particle's neighbourhood best. Among equals it is the first.
    pub fn best_neighbour(self, particle: usize, personal_bests: &Population) -> usize {
        let neighbours = self.neighbours(particle, personal_bests.size());
        let best = neighbours.into_iter().rev().max_by_key(|&other| personal_bests.score(other));
        best.unwrap_or_else(|| personal_bests.fittest())
    }
}

/// A table that gives [`Topology::best_neighbour`] quickly, for every particle.
#[derive(Clone)]
pub struct Neighbourhoods {
    pub(super) topology: Topology,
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
    pub(super) fn best_neighbour(&self, particle: usize, personal_bests: &Population) -> usize {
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

    #[test]
    fn the_lattice_wraps_at_its_edges() {
        assert_eq!(Topology::Lattice.neighbours(0, 100), [1, 9, 10, 90]);
    }

    #[test]
    fn neighbours_are_mutual_in_a_swarm_of_any_size() {
        for topology in [Topology::Lattice, Topology::Ring] {
            for (size, particle) in (2..40).flat_map(|size| (0..size).map(move |particle| (size, particle))) {
                let neighbours = topology.neighbours(particle, size);
                assert!(!neighbours.is_empty() && !neighbours.contains(&particle));
                assert!(neighbours.iter().all(|&other| topology.neighbours(other, size).contains(&particle)));
            }
        }
    }
}

//! Which particles of a swarm are neighbours.
//!
//! A particle's *neighbourhood best* is the best of its neighbours' personal bests.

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

#[cfg(test)]
mod tests {
    use super::*;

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

//! Who hears from whom in a swarm.

use crate::support::choice::choices;

choices! {
    pub enum Topology {
        /// Four neighbours each, on a torus.
        Lattice = "lattice",
        /// Two neighbours each, in a circle.
        Ring = "ring",
        /// Everyone follows the best of the whole swarm.
        Global = "global",
    }
}

impl Topology {
    /// The width of the lattice for a swarm. Its last row may be short.
    pub fn lattice_width(size: usize) -> usize {
        (size.max(1) - 1).isqrt() + 1
    }

    /// A particle's neighbours, which never include itself. The global topology has no local ones.
    pub fn neighbours(self, particle: usize, size: usize) -> Vec<usize> {
        let around = match self {
            Self::Global => Vec::new(),
            Self::Ring => vec![(particle + 1) % size, (particle + size - 1) % size],
            Self::Lattice => {
                let width = Self::lattice_width(size);
                let (row, column) = (particle / width, particle % width);
                let (row_length, column_length) =
                    (width.min(size - row * width), (size - column).div_ceil(width));
                let across = [1, row_length - 1].map(|step| row * width + (column + step) % row_length);
                let down = [1, column_length - 1].map(|step| (row + step) % column_length * width + column);
                [across, down].concat()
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

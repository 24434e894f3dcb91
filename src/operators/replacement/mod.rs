//! The replacement schemes of the memetic algorithm, which choose the survivors among parents and children
//! (Segura, Segredo and Miranda, section III.C).
//!
//! The *pool* is the parents followed by the children. A scheme names individuals by their places in the pool.

mod comb;
mod multi_dyn;
mod restricted_tournament;

use std::cmp::Reverse;

pub use comb::Comb;
pub use multi_dyn::MultiDyn;
pub use restricted_tournament::RestrictedTournament;

/// What a scheme needs to know about the parents and children.
pub trait Pool {
    fn size(&self) -> usize;
    /// Lower is better.
    fn objective(&self, place: usize) -> u32;
    fn distance(&self, first: usize, second: usize) -> u32;
}

/// Every place, best first. A child goes before an equally good parent, so that the search can cross a plateau.
pub fn best_first(pool: &impl Pool) -> Vec<usize> {
    let mut places: Vec<usize> = (0..pool.size()).collect();
    places.sort_unstable_by_key(|&place| (pool.objective(place), Reverse(place)));
    places
}

/// The population size of the saw-tooth scheme. In each period it falls from `mean + amplitude` to `mean − amplitude`.
pub fn saw_tooth(mean: usize, amplitude: usize, period: usize, generation: u64) -> usize {
    let phase = (generation % period as u64) as usize;
    mean + amplitude - 2 * amplitude * phase / (period - 1)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::random::Random;

    /// Points on a line, as (objective, position). The first three are parents.
    struct Points(&'static [(u32, u32)]);

    impl Pool for Points {
        fn size(&self) -> usize {
            self.0.len()
        }

        fn objective(&self, place: usize) -> u32 {
            self.0[place].0
        }

        fn distance(&self, first: usize, second: usize) -> u32 {
            self.0[first].1.abs_diff(self.0[second].1)
        }
    }

    /// Three good individuals are close to position 0, and three worse ones are far away.
    const CLUSTER: Points = Points(&[(1, 0), (2, 1), (6, 20), (3, 2), (5, 40), (9, 21)]);

    fn multi_dyn(size: usize, threshold: f64, seed: u64) -> Vec<usize> {
        let mut random = Random::new(seed);
        let mut scheme = MultiDyn::new(&CLUSTER, threshold);
        while scheme.survivors().len() < size {
            let pick = scheme.draw(&CLUSTER, &mut random);
            scheme.keep(pick);
        }
        scheme.survivors().to_vec()
    }

    #[test]
    fn the_best_three_are_the_cluster() {
        assert_eq!(best_first(&CLUSTER)[..3], [0, 1, 3]);
    }

    #[test]
    fn multi_dyn_passes_over_those_inside_the_threshold() {
        // After 0, the places 1 and 3 are too close, and 4 dominates the rest. Then 2 dominates 5.
        assert_eq!(multi_dyn(3, 10.0, 1), [0, 4, 2]);
        // If all are too close, the farthest is taken.
        assert_eq!(multi_dyn(2, 99.0, 1), [0, 4]);
    }

    #[test]
    fn multi_dyn_draws_from_the_whole_front() {
        let second_survivors: BTreeSet<usize> = (0..50).map(|seed| multi_dyn(2, 0.0, seed)[1]).collect();
        assert_eq!(second_survivors, [1, 3, 4].into());
    }

    #[test]
    fn a_restricted_tournament_is_between_similar_individuals() {
        // 3 loses to its neighbour 1, though it beats 2. Then 4 replaces 2, and 5 loses to 1.
        let pool = Points(&[(1, 0), (2, 3), (6, 30), (3, 4), (5, 40), (9, 21)]);
        let mut random = Random::new(1);
        let mut scheme = RestrictedTournament::new(3, 3);
        for child in 3..6 {
            let contest = scheme.draw(&pool, child, &mut random);
            scheme.settle(contest);
        }
        assert_eq!(scheme.survivors(), [0, 1, 4]);
    }

    #[test]
    fn comb_drops_the_crowded_and_ranks_again() {
        // The order by objective is 0 1 3 4 2 5. First 5 goes, which leaves 2 far from the others. Next
        // 3 has 2 + 4/5 × 4, against 4 + 4/5 × 1 for 2. Then 1 has 1 + 3/4 × 3, against 3 + 3/4 × 1.
        let mut scheme = Comb::new(&CLUSTER, 1, 1);
        for expected in [5, 3, 2] {
            assert_eq!(scheme.find_worst(), expected);
            assert_eq!(scheme.worst_first()[0].0, expected);
            scheme.drop(expected);
        }
        assert_eq!(scheme.survivors(), [0, 1, 4]);
    }

    #[test]
    fn the_saw_tooth_falls_and_jumps_back() {
        assert_eq!([0, 12, 24, 25].map(|generation| saw_tooth(100, 99, 25, generation)), [199, 100, 1, 199]);
    }
}

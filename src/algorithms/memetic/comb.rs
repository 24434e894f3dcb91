//! COMB, the replacement by combined ranks that Segura, Segredo and Miranda compare with.

use std::cmp::Reverse;

use super::{best_first, story};
use crate::operators::distance::hamming;
use crate::search::{Population, SearchContext};

/// Drops individuals one at a time. The next to go has the highest
/// objective rank + (1 − elite / individuals left) × diversity rank.
///
/// An individual's diversity is the sum of its distances to the `close` nearest others.
pub fn survivors(
    pool: &Population,
    size: usize,
    close: usize,
    elite: usize,
    search: &mut SearchContext,
) -> Vec<usize> {
    let mut comb = Comb::new(pool, close, elite);
    while comb.size() > size {
        let worst = comb.find_worst();
        search
            .tell(|trace| story::combined_ranking(trace, pool, &comb.worst_first(), comb.diversity_weight()));
        comb.drop(worst);
    }
    let survivors: Vec<usize> = comb.contenders.iter().map(|contender| contender.place).collect();
    search.tell(|trace| story::never_dropped(trace, pool, &survivors));
    survivors
}

struct Comb {
    close: usize,
    elite: usize,
    /// The individuals that are left, best first. So the index of each is its objective rank.
    contenders: Vec<Contender>,
    /// The objective ranks, in the order of the diversity ranks.
    by_diversity: Vec<usize>,
    pool_size: usize,
    /// The distance between every two places, row by row.
    distances: Vec<u32>,
    /// Room for the distances from one individual to the others.
    nearest: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Contender {
    place: usize,
    diversity: u32,
    /// The distance to the farthest of those nearest others. Dropping an individual within it changes the diversity.
    reach: u32,
}

impl Comb {
    fn new(pool: &Population, close: usize, elite: usize) -> Self {
        let pool_size = pool.size();
        let mut distances = vec![0; pool_size * pool_size];
        for first in 0..pool_size {
            for second in 0..first {
                let distance = hamming(pool.genes(first), pool.genes(second));
                distances[first * pool_size + second] = distance;
                distances[second * pool_size + first] = distance;
            }
        }
        let contender = |place| Contender { place, diversity: u32::MAX, reach: 0 };
        let contenders = best_first(pool).into_iter().map(contender).collect();
        let mut comb = Self {
            close,
            elite,
            contenders,
            by_diversity: Vec::new(),
            pool_size,
            distances,
            nearest: Vec::new(),
        };
        for index in 0..pool_size {
            comb.measure_diversity(index);
        }
        comb
    }

    /// How many individuals are left.
    fn size(&self) -> usize {
        self.contenders.len()
    }

    fn diversity_weight(&self) -> f64 {
        self.size().saturating_sub(self.elite) as f64 / self.size() as f64
    }

    /// Ranks everyone, and returns the place of the individual that must go next.
    fn find_worst(&mut self) -> usize {
        self.by_diversity.clear();
        self.by_diversity.extend(0..self.contenders.len());
        self.by_diversity.sort_unstable_by_key(|&index| (Reverse(self.contenders[index].diversity), index));
        let (objective_rank, _) = self.ranks().max_by_key(|&ranks| self.combined(ranks)).unwrap_or_default();
        self.contenders[objective_rank].place
    }

    /// The last ranking, worst first: each place with its ranks by objective and by diversity, counted from 1.
    fn worst_first(&self) -> Vec<(usize, u32, u32)> {
        let mut ranks: Vec<(usize, usize)> = self.ranks().collect();
        ranks.sort_by_key(|&ranks| Reverse(self.combined(ranks)));
        let entry = |(objective, diversity): (usize, usize)| {
            (self.contenders[objective].place, objective as u32 + 1, diversity as u32 + 1)
        };
        ranks.into_iter().map(entry).collect()
    }

    fn drop(&mut self, dropped: usize) {
        self.contenders.retain(|contender| contender.place != dropped);
        for index in 0..self.size() {
            let Contender { place, reach, .. } = self.contenders[index];
            if self.distances[dropped * self.pool_size + place] <= reach {
                self.measure_diversity(index);
            }
        }
    }

    /// Each contender's objective rank and diversity rank, counted from 0.
    fn ranks(&self) -> impl Iterator<Item = (usize, usize)> {
        self.by_diversity.iter().copied().zip(0..)
    }

    /// The combined rank times the size, which keeps it a whole number. The objective rank breaks a tie.
    fn combined(&self, (objective_rank, diversity_rank): (usize, usize)) -> (usize, usize) {
        let size = self.size();
        (objective_rank * size + size.saturating_sub(self.elite) * diversity_rank, objective_rank)
    }

    fn measure_diversity(&mut self, index: usize) {
        let place = self.contenders[index].place;
        let others = self.contenders.iter().filter(|other| other.place != place);
        self.nearest.clear();
        self.nearest.extend(others.map(|other| self.distances[place * self.pool_size + other.place]));
        if let Some(last) = self.close.min(self.nearest.len()).checked_sub(1) {
            let (nearer, &mut reach, _) = self.nearest.select_nth_unstable(last);
            self.contenders[index].diversity = nearer.iter().sum::<u32>() + reach;
            self.contenders[index].reach = reach;
        }
    }
}

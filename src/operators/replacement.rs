//! Chooses who survives among parents and offspring (Segura, Segredo and Miranda, section III.C).

use std::cmp::Reverse;

use super::record::{Ruling, SHOWN};
use crate::support::random::Random;

/// Parents and offspring, numbered in that order.
pub trait Pool {
    fn size(&self) -> usize;
    /// How many of the first are parents.
    fn parents(&self) -> usize;
    /// Lower is better.
    fn objective(&self, member: usize) -> u32;
    fn distance(&self, first: usize, second: usize) -> u32;
}

/// The schemes, with room to work in. Each returns the survivors.
#[derive(Clone, Default)]
pub struct Replacer {
    survivors: Vec<usize>,
    contenders: Vec<Contender>,
    indices: Vec<usize>,
    /// Every pair's distance, row by row.
    distances: Vec<u32>,
    nearest: Vec<u32>,
    /// Gets every decision, if it is there.
    pub rulings: Option<Vec<Ruling>>,
}

#[derive(Clone, Copy)]
struct Contender {
    member: usize,
    objective: u32,
    /// What it adds to diversity, by the scheme's own measure.
    spread: u32,
    /// COMB's spread is out of date once a member within this distance is dropped.
    reach: u32,
}

impl Replacer {
    /// The best of parents and offspring together.
    pub fn replace_worst(&mut self, pool: &impl Pool, keep: usize) -> &[usize] {
        self.rank(pool);
        self.first_contenders(keep)
    }

    /// The best parent and the offspring, of which there must be one too few.
    pub fn elitist(&mut self, pool: &impl Pool) -> &[usize] {
        self.survivors.clear();
        self.survivors.extend((0..pool.parents()).min_by_key(|&member| pool.objective(member)));
        self.note(|replacer| Ruling::Elite(replacer.survivors[0]));
        self.survivors.extend(pool.parents()..pool.size());
        &self.survivors
    }

    /// The paper's Algorithm 2: after the best, draw each survivor from those that no other beats in both
    /// objective and distance to the closest survivor. Any closer than `threshold` count as worst.
    pub fn multi_dyn(
        &mut self,
        pool: &impl Pool,
        keep: usize,
        threshold: f64,
        random: &mut Random,
    ) -> &[usize] {
        self.rank(pool);
        let threshold = threshold.ceil() as u32;
        let mut chosen = 0;
        self.note(|replacer| Ruling::Best(replacer.contenders[0].member));
        loop {
            let survivor = self.contenders.remove(chosen).member;
            self.survivors.push(survivor);
            if self.survivors.len() >= keep || self.contenders.is_empty() {
                return &self.survivors;
            }
            for contender in &mut self.contenders {
                contender.spread = contender.spread.min(pool.distance(contender.member, survivor));
            }
            self.find_front(threshold);
            let farthest =
                || (0..self.contenders.len()).min_by_key(|&index| Reverse(self.contenders[index].spread));
            chosen = random.pick(&self.indices).or_else(farthest).unwrap_or(0);
            self.note(|replacer| replacer.front_ruling(chosen, threshold));
        }
    }

    /// Each child meets the most similar of `window` random survivors, and takes its place unless worse.
    pub fn restricted_tournament(
        &mut self,
        pool: &impl Pool,
        window: usize,
        random: &mut Random,
    ) -> &[usize] {
        self.survivors.clear();
        self.survivors.extend(0..pool.parents());
        self.indices.clone_from(&self.survivors);
        for child in pool.parents()..pool.size() {
            let seats = random.sample(&mut self.indices, window).iter().copied();
            let seat = seats.min_by_key(|&seat| pool.distance(child, self.survivors[seat])).unwrap_or(0);
            let (rival, child_wins) =
                (self.survivors[seat], pool.objective(child) <= pool.objective(self.survivors[seat]));
            self.note(|replacer| replacer.rival_ruling(pool, window, [child, rival], child_wins));
            if child_wins {
                self.survivors[seat] = child;
            }
        }
        &self.survivors
    }

    /// Drops the worst by objective rank + (1 − elite / size) × diversity rank, and ranks again.
    /// Diversity is the distance to the `close` nearest others.
    pub fn comb(&mut self, pool: &impl Pool, keep: usize, close: usize, elite: usize) -> &[usize] {
        self.rank(pool);
        let size = pool.size();
        self.distances.resize(size * size, 0);
        for (first, second) in (0..size).flat_map(|first| (0..first).map(move |second| (first, second))) {
            let distance = pool.distance(first, second);
            (self.distances[first * size + second], self.distances[second * size + first]) =
                (distance, distance);
        }
        (0..size).for_each(|index| self.measure_spread(index, size, close));
        while self.contenders.len() > keep {
            let count = self.contenders.len();
            self.indices.clear();
            self.indices.extend(0..count);
            self.indices.sort_unstable_by_key(|&index| (Reverse(self.contenders[index].spread), index));
            // Scaled by the count, to stay in whole numbers. A contender's index is its objective rank.
            let badness = |&(diversity_rank, &index): &(usize, &usize)| {
                (index * count + count.saturating_sub(elite) * diversity_rank, index)
            };
            let worst = self.indices.iter().enumerate().max_by_key(badness).map_or(0, |(_, &index)| index);
            self.note(|replacer| {
                let mut ranked: Vec<(usize, &usize)> = replacer.indices.iter().enumerate().collect();
                ranked.sort_by_key(|ranks| Reverse(badness(ranks)));
                let entry = |&(rank, &index): &(usize, &usize)| {
                    (replacer.contenders[index].member, index as u32 + 1, rank as u32 + 1)
                };
                let weight = count.saturating_sub(elite) as f64 / count as f64;
                Ruling::Drop {
                    count: count as u32,
                    weight,
                    worst: ranked.iter().take(SHOWN).map(entry).collect(),
                }
            });
            let dropped = self.contenders.remove(worst).member;
            for index in 0..self.contenders.len() {
                let Contender { member, reach, .. } = self.contenders[index];
                if self.distances[dropped * size + member] <= reach {
                    self.measure_spread(index, size, close);
                }
            }
        }
        self.first_contenders(keep)
    }

    fn note(&mut self, ruling: impl FnOnce(&Self) -> Ruling) {
        if let Some(ruling) = self.rulings.is_some().then(|| ruling(self)) {
            self.rulings.get_or_insert_default().push(ruling);
        }
    }

    fn front_ruling(&self, chosen: usize, threshold: u32) -> Ruling {
        Ruling::Front {
            pick: self.contenders[chosen].member,
            threshold,
            contenders: self
                .contenders
                .iter()
                .map(|contender| (contender.member, contender.spread))
                .collect(),
            front: self.indices.iter().map(|&index| self.contenders[index].member).collect(),
        }
    }

    fn rival_ruling(
        &self,
        pool: &impl Pool,
        window: usize,
        [child, rival]: [usize; 2],
        child_wins: bool,
    ) -> Ruling {
        let seated = self.indices.iter().take(window).map(|&seat| self.survivors[seat]);
        let mut nearest: Vec<(usize, u32)> =
            seated.map(|member| (member, pool.distance(child, member))).collect();
        let window = nearest.len() as u32;
        nearest.sort_by_key(|&(_, distance)| distance);
        nearest.truncate(SHOWN);
        Ruling::Rival { child, rival, child_wins, window, nearest }
    }

    /// Lines everyone up, best first. Offspring go before equal parents, so that a plateau can be crossed.
    fn rank(&mut self, pool: &impl Pool) {
        let contender =
            |member| Contender { member, objective: pool.objective(member), spread: u32::MAX, reach: 0 };
        self.survivors.clear();
        self.contenders.clear();
        self.contenders.extend((0..pool.size()).map(contender));
        self.contenders.sort_unstable_by_key(|contender| (contender.objective, Reverse(contender.member)));
    }

    fn first_contenders(&mut self, keep: usize) -> &[usize] {
        self.survivors.extend(self.contenders.iter().take(keep).map(|contender| contender.member));
        &self.survivors
    }

    /// Leaves the non-dominated contenders in `indices`, without repeats.
    fn find_front(&mut self, threshold: u32) {
        self.indices.clear();
        let mut needed = threshold;
        for (index, contender) in self.contenders.iter().enumerate() {
            if contender.spread >= needed {
                if self
                    .indices
                    .last()
                    .is_some_and(|&last| self.contenders[last].objective == contender.objective)
                {
                    self.indices.pop();
                }
                self.indices.push(index);
                needed = contender.spread + 1;
            }
        }
    }

    fn measure_spread(&mut self, index: usize, size: usize, close: usize) {
        let member = self.contenders[index].member;
        let others = self.contenders.iter().filter(|other| other.member != member);
        self.nearest.clear();
        self.nearest.extend(others.map(|other| self.distances[member * size + other.member]));
        if let Some(last) = close.min(self.nearest.len()).checked_sub(1) {
            let (nearer, &mut reach, _) = self.nearest.select_nth_unstable(last);
            self.contenders[index].spread = nearer.iter().sum::<u32>() + reach;
            self.contenders[index].reach = reach;
        }
    }
}

/// The saw-tooth's population size: from `mean + amplitude` down to `mean − amplitude` in each period.
pub fn saw_tooth(mean: usize, amplitude: usize, period: usize, generation: u64) -> usize {
    let phase = (generation % period as u64) as usize;
    mean + amplitude - 2 * amplitude * phase / (period - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points on a line, as (objective, place). The first three are parents.
    struct Points(&'static [(u32, u32)]);

    impl Pool for Points {
        fn size(&self) -> usize {
            self.0.len()
        }

        fn parents(&self) -> usize {
            3
        }

        fn objective(&self, member: usize) -> u32 {
            self.0[member].0
        }

        fn distance(&self, first: usize, second: usize) -> u32 {
            self.0[first].1.abs_diff(self.0[second].1)
        }
    }

    /// Three good members huddle around 0; three worse ones stand apart.
    const HUDDLE: Points = Points(&[(1, 0), (2, 1), (6, 20), (3, 2), (5, 40), (9, 21)]);

    #[test]
    fn replace_worst_keeps_the_huddle() {
        assert_eq!(Replacer::default().replace_worst(&HUDDLE, 3), [0, 1, 3]);
    }

    #[test]
    fn elitism_keeps_only_the_best_parent() {
        assert_eq!(
            Replacer::default().elitist(&Points(&[(4, 0), (2, 0), (3, 0), (8, 0), (9, 0)])),
            [1, 3, 4]
        );
    }

    #[test]
    fn multi_dyn_passes_over_those_inside_the_threshold() {
        // After 0, members 1 and 3 are too close and 4 dominates the rest; then 2 dominates 5.
        assert_eq!(Replacer::default().multi_dyn(&HUDDLE, 3, 10.0, &mut Random::new(1)), [0, 4, 2]);
        // With everyone too close, the farthest is the only one not dominated.
        assert_eq!(Replacer::default().multi_dyn(&HUDDLE, 2, 99.0, &mut Random::new(1)), [0, 4]);
    }

    #[test]
    fn multi_dyn_draws_from_the_whole_front() {
        let second = |seed| Replacer::default().multi_dyn(&HUDDLE, 2, 0.0, &mut Random::new(seed))[1];
        assert_eq!((0..50).map(second).collect::<std::collections::BTreeSet<_>>(), [1, 3, 4].into());
    }

    #[test]
    fn a_restricted_tournament_is_between_lookalikes() {
        // 3 loses to its neighbour 1, though it beats 2. 4 unseats 2, and 5 then loses to 1.
        let pool = Points(&[(1, 0), (2, 3), (6, 30), (3, 4), (5, 40), (9, 21)]);
        assert_eq!(Replacer::default().restricted_tournament(&pool, 3, &mut Random::new(1)), [0, 1, 4]);
    }

    #[test]
    fn comb_drops_the_crowded_and_ranks_again() {
        // Objective order 0 1 3 4 2 5. First 5 goes, crowded and worst, which leaves 2 well apart; next
        // 3 scores 2 + 4/5 × 4, ahead of 2 at 4 + 4/5 × 1; then 1 scores 1 + 3/4 × 3 against 3 + 3/4 × 1.
        assert_eq!(Replacer::default().comb(&HUDDLE, 4, 1, 1), [0, 1, 4, 2]);
        assert_eq!(Replacer::default().comb(&HUDDLE, 3, 1, 1), [0, 1, 4]);
    }

    #[test]
    fn the_saw_tooth_falls_and_jumps_back() {
        assert_eq!([0, 12, 24, 25].map(|generation| saw_tooth(100, 99, 25, generation)), [199, 100, 1, 199]);
    }
}

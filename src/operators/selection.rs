//! Chooses parents by their scores.

use crate::support::choice::choices;
use crate::support::random::Random;

choices! {
    pub enum Selection {
        /// The best of a few different individuals.
        Tournament = "tournament",
        /// In proportion to the score.
        Roulette = "roulette",
        /// In proportion to the rank, the worst being 1.
        Rank = "rank",
        /// Stochastic universal sampling: one spin, many arms.
        Universal = "sus",
    }
}

/// One generation's scores, ready to be drawn from.
#[derive(Clone, Default)]
pub struct Selector {
    /// In the order of the wheel's slots.
    entrants: Vec<Entrant>,
    /// Where each slot of the wheel ends.
    wheel: Vec<f64>,
    /// The size of a tournament; none if a wheel is spun instead.
    tournament: Option<usize>,
    is_by_rank: bool,
    /// In universal sampling, how many arms the wheel has, and where those point that are not yet used.
    arms: usize,
    unused_arms: Vec<f64>,
    /// The share of the way round at which the wheel last stopped.
    pointer: f64,
}

#[derive(Clone, Copy)]
struct Entrant {
    individual: u32,
    /// A score's bits, which rise with the score.
    merit: u32,
}

impl Selector {
    /// Higher scores are better, and none may be negative.
    pub fn prepare(&mut self, selection: Selection, tournament: usize, scores: impl Iterator<Item = f64>) {
        let entrant = |(score, individual)| Entrant { individual, merit: f32::to_bits(score as f32) };
        self.entrants.clear();
        self.entrants.extend(scores.zip(0..).map(entrant));
        self.tournament = (selection == Selection::Tournament).then_some(tournament);
        self.is_by_rank = selection == Selection::Rank;
        self.arms = usize::from(selection == Selection::Universal);
        match selection {
            Selection::Tournament => {}
            Selection::Roulette | Selection::Universal => {
                self.divide_wheel(|_, entrant| f32::from_bits(entrant.merit).into());
            }
            Selection::Rank => {
                self.entrants.sort_unstable_by_key(|entrant| (entrant.merit, entrant.individual));
                self.divide_wheel(|slot, _| (slot + 1) as f64);
            }
        }
    }

    /// Says how many picks will follow. Universal sampling makes them all at once, and shuffles them.
    pub fn expect(&mut self, picks: usize, random: &mut Random) {
        if self.arms > 0 {
            self.spin(picks, random.uniform());
            random.shuffle(&mut self.unused_arms);
        }
    }

    /// Sets evenly spaced arms, the first of them at this share of the space between two.
    pub fn spin(&mut self, arms: usize, offset: f64) {
        self.arms = arms;
        self.unused_arms.clear();
        self.unused_arms.extend((0..arms).rev().map(|arm| (arm as f64 + offset) / arms as f64));
    }

    pub fn pick(&mut self, random: &mut Random) -> u32 {
        if let Some(size) = self.tournament {
            let winner = random.sample(&mut self.entrants, size).iter().max_by_key(|entrant| entrant.merit);
            return winner.map_or(0, |winner| winner.individual);
        }
        let last = self.wheel.len() - 1;
        self.pointer = self.unused_arms.pop().unwrap_or_else(|| random.uniform());
        let point = self.pointer * self.wheel[last];
        self.entrants[self.wheel.partition_point(|&end| end <= point).min(last)].individual
    }

    pub fn selection(&self) -> Selection {
        match self.tournament {
            Some(_) => Selection::Tournament,
            None if self.is_by_rank => Selection::Rank,
            None if self.arms > 0 => Selection::Universal,
            None => Selection::Roulette,
        }
    }

    /// Those of the last tournament, with their scores.
    pub fn entrants(&self) -> impl Iterator<Item = (u32, f32)> {
        let entrants = self.entrants.iter().take(self.tournament.unwrap_or(0));
        entrants.map(|entrant| (entrant.individual, f32::from_bits(entrant.merit)))
    }

    /// Each individual, with the share of the way round at which its slice ends.
    pub fn slices(&self) -> impl Iterator<Item = (u32, f64)> {
        let whole = self.wheel.last().copied().unwrap_or(1.0);
        self.entrants.iter().zip(&self.wheel).map(move |(entrant, end)| (entrant.individual, end / whole))
    }

    pub fn pointer(&self) -> f64 {
        self.pointer
    }

    pub fn arms(&self) -> usize {
        self.arms.max(1)
    }

    fn divide_wheel(&mut self, width: impl Fn(usize, Entrant) -> f64) {
        let mut end = 0.0;
        self.wheel.clear();
        self.wheel.extend(self.entrants.iter().enumerate().map(|(slot, &entrant)| {
            end += width(slot, entrant);
            end
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn universal_sampling_is_never_a_whole_pick_from_the_expected() {
        let (mut selector, mut random, scores) = (Selector::default(), Random::new(1), [7.0, 0.5, 2.0, 3.5]);
        for picks in 1..200 {
            let mut counts = [0.0; 4];
            selector.prepare(Selection::Universal, 0, scores.into_iter());
            selector.expect(picks, &mut random);
            (0..picks).for_each(|_| counts[selector.pick(&mut random) as usize] += 1.0);
            assert!(
                counts
                    .iter()
                    .zip(scores)
                    .all(|(count, score): (&f64, f64)| (count - score * picks as f64 / 13.0).abs() < 1.0)
            );
        }
    }

    #[test]
    fn each_selection_draws_with_its_own_odds() {
        for (selection, odds) in [
            (Selection::Roulette, [0.7, 0.1, 0.2]),
            (Selection::Rank, [3.0 / 6.0, 1.0 / 6.0, 2.0 / 6.0]),
            // Without replacement the worst meets someone better in every tournament.
            (Selection::Tournament, [2.0 / 3.0, 0.0, 1.0 / 3.0]),
        ] {
            let (mut selector, mut random, mut shares) = (Selector::default(), Random::new(1), [0.0; 3]);
            selector.prepare(selection, 2, [7.0, 1.0, 2.0].into_iter());
            (0..10_000).for_each(|_| shares[selector.pick(&mut random) as usize] += 1e-4);
            assert!(
                shares.iter().zip(odds).all(|(share, odds): (&f64, f64)| (share - odds).abs() < 0.02),
                "{shares:?}"
            );
        }
    }
}

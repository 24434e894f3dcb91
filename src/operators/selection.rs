//! Chooses parents by their scores.

use crate::choice::choices;
use crate::random::Random;

choices! {
    pub enum Selection {
        /// The best of a few different individuals.
        Tournament = "tournament",
        /// In proportion to the score.
        Roulette = "roulette",
        /// In proportion to the rank, the worst being 1.
        Rank = "rank",
    }
}

/// One generation's scores, ready to be drawn from. Higher is better.
#[derive(Clone, Default)]
pub struct Selector {
    scores: Vec<f64>,
    /// The individuals, in the order of the wheel's slots.
    order: Vec<usize>,
    /// Where each slot of the wheel ends.
    wheel: Vec<f64>,
    /// The size of a tournament; none if a wheel is spun instead.
    tournament: Option<usize>,
}

impl Selector {
    pub fn prepare(&mut self, selection: Selection, tournament: usize, scores: impl Iterator<Item = f64>) {
        self.scores.clear();
        self.scores.extend(scores);
        self.order.clear();
        self.order.extend(0..self.scores.len());
        self.tournament = (selection == Selection::Tournament).then_some(tournament);
        if selection == Selection::Rank {
            self.order.sort_unstable_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]).then(a.cmp(&b)));
        }
        let mut end = 0.0;
        self.wheel.clear();
        self.wheel.extend(self.scores.iter().enumerate().map(|(slot, score)| {
            end += if selection == Selection::Rank { (slot + 1) as f64 } else { *score };
            end
        }));
    }

    pub fn pick(&mut self, random: &mut Random) -> usize {
        if let Some(size) = self.tournament {
            let entrants = random.sample(&mut self.order, size).iter().copied();
            return entrants.max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b])).unwrap_or(0);
        }
        let point = random.share() * self.wheel[self.wheel.len() - 1];
        self.order[self.wheel.partition_point(|&end| end <= point).min(self.order.len() - 1)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
            (0..10_000).for_each(|_| shares[selector.pick(&mut random)] += 1e-4);
            assert!(
                shares.iter().zip(odds).all(|(share, odds): (&f64, f64)| (share - odds).abs() < 0.02),
                "{shares:?}"
            );
        }
    }
}

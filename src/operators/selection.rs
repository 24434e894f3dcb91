//! Selects parents by their scores (Eiben and Smith, "Introduction to Evolutionary Computing", section 5.2).
//!
//! A *tournament* draws a few *entrants*, and the best of them wins. The other methods spin a *wheel*, on
//! which each individual has a *slice*, and select the individual at which a *pointer* stops.

use crate::support::choice::choices;
use crate::support::random::Random;

choices! {
    pub enum Selection {
        /// A few individuals are drawn at random, and the best of them is selected.
        Tournament = "tournament",
        /// An individual's probability of being selected is proportional to its score.
        Roulette = "roulette",
        /// An individual's probability is proportional to its rank, where the worst has rank 1.
        Rank = "rank",
        /// Stochastic universal sampling spins a roulette wheel once, with evenly spaced pointers.
        Universal = "sus",
    }
}

/// A method of selection, with the scores of one generation.
#[derive(Clone)]
pub struct Selector {
    pub selection: Selection,
    tournament_size: usize,
    /// Every individual. On a wheel they are in the order of their slices.
    entrants: Vec<Entrant>,
    /// Where each slice of the wheel ends.
    slice_ends: Vec<f64>,
    /// How many evenly spaced pointers the wheel has. Only universal sampling has more than one.
    pub arms: usize,
    /// Where the arms point that have not been used yet, as fractions of a turn.
    unused_arms: Vec<f64>,
    /// The fraction of a turn at which the last pick was made.
    pub pointer: f64,
}

#[derive(Clone, Copy)]
struct Entrant {
    place: u32,
    /// The score as a whole number that sorts like it, because whole numbers compare faster.
    key: i32,
}

impl Entrant {
    fn new(place: usize, score: f64) -> Self {
        Self { place: place as u32, key: flip_if_negative((score as f32).to_bits().cast_signed()) }
    }

    fn score(self) -> f32 {
        f32::from_bits(flip_if_negative(self.key).cast_unsigned())
    }
}

/// The bits of negative floats sort the wrong way round, so all but their sign are inverted.
fn flip_if_negative(bits: i32) -> i32 {
    if bits < 0 { bits ^ i32::MAX } else { bits }
}

impl Selection {
    /// Whether only the order of the scores matters, and not their sizes.
    pub fn uses_only_ranking(self) -> bool {
        matches!(self, Self::Tournament | Self::Rank)
    }
}

impl Selector {
    pub fn new(selection: Selection, tournament_size: usize) -> Self {
        Self {
            selection,
            tournament_size,
            entrants: Vec::new(),
            slice_ends: Vec::new(),
            arms: 1,
            unused_arms: Vec::new(),
            pointer: 0.0,
        }
    }

    /// Takes the score of each place. Higher is better, and a score may be negative only if the order alone matters.
    pub fn prepare(&mut self, scores: impl Iterator<Item = f64>) {
        self.entrants = scores.enumerate().map(|(place, score)| Entrant::new(place, score)).collect();
        match self.selection {
            Selection::Tournament => {}
            Selection::Roulette | Selection::Universal => {
                self.divide_wheel(|_, entrant| entrant.score().into());
            }
            Selection::Rank => {
                self.entrants.sort_unstable_by_key(|entrant| (entrant.key, entrant.place));
                self.divide_wheel(|worse_entrants, _| (worse_entrants + 1) as f64);
            }
        }
    }

    /// Says how many picks will follow. Universal sampling makes them all with one spin, and shuffles them.
    pub fn expect(&mut self, picks: usize, random: &mut Random) {
        if self.selection == Selection::Universal {
            self.spin(picks, random.uniform());
            random.shuffle(&mut self.unused_arms);
        }
    }

    /// Sets evenly spaced arms. `offset` is where the first points, as a fraction of the space between two.
    pub fn spin(&mut self, arms: usize, offset: f64) {
        self.arms = arms;
        self.unused_arms = (0..arms).rev().map(|arm| (arm as f64 + offset) / arms as f64).collect();
    }

    /// Selects one individual, and returns its place.
    pub fn pick(&mut self, random: &mut Random) -> usize {
        if self.selection == Selection::Tournament {
            let entrants = random.sample(&mut self.entrants, self.tournament_size);
            let winner = entrants.iter().max_by_key(|entrant| entrant.key);
            return winner.map_or(0, |winner| winner.place as usize);
        }
        let last = self.slice_ends.len() - 1;
        self.pointer = self.unused_arms.pop().unwrap_or_else(|| random.uniform());
        let point = self.pointer * self.slice_ends[last];
        let slice = self.slice_ends.partition_point(|&end| end <= point).min(last);
        self.entrants[slice].place as usize
    }

    /// The places and scores of the entrants of the last tournament.
    pub fn entrants(&self) -> impl Iterator<Item = (usize, f32)> {
        let entrants = self.entrants.iter().take(self.tournament_size);
        entrants.map(|entrant| (entrant.place as usize, entrant.score()))
    }

    /// Each place, with the fraction of a turn at which its slice ends.
    pub fn slices(&self) -> impl Iterator<Item = (usize, f64)> {
        let whole_turn = self.slice_ends.last().copied().unwrap_or(1.0);
        let slices = self.entrants.iter().zip(&self.slice_ends);
        slices.map(move |(entrant, end)| (entrant.place as usize, end / whole_turn))
    }

    fn divide_wheel(&mut self, width: impl Fn(usize, Entrant) -> f64) {
        let mut end = 0.0;
        self.slice_ends.clear();
        for (index, &entrant) in self.entrants.iter().enumerate() {
            end += width(index, entrant);
            self.slice_ends.push(end);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn universal_sampling_is_never_a_whole_pick_from_the_expected() {
        let (mut selector, mut random, scores) =
            (Selector::new(Selection::Universal, 0), Random::new(1), [7.0, 0.5, 2.0, 3.5]);
        for picks in 1..200 {
            let mut counts = [0.0; 4];
            selector.prepare(scores.into_iter());
            selector.expect(picks, &mut random);
            (0..picks).for_each(|_| counts[selector.pick(&mut random)] += 1.0);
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
            let (mut selector, mut random, mut shares) =
                (Selector::new(selection, 2), Random::new(1), [0.0; 3]);
            selector.prepare([7.0, 1.0, 2.0].into_iter());
            (0..10_000).for_each(|_| shares[selector.pick(&mut random)] += 1e-4);
            assert!(
                shares.iter().zip(odds).all(|(share, odds): (&f64, f64)| (share - odds).abs() < 0.02),
                "{shares:?}"
            );
        }
    }
}

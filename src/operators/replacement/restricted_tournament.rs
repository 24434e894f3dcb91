//! Restricted tournament selection, as in Segura, Segredo and Miranda.

use super::Pool;
use crate::support::random::Random;

/// Each child meets the most similar of a few random survivors, the *window*, and replaces it unless it is worse.
pub struct RestrictedTournament {
    /// At first these are the parents.
    survivors: Vec<usize>,
    /// Every index of `survivors`. The last window is at the front.
    indices: Vec<usize>,
    window_size: usize,
}

/// The meeting of a child and a survivor.
#[derive(Clone, Copy)]
pub struct Contest {
    pub winner: usize,
    pub loser: usize,
    /// The index among the survivors that the winner gets.
    index: usize,
}

impl RestrictedTournament {
    pub fn new(parents: usize, window_size: usize) -> Self {
        Self { survivors: (0..parents).collect(), indices: (0..parents).collect(), window_size }
    }

    /// Finds the child's opponent. The result must then be passed to [`Self::settle`].
    pub fn draw(&mut self, pool: &impl Pool, child: usize, random: &mut Random) -> Contest {
        let window = random.sample(&mut self.indices, self.window_size).iter().copied();
        let index = window.min_by_key(|&index| pool.distance(child, self.survivors[index])).unwrap_or(0);
        let opponent = self.survivors[index];
        if pool.objective(child) <= pool.objective(opponent) {
            Contest { winner: child, loser: opponent, index }
        } else {
            Contest { winner: opponent, loser: child, index }
        }
    }

    pub fn settle(&mut self, contest: Contest) {
        self.survivors[contest.index] = contest.winner;
    }

    /// The places of the last window.
    pub fn window(&self) -> impl Iterator<Item = usize> {
        self.indices.iter().take(self.window_size).map(|&index| self.survivors[index])
    }

    pub fn survivors(&self) -> &[usize] {
        &self.survivors
    }
}

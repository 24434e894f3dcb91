//! The response to stagnation, which every algorithm that holds complete grids shares.
//!
//! A search *stagnates* while its best score does not improve. A *restart* then replaces its worst individuals,
//! either by random grids or by *kicked* copies of themselves, which are copies with several mutations.

use super::{Population, Score};

/// The values of the parameters `restart-after`, `restart-share` and `kick`.
#[derive(Clone, Copy)]
pub struct Restart {
    /// How many steps without improvement lead to a restart. 0 means never.
    pub after: usize,
    /// The fraction of the population that is replaced.
    pub fraction: f64,
    /// How many mutations each of those individuals gets. With 0 they are replaced by random grids.
    pub kick: usize,
}

impl Restart {
    pub const NEVER: Self = Self { after: 0, fraction: 1.0, kick: 0 };

    /// The places of the individuals to replace, worst first. There is always at least one.
    pub fn worst_of(self, population: &Population) -> Vec<usize> {
        let count = (self.fraction * population.size() as f64).round() as usize;
        let mut places = population.worst_first();
        places.truncate(count.max(1));
        places
    }
}

/// Counts the steps since the last improvement or restart.
#[derive(Clone, Copy)]
pub(super) struct Stagnation {
    best_since_restart: Score,
    pub steps: usize,
}

impl Stagnation {
    pub fn starting_at(best: Score) -> Self {
        Self { best_since_restart: best, steps: 0 }
    }

    /// Counts a step that ended with this best score.
    ///
    /// `found_best_grid` says that it found the best grid of the whole run, which it may have left again.
    pub fn count_step(&mut self, best: Score, found_best_grid: bool) {
        if best > self.best_since_restart || found_best_grid {
            self.steps = 0;
        } else {
            self.steps += 1;
        }
        self.best_since_restart = self.best_since_restart.max(best);
    }
}

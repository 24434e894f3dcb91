//! The parents of one generation, which are all selected before the first child is made.

use super::{Individual, Population};

/// A large population does not fit the processor's cache, and waiting for a parent takes longer than a
/// crossover. So parents are loaded this many couples before they are needed.
const PREFETCH_DISTANCE: usize = 8;

#[derive(Clone, Default)]
pub struct MatingPool {
    /// The places of the two parents of each couple.
    couples: Vec<[u32; 2]>,
    /// How many couples have been taken.
    taken: usize,
}

impl MatingPool {
    #[inline(always)]
    pub fn fill(&mut self, couples: usize, mut select_parent: impl FnMut() -> usize) {
        self.taken = 0;
        self.couples.resize(couples, [0; 2]);
        for place in self.couples.as_flattened_mut() {
            *place = select_parent() as u32;
        }
    }

    /// The next two parents. There must be a couple left.
    #[inline(always)]
    pub fn next_couple<'a>(&mut self, population: &'a Population) -> [Individual<'a>; 2] {
        if let Some(&[first, second]) = self.couples.get(self.taken + PREFETCH_DISTANCE) {
            population.prefetch(first as usize);
            population.prefetch(second as usize);
        }
        let [first, second] = self.couples[self.taken];
        self.taken += 1;
        [population.get(first as usize), population.get(second as usize)]
    }
}

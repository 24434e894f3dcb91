//! The couples of one generation, all chosen before the first of them breeds.

use super::Population;

/// A large population does not fit the processor's cache, and waiting for a parent takes longer than
/// breeding from it. So parents are fetched this many couples early.
const FETCH_AHEAD: usize = 8;

#[derive(Clone, Default)]
pub struct MatingPool(Vec<[u32; 2]>);

impl MatingPool {
    #[inline]
    pub fn fill(&mut self, couples: usize, mut choose_parent: impl FnMut() -> u32) {
        self.0.clear();
        self.0.resize_with(couples, || [choose_parent(), choose_parent()]);
    }

    pub fn couples(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    #[inline]
    pub fn parents<'a>(&self, couple: usize, population: &'a Population) -> [&'a [u8]; 2] {
        if let Some(&[first, second]) = self.0.get(couple + FETCH_AHEAD) {
            population.fetch(first as usize);
            population.fetch(second as usize);
        }
        self.0[couple].map(|parent| population.genes(parent as usize))
    }
}

//! A list of unmet constraints, in which adding, removing and drawing one all take constant time.

use super::index::{SQUARE, unpair};
use crate::support::random::Random;

/// Each constraint is stored as the index of a pair: a row and a column, or a row and a value.
#[derive(Clone)]
pub struct UnmetList {
    list: [u16; SQUARE],
    /// Where each constraint stands in the list.
    position_of: [u16; SQUARE],
    count: usize,
}

impl UnmetList {
    pub const EMPTY: Self = Self { list: [0; SQUARE], position_of: [0; SQUARE], count: 0 };

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn add(&mut self, constraint: usize) {
        let position = self.count;
        self.list[position % SQUARE] = constraint as u16;
        self.position_of[constraint] = position as u16;
        self.count = position + 1;
    }

    /// The last constraint of the list takes the position of the removed one.
    #[inline(always)]
    pub fn remove(&mut self, constraint: usize) {
        self.count -= 1;
        let position = self.position_of[constraint];
        let last = self.list[self.count % SQUARE];
        self.list[usize::from(position) % SQUARE] = last;
        self.position_of[usize::from(last) % SQUARE] = position;
    }

    #[inline(always)]
    pub fn draw(&self, random: &mut Random) -> (usize, usize) {
        unpair(self.list[random.below(self.count) % SQUARE].into())
    }
}

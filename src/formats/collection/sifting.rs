//! Drops the entries that, seen beside the others, are no puzzles.

use super::{Collection, Entry, Likeness};
use crate::sudoku::BLANK;

impl Collection {
    /// Where there is nothing better, noise stays, so that the refusal can say what is wrong with it.
    pub(super) fn drop_noise(&mut self) {
        let has_large =
            self.entries.iter().any(|entry| entry.content.as_ref().is_ok_and(|(shape, _)| shape.side() > 6));
        let is_significant = |entry: &Entry| match entry.likeness {
            Likeness::Puzzle | Likeness::Full => true,
            Likeness::Small => !has_large,
            Likeness::Fragment | Likeness::Noise => false,
        };
        if self.entries.iter().all(is_significant) || !self.entries.iter().any(is_significant) {
            return;
        }
        let is_in_a_list = |index: usize| {
            let neighbours =
                [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| self.entries.get(other));
            { neighbours }
                .any(|other| is_significant(other) && other.line.abs_diff(self.entries[index].line) == 1)
        };
        let stays = |(index, entry): (usize, &Entry)| {
            is_significant(entry) || entry.likeness == Likeness::Fragment && is_in_a_list(index)
        };
        self.keep(&self.entries.iter().enumerate().map(stays).collect::<Vec<_>>());
    }

    /// A solution stands just before or after its puzzle, or in the same place of a list of its own.
    pub(super) fn drop_solutions(&mut self) {
        if self.entries.iter().all(|entry| entry.likeness != Likeness::Full) {
            return;
        }
        let (full, open): (Vec<usize>, Vec<usize>) =
            (0..self.count()).partition(|&index| self.entries[index].likeness == Likeness::Full);
        let values =
            |index: usize| self.entries.get(index).and_then(|entry| Some(self.values_of(entry).ok()?.1));
        let solves = |solution: &[u8], givens: &[u8]| {
            let is_open = givens.contains(&BLANK) && givens.iter().any(|&given| given != BLANK);
            is_open
                && givens.len() == solution.len()
                && givens.iter().zip(solution).all(|(&given, &value)| given == BLANK || given == value)
        };
        let mut stays = vec![true; self.count()];
        for (rank, &index) in full.iter().enumerate() {
            let mut puzzles = [index.wrapping_sub(1), index + 1]
                .into_iter()
                .chain(open.get(rank).copied())
                .filter_map(values);
            let is_damaged =
                |other: usize| self.entries.get(other).is_some_and(|entry| entry.content.is_err());
            let has_damaged_puzzle =
                full.len() <= open.len() && (is_damaged(index.wrapping_sub(1)) || is_damaged(index + 1));
            stays[index] = !has_damaged_puzzle
                && !values(index).is_some_and(|solution| puzzles.any(|givens| solves(solution, givens)));
        }
        self.keep(&stays);
    }

    fn keep(&mut self, stays: &[bool]) {
        let mut stays = stays.iter();
        self.entries.retain(|_| stays.next().is_some_and(|&stays| stays));
    }
}

//! Stage 5: drops the entries that, compared with the others, were not meant as puzzles.

use super::confidence::Confidence;
use super::entry::Entry;
use crate::sudoku::BLANK;

/// Drops banners and other tables. If there is nothing better they stay, so that an error can name them.
pub fn drop_noise(entries: &mut Vec<Entry>) {
    let is_not_flags = |entry: &Entry| entry.confidence != Confidence::Flags;
    if entries.iter().any(is_not_flags) {
        entries.retain(is_not_flags);
    }
    let has_large_puzzle = entries.iter().filter_map(Entry::shape).any(|shape| shape.side() > 6);
    let is_likely = |entry: &Entry| match entry.confidence {
        Confidence::Puzzle | Confidence::Full => true,
        Confidence::Small => !has_large_puzzle,
        Confidence::Fragment | Confidence::Noise | Confidence::Flags => false,
    };
    if entries.iter().all(is_likely) || !entries.iter().any(is_likely) {
        return;
    }
    let mut stays = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let is_in_list =
            neighbours(entries, index).any(|other| is_likely(other) && other.line.abs_diff(entry.line) == 1);
        stays.push(is_likely(entry) || entry.confidence == Confidence::Fragment && is_in_list);
    }
    keep(entries, stays);
}

/// Drops solutions. A solution stands next to its puzzle, or at the same place in a list of solutions.
pub fn drop_solutions(entries: &mut Vec<Entry>) {
    let is_full = |entry: &Entry| entry.confidence == Confidence::Full;
    if !entries.iter().any(is_full) {
        return;
    }
    let (full, others): (Vec<usize>, Vec<usize>) =
        (0..entries.len()).partition(|&index| is_full(&entries[index]));
    let mut stays = vec![true; entries.len()];
    for (place, &index) in full.iter().enumerate() {
        let at_same_place = others.get(place).map(|&other| &entries[other]);
        let solves_a_puzzle =
            neighbours(entries, index).chain(at_same_place).any(|puzzle| solves(&entries[index], puzzle));
        let may_solve_damaged =
            full.len() <= others.len() && neighbours(entries, index).any(Entry::is_damaged);
        stays[index] = !solves_a_puzzle && !may_solve_damaged;
    }
    keep(entries, stays);
}

fn solves(solution: &Entry, puzzle: &Entry) -> bool {
    let (Some(solution), Some(givens)) = (solution.values(), puzzle.values()) else { return false };
    let is_partly_filled = givens.contains(&BLANK) && givens.iter().any(|&given| given != BLANK);
    is_partly_filled
        && givens.len() == solution.len()
        && givens.iter().zip(solution).all(|(&given, &value)| given == BLANK || given == value)
}

/// The entries just before and just after `index`.
fn neighbours(entries: &[Entry], index: usize) -> impl Iterator<Item = &Entry> {
    entries[..index].last().into_iter().chain(entries.get(index + 1))
}

fn keep(entries: &mut Vec<Entry>, stays: Vec<bool>) {
    let mut stays = stays.into_iter();
    entries.retain(|_| stays.next() == Some(true));
}

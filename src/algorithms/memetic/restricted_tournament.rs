//! Restricted tournament selection, which chooses survivors in spite of its name. The paper compares with it.

use super::story;
use crate::operators::distance::hamming;
use crate::search::{Population, SearchContext};

/// The *window* is `window_size` different survivors, drawn at random. A child meets the most similar of them, and
/// takes its place unless the child is worse.
pub fn survivors(
    pool: &Population,
    parents: usize,
    window_size: usize,
    search: &mut SearchContext,
) -> Vec<usize> {
    let mut survivors: Vec<usize> = (0..parents).collect();
    let mut indices = survivors.clone();
    for child in parents..pool.size() {
        let window = search.random.sample(&mut indices, window_size);
        let distance = |index: usize| hamming(pool.genes(child), pool.genes(survivors[index]));
        let nearest = window.iter().copied().min_by_key(|&index| distance(index)).unwrap_or(0);
        let is_accepted = pool.score(child) >= pool.score(survivors[nearest]);
        search.tell(|trace| {
            let opponents = window.iter().map(|&index| (pool.get(survivors[index]), distance(index)));
            story::restricted_tournament(trace, pool.get(child), opponents, is_accepted);
        });
        if is_accepted {
            survivors[nearest] = child;
        }
    }
    survivors
}

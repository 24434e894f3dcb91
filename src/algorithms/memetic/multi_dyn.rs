//! `MULTI_DYN`, the paper's Algorithm 2, picks survivors one at a time, so that they are both good and far from each
//! other. The *distance* between two grids is the number of cells in which they differ.

use std::cmp::Reverse;

use super::{best_first, story};
use crate::operators::distance::hamming;
use crate::search::{Population, Score, SearchContext};

/// An individual that has not been picked yet.
#[derive(Clone, Copy)]
pub struct Contender {
    pub place: usize,
    pub score: Score,
    /// The distance to the nearest survivor.
    pub distance: u32,
}

/// The best individual survives first. Each later survivor is drawn at random from the front.
pub fn survivors(pool: &Population, size: usize, threshold: f64, search: &mut SearchContext) -> Vec<usize> {
    let threshold = threshold.ceil() as u32;
    let contender = |place| Contender { place, score: pool.score(place), distance: u32::MAX };
    let mut contenders: Vec<Contender> = best_first(pool).into_iter().map(contender).collect();
    let mut newest = contenders.remove(0).place;
    let mut survivors = vec![newest];
    search.tell(|trace| story::first_survivor(trace, pool.get(newest)));

    let mut front = Vec::new();
    while survivors.len() < size && !contenders.is_empty() {
        for contender in &mut contenders {
            let distance = hamming(pool.genes(contender.place), pool.genes(newest));
            contender.distance = contender.distance.min(distance);
        }
        find_front(&contenders, threshold, &mut front);
        // The front is empty if everyone is too near to a survivor.
        let picked = search.random.pick(&front).unwrap_or_else(|| farthest(&contenders));
        search.tell(|trace| story::next_survivor(trace, pool, picked, &contenders, &front, threshold));
        newest = picked.place;
        survivors.push(newest);
        if let Some(index) = contenders.iter().position(|contender| contender.place == newest) {
            contenders.remove(index);
        }
    }
    search.tell(|trace| story::not_picked(trace, pool, &contenders, &front, threshold));
    survivors
}

/// The *front* holds the contenders that no other dominates, which means that no other is at least as good and at
/// least as far from the survivors. Of two that are equal in both, the front holds the first. A contender that is
/// nearer than the threshold is left out.
fn find_front(contenders: &[Contender], threshold: u32, front: &mut Vec<Contender>) {
    front.clear();
    // The contenders come best first, so one is on the front only if it is farther away than all before it.
    let mut needed_distance = threshold;
    for &contender in contenders {
        if contender.distance >= needed_distance {
            // If the last one on the front is equally good, it is nearer, and so this contender dominates it.
            front.pop_if(|last| last.score == contender.score);
            front.push(contender);
            needed_distance = contender.distance + 1;
        }
    }
}

/// The contender that is farthest from the survivors. A tie goes to the better one.
fn farthest(contenders: &[Contender]) -> Contender {
    *contenders.iter().min_by_key(|contender| Reverse(contender.distance)).unwrap_or(&contenders[0])
}

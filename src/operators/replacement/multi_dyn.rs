//! `MULTI_DYN`, which is Algorithm 2 of Segura, Segredo and Miranda.

use std::cmp::Reverse;

use super::{Pool, best_first};
use crate::support::random::Random;

/// Picks survivors one at a time, so that they are both good and far from each other.
///
/// The best individual survives first. Each later survivor is drawn from the *front*: the individuals that no
/// other beats in both objective and distance to the nearest survivor. An individual that is nearer to a survivor
/// than the threshold is left out of the front.
pub struct MultiDyn {
    pub threshold: u32,
    survivors: Vec<usize>,
    /// The individuals that have not been picked, best first.
    contenders: Vec<Contender>,
    front: Vec<Contender>,
}

#[derive(Clone, Copy)]
struct Contender {
    place: usize,
    objective: u32,
    /// The distance to the nearest survivor.
    distance: u32,
}

impl MultiDyn {
    /// Starts with the best individual as the only survivor.
    pub fn new(pool: &impl Pool, threshold: f64) -> Self {
        let places = best_first(pool);
        let contender = |&place| Contender { place, objective: pool.objective(place), distance: u32::MAX };
        Self {
            threshold: threshold.ceil() as u32,
            survivors: vec![places[0]],
            contenders: places[1..].iter().map(contender).collect(),
            front: Vec::new(),
        }
    }

    /// Draws the next survivor, which must then be passed to [`Self::keep`]. There must be a contender left.
    pub fn draw(&mut self, pool: &impl Pool, random: &mut Random) -> usize {
        let newest = self.survivors[self.survivors.len() - 1];
        for contender in &mut self.contenders {
            contender.distance = contender.distance.min(pool.distance(contender.place, newest));
        }
        self.find_front();
        if let Some(drawn) = random.pick(&self.front) {
            return drawn.place;
        }
        let farthest = self.contenders.iter().min_by_key(|contender| Reverse(contender.distance));
        farthest.map_or(newest, |farthest| farthest.place)
    }

    pub fn keep(&mut self, place: usize) {
        if let Some(index) = self.contenders.iter().position(|contender| contender.place == place) {
            self.contenders.remove(index);
        }
        self.survivors.push(place);
    }

    pub fn survivors(&self) -> &[usize] {
        &self.survivors
    }

    /// The place of each contender, with its distance to the nearest survivor.
    pub fn contenders(&self) -> impl Iterator<Item = (usize, u32)> {
        self.contenders.iter().map(|contender| (contender.place, contender.distance))
    }

    pub fn front(&self) -> impl Iterator<Item = usize> {
        self.front.iter().map(|contender| contender.place)
    }

    /// The contenders come best first, so one is on the front only if it is farther away than all before it.
    fn find_front(&mut self) {
        self.front.clear();
        let mut needed_distance = self.threshold;
        for &contender in &self.contenders {
            if contender.distance >= needed_distance {
                // It also beats an equally good contender that is nearer.
                self.front.pop_if(|last| last.objective == contender.objective);
                self.front.push(contender);
                needed_distance = contender.distance + 1;
            }
        }
    }
}

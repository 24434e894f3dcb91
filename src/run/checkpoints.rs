//! Copies of a run's state to replay from, in bounded memory however long the run.

use std::time::{Duration, Instant};

use super::state::State;

const MAX_CHECKPOINTS: usize = 256;
const MEMORY: usize = 64 << 20;
/// A guess at what a state takes besides its individuals.
const OVERHEAD: usize = 16 << 10;
/// Steps that took less than this are as good as instant to replay, and copying would only slow them.
/// Tests are quicker than that, and want their checkpoints.
const LEAST_TIME: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 30 });
/// Each state kept on the way to a target is this many times nearer to it than the one before.
const APPROACH: u64 = 8;

pub struct Checkpoints {
    /// From step 0, at least `spacing` steps apart. When there are too many, every other one goes.
    even: Vec<State>,
    spacing: u64,
    last_kept: Instant,
    capacity: usize,
    /// Ever closer to the last target, so that stepping back from there stays quick in a long run.
    near: Vec<State>,
}

impl Checkpoints {
    pub fn new(first: &State) -> Self {
        let populations = first.algorithm.populations();
        // Most algorithms hold a second population: personal bests, or the next generation.
        let bytes = 2 * populations.groups.iter().map(|(_, population)| population.bytes()).sum::<usize>()
            + populations.other_bytes
            + OVERHEAD;
        let capacity = (MEMORY / bytes).clamp(1, MAX_CHECKPOINTS);
        Self { even: vec![first.clone()], spacing: 4, last_kept: Instant::now(), capacity, near: Vec::new() }
    }

    /// Keeps the state if it is due, on the way to `target` if there is one.
    pub fn offer(&mut self, state: &State, target: Option<u64>) {
        let is_due = self.even.last().is_some_and(|last| state.step >= last.step + self.spacing);
        if is_due && self.capacity > 1 && self.last_kept.elapsed() >= LEAST_TIME {
            if self.even.len() >= self.capacity {
                self.even = self.even.drain(..).step_by(2).collect();
                self.spacing = state.step / self.even.len() as u64;
            }
            self.even.push(state.clone());
            self.last_kept = Instant::now();
        }
        let distance = target.map_or(0, |target| target.saturating_sub(state.step));
        if distance >= APPROACH && APPROACH.pow(distance.ilog(APPROACH)) == distance && self.capacity >= 8 {
            if self.near.len() > self.capacity / 8 {
                self.near.remove(0);
            }
            self.near.push(state.clone());
        }
    }

    /// The latest state at or before a step.
    pub fn before(&self, step: u64) -> &State {
        let earlier = self.even.iter().chain(&self.near).filter(|state| state.step <= step);
        earlier.max_by_key(|state| state.step).unwrap_or(&self.even[0])
    }

    /// Forgets the states past a step, and those that depend on more than the first `edits` edits.
    pub fn forget_after(&mut self, step: u64, edits: usize) {
        for states in [&mut self.even, &mut self.near] {
            states.retain(|state| state.step <= step && state.applied <= edits);
        }
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.even.len() + self.near.len()
    }
}

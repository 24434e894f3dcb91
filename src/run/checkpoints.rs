//! A checkpoint is a copy of a run's state, from which later steps can be replayed. Their memory is bounded,
//! however long the run is.

use super::state::State;

const MAX_CHECKPOINTS: usize = 256;
/// The bytes for the checkpoints of a run, or of all the lanes of a race.
const MEMORY: usize = 64 << 20;
const FIRST_SPACING: u64 = 4;
/// Fewer evaluations than this are quick to replay, so a copy between them would only slow the search.
const MIN_EVALUATIONS: u64 = 20_000;
/// On the way to a target, states are kept at distances from it that are powers of this.
const APPROACH: u64 = 8;

pub struct Checkpoints {
    /// States from step 0 on, at least `spacing` steps apart. When there are too many, every other one goes.
    regular: Vec<State>,
    spacing: u64,
    capacity: usize,
    /// States just before the last target, so that stepping back from there is quick even in a long run.
    near_target: Vec<State>,
}

impl Checkpoints {
    /// `lanes` is the number of runs that share the memory.
    pub fn new(first: &State, lanes: usize) -> Self {
        Self {
            regular: vec![first.clone()],
            spacing: FIRST_SPACING,
            capacity: (MEMORY / lanes / first.bytes()).clamp(1, MAX_CHECKPOINTS),
            near_target: Vec::new(),
        }
    }

    /// Copies the state if a checkpoint is due. `steps_to_go` is 0 unless a rewind is under way.
    pub fn keep_if_due(&mut self, state: &State, steps_to_go: u64) {
        if self.is_regular_due(state) {
            if self.regular.len() >= self.capacity {
                self.regular = self.regular.drain(..).step_by(2).collect();
                self.spacing = state.step / self.regular.len() as u64;
            }
            self.regular.push(state.clone());
        }
        let near_capacity = self.capacity / 8;
        let is_power = steps_to_go >= APPROACH && APPROACH.pow(steps_to_go.ilog(APPROACH)) == steps_to_go;
        if is_power && near_capacity > 0 {
            if self.near_target.len() > near_capacity {
                self.near_target.remove(0);
            }
            self.near_target.push(state.clone());
        }
    }

    fn is_regular_due(&self, state: &State) -> bool {
        let Some(last) = self.regular.last() else { return false };
        let evaluations = state.search.evaluations.saturating_sub(last.search.evaluations);
        // A script makes each evaluation far slower.
        let is_slow_to_replay = evaluations >= MIN_EVALUATIONS || state.settings.script().is_some();
        self.capacity > 1 && state.step >= last.step + self.spacing && is_slow_to_replay
    }

    /// The latest state of which `is_early_enough` is true, or else the first of all.
    pub fn last_where(&self, is_early_enough: impl Fn(&State) -> bool) -> &State {
        let earlier = self.all().filter(|state| is_early_enough(state));
        earlier.max_by_key(|state| state.step).unwrap_or(&self.regular[0])
    }

    /// Forgets the states after a step, and those that depend on more than the first `edits` edits.
    pub fn forget_after(&mut self, step: u64, edits: usize) {
        for states in [&mut self.regular, &mut self.near_target] {
            states.retain(|state| state.step <= step && state.applied <= edits);
        }
    }

    fn all(&self) -> impl Iterator<Item = &State> {
        self.regular.iter().chain(&self.near_target)
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.all().count()
    }
}

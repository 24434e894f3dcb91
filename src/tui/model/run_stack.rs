//! Runs or races that were replaced, paused and whole, for `u` to bring back.

/// Each holds its checkpoints, so only a few are kept.
const MOST: usize = 6;

/// How much of the user's work is in something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// A lesson set it up, and can again.
    Scene,
    Untouched,
    /// It started with changed settings.
    Tuned,
    /// It was changed on the way.
    Steered,
}

pub struct RunStack<T>(Vec<(Priority, T)>);

impl<T> RunStack<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// When there are too many, the oldest of those with the least work in them goes.
    pub fn keep(&mut self, priority: Priority, replaced: T) {
        if let Some(least) =
            (0..self.0.len()).min_by_key(|&index| self.0[index].0).filter(|_| self.0.len() >= MOST)
        {
            self.0.remove(least);
        }
        self.0.push((priority, replaced));
    }

    pub fn take_last(&mut self) -> Option<T> {
        self.0.pop().map(|(_, replaced)| replaced)
    }
}

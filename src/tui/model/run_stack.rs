//! Runs or races that others have replaced. They are kept, paused, so that `u` can bring them back.

/// Each one holds its checkpoints, so only a few are kept.
const CAPACITY: usize = 6;

/// How much of the user's work is in a run. The runs with the least are dropped first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// A lesson started it, and can start it again.
    Lesson,
    Untouched,
    /// It started with changed settings.
    Tuned,
    /// It was edited while it ran.
    Edited,
}

/// The newest is last.
pub struct RunStack<T>(Vec<(Priority, T)>);

impl<T> RunStack<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// If the stack is full, the oldest of the runs with the lowest priority is dropped.
    pub fn push(&mut self, priority: Priority, run: T) {
        if self.0.len() >= CAPACITY
            && let Some(lowest) = (0..self.0.len()).min_by_key(|&index| self.0[index].0)
        {
            self.0.remove(lowest);
        }
        self.0.push((priority, run));
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop().map(|(_, run)| run)
    }
}

//! The runs and races that others have replaced, so that `u` can bring them back.
//!
//! The edits of a run are undone first. Its search thread keeps those, because each holds a part of the run.

use super::run_handle::{Priority, RunHandle};
use crate::algorithms::Preset;
use crate::run::Ability;

/// Each one holds its checkpoints, so only this many runs, and this many races, are kept.
const CAPACITY: usize = 6;

pub enum Replaced {
    /// A run or a race, paused as the user left it.
    Paused(Box<RunHandle>),
    /// A user's program, which has been ended and can only be started again.
    Ended(Box<Preset>),
}

/// The newest is last.
#[derive(Default)]
pub struct UndoHistory(Vec<Replaced>);

impl Replaced {
    fn is_race(&self) -> bool {
        matches!(self, Self::Paused(handle) if handle.is_race())
    }
}

impl UndoHistory {
    /// A handle that cannot be brought back is dropped. That ends its program, which would otherwise go on waiting.
    pub fn push(&mut self, mut handle: RunHandle) {
        if handle.kind().can(Ability::BringBack) {
            handle.worker.pause();
            self.make_room_for(&handle);
            self.0.push(Replaced::Paused(Box::new(handle)));
        } else if !handle.is_race() {
            // Undo stops at a program, so the runs before it can never be reached.
            self.0.retain(Replaced::is_race);
            self.0.push(Replaced::Ended(Box::new(handle.tuned())));
        }
    }

    /// Takes out the newest race, or the newest run.
    pub fn pop(&mut self, is_race: bool) -> Option<Replaced> {
        let newest = self.0.iter().rposition(|replaced| replaced.is_race() == is_race)?;
        Some(self.0.remove(newest))
    }

    /// If there are too many races, or too many runs, drops the oldest of those with the lowest priority.
    fn make_room_for(&mut self, new: &RunHandle) {
        let mut candidates: Vec<(Priority, usize)> = Vec::new();
        for (index, replaced) in self.0.iter().enumerate() {
            if let Replaced::Paused(handle) = replaced
                && handle.is_race() == new.is_race()
            {
                candidates.push((handle.priority, index));
            }
        }
        if candidates.len() >= CAPACITY
            && let Some(&(_, index)) = candidates.iter().min()
        {
            self.0.remove(index);
        }
    }
}

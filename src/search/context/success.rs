//! Counts the children that are fitter than all their parents. Only a run whose script has `adapt` does so.

use super::SearchContext;
use crate::scripting::Hook;
use crate::search::{Parent, Role};
use crate::sudoku::Fitness;

#[derive(Clone, Default)]
pub(super) struct SuccessCount {
    children: u64,
    successes: u64,
    /// The highest fitness among the parents of the child that is being made. A random grid has none.
    best_parent: Option<Fitness>,
}

impl SearchContext {
    /// The fraction of successful children since this was last called. It is 0 if there were no children.
    pub fn take_success_rate(&mut self) -> f64 {
        let count = std::mem::take(&mut self.success_count);
        count.successes as f64 / count.children.max(1) as f64
    }

    /// Notes parents of the child that is being made. A child of two crossovers gets the parents of both.
    #[inline(always)]
    pub fn count_parents<const N: usize>(&mut self, parents: [Parent; N]) {
        if self.is_scripted(Hook::Adapt) {
            for parent in parents {
                // Migration and restarts copy an individual, but they do not breed.
                if !matches!(parent.role, Role::Migrant | Role::Kicked) {
                    self.success_count.best_parent = self.success_count.best_parent.max(parent.fitness);
                }
            }
        }
    }

    /// Compares the finished child with the parents that were noted.
    #[inline(always)]
    pub(super) fn count_child(&mut self, fitness: Fitness) {
        if let Some(best_parent) = self.success_count.best_parent {
            self.success_count.best_parent = None;
            self.success_count.children += 1;
            self.success_count.successes += u64::from(fitness > best_parent);
        }
    }
}

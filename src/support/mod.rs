//! Helpers that know nothing about Sudoku or about searching.

pub mod bundle;
pub mod choice;
pub mod document;
pub mod figure;
pub mod files;
pub mod random;
pub mod simd;
pub mod statistics;
pub mod table;
pub mod text;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex, even if another thread has panicked with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

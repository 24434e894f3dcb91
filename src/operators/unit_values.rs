//! The values of one unit, copied out of a grid so that an operator can treat them as a plain list.

use std::ops::{Deref, DerefMut};

use crate::sudoku::{Cell, MAX_SIDE};

/// A list of at most [`MAX_SIDE`] values. It is used like a slice, and needs no allocation.
#[derive(Clone, Copy)]
pub struct UnitValues {
    values: [u8; MAX_SIDE],
    length: usize,
}

impl UnitValues {
    pub fn zeros(length: usize) -> Self {
        Self { values: [0; MAX_SIDE], length }
    }

    pub fn copy_of(values: &[u8]) -> Self {
        let mut copy = Self::zeros(values.len());
        copy.copy_from_slice(values);
        copy
    }

    /// Copies the values of `cells` out of a grid.
    #[inline]
    pub fn read(cells: &[Cell], grid: &[u8]) -> Self {
        let mut copy = Self::zeros(cells.len());
        for (value, &cell) in copy.iter_mut().zip(cells) {
            *value = grid[cell];
        }
        copy
    }

    /// Copies the values into `cells` of a grid.
    #[inline]
    pub fn write(&self, cells: &[Cell], grid: &mut [u8]) {
        for (&value, &cell) in self.iter().zip(cells) {
            grid[cell] = value;
        }
    }
}

impl Deref for UnitValues {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.values[..self.length]
    }
}

impl DerefMut for UnitValues {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.values[..self.length]
    }
}

/// Brings `value` to `position` by one swap. If it had to move, returns the position that it came from.
pub fn swap_into(permutation: &mut [u8], position: usize, value: u8) -> Option<usize> {
    let from = permutation.iter().position(|&held| held == value)?;
    if from == position {
        return None;
    }
    permutation.swap(position, from);
    Some(from)
}

//! A table of numbers with one column for each value of the puzzle.

use std::ops::{Index, IndexMut};

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use crate::sudoku::Shape;

/// The number of values in one vector.
pub const LANES: usize = 8;

/// Its lines are padded with zeros to a whole number of vectors. The index is a line and a value, counted from 1.
#[derive(Clone)]
pub struct ValueTable {
    numbers: Vec<f32>,
    line_length: usize,
}

impl ValueTable {
    pub fn zeros(lines: usize, shape: Shape) -> Self {
        let line_length = shape.side().next_multiple_of(LANES);
        Self { numbers: vec![0.0; lines * line_length], line_length }
    }

    /// The memory that the numbers take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..])
    }

    #[inline(always)]
    pub fn vectors_per_line(&self) -> usize {
        self.line_length / LANES
    }

    /// One of the vectors of a line. Vector 0 has the values 1 to 8.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, line: usize, vector: usize) -> f32x8<S> {
        let start = line * self.line_length + vector * LANES;
        f32x8::from_slice(simd, &self.numbers[start..start + LANES])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, line: usize, vector: usize, numbers: f32x8<S>) {
        let start = line * self.line_length + vector * LANES;
        numbers.store_slice(&mut self.numbers[start..start + LANES]);
    }
}

impl Index<(usize, usize)> for ValueTable {
    type Output = f32;

    fn index(&self, (line, value): (usize, usize)) -> &f32 {
        &self.numbers[line * self.line_length + value - 1]
    }
}

impl IndexMut<(usize, usize)> for ValueTable {
    fn index_mut(&mut self, (line, value): (usize, usize)) -> &mut f32 {
        &mut self.numbers[line * self.line_length + value - 1]
    }
}

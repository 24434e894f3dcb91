//! The sweep of `plain.rs` on eight values at a time.
//!
//! A value that is no candidate of a cell gets the weight 0, so it needs no branch. Only arithmetic that every
//! processor rounds alike is used, always in the same order, so a seed gives the same run on every computer.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::table::{LANES, ValueTable};
use super::{Beliefs, DAMPING, LARGEST_MESSAGE, SLACK, SMALLEST_PROBABILITY, Senders};
use crate::sudoku::{BLANK, MAX_SIDE, Values, bits};
use crate::support::simd::vectorised;

/// A box is at least two cells wide and high, so neither of its sides is longer than this.
const MAX_BOX_SIDE: usize = MAX_SIDE / 2;

/// A cell, row or column of the box that is being updated.
#[derive(Clone, Copy)]
struct Place<S: Simd> {
    competition: f32x8<S>,
    weight: f32x8<S>,
}

/// The places of one box. They are set up once for a sweep, and overwritten for each box and vector.
struct Places<S: Simd> {
    cells: [Place<S>; MAX_SIDE],
    rows: [Place<S>; MAX_BOX_SIDE],
    columns: [Place<S>; MAX_BOX_SIDE],
}

impl Beliefs {
    /// Updates every message once, and returns the certainty. `sweep_plainly` explains both it and `reinforcement`,
    /// which must be between -1 and 1.
    pub fn sweep(&mut self, reinforcement: f32) -> f32 {
        let total = vectorised!(simd => {
            let zero = f32x8::splat(simd, 0.0);
            let unset = Place { competition: zero, weight: zero };
            let mut places = Places { cells: [unset; MAX_SIDE], rows: [unset; MAX_BOX_SIDE], columns: [unset; MAX_BOX_SIDE] };
            let mut total = 0.0;
            for box_number in 0..self.shape.side() {
                total += self.update_box(simd, box_number, reinforcement, &mut places);
            }
            total
        });
        total / self.cells.len().max(1) as f32
    }

    /// Writes into each empty cell the value that is more likely than not to be there, or else a blank. A value
    /// that would repeat in its row or column is left out.
    pub fn write_likely_values(&self, genes: &mut [u8]) {
        let mut in_row: [Values; MAX_SIDE] = [0; MAX_SIDE];
        let mut in_column: [Values; MAX_SIDE] = [0; MAX_SIDE];
        vectorised!(simd => for (index, cell) in self.cells.iter().enumerate() {
            // The probabilities of one value add up to 1 in each box, so no value repeats in a box.
            let mut likely: Values = 0;
            for vector in 0..self.probabilities.vectors_per_line() {
                let is_likely = self.probabilities.load(simd, index, vector).simd_gt(0.501);
                likely |= is_likely.to_bitmask() << (1 + vector * LANES);
            }
            let allowed = likely & !in_row[cell.row] & !in_column[cell.column];
            let value = bits(allowed).next().unwrap_or(BLANK.into());
            in_row[cell.row] |= 1 << value;
            in_column[cell.column] |= 1 << value;
            genes[self.shape.cell(cell.row, cell.column)] = value as u8;
        });
    }

    /// Updates the variables of one box. Returns the sum of their largest probabilities.
    #[inline(always)]
    fn update_box<S: Simd>(
        &mut self,
        simd: S,
        box_number: usize,
        reinforcement: f32,
        places: &mut Places<S>,
    ) -> f32 {
        let zero = f32x8::splat(simd, 0.0);
        let height = self.shape.box_rows();
        let width = self.shape.box_columns();
        let boxes_above = box_number / height;
        let boxes_to_the_left = box_number % height;
        let top = boxes_above * height;
        let left = boxes_to_the_left * width;
        let indexes = self.boxes[box_number].clone();
        let cells = &self.cells[indexes.clone()];
        let vectors = self.probabilities.vectors_per_line();

        let mut sums_of_cells = [0.0; MAX_SIDE];
        for (sum, index) in sums_of_cells.iter_mut().zip(indexes.clone()) {
            let mut messages = zero;
            for vector in 0..vectors {
                messages += self.to_cells.load(simd, index, vector);
            }
            *sum = sum_of_lanes(messages) + SLACK;
        }

        let mut sum_of_largest = zero;
        for vector in 0..vectors {
            for (row, place) in (top..).zip(&mut places.rows[..height]) {
                *place =
                    line_place(simd, &self.to_rows, &self.senders_to_row(row, boxes_to_the_left), vector);
            }
            for (column, place) in (left..).zip(&mut places.columns[..width]) {
                *place =
                    line_place(simd, &self.to_columns, &self.senders_to_column(column, boxes_above), vector);
            }

            let mut total_weight = zero;
            for (position, cell) in cells.iter().enumerate() {
                let index = indexes.start + position;
                let row = &mut places.rows[cell.row - top];
                let column = &mut places.columns[cell.column - left];
                let own_message = self.to_cells.load(simd, index, vector);
                let competition = (f32x8::splat(simd, sums_of_cells[position]) - own_message).max(SLACK);
                let probability = self.probabilities.load(simd, index, vector);
                let weight =
                    power(probability, reinforcement) / (competition * row.competition * column.competition);
                let weight = probability.simd_gt(0.0).select(weight, zero);
                places.cells[position] = Place { competition, weight };
                row.weight += weight;
                column.weight += weight;
                total_weight += weight;
            }

            let per_total_weight = f32x8::splat(simd, 1.0) / total_weight.max(f32::MIN_POSITIVE);
            let mut largest = zero;
            for (index, place) in indexes.clone().zip(&places.cells) {
                let probability = (place.weight * per_total_weight).max(SMALLEST_PROBABILITY);
                let probability = place.weight.simd_gt(0.0).select(probability, zero);
                largest = largest.max(probability);
                self.probabilities.store(index, vector, probability);
                send(simd, &mut self.to_cells, index, vector, place, total_weight);
            }
            for (row, place) in (top..).zip(&places.rows[..height]) {
                let line = self.senders_to_row(row, boxes_to_the_left).own;
                send(simd, &mut self.to_rows, line, vector, place, total_weight);
            }
            for (column, place) in (left..).zip(&places.columns[..width]) {
                let line = self.senders_to_column(column, boxes_above).own;
                send(simd, &mut self.to_columns, line, vector, place, total_weight);
            }
            sum_of_largest += largest;
        }
        sum_of_lanes(sum_of_largest)
    }
}

/// A row or a column with its competition, and no weight yet.
#[inline(always)]
fn line_place<S: Simd>(simd: S, messages: &ValueTable, senders: &Senders, vector: usize) -> Place<S> {
    let mut competition = f32x8::splat(simd, SLACK);
    for line in senders.all.clone() {
        if line != senders.own {
            competition += messages.load(simd, line, vector);
        }
    }
    Place { competition, weight: f32x8::splat(simd, 0.0) }
}

#[inline(always)]
fn send<S: Simd>(
    simd: S,
    messages: &mut ValueTable,
    line: usize,
    vector: usize,
    place: &Place<S>,
    total_weight: f32x8<S>,
) {
    let weight_elsewhere = (total_weight - place.weight).max(0.0) + SLACK;
    let odds = (place.weight * place.competition / weight_elsewhere).min(LARGEST_MESSAGE);
    let old = messages.load(simd, line, vector);
    messages.store(line, vector, old * DAMPING + odds * (1.0 - DAMPING));
}

/// The order of the additions is fixed, because it changes how the sum is rounded.
#[inline(always)]
fn sum_of_lanes<S: Simd>(numbers: f32x8<S>) -> f32 {
    let lanes = numbers.to_array();
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

/// `base` to the power of a small `exponent`, to within a few percent.
///
/// The bits of a float, read as a whole number, are nearly a multiple of its logarithm. So multiplying them raises
/// the float to a power. That is much faster than `powf`, whose results also differ between systems.
#[inline(always)]
fn power<S: Simd>(base: f32x8<S>, exponent: f32) -> f32x8<S> {
    const BITS_OF_ONE: i32 = 1.0_f32.to_bits().cast_signed();
    /// Doubling a float adds this to its bits.
    const BITS_PER_DOUBLING: f32 = (1 << 23) as f32;

    let base_bits: i32x8<S> = base.bitcast();
    let scaled_logarithm: f32x8<S> = (base_bits - BITS_OF_ONE).to_float();
    let doublings = scaled_logarithm * (exponent / BITS_PER_DOUBLING);
    // Between two powers of 2 the bits follow a straight line. This parabola bends it towards the true curve.
    let fraction = doublings - doublings.floor();
    let doublings = doublings - (fraction - fraction * fraction) * 0.34;
    let result_bits: i32x8<S> = (doublings * BITS_PER_DOUBLING).to_int();
    (result_bits + BITS_OF_ONE).bitcast()
}

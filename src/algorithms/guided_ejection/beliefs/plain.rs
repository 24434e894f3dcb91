//! One sweep of belief propagation, a number at a time. The tests check the vector kernel against it.

use super::table::ValueTable;
use super::{Beliefs, DAMPING, EmptyCell, LARGEST_MESSAGE, SLACK, SMALLEST_PROBABILITY, Senders};

impl Beliefs {
    /// Updates every variable, box by box. Returns the *certainty*: the mean, over the variables, of the probability
    /// of their most likely cell.
    ///
    /// The `reinforcement` ρ feeds each probability back into its own next value. A higher ρ makes the likely cells
    /// more likely still, and a lower ρ evens the probabilities out.
    pub fn sweep_plainly(&mut self, reinforcement: f32) -> f32 {
        let mut total = 0.0;
        for box_number in 0..self.shape.side() {
            // All values of a box are updated at the same time, so they read the messages from before.
            let old_to_cells = self.to_cells.clone();
            for value in 1..=self.shape.side() {
                total += self.update_variable(box_number, value, &old_to_cells, reinforcement);
            }
        }
        total / self.cells.len().max(1) as f32
    }

    /// Estimates where one value goes in one box, and sends its messages. Returns the largest probability.
    ///
    /// weight      = probability ^ ρ / (competition for the cell × for its row × for its column)
    /// probability = weight / (the sum of all weights)
    fn update_variable(
        &mut self,
        box_number: usize,
        value: usize,
        old_to_cells: &ValueTable,
        reinforcement: f32,
    ) -> f32 {
        let side = self.shape.side();
        let boxes_above = box_number / self.shape.box_rows();
        let boxes_to_the_left = box_number % self.shape.box_rows();

        let mut places = Vec::new();
        let mut weight_in_row = vec![0.0; side];
        let mut weight_in_column = vec![0.0; side];
        let mut total_weight = 0.0;
        for index in self.boxes[box_number].clone() {
            let EmptyCell { row, column } = self.cells[index];
            let probability = self.probabilities[(index, value)];
            let is_candidate = probability > 0.0;
            if !is_candidate {
                continue;
            }
            let other_values = (1..=side).filter(|&other| other != value);
            let for_cell = SLACK + other_values.map(|other| old_to_cells[(index, other)]).sum::<f32>();
            let for_row = competition(&self.to_rows, &self.senders_to_row(row, boxes_to_the_left), value);
            let for_column =
                competition(&self.to_columns, &self.senders_to_column(column, boxes_above), value);
            let weight = probability.powf(reinforcement) / (for_cell * for_row * for_column);
            places.push((index, weight, for_cell));
            weight_in_row[row] += weight;
            weight_in_column[column] += weight;
            total_weight += weight;
        }

        let mut largest: f32 = 0.0;
        for (index, weight, for_cell) in places {
            let probability = (weight / total_weight).max(SMALLEST_PROBABILITY);
            self.probabilities[(index, value)] = probability;
            largest = largest.max(probability);
            send(&mut self.to_cells[(index, value)], weight, total_weight, for_cell);
        }
        for (row, &weight) in weight_in_row.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            let senders = self.senders_to_row(row, boxes_to_the_left);
            let for_row = competition(&self.to_rows, &senders, value);
            send(&mut self.to_rows[(senders.own, value)], weight, total_weight, for_row);
        }
        for (column, &weight) in weight_in_column.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            let senders = self.senders_to_column(column, boxes_above);
            let for_column = competition(&self.to_columns, &senders, value);
            send(&mut self.to_columns[(senders.own, value)], weight, total_weight, for_column);
        }
        largest
    }
}

/// The sum of the messages that the other boxes send to a row or a column about this value.
fn competition(messages: &ValueTable, senders: &Senders, value: usize) -> f32 {
    let other_boxes = senders.all.clone().filter(|&line| line != senders.own);
    SLACK + other_boxes.map(|line| messages[(line, value)]).sum::<f32>()
}

/// A message is the odds that the variable goes here and not elsewhere. It must not repeat to the receiver what came
/// from the receiver, so the competition there is multiplied out of the weight again.
fn send(message: &mut f32, weight_here: f32, total_weight: f32, competition_here: f32) {
    let weight_elsewhere = (total_weight - weight_here).max(0.0) + SLACK;
    let odds = (weight_here * competition_here / weight_elsewhere).min(LARGEST_MESSAGE);
    *message = DAMPING * *message + (1.0 - DAMPING) * odds;
}

//! The questions that the stepper asks: where a parent swaps, or which value the child gets.

use super::frame::Frame;
use crate::explain::question::{Answer, Form, Question};
use crate::operators::crossover::MaskRule;
use crate::sudoku::BLANK;

/// The question that a frame answers, unless its parents agree.
pub fn question(frames: &[Frame], at: usize) -> Option<Question> {
    let frame = &frames[at];
    let position = frame.cursor?;
    if !frame.matters || !frame.written.contains(&frame.cells()[position]) {
        return None;
    }
    let before = without_answer(frames, at);
    let first_swap = (0..frame.rows.len()).find_map(|parent| Some((parent, frame.swap_of(parent)?)));
    Some(match first_swap {
        Some((parent, swap)) => about_swap(&before, parent, swap),
        None => about_value(&before, position, frame.child_row()[position]),
    })
}

fn about_swap(before: &Frame, parent: usize, [position, partner]: [usize; 2]) -> Question {
    let row = &before.rows[parent];
    let needed = before.inputs.show(row[partner]);
    let named = before.inputs.mask[before.cells()[position]] + 1;
    let number = parent + 1;
    let reason =
        format!("The mask names parent {named}, which has {needed}. Parent {number} had {needed} at");
    let answer = |(place, &value): (usize, &u8)| {
        let is_right = place == partner;
        let instead = format!(", and {} at position {}", before.inputs.show(value), place + 1);
        let remark = format!("{reason} position {}{}.", partner + 1, if is_right { "" } else { &instead });
        Answer { label: (place + 1).to_string(), is_right, remark }
    };
    let text = format!("Parent {number} must swap position {} with which other position?", position + 1);
    Question { text, form: Form::Value, answers: row.iter().enumerate().map(answer).collect() }
}

fn about_value(before: &Frame, position: usize, right: u8) -> Question {
    let is_ray = before.inputs.rule == Some(MaskRule::Ray);
    let so_far = before.child_row();
    let mut values = before.rows.concat();
    values.push(right);
    values.retain(|&value| value != BLANK);
    values.sort_unstable();
    values.dedup();
    let answer = |&value: &u8| {
        let label = before.inputs.show(value);
        let holder = before.rows.iter().position(|row| row[position] == value);
        let remark = match (so_far.iter().position(|&held| held == value), holder) {
            _ if value == right => String::new(),
            (Some(place), _) if is_ray => {
                let partner = before.inputs.mask[before.cells()[position]];
                format!(
                    "The mask says to swap with position {partner}, but {label} was at position {}.",
                    place + 1
                )
            }
            (Some(place), _) if values.len() >= so_far.len() => {
                format!("The child already has {label}, at position {}.", place + 1)
            }
            (_, Some(parent)) => {
                format!("{label} is what parent {} has here, but that does not decide it.", parent + 1)
            }
            _ => format!("Nothing leads to {label} here."),
        };
        Answer { label, is_right: value == right, remark }
    };
    let verb = if is_ray { "swap into" } else { "get at" };
    let text = format!("Which value does the child {verb} position {}?", position + 1);
    Question { text, form: Form::Value, answers: values.iter().map(answer).collect() }
}

/// A frame with its cursor, but without what is decided there.
pub fn without_answer(frames: &[Frame], at: usize) -> Frame {
    let frame = &frames[at];
    let before = &frames[at.saturating_sub(1)];
    if !frame.has_same_operator_as(before) {
        return frame.clone();
    }
    let mut hidden = before.clone();
    hidden.cursor = frame.cursor;
    hidden.written.clear();
    hidden.touched.iter_mut().for_each(Vec::clear);
    if before.unit != frame.unit {
        hidden.unit = frame.unit;
        hidden.rows = frame.inputs.rows(frame.unit);
    }
    // The first sentence of an operator states its rule.
    if let Some(first) = frames.iter().find(|other| other.has_same_operator_as(frame)) {
        hidden.sentence.clone_from(&first.sentence);
    }
    hidden
}

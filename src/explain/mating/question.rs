//! The question that the stepper asks: which value does the child get at this position?

use super::frame::Frame;
use crate::explain::question::{Answer, Form, Question};
use crate::sudoku::BLANK;

/// The question that a frame answers, unless its parents agree.
pub fn question(frames: &[Frame], at: usize) -> Option<Question> {
    let frame = &frames[at];
    let position = frame.cursor?;
    if !frame.matters || !frame.written.contains(&frame.cells()[position]) {
        return None;
    }
    let before = without_answer(frames, at);
    let right = frame.child_row()[position];
    let so_far = before.child_row();
    let mut values: Vec<u8> =
        before.rows.concat().into_iter().chain([right]).filter(|&value| value != BLANK).collect();
    values.sort_unstable();
    values.dedup();
    let answer = |value: u8| {
        let label = frame.inputs.show(value);
        let holder = before.rows.iter().position(|row| row[position] == value);
        let remark = match (so_far.iter().position(|&held| held == value), holder) {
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
    let text = format!("Which value does the child get at position {}?", position + 1);
    Some(Question { text, form: Form::Value, answers: values.iter().copied().map(answer).collect() })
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
    hidden.progress = None;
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

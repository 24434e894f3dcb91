//! "Which value goes here?"

use std::sync::Arc;

use super::scene::Frame;
use crate::explain::question::{Answer, Form, Question};
use crate::sudoku::BLANK;

/// The question that a frame answers, unless its parents agree.
pub fn question(frames: &[Frame], at: usize) -> Option<Question> {
    let (frame, before) = (&frames[at], veiled(frames, at));
    let position =
        frame.cursor.filter(|&position| frame.matters && frame.written.contains(&frame.cells()[position]))?;
    let (right, so_far) = (frame.child_row()[position], before.child_row());
    let mut values: Vec<u8> =
        before.rows.concat().into_iter().chain([right]).filter(|&value| value != BLANK).collect();
    values.sort_unstable();
    values.dedup();
    let answer = |value: u8| {
        let label = frame.scene.show(value);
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

/// A frame with its cursor, but without what it does there.
pub fn veiled(frames: &[Frame], at: usize) -> Frame {
    let (frame, before) = (&frames[at], &frames[at.saturating_sub(1)]);
    let mut veiled = Frame {
        cursor: frame.cursor,
        strip: frame.strip,
        written: Vec::new(),
        measure: None,
        ..before.clone()
    };
    if !Arc::ptr_eq(&frame.scene, &before.scene) {
        return frame.clone();
    }
    if before.strip != frame.strip {
        veiled.rows = frame.scene.rows(frame.strip);
    }
    veiled.touched.iter_mut().for_each(Vec::clear);
    // The scene's first sentence is its rule.
    let opening = frames.iter().find(|other| Arc::ptr_eq(&other.scene, &frame.scene));
    Frame { sentence: opening.map(|opening| opening.sentence.clone()).unwrap_or_default(), ..veiled }
}

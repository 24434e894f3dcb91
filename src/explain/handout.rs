//! The frames of a mating as plain text.

use super::mating::{Frame, cycles_of, pairs_of};
use crate::operators::crossover::MaskRule;
use crate::support::text;

/// Every step with its mask, parents and child. The last line is the child alone.
pub fn handout(frames: &[Frame]) -> String {
    let Some((last, steps)) = frames.split_last() else { return String::new() };
    let mut paragraphs: Vec<String> = steps.iter().map(step).collect();
    if let Some(second_child) = &last.second_child {
        let values = last.inputs.show_all(second_child);
        paragraphs.push(format!("The second child, of the parents the other way round:\n{values}"));
    }
    paragraphs.push(format!("The child:\n{}", last.inputs.show_all(&last.child)));
    paragraphs.join("\n\n")
}

/// The sentence of one frame, above its mask, parents and child.
pub fn step(frame: &Frame) -> String {
    let inputs = &frame.inputs;
    let shown = |row: &[u8]| row.iter().map(|&value| inputs.show(value)).collect::<Vec<_>>();
    let is_wide = frame.cells().len() > 9 || shown(&frame.rows.concat()).iter().any(|value| value.len() > 1);
    let width = 1 + usize::from(is_wide);
    let line = |label: &str, items: Vec<String>| {
        format!("  {label:<9} {}", text::joined(items.iter().map(|item| format!("{item:>width$}")), " "))
    };
    let title = if frame.cursor.is_none() { format!("{}. ", inputs.title) } else { String::new() };
    let mut lines = vec![title + &frame.sentence_with_position()];
    if inputs.rule.is_some() {
        let entries = frame.cells().iter().filter_map(|&cell| inputs.mask_entry(cell));
        lines.push(line("mask", entries.map(|(entry, _)| entry).collect()));
    }
    if let Some(position) = frame.cursor {
        lines.push(line("", (0..=position).map(|at| if at == position { "^" } else { "" }.into()).collect()));
    }
    for (index, row) in frame.rows.iter().enumerate() {
        let remark = if frame.swap_of(index).is_some() { "  (after its swap)" } else { "" };
        lines.push(line(&format!("parent {}", index + 1), shown(row)) + remark);
    }
    lines.push(line("child", shown(&frame.child_row())));
    lines.extend(swap_distances(frame));
    lines.join("\n")
}

/// How far a crossover that makes swaps has come.
fn swap_distances(frame: &Frame) -> Option<String> {
    let swaps = |first: &[u8], second: &[u8]| cycles_of(first, second).swap_distance();
    let rows = &frame.rows;
    match frame.inputs.rule? {
        MaskRule::Sorting if frame.cursor.is_some() => {
            let pairs = pairs_of(rows.len()).iter();
            let parts = pairs.map(|&(a, b)| format!("d({},{})={}", a + 1, b + 1, swaps(&rows[a], &rows[b])));
            Some(format!("  Swap distances between the parents afterwards: {}.", text::joined(parts, ", ")))
        }
        MaskRule::Ray => {
            let distances = text::listed(rows.iter().map(|row| swaps(row, &frame.child_row())));
            Some(format!("  The child is {distances} swaps from parents 1 and 2."))
        }
        _ => None,
    }
}

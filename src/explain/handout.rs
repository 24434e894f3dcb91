//! The frames of a mating as plain text.

use super::mating::Frame;
use crate::support::text;

/// Every step with its mask, parents and child. The last line is the child alone.
pub fn handout(frames: &[Frame]) -> String {
    let Some((last, steps)) = frames.split_last() else { return String::new() };
    let values = last.inputs.parents.iter().flat_map(|parent| parent.genes.iter());
    let width = if last.cells().len() > 9 {
        2
    } else {
        values.map(|&value| last.inputs.show(value).len()).max().unwrap_or(1)
    };
    let line = |label: &str, items: Vec<String>| {
        format!("  {label:<9} {}", text::joined(items.iter().map(|item| format!("{item:>width$}")), " "))
    };
    let mut lines = Vec::new();
    for frame in steps {
        let shown = |row: &[u8]| row.iter().map(|&value| frame.inputs.show(value)).collect();
        lines.push(match frame.cursor {
            Some(position) => format!("Position {}. {}", position + 1, frame.sentence),
            None => format!("{}. {}", frame.inputs.title, frame.sentence),
        });
        let entries = frame.cells().iter().filter_map(|&cell| frame.inputs.mask_entry(cell));
        lines.extend(frame.inputs.rule.map(|_| line("mask", entries.map(|(entry, _)| entry).collect())));
        if let Some(position) = frame.cursor {
            lines.push(line(
                "",
                (0..=position).map(|at| if at == position { "^" } else { "" }.into()).collect(),
            ));
        }
        for (index, row) in frame.rows.iter().enumerate() {
            let mut parent = line(&format!("parent {}", index + 1), shown(row));
            if frame.swap_of(index).is_some() {
                parent += "  (after its swap)";
            }
            lines.push(parent);
        }
        lines.push(line("child", shown(&frame.child_row())));
        lines.extend(frame.progress.as_ref().map(|progress| format!("  {progress}")));
        lines.push(String::new());
    }
    if let Some(second_child) = &last.second_child {
        lines.extend([
            "The second child, of the parents the other way round:".into(),
            last.inputs.show_all(second_child),
            String::new(),
        ]);
    }
    lines.extend(["The child:".into(), last.inputs.show_all(&last.child)]);
    lines.join("\n")
}

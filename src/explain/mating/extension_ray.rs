//! The frames of the extension ray, which differential evolution uses.

use super::frame::{Frame, FrameBuilder, OperatorInputs};

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    builder.frame.child = builder.frame.inputs.parents[1].genes.to_vec();
    builder.push(None, "The child starts as parent 2, and each swap takes it farther from parent 1. A mask entry is the position to swap with.");
    for unit in builder.units() {
        builder.go_to_unit(unit);
        for position in builder.positions() {
            let row = builder.frame.child_row();
            let here = builder.show(row[position]);
            let sentence = match builder.mask(position).checked_sub(1) {
                None => format!("No swap was drawn here, so {here} stays for now."),
                Some(partner) => {
                    builder.frame.matters = true;
                    builder.write(position, row[partner], None);
                    builder.write(partner, row[position], None);
                    let there = builder.show(row[partner]);
                    format!(
                        "The child swaps {here} with {there} at position {}. That takes it one swap farther from parent 1.",
                        partner + 1
                    )
                }
            };
            builder.push(Some(position), sentence);
        }
    }
    builder.finish()
}

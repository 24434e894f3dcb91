//! The frames of the sorting crossover.

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::operators::swap_into;
use crate::support::text;

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    builder.push(None, "At each position the mask names a parent. The others swap to get its value there. In the end all equal the child.");
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let are_alike = builder.frame.rows.iter().all(|row| *row == builder.frame.rows[0]);
        for position in builder.positions() {
            let named = builder.mask(position);
            let value = builder.frame.rows[named][position];
            let shown = builder.copy(position, named);
            let mut swaps = Vec::new();
            for parent in 0..builder.frame.rows.len() {
                let displaced = builder.show(builder.frame.rows[parent][position]);
                if let Some(from) = swap_into(&mut builder.frame.rows[parent], position, value) {
                    builder.frame.touched[parent] = vec![position, from];
                    swaps.push(format!("parent {} swaps {displaced} and {shown}", parent + 1));
                }
            }
            let sentence = if are_alike && builder.units().len() > 1 {
                let unit = builder.frame.inputs.unit_kind.name();
                format!("The parents agree on this whole {unit}, so the child gets {shown} without a swap.")
            } else if swaps.is_empty() {
                format!("Every parent already has {shown} here, so the child gets it without a swap.")
            } else {
                let swaps = text::capitalised(&text::joined(swaps, ", and "));
                format!("The mask names parent {}, so the child gets {shown}. {swaps}.", named + 1)
            };
            builder.push(Some(position), sentence);
        }
    }
    builder.finish()
}

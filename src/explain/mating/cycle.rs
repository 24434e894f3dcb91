//! The frames of the cycle crossovers.

use super::frame::{Frame, FrameBuilder, OperatorInputs, cycles_of};

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    builder.push(None, "A cycle is a set of positions that hold the same values in both parents. The child takes each cycle whole from one of them.");
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let cycles = cycles_of(&builder.frame.rows[0], &builder.frame.rows[1]);
        let starts = builder.positions().filter(|&position| cycles.first(position) == position);
        for (number, start) in (1..).zip(starts) {
            let mut position = start;
            loop {
                let parent = builder.mask(position);
                let next = cycles.next(position);
                let taken = builder.copy(position, parent);
                let link = builder.show(builder.frame.rows[1][position]);
                let onward = if next == position {
                    "Both parents agree here, so it is a cycle of one".into()
                } else if next == start {
                    format!("Parent 2's {link} leads back to position {}, which closes the cycle", start + 1)
                } else {
                    format!("Parent 2's {link} is at position {} in parent 1, so that is next", next + 1)
                };
                let sentence = format!("Cycle {number} gives {taken} from parent {}. {onward}.", parent + 1);
                builder.push(Some(position), sentence);
                position = next;
                if position == start {
                    break;
                }
            }
        }
    }
    builder.finish()
}

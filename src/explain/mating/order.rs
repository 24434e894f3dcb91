//! The frames of order crossover (OX).

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::support::text;

/// A sentence lists at most this many values that were skipped.
const MOST_LISTED: usize = 5;

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    builder.push(None, "Between two cuts the child copies parent 1. The other values follow in parent 2's order, starting after the second cut.");
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let mut free = builder.copy_givens();
        let inside: Vec<usize> =
            free.iter().copied().filter(|&position| builder.mask(position) == 0).collect();
        for &position in &inside {
            let value = builder.copy(position, 0);
            builder.push(Some(position), format!("Between the cuts the child keeps {value} from parent 1."));
        }

        // Both reading and writing start after the second cut, and continue at the left end.
        free.sort_by_key(|position| inside.last().is_some_and(|last| position <= last));
        let mut unread = free.iter().copied();
        for &position in free.iter().filter(|position| !inside.contains(position)) {
            let mut skipped = Vec::new();
            for from in unread.by_ref() {
                let value = builder.frame.rows[1][from];
                if builder.frame.child_row().contains(&value) {
                    skipped.push(builder.show(value));
                    continue;
                }
                builder.frame.touched[1] = vec![from];
                builder.frame.matters = true;
                builder.write(position, value, Some(1));
                builder.push(Some(position), sentence(&builder.show(value), from + 1, &skipped));
                break;
            }
        }
    }
    builder.finish()
}

fn sentence(value: &str, from: usize, skipped: &[String]) -> String {
    match skipped.len() {
        0 => format!("Next in parent 2 is {value}, at position {from}, and the child lacks it."),
        1..=MOST_LISTED => {
            format!(
                "The child already has parent 2's {}. Next comes {value}, from position {from} of parent 2.",
                text::listed(skipped)
            )
        }
        many => format!(
            "The child already has parent 2's next {many} values. Then comes {value}, at position {from}."
        ),
    }
}

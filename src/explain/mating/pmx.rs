//! The frames of partially mapped crossover (PMX).
//!
//! The *inner* parent gives the values between the cuts, and the *outer* parent gives the others.

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::support::text;

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let inner = inputs.between;
    let outer = 1 - inner;
    let mut builder = FrameBuilder::new(inputs);
    let rule = format!(
        "Between two cuts the child copies parent {}. Outside it copies parent {}, and maps each value that is already taken.",
        inner + 1,
        outer + 1
    );
    builder.push(None, rule);
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            builder.positions().partition(|&position| builder.mask(position) == inner);
        for &position in &inside {
            let taken = builder.copy(position, inner);
            let displaced = builder.show(builder.frame.rows[outer][position]);
            let mapping = if taken == displaced {
                "both parents agree on it".into()
            } else {
                format!("{taken} now maps to {displaced}")
            };
            let sentence =
                format!("Between the cuts the child takes {taken} from parent {}; {mapping}.", inner + 1);
            builder.push(Some(position), sentence);
        }
        for position in outside {
            let mut value = builder.frame.rows[outer][position];
            let mut chain = vec![builder.show(value)];
            builder.frame.touched[outer].push(position);
            while let Some(&holder) =
                inside.iter().find(|&&holder| builder.frame.rows[inner][holder] == value)
            {
                value = builder.frame.rows[outer][holder];
                chain.push(builder.show(value));
                for touched in &mut builder.frame.touched {
                    touched.push(holder);
                }
            }
            builder.frame.matters = builder.frame.rows.iter().any(|row| row[position] != value);
            builder.write(position, value, Some(outer));
            let sentence = match &chain[..] {
                [kept] => format!("Outside the cuts the child keeps {kept} from parent {}.", outer + 1),
                _ => format!(
                    "Parent {}'s {} is already between the cuts, so the child follows the mapping from {}.",
                    outer + 1,
                    chain[0],
                    text::joined(&chain, " to ")
                ),
            };
            builder.push(Some(position), sentence);
        }
    }
    builder.finish()
}

//! The frames of edge crossover.

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::operators::crossover::edge::{Pick, Tour, Why};
use crate::sudoku::bits;
use crate::support::text;

pub fn frames(inputs: OperatorInputs) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    builder.push(None, "After each value, the child takes one that stands next to it in a parent. In a tie, the lowest mask entry above parent 1 wins.");
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let free = builder.copy_givens();
        let free_values = |parent: usize| -> Vec<u8> {
            free.iter().map(|&position| builder.frame.rows[parent][position]).collect()
        };
        let first = free_values(0);
        let second = free_values(1);
        let ranks: Vec<u8> = free.iter().map(|&position| builder.mask(position) as u8).collect();
        let mut tour = Tour::new([&first, &second], &ranks);
        while let Some(pick) = tour.extend() {
            let values: Vec<u8> = tour.places().map(|place| first[place]).collect();
            let last = values.len() - 1;
            let first_changed = if pick.has_turned { 0 } else { last };
            for place in first_changed..=last {
                builder.write(free[place], values[place], None);
            }
            for (parent, row) in [&first, &second].into_iter().enumerate() {
                if let Some(place) = row.iter().position(|&value| value == values[last]) {
                    builder.frame.touched[parent].push(free[place]);
                }
            }
            builder.frame.matters = true;
            let previous = builder.show(values[last.saturating_sub(1)]);
            let value = builder.show(values[last]);
            let options = text::listed(bits(pick.options).map(|place| builder.show(first[place])));
            builder.push(Some(free[last]), sentence(&pick, &previous, &value, &options));
        }
    }
    builder.finish()
}

fn sentence(pick: &Pick, previous: &str, value: &str, options: &str) -> String {
    let turn = if pick.has_turned { "The child cannot go on, so it is reversed. " } else { "" };
    let reason = match pick.why {
        Why::Start => return format!("The child starts with {value}, which the mask ranks first."),
        Why::DeadEnd => {
            return format!(
                "Neither end has an unused neighbour. Of the values left, the mask ranks {value} first."
            );
        }
        Why::Only => return format!("{turn}The only unused neighbour of {previous} is {value}."),
        Why::Shared => "is next to it in both parents",
        Why::Fewest => "has the fewest neighbours left",
        Why::Tie => "wins a tie, by the mask",
    };
    format!("{turn}The unused neighbours of {previous} are {options}; {value} {reason}.")
}

//! Tells the crossovers that pass on an order rather than positions: order and edge crossover.

use super::scene::{Frame, Pen, Scene};
use crate::operators::crossover::FIXED;
use crate::operators::crossover::edge::{Pick, Tour, Why};
use crate::sudoku::bits;
use crate::support::text;

/// Turns to a strip, copies its givens, and returns its other positions.
fn free_positions(pen: &mut Pen, strip: usize) -> Vec<usize> {
    pen.turn_to(strip);
    let (givens, free): (Vec<usize>, _) =
        pen.positions().partition(|&position| pen.mask(position) == usize::from(FIXED));
    if !givens.is_empty() {
        for position in givens {
            pen.write(position, pen.now.rows[0][position], None);
        }
        pen.measure_differences();
        pen.say(
            None,
            format!(
                "The givens stay where they are. Only the {}'s free cells are crossed.",
                pen.now.scene.units.name()
            ),
        );
    }
    free
}

pub fn order(scene: Scene) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    pen.say(None, "Between two cuts the child copies parent 1. From the second cut on, and round, it takes the missing values in parent 2's order.");
    for strip in pen.strips() {
        let mut free = free_positions(&mut pen, strip);
        let kept: Vec<usize> = free.iter().copied().filter(|&position| pen.mask(position) == 0).collect();
        for &position in &kept {
            let value = pen.copy(position, 0);
            pen.measure_differences();
            pen.say(Some(position), format!("Between the cuts the child keeps {value} from parent 1."));
        }
        free.sort_by_key(|position| kept.last().is_some_and(|last| position <= last));
        let mut reading = free.iter().copied();
        for &position in free.iter().filter(|position| !kept.contains(position)) {
            let mut passed = Vec::new();
            for from in reading.by_ref() {
                let value = pen.now.rows[1][from];
                if pen.now.child_row().contains(&value) {
                    passed.push(pen.show(value));
                    continue;
                }
                (pen.now.touched[1], pen.now.matters) = (vec![from], true);
                pen.write(position, value, Some(1));
                pen.measure_differences();
                let (value, from) = (pen.show(value), from + 1);
                pen.say(Some(position), match passed.len() {
                    0 => format!("Next in parent 2 is {value}, at position {from}, and the child lacks it."),
                    1..=5 => format!("The child already has parent 2's {}. Next comes {value}, at position {from}.", text::listed(passed)),
                    many => format!("The child already has parent 2's next {many} values. Then comes {value}, at position {from}."),
                });
                break;
            }
        }
    }
    pen.finish()
}

pub fn edge(scene: Scene) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    pen.say(None, "Each parent is a ring, and the child walks from a value to one of its neighbours. In a tie, the lowest mask entry above parent 1 wins.");
    for strip in pen.strips() {
        let free = free_positions(&mut pen, strip);
        let [first, second] = [0, 1]
            .map(|parent| free.iter().map(|&position| pen.now.rows[parent][position]).collect::<Vec<u8>>());
        let ranks: Vec<u8> = free.iter().map(|&position| pen.mask(position) as u8).collect();
        let mut tour = Tour::new([&first, &second], &ranks);
        while let Some(pick) = tour.extend() {
            let values: Vec<u8> = tour.places().map(|place| first[place]).collect();
            let last = values.len() - 1;
            for place in if pick.has_turned { 0 } else { last }..=last {
                pen.write(free[place], values[place], None);
            }
            for (parent, row) in [&first, &second].into_iter().enumerate() {
                pen.now.touched[parent]
                    .extend(row.iter().position(|&value| value == values[last]).map(|place| free[place]));
            }
            pen.now.matters = true;
            pen.measure_differences();
            let [before, value] = [last.saturating_sub(1), last].map(|place| pen.show(values[place]));
            let options = text::listed(bits(pick.options).map(|place| pen.show(first[place])));
            pen.say(Some(free[last]), why(&pick, &before, &value, &options));
        }
    }
    pen.finish()
}

fn why(pick: &Pick, before: &str, value: &str, options: &str) -> String {
    let turn = if pick.has_turned { "A dead end, so the child is turned round. " } else { "" };
    let reason = match pick.why {
        Why::Start => return format!("The child starts with {value}, which the mask ranks first."),
        Why::DeadEnd => {
            return format!(
                "Neither end has an unused neighbour. Of the values left, the mask ranks {value} first."
            );
        }
        Why::Only => return format!("{turn}The only unused neighbour of {before} is {value}."),
        Why::Shared => "is next to it in both parents",
        Why::Fewest => "has the fewest neighbours left",
        Why::Tie => "wins a tie, by the mask",
    };
    format!("{turn}The unused neighbours of {before} are {options}; {value} {reason}.")
}

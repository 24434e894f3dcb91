//! Tells the crossovers that follow values from one parent to the other: PMX and cycles.

use super::scene::{Frame, Pen, Scene, cycles_of};
use crate::support::text;

pub fn pmx(scene: Scene) -> Vec<Frame> {
    let (inner, outer) = (scene.between, 1 - scene.between);
    let (mut pen, [giver, other]) = (Pen::new(scene), [inner + 1, outer + 1]);
    pen.say(None, format!("Between two cuts the child copies parent {giver}. Outside it copies parent {other}, and maps each value that is already taken."));
    for strip in pen.strips() {
        pen.turn_to(strip);
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            pen.positions().partition(|&position| pen.mask(position) == inner);
        for &position in &inside {
            let (taken, displaced) = (pen.copy(position, inner), pen.show(pen.now.rows[outer][position]));
            let mapping = if taken == displaced {
                "both parents agree on it".into()
            } else {
                format!("{taken} now maps to {displaced}")
            };
            pen.measure_differences();
            pen.say(
                Some(position),
                format!("Between the cuts the child takes {taken} from parent {giver}; {mapping}."),
            );
        }
        for position in outside {
            let mut value = pen.now.rows[outer][position];
            let mut chain = vec![pen.show(value)];
            pen.now.touched[outer].push(position);
            while let Some(&holder) = inside.iter().find(|&&holder| pen.now.rows[inner][holder] == value) {
                value = pen.now.rows[outer][holder];
                chain.push(pen.show(value));
                pen.now.touched.iter_mut().for_each(|touched| touched.push(holder));
            }
            pen.now.matters = pen.now.rows.iter().any(|row| row[position] != value);
            pen.write(position, value, Some(outer));
            pen.measure_differences();
            let sentence = match &chain[..] {
                [kept] => format!("Outside the cuts the child keeps {kept} from parent {other}."),
                _ => format!(
                    "Parent {other}'s {} is already between the cuts, so the mapping leads on: {}.",
                    chain[0],
                    text::joined(&chain, " to ")
                ),
            };
            pen.say(Some(position), sentence);
        }
    }
    pen.finish()
}

pub fn cycles(scene: Scene) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    pen.say(None, "A cycle is a set of positions that hold the same values in both parents. The child takes each cycle whole from one of them.");
    for strip in pen.strips() {
        pen.turn_to(strip);
        let cycles = cycles_of(&pen.now.rows[0], &pen.now.rows[1]);
        for (number, start) in
            pen.positions().filter(|&position| cycles.first(position) == position).enumerate()
        {
            let mut position = start;
            loop {
                let (parent, next) = (pen.mask(position), cycles.next(position));
                let (taken, link) = (pen.copy(position, parent), pen.show(pen.now.rows[1][position]));
                let onward = match next {
                    _ if next == position => "Both parents agree here, so it is a cycle of one".into(),
                    _ if next == start => format!(
                        "Parent 2's {link} leads back to position {}, which closes the cycle",
                        start + 1
                    ),
                    _ => {
                        format!("Parent 2's {link} is at position {} in parent 1, so that is next", next + 1)
                    }
                };
                pen.measure_differences();
                pen.say(
                    Some(position),
                    format!("Cycle {} gives {taken} from parent {}. {onward}.", number + 1, parent + 1),
                );
                position = next;
                if position == start {
                    break;
                }
            }
        }
    }
    pen.finish()
}

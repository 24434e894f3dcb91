//! Tells the operators that move by swaps: the sorting crossover and the extension ray.

use super::scene::{Frame, Measure, Pen, Scene, cycles_of};
use crate::operators::swap_into;
use crate::support::text;

pub fn sorting(scene: Scene) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    measure_pairs(&mut pen);
    pen.say(None, "At each position the mask names a parent. The others match it with one swap each, until all are equal: that is the child.");
    for strip in pen.strips() {
        pen.turn_to(strip);
        let are_alike = pen.now.rows.iter().all(|row| *row == pen.now.rows[0]);
        for position in pen.positions() {
            let leader = pen.mask(position);
            let value = pen.now.rows[leader][position];
            let shown = pen.copy(position, leader);
            let mut swaps = Vec::new();
            for parent in 0..pen.now.rows.len() {
                let displaced = pen.show(pen.now.rows[parent][position]);
                if let Some(from) = swap_into(&mut pen.now.rows[parent], position, value) {
                    pen.now.touched[parent] = vec![position, from];
                    swaps.push(format!("parent {} swaps {displaced} and {shown}", parent + 1));
                }
            }
            measure_pairs(&mut pen);
            let sentence = if are_alike && pen.strips().len() > 1 {
                let unit = pen.now.scene.units.name();
                format!("The parents agree on this whole {unit}, so the child gets {shown} without a swap.")
            } else if swaps.is_empty() {
                format!("Every parent already has {shown} here, so the child gets it without a swap.")
            } else {
                format!(
                    "The mask names parent {}, so the child gets {shown}: {}.",
                    leader + 1,
                    text::joined(swaps, ", and ")
                )
            };
            pen.say(Some(position), sentence);
        }
    }
    pen.finish()
}

fn measure_pairs(pen: &mut Pen) {
    let rows = &pen.now.rows;
    let pairs = (0..rows.len()).flat_map(|first| (first + 1..rows.len()).map(move |second| (first, second)));
    let gap = |(a, b): (usize, usize)| ([a, b], cycles_of(&rows[a], &rows[b]).swap_distance());
    pen.now.measure = Some(Measure::Parents(pairs.map(gap).collect()));
}

pub fn ray(scene: Scene) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    pen.now.child = pen.now.scene.parents[1].genes.to_vec();
    measure_ray(&mut pen);
    pen.say(None, "The child starts as parent 2 and walks on, away from parent 1. A mask entry is the position to swap with.");
    for strip in pen.strips() {
        pen.turn_to(strip);
        for position in pen.positions() {
            let row = pen.now.child_row();
            let sentence = match pen.mask(position).checked_sub(1) {
                None => format!("No swap was drawn here, so {} stays for now.", pen.show(row[position])),
                Some(partner) => {
                    pen.now.matters = true;
                    pen.write(position, row[partner], None);
                    pen.write(partner, row[position], None);
                    let (here, there) = (pen.show(row[position]), pen.show(row[partner]));
                    format!(
                        "The child swaps {here} with {there} at position {}, which moves it one swap along the ray.",
                        partner + 1
                    )
                }
            };
            measure_ray(&mut pen);
            pen.say(Some(position), sentence);
        }
    }
    pen.finish()
}

fn measure_ray(pen: &mut Pen) {
    let child = pen.now.child_row();
    let gap = |parent: usize| cycles_of(&pen.now.rows[parent], &child).swap_distance();
    pen.now.measure = Some(Measure::Child("swap", vec![gap(0), gap(1)]));
}

//! Tells the crossovers that only copy: cell by cell, between two cuts, or unit by unit.

use std::collections::HashSet;

use super::scene::{Frame, Pen, Scene};
use crate::search::trace::GeneLayout;
use crate::support::text;

pub fn cells(scene: Scene) -> Vec<Frame> {
    let opening =
        "Each cell comes from the parent that the mask names. Nothing is swapped, so a value may repeat.";
    cell_by_cell(scene, opening, |parent, _| format!("The mask names parent {}", parent + 1))
}

pub fn segment(scene: Scene) -> Vec<Frame> {
    let between = scene.between;
    let opening = format!(
        "The cells are read as one long line, which is cut twice. What lies between the cuts comes from parent {}.",
        between + 1
    );
    cell_by_cell(scene, &opening, |parent, past_first_cut| {
        let place = match (parent == between, past_first_cut) {
            (true, _) => "between the cuts",
            (_, false) => "before the first cut",
            (_, true) => "after the second cut",
        };
        format!("This is {place}, where parent {} gives", parent + 1)
    })
}

pub fn tail(scene: Scene) -> Vec<Frame> {
    let opening = "The cells are read as one long line, which is cut once. Parent 1 gives the head, and parent 2 the tail.";
    cell_by_cell(scene, opening, |parent, _| {
        format!("This is {} the cut, where parent {} gives", ["before", "after"][parent], parent + 1)
    })
}

/// `reason` gets the parent, and whether the one between the cuts has been named before.
fn cell_by_cell(scene: Scene, opening: &str, reason: impl Fn(usize, bool) -> String) -> Vec<Frame> {
    let are_bits = matches!(scene.layout, GeneLayout::List(_))
        && scene.parents.iter().flat_map(|parent| parent.genes.iter()).collect::<HashSet<_>>().len() <= 2;
    let mut pen = Pen::new(scene);
    pen.say(None, opening);
    let mut is_past_a_cut = false;
    for strip in pen.strips() {
        pen.turn_to(strip);
        for position in pen.positions() {
            let parent = pen.mask(position);
            let is_repeat = !are_bits && pen.now.child_row().contains(&pen.now.rows[parent][position]);
            let value = pen.copy(position, parent);
            let remark = if is_repeat {
                ", which it already has"
            } else if pen.now.rows[0][position] == pen.now.rows[1][position] {
                ", on which both parents agree"
            } else {
                ""
            };
            pen.measure_differences();
            pen.say(
                Some(position),
                format!("{}: the child gets {value}{remark}.", reason(parent, is_past_a_cut)),
            );
            is_past_a_cut |= parent == pen.now.scene.between;
        }
    }
    pen.finish()
}

pub fn units(scene: Scene) -> Vec<Frame> {
    let unit = scene.units.name();
    let mut pen = Pen::new(scene);
    pen.say(None, format!("The mask names a parent for each {unit}, and the child takes that {unit} whole."));
    for strip in pen.strips() {
        pen.turn_to(strip);
        let parent = pen.mask(0);
        pen.positions().for_each(|position| _ = pen.copy(position, parent));
        let remark = if pen.now.rows[0] == pen.now.rows[1] { "; both parents have it alike" } else { "" };
        let role = pen.now.scene.parents[parent].role.name();
        pen.measure_differences();
        pen.say(
            None,
            format!(
                "The child takes {unit} {} whole from parent {}, the {role}{remark}.",
                strip + 1,
                parent + 1
            ),
        );
    }
    pen.finish()
}

/// A script's child, cell by cell against its parents.
pub fn observed(scene: Scene, child: &[u8]) -> Vec<Frame> {
    let mut pen = Pen::new(scene);
    pen.say(None, "The script makes the child in its own way. Each cell shows which parent it agrees with.");
    for strip in pen.strips() {
        pen.turn_to(strip);
        for position in pen.positions() {
            let value = child[pen.now.cells()[position]];
            let holders: Vec<usize> =
                (0..pen.now.rows.len()).filter(|&parent| pen.now.rows[parent][position] == value).collect();
            let source = match holders[..] {
                [] => "which no parent has here".into(),
                [only] => format!("as parent {} has here", only + 1),
                _ if holders.len() == pen.now.rows.len() => "on which all parents agree".into(),
                _ => {
                    format!("as parents {} have here", text::listed(holders.iter().map(|parent| parent + 1)))
                }
            };
            for &parent in &holders {
                pen.now.touched[parent].push(position);
            }
            pen.now.matters = holders.len() < pen.now.rows.len();
            pen.write(position, value, holders.first().copied());
            pen.measure_differences();
            pen.say(Some(position), format!("The child gets {}, {source}.", pen.show(value)));
        }
    }
    pen.finish()
}

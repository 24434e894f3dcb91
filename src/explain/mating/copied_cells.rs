//! The frames of the crossovers that only copy: cell by cell, between two cuts, or unit by unit.

use std::collections::HashSet;

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::search::trace::GeneLayout;
use crate::support::text;

pub fn uniform(inputs: OperatorInputs) -> Vec<Frame> {
    let opening =
        "Each cell comes from the parent that the mask names. Nothing is swapped, so a value may repeat.";
    cell_by_cell(inputs, opening, |parent, _| format!("The mask names parent {}", parent + 1))
}

pub fn two_point(inputs: OperatorInputs) -> Vec<Frame> {
    let between = inputs.between;
    let opening = format!(
        "The cells are read as one long line, which is cut twice. What lies between the cuts comes from parent {}.",
        between + 1
    );
    cell_by_cell(inputs, &opening, |parent, past_first_cut| {
        let place = match (parent == between, past_first_cut) {
            (true, _) => "between the cuts",
            (_, false) => "before the first cut",
            (_, true) => "after the second cut",
        };
        format!("This is {place}, so parent {} is copied", parent + 1)
    })
}

pub fn one_point(inputs: OperatorInputs) -> Vec<Frame> {
    let opening = "The cells are read as one long line, which is cut once. Parent 1 gives the first part, and parent 2 the rest.";
    cell_by_cell(inputs, opening, |parent, _| {
        format!("This is {} the cut, so parent {} is copied", ["before", "after"][parent], parent + 1)
    })
}

/// `reason` gets the parent that is copied, and whether the first cut has been passed.
fn cell_by_cell(inputs: OperatorInputs, opening: &str, reason: impl Fn(usize, bool) -> String) -> Vec<Frame> {
    let are_bits = matches!(inputs.layout, GeneLayout::List(_))
        && inputs.parents.iter().flat_map(|parent| parent.genes.iter()).collect::<HashSet<_>>().len() <= 2;
    let mut builder = FrameBuilder::new(inputs);
    builder.push(None, opening);
    let mut is_past_a_cut = false;
    for unit in builder.units() {
        builder.go_to_unit(unit);
        for position in builder.positions() {
            let parent = builder.mask(position);
            let is_repeat =
                !are_bits && builder.frame.child_row().contains(&builder.frame.rows[parent][position]);
            let value = builder.copy(position, parent);
            let remark = if is_repeat {
                ", which it already has"
            } else if builder.frame.rows[0][position] == builder.frame.rows[1][position] {
                ", on which both parents agree"
            } else {
                ""
            };
            let reason = reason(parent, is_past_a_cut);
            builder.push(Some(position), format!("{reason}: the child gets {value}{remark}."));
            is_past_a_cut |= parent == builder.frame.inputs.between;
        }
    }
    builder.finish()
}

pub fn whole_units(inputs: OperatorInputs) -> Vec<Frame> {
    let kind = inputs.unit_kind.name();
    let mut builder = FrameBuilder::new(inputs);
    let rule = format!("The mask names a parent for each {kind}, and the child takes that {kind} whole.");
    builder.push(None, rule);
    for unit in builder.units() {
        builder.go_to_unit(unit);
        let parent = builder.mask(0);
        for position in builder.positions() {
            builder.copy(position, parent);
        }
        let is_shared = builder.frame.rows[0] == builder.frame.rows[1];
        let remark = if is_shared { " It is the same in both parents." } else { "" };
        let source =
            format!("parent {}, the {}", parent + 1, builder.frame.inputs.parents[parent].role.name());
        builder.push(None, format!("The child takes {kind} {} whole from {source}.{remark}", unit + 1));
    }
    builder.finish()
}

/// A script's child, cell by cell against its parents.
pub fn of_script(inputs: OperatorInputs, child: &[u8]) -> Vec<Frame> {
    let mut builder = FrameBuilder::new(inputs);
    let rule = "The script makes the child in its own way. Each cell shows which parent it agrees with.";
    builder.push(None, rule);
    for unit in builder.units() {
        builder.go_to_unit(unit);
        for position in builder.positions() {
            let value = child[builder.frame.cells()[position]];
            let holders: Vec<usize> = (0..builder.frame.rows.len())
                .filter(|&parent| builder.frame.rows[parent][position] == value)
                .collect();
            let source = match holders[..] {
                [] => "which no parent has here".into(),
                [only] => format!("as parent {} has here", only + 1),
                _ if holders.len() == builder.frame.rows.len() => "on which all parents agree".into(),
                _ => {
                    format!("as parents {} have here", text::listed(holders.iter().map(|parent| parent + 1)))
                }
            };
            for &parent in &holders {
                builder.frame.touched[parent].push(position);
            }
            builder.frame.matters = holders.len() < builder.frame.rows.len();
            builder.write(position, value, holders.first().copied());
            builder.push(Some(position), format!("The child gets {}, {source}.", builder.show(value)));
        }
    }
    builder.finish()
}

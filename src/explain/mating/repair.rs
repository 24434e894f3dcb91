//! The frames of the repair crossover, with the cells that each placement forces.

use super::frame::{Frame, FrameBuilder, OperatorInputs};
use crate::operators::crossover::{FIXED, MaskRule};
use crate::operators::{Proposal, Source};
use crate::search::trace::{GeneLayout, ParentRecord};
use crate::sudoku::{BLANK, Board, Propagator, Singles, UnitKind};
use crate::support::text;

pub fn frames(root: &Board, parents: &[ParentRecord], proposals: &[Proposal]) -> Vec<Frame> {
    let shape = root.shape();
    let mut inputs = OperatorInputs::new("repair crossover", GeneLayout::Grid(shape), parents.to_vec());
    // Cells that are forced before their turn never consult the mask.
    inputs.rule = Some(MaskRule::Cells);
    inputs.mask = vec![FIXED; shape.bytes()];
    for proposal in proposals {
        if let Source::Parent(parent) = proposal.source {
            inputs.mask[proposal.cell] = parent as u8;
        }
    }
    let mut propagator = Propagator::new(shape, Singles::NakedAndHidden);
    let mut board = root.clone();
    let mut builder = FrameBuilder::new(inputs);
    builder.frame.child = board.bytes().to_vec();
    builder.push(None, "The child starts from the givens and all that they force. Its other cells are visited in random order.");
    for &Proposal { cell, value, source } in proposals {
        let (row, position) = shape.locate(UnitKind::Row, cell);
        builder.go_to_unit(row);
        let before = board.placed().len();
        let is_placed = propagator.place(&mut board, cell, value);
        let name = shape.name_of(cell);
        let shown = builder.show(value);
        builder.frame.child = board.bytes().to_vec();
        builder.frame.written = board.placed()[before..].to_vec();
        builder.frame.matters = !is_placed || parents.iter().any(|parent| parent.genes[cell] != value);
        if let Source::Parent(parent) = source {
            builder.frame.touched[parent].push(position);
            if is_placed {
                builder.frame.origins[cell] = Some(parent as u8);
            }
        }
        let event = match source {
            Source::Mutation => {
                format!("Mutation: parent 1 left {name} empty, so it gets the random candidate {shown}")
            }
            Source::Filling => {
                format!("No parent could fill {name}, so it gets the random candidate {shown}")
            }
            Source::Parent(parent) if value == BLANK => {
                format!("Parent {} has nothing at {name}, so the cell stays empty for now", parent + 1)
            }
            Source::Parent(parent) if is_placed => format!("Parent {} gives {name} its {shown}", parent + 1),
            Source::Parent(parent) => {
                format!(
                    "Parent {}'s {shown} no longer fits at {name}, so the cell stays empty for now",
                    parent + 1
                )
            }
        };
        let forced = match builder.frame.written.len() {
            0 | 1 => String::new(),
            written => format!(", which forces {}", text::counted(written - 1, "more cell")),
        };
        builder.push(Some(position), format!("{event}{forced}."));
    }
    builder.finish()
}

//! Tells the repair crossover, with the cells that each placement forces.

use super::scene::{Frame, Pen, Scene};
use crate::operators::crossover::MaskRule;
use crate::operators::{Proposal, Source};
use crate::search::trace::{GeneLayout, ParentRecord};
use crate::sudoku::{BLANK, Board, Propagator, Singles, UnitKind};
use crate::support::text;

pub fn rebuild(root: &Board, parents: &[ParentRecord], proposals: &[Proposal]) -> Vec<Frame> {
    let shape = root.shape();
    let mut scene = Scene::new("repair crossover", GeneLayout::Grid(shape), parents.to_vec());
    // Cells that are forced before their turn never consult the mask.
    (scene.rule, scene.mask) = (Some(MaskRule::Cells), vec![u8::MAX; shape.bytes()]);
    for offer in proposals {
        if let Source::Parent(parent) = offer.source {
            scene.mask[offer.cell] = parent as u8;
        }
    }
    let mut propagator = Propagator::new(shape, Singles::NakedAndHidden);
    let mut board = root.clone();
    let mut pen = Pen::new(scene);
    pen.now.child = board.bytes().to_vec();
    pen.say(None, "The child starts from the givens and all that they force. Its other cells are visited in random order.");
    for &Proposal { cell, value, source } in proposals {
        let (row, position) = shape.locate(UnitKind::Row, cell);
        pen.turn_to(row);
        let before = board.placed().len();
        let is_placed = propagator.place(&mut board, cell, value);
        let (name, shown) = (shape.name_of(cell), pen.show(value));
        pen.now.child = board.bytes().to_vec();
        pen.now.written = board.placed()[before..].to_vec();
        pen.now.matters = !is_placed || parents.iter().any(|parent| parent.genes[cell] != value);
        if let Source::Parent(parent) = source {
            pen.now.touched[parent].push(position);
            pen.now.origins[cell] = is_placed.then_some(parent as u8);
        }
        let event = match source {
            Source::Mutation => {
                format!("Mutation: parent 1 left {name} empty, so it gets the random candidate {shown}")
            }
            Source::Filling => {
                format!("No parent could fill {name}, so it gets the random candidate {shown}")
            }
            Source::Parent(parent) if value == BLANK => {
                format!("Parent {} has nothing at {name}, so it waits", parent + 1)
            }
            Source::Parent(parent) if is_placed => format!("Parent {} gives {name} its {shown}", parent + 1),
            Source::Parent(parent) => {
                format!("Parent {}'s {shown} no longer fits at {name}, so it waits", parent + 1)
            }
        };
        let forced = match pen.now.written.len() {
            0 | 1 => String::new(),
            written => format!(", which forces {}", text::counted(written - 1, "more cell")),
        };
        pen.say(Some(position), format!("{event}{forced}."));
    }
    pen.finish()
}

//! The words and pictures of the events of the ejection search.

use super::placements::{Constraint, MaxEjections, Placement};
use crate::search::story::{CellMark, Change, Effect, Grids, Labels, MarkedGrid, NarratedEvent};
use crate::search::trace::{EventKind, Operator, Trace};
use crate::search::{Child, FirstGrids, Individual};
use crate::sudoku::{BLANK, Cell, Grid, UnitKind};
use crate::support::text;

pub const PROPAGATED: FirstGrids = FirstGrids {
    line: "fill in the cells that the givens force",
    origin: "made from the givens and the digits that they force",
};

pub const EJECT_NONE: EventKind = EventKind::Own { name: "eject none", phase: "Move" };
pub const EJECT_ONE: EventKind = EventKind::Own { name: "eject one", phase: "Move" };
pub const EJECT_MANY: EventKind = EventKind::Own { name: "eject many", phase: "Move" };

/// One attempt to satisfy a constraint.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub constraint: Constraint,
    pub max_ejections: MaxEjections,
    pub heat: f64,
    /// The placement that was made, if any was allowed.
    pub placement: Option<Placement>,
}

pub fn attempt(trace: &mut Trace, attempt: Attempt, grid: &Child) {
    let [before, after] = trace.change_child(grid.genes()).map(|genes| Grid::from_bytes(trace.shape, &genes));
    let mut effect = if attempt.placement.is_some() { Effect::Changes } else { Effect::Nothing };
    let mut kind = if attempt.max_ejections == MaxEjections::One { EJECT_ONE } else { EJECT_MANY };
    if after.filled() > before.filled() {
        effect = Effect::Improves;
        kind = EJECT_NONE;
    }
    trace.add_story(kind, move |labels| {
        let event = narrate(attempt, &before, &after).with_grids(grids(labels, attempt, &before, &after));
        NarratedEvent { effect, ..event }
    });
}

/// The grid that all the moves of one step have made.
pub fn new_grid(trace: &mut Trace, current: Individual, grid: &Child) {
    let [before, after] =
        [current.genes, grid.genes()].map(|genes| Grid::from_bytes(trace.shape, genes).empty_cells());
    trace.changes.push(Change::new("empty cells", before, after));
    let operator = Operator::Own { title: "ejection", cause: "Together these moves" };
    trace.change_child(current.genes);
    trace.add_variation(EventKind::Survive, operator, &[], grid.genes());
}

fn narrate(attempt: Attempt, before: &Grid, after: &Grid) -> NarratedEvent {
    let shape = before.shape();
    let mut sentence = match attempt.constraint {
        Constraint::Cell { row, column } => {
            format!("Cell {} is empty.", shape.name_of(shape.cell(row, column)))
        }
        Constraint::Row { row, value } => {
            format!("Row {} lacks the digit {}.", row + 1, shape.symbol(value as u8))
        }
    };
    let may_eject_more = attempt.max_ejections != MaxEjections::One;
    if may_eject_more && after.filled() <= before.filled() {
        sentence = format!(
            "{sentence} By chance (probability {:.2} / {}), this move may eject more than one digit, here {}.",
            attempt.heat,
            before.empty_cells(),
            attempt.max_ejections as u8
        );
    }
    let Some(placement) = attempt.placement else {
        let reason = match attempt.constraint {
            _ if may_eject_more => "No placement would eject exactly that many",
            Constraint::Cell { .. } => {
                "Every digit that is still possible here would eject two or more digits"
            }
            Constraint::Row { .. } => {
                "Wherever it is still possible in the row, it would be repeated in the column or the box"
            }
        };
        return NarratedEvent::new("no change", format!("{sentence} {reason}, so nothing changes."));
    };

    let placed = placement.cell(shape);
    let ejected = ejected_cells(before, after);
    let name_of_ejected = |&cell: &Cell| {
        let digit = shape.symbol(before[cell]);
        if cell == placed {
            format!("the {digit} there")
        } else {
            format!("the {digit} at {}", shape.name_of(cell))
        }
    };
    let names =
        if ejected.is_empty() { "nothing".into() } else { text::listed(ejected.iter().map(name_of_ejected)) };
    let sentence = format!(
        "{sentence} The digit {} is placed at {}, and ejects {names}. The grid now has {}.",
        shape.symbol(after[placed]),
        shape.name_of(placed),
        text::counted(after.empty_cells(), "empty cell")
    );
    NarratedEvent::new(format!("{} ejected", text::counted(ejected.len(), "digit")), sentence)
}

/// The cells whose digit the move takes away.
fn ejected_cells(before: &Grid, after: &Grid) -> Vec<Cell> {
    before.shape().cells().filter(|&cell| before[cell] != BLANK && before[cell] != after[cell]).collect()
}

fn grids(labels: &Labels, attempt: Attempt, before: &Grid, after: &Grid) -> Grids {
    let shape = before.shape();
    let tried: Vec<Cell> = match attempt.constraint {
        _ if attempt.placement.is_some() => Vec::new(),
        Constraint::Cell { row, column } => vec![shape.cell(row, column)],
        Constraint::Row { row, .. } => shape.unit(UnitKind::Row, row).collect(),
    };
    let mut grids =
        vec![MarkedGrid::partial(labels, "before", before), MarkedGrid::partial(labels, "after", after)];
    for grid in &mut grids {
        for cell in ejected_cells(before, after) {
            grid.set_mark(cell, CellMark::Erased);
        }
        for &cell in &tried {
            if grid.mark(cell) != CellMark::Given {
                grid.set_mark(cell, CellMark::Tried);
            }
        }
    }
    if let Some(placement) = attempt.placement {
        grids[1].set_mark(placement.cell(shape), CellMark::Placed);
    }
    Grids::new(labels, grids).meaning(CellMark::Erased, "ejected")
}

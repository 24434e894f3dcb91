//! Narrates one move of the ejection search.

use super::narrated_event::NarratedEvent;
use crate::operators::ejection::{Constraint, MaxEjections};
use crate::search::trace::EjectionMove;
use crate::sudoku::{BLANK, Cell};
use crate::support::text;

pub fn narrate(attempt: &EjectionMove) -> NarratedEvent {
    let shape = attempt.before.shape();
    let mut sentence = match attempt.constraint {
        Constraint::Cell { row, column } => {
            format!("Cell {} is empty.", shape.name_of(shape.cell(row, column)))
        }
        Constraint::Row { row, value } => {
            format!("Row {} lacks the digit {}.", row + 1, shape.symbol(value as u8))
        }
    };
    let may_eject_more = attempt.max_ejections != MaxEjections::One;
    if may_eject_more && attempt.moves.none == 0 {
        sentence = format!(
            "{sentence} By chance (probability {:.2} / {}), this move may eject {} digits.",
            attempt.heat, attempt.gaps, attempt.max_ejections as u8
        );
    }
    let Some(placement) = attempt.placement else {
        let reason = match attempt.constraint {
            _ if may_eject_more => "No placement would eject exactly that many",
            Constraint::Cell { .. } => "Every candidate would eject two or more digits",
            Constraint::Row { .. } => {
                "In every cell of the row, it would be repeated in the column or the box"
            }
        };
        return NarratedEvent::new("no change", format!("{sentence} {reason}, so nothing changes."));
    };

    let placed = placement.cell(shape);
    let ejected = ejected_cells(attempt);
    let name_of_ejected = |&cell: &Cell| {
        let digit = shape.symbol(attempt.before[cell]);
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
        shape.symbol(attempt.after[placed]),
        shape.name_of(placed),
        text::counted(attempt.gaps + ejected.len() - 1, "empty cell")
    );
    NarratedEvent::new(format!("{} ejected", text::counted(ejected.len(), "digit")), sentence)
}

/// The cells whose digit the move takes away.
pub fn ejected_cells(attempt: &EjectionMove) -> Vec<Cell> {
    let EjectionMove { before, after, .. } = attempt;
    before.shape().cells().filter(|&cell| before[cell] != BLANK && before[cell] != after[cell]).collect()
}

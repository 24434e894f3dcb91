//! Tells one draw of the ejection search.

use super::narrated_event::{NarratedEvent, Picture};
use crate::operators::ejection::{Constraint, MaxEjections};
use crate::search::trace::EjectionMove;
use crate::sudoku::{BLANK, Cell};
use crate::support::text;

pub fn drawn(draw: &EjectionMove) -> NarratedEvent {
    let EjectionMove { before, after, .. } = draw;
    let shape = before.shape();
    let ejected: Vec<Cell> =
        shape.cells().filter(|&cell| before[cell] != BLANK && before[cell] != after[cell]).collect();
    let (need, focus) = match draw.constraint {
        Constraint::Cell { row, column } => {
            (format!("{} is empty.", shape.name_of(shape.cell(row, column))), shape.cell(row, column))
        }
        Constraint::Row { row, value } => {
            (format!("Row {} lacks {}.", row + 1, shape.symbol(value as u8)), shape.cell(row, 0))
        }
    };
    let heat = if draw.max_ejections != MaxEjections::One && draw.moves.none == 0 {
        format!(" The heat strikes, at a chance of {:.2}/{}.", draw.heat, draw.gaps)
    } else {
        String::new()
    };
    let placed = draw.placement.map(|placement| placement.cell(shape));
    let outcome = match placed {
        Some(cell) => {
            let names = ejected.iter().map(|&from| match shape.symbol(before[from]) {
                value if from == cell => format!("the {value} there"),
                value => format!("{value} at {}", shape.name_of(from)),
            });
            let ejects = if ejected.is_empty() { "nothing".into() } else { text::listed(names) };
            let gaps = text::counted(draw.gaps + ejected.len() - 1, "gap");
            format!(
                "{} goes to {}, and ejects {ejects}: {gaps}.",
                shape.symbol(after[cell]),
                shape.name_of(cell)
            )
        }
        None if draw.max_ejections != MaxEjections::One => {
            format!("No candidate would eject just {}, so nothing moves.", draw.max_ejections as u8)
        }
        None if matches!(draw.constraint, Constraint::Cell { .. }) => {
            "Every candidate would eject two or more, so nothing moves.".into()
        }
        None => "Each place for it has it in its column or its box, so nothing moves.".into(),
    };
    let heading = placed.map_or("no move", |_| {
        ["a gap is filled", "a gap moves", "a gap opens", "two gaps open"][ejected.len()]
    });
    let picture = Picture::Move {
        before: before.clone(),
        focus: placed.unwrap_or(focus),
        value: placed.map(|cell| after[cell]),
        ejected,
    };
    NarratedEvent::new(heading, format!("{need}{heat} {outcome}")).showing(picture)
}

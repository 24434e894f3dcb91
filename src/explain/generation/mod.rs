//! Explains one generation of a run, one event of its trace at a time.
//!
//! A [`Narration`] turns each event into a [`NarratedEvent`], which has a sentence, the individuals that the
//! event *mentions*, and sometimes a [`Picture`]. [`Labels`] gives every individual a name. [`Grids`] are the
//! grids that an event is about, with a mark for each cell. The last event shows the [`Summary`].
//! The Generation view and the [`handout`] are both made from these.

mod acceptance;
mod adaptation;
mod ants;
mod beliefs;
mod ejection;
mod grids;
mod handout;
mod labels;
mod narrated_event;
mod narration;
mod questions;
mod selection;
mod single_grid;
mod summary;
mod survival;
mod survival_reasons;
#[cfg(test)]
mod tests;
mod variation;

pub use grids::{CellMark, Grids, MarkedGrid};
pub use handout::handout;
pub use labels::Labels;
pub use narrated_event::{Contender, ContenderKind, Emphasis, NarratedEvent, Picture};
pub use narration::Narration;
pub use summary::Summary;

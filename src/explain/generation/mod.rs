//! Explains one generation of a run, one event of its trace at a time.
//!
//! A [`Narration`] puts the events that several algorithms share into words, and lets an algorithm tell its own.
//! The last event shows the [`Summary`]. The Generation view and the [`handout`] are both made from these.

mod acceptance;
mod adaptation;
mod grids;
mod handout;
mod narration;
mod questions;
mod selection;
mod summary;
mod survival;
mod survival_reasons;
#[cfg(test)]
mod tests;
mod variation;

pub use handout::handout;
pub use narration::Narration;
pub use summary::Summary;

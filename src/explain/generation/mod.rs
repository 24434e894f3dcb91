//! A generation told one event at a time, each method in its own terms.

mod adaptation;
mod ejection;
mod handout;
mod labels;
mod narrated_event;
mod narration;
mod questions;
mod single_grid;
mod summary;
mod survival;
#[cfg(test)]
mod tests;
mod variation;

pub use handout::handout;
pub use labels::{Fate, Labels};
pub use narrated_event::{Emphasis, NarratedEvent, Picture, Plotted};
pub use narration::Narration;
pub use summary::Summary;

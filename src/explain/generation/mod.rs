//! A generation told one event at a time, each method in its own terms.

mod asking;
mod breeding;
mod cast;
mod ejecting;
mod handout;
mod moment;
mod story;
mod summary;
mod survival;
#[cfg(test)]
mod tests;

pub use cast::{Cast, Fate};
pub use handout::handout;
pub use moment::{Moment, Picture, Plotted, Tone};
pub use story::Story;
pub use summary::Summary;

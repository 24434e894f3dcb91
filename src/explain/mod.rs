//! Turns what a run recorded into words and frames. There is no terminal in it.

pub mod charts;
pub mod generation;
mod handout;
pub mod map;
pub mod mating;
mod sandbox;

pub use handout::handout;
pub use sandbox::{Sandbox, SandboxOperator};

//! Turns what a run recorded into words and frames. There is no terminal in it.

pub mod caption;
pub mod charts;
pub mod exercise;
pub mod findings;
pub mod generation;
pub mod glossary;
mod handout;
pub mod map;
pub mod mating;
pub mod question;
mod sandbox;
pub mod script_check;
mod token;

pub use handout::handout;
pub use sandbox::{Sandbox, SandboxOperator};

//! The parts that algorithms are built from. They work on a grid's bytes and allocate nothing.

pub mod climb;
pub mod crossover;
pub mod distance;
pub mod ejection;
mod mutation;
mod problem;
mod rebuild;
pub mod record;
pub mod replacement;
pub mod script;
mod selection;
mod tally;

pub use climb::{Climber, Ties};
pub use crossover::{Crossover, Parent, Plan};
pub use mutation::{Mutation, Mutator};
pub use problem::{Problem, Start};
pub use rebuild::{Groundwork, Offer, Rebuilder, Recipe, Source};
pub use selection::{Selection, Selector};
pub use tally::Tallies;

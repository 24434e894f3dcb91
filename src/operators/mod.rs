//! The parts that algorithms are built from. They work on a grid's bytes and allocate nothing.

pub mod climb;
pub mod crossover;
pub mod distance;
pub mod ejection;
mod mutation;
pub mod problem;
mod rebuild;
pub mod record;
pub mod replacement;
mod selection;
mod tally;

pub use climb::{Climber, Ties};
pub use crossover::{Crossover, Mask, Parent};
pub use mutation::{Mutation, MutationConfig};
pub use problem::{Initialisation, Problem};
pub use rebuild::{Preprocessing, Proposal, Rebuilder, RepairParams, Source};
pub use selection::{Selection, Selector};
pub use tally::Tallies;

//! The operators that algorithms are built from: crossover, mutation, selection and local search.
//!
//! The *genes* of an individual are the bytes of its grid. A *unit* is a row, a column or a box, and a *free*
//! cell is one without a given. Most algorithms keep each unit of one kind a permutation of the values; that
//! kind of unit is their *encoding*.

pub mod climb;
pub mod crossover;
pub mod distance;
mod mutation;
pub mod problem;
mod rebuild;
mod selection;
mod tally;
mod unit_values;

pub use climb::{Climber, Ties};
pub use crossover::{Crossover, Mask, WeightedGenes};
pub use mutation::{Mutation, MutationConfig};
pub use problem::{Initialisation, Problem};
pub use rebuild::{Preprocessing, Proposal, Rebuilder, RepairParams, Source};
pub use selection::{Selection, Selector};
pub use tally::Tallies;
pub use unit_values::swap_into;

//! What all algorithms share.
//!
//! An *individual* is one grid with its fitness. Its values are its *genes*. A [`Population`] holds individuals.
//! A [`Child`] is a new grid that has not been evaluated yet.
//!
//! An [`Algorithm`] changes its population one *step* at a time. It can use the *operations* of a [`SearchContext`],
//! which make, evaluate and compare children. When a step is replayed in order to explain it, each operation adds an
//! event to a [`trace`], and the algorithm adds its own events as a [`story`].

mod acceptance;
mod algorithm;
mod child;
mod context;
mod favoured;
mod info;
mod mating_pool;
mod outline;
pub mod param;
mod parent;
pub mod population;
mod pseudocode;
mod restart;
mod score;
mod single_grid;
pub mod story;
mod topology;
pub mod trace;

pub use acceptance::{Acceptance, EvenIfWorse};
pub use algorithm::{Algorithm, Derived, Populations, Readout, ScriptHooks};
pub use child::Child;
pub use context::{Learning, SearchContext};
pub use favoured::{Emphasis, FavouredValues};
pub use info::{AlgorithmInfo, DynAlgorithm};
pub use mating_pool::MatingPool;
pub use outline::{FirstGrids, Nouns, Outline, Structure};
pub use param::{Direction, Domain, Param, Timing, Value, Written, WrittenMap, round_off};
pub use parent::{Parent, Role};
pub use population::{Evaluation, Individual, IndividualId, Population};
pub use pseudocode::Pseudocode;
pub(crate) use pseudocode::pseudocode;
pub use restart::Restart;
pub use score::Score;
pub use single_grid::SingleGrid;
pub use topology::Topology;

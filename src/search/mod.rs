//! What all algorithms share.
//!
//! An *individual* is one grid with its fitness. Its values are its *genes*. A [`Population`] holds individuals.
//! A [`Child`] is a new grid that has not been evaluated yet.
//!
//! An [`Algorithm`] changes its population one *step* at a time. It works through the *operations* of a
//! [`SearchContext`], which select parents, make and evaluate children, and choose survivors.
//! When a step is replayed in order to explain it, each operation adds an event to a [`trace`].

mod acceptance;
mod algorithm;
mod child;
mod context;
mod favoured;
mod info;
mod mating_pool;
mod moves;
pub mod param;
mod parent;
pub mod population;
mod pseudocode;
mod ranking;
mod restart;
mod score;
mod single_grid;
mod topology;
pub mod trace;

pub use acceptance::{Acceptance, EvenIfWorse};
pub use algorithm::{Algorithm, Derived, Iteration, Offspring, Populations, Readout, ScriptHooks};
pub use child::Child;
pub use context::{Learning, SearchContext};
pub use favoured::FavouredValues;
pub use info::{AlgorithmInfo, DynAlgorithm};
pub use mating_pool::MatingPool;
pub use moves::{CellSwap, EvaluatedMove, TabuStatus};
pub use param::{Direction, Domain, Param, Timing, Value, Written, WrittenMap, round_off};
pub use parent::{Parent, Role};
pub use population::{Evaluation, Individual, IndividualId, Population};
pub use pseudocode::Pseudocode;
pub(crate) use pseudocode::pseudocode;
pub use ranking::Ranking;
pub use restart::Restart;
pub use score::Score;
pub use single_grid::SingleGrid;
pub use topology::{Neighbourhoods, Topology};

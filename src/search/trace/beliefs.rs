//! The events of belief propagation.

use crate::operators::beliefs::Estimate;
use crate::search::FavouredValues;
use crate::sudoku::Cell;

pub enum BeliefEvent {
    /// A box was updated. Of its cells, this one's estimates changed the most.
    Cell { cell: Cell, before: Vec<Estimate>, after: Vec<Estimate> },
    /// All boxes have been updated.
    Sweep { certainty: f64, favoured: FavouredValues },
    /// The reinforcement was adjusted, because the certainty gained more or less than was wanted.
    Reinforcement { before: f64, after: f64, gain: f64, wanted_gain: f64 },
}

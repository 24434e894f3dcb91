//! The words and pictures that an event is told in.
//!
//! A [`Generation`] is one replayed step. [`Labels`] gives each of its individuals a name. A [`NarratedEvent`] has a
//! sentence, the individuals that the event *mentions*, and sometimes a [`Picture`] or [`Grids`].
//! An algorithm tells of an event of its own by adding a [`Story`] to the trace.

mod grids;
mod labels;
mod narrated_event;

use std::cmp::Ordering;
use std::fmt::Display;

pub use grids::{CellMark, Grids, MarkedGrid};
pub use labels::Labels;
pub use narrated_event::{Effect, Emphasis, NarratedEvent, Picture, Scatter, probability_bar};

use super::trace::{Participant, Trace};
use super::{Outline, Pseudocode};
use crate::sudoku::{Grid, Shape};

/// Puts an event into words. It is called only when the event is shown, because a step can have very many.
pub type Story = Box<dyn Fn(&Labels) -> NarratedEvent + Send + Sync>;

/// Says why an individual has survived or was removed. The words follow its name in a sentence.
pub type Reason = Box<dyn Fn(&Labels, Participant) -> String + Send + Sync>;

/// One step of a run, with all that is needed to explain it.
pub struct Generation {
    /// 0 for the first population.
    pub step: u64,
    pub outline: Outline,
    pub shape: Shape,
    pub givens: Grid,
    pub trace: Trace,
    pub pseudocode: Pseudocode,
    /// The name of each island; a single empty one if there are none.
    pub islands: Vec<&'static str>,
    /// How the figures of the run have changed.
    pub changes: Vec<Change>,
}

/// A figure before and after a generation.
#[derive(Clone)]
pub struct Change {
    pub name: &'static str,
    pub before: String,
    pub after: String,
}

impl Change {
    pub fn new(name: &'static str, before: impl Display, after: impl Display) -> Self {
        Self { name, before: before.to_string(), after: after.to_string() }
    }
}

/// The words for a comparison in which the greater is the better.
pub fn relation(order: Ordering) -> &'static str {
    match order {
        Ordering::Greater => "better than",
        Ordering::Equal => "as good as",
        Ordering::Less => "worse than",
    }
}

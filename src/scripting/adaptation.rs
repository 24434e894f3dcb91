//! What the hook `adapt` reads and writes. `api/run.rs` gives it to Lua.

use std::collections::BTreeMap;

/// The input of one call of `adapt`, and after the call also its output.
#[derive(Clone, Default)]
pub struct AdaptCall {
    pub statistics: RunStatistics,
    /// Every parameter of the run, by its name on screen.
    pub parameters: Vec<RunParameter>,
    pub saved_numbers: SavedNumbers,
}

/// How a run stands before a step.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunStatistics {
    /// The step that comes next, counted from 1.
    pub step: u64,
    /// A fraction from 0 to 1.
    pub budget_used: f64,
    /// The best fitness so far.
    pub best: u16,
    /// The mean fitness of the population.
    pub mean: f64,
    /// From 0 to 1. It is 0 for a search that holds one grid.
    pub diversity: f64,
    pub steps_since_improvement: u64,
    /// The fraction of the last step's children that were fitter than all their parents.
    pub success_rate: f64,
}

#[derive(Clone)]
pub struct RunParameter {
    pub name: String,
    pub value: PlainValue,
    /// The last place where the script set it, if it did.
    pub assignment: Option<Assignment>,
}

#[derive(Clone, Copy)]
pub struct Assignment {
    pub line: Option<usize>,
}

/// A Lua value that can be kept outside the VM.
#[derive(Clone, Debug, PartialEq)]
pub enum PlainValue {
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Text(String),
}

/// The table `run.state`. It is kept outside the VM, so that a checkpoint can copy it.
pub type SavedNumbers = BTreeMap<SavedKey, PlainValue>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SavedKey {
    Index(i64),
    Name(String),
}

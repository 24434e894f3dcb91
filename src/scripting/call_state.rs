//! All that a script can see and change during one call.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::Hook;
use super::adaptation::AdaptCall;
use super::work::WorkLimit;
use crate::operators::{Problem, WeightedGenes};
use crate::sudoku::{Grid, Shape, UnitKind};
use crate::support::random::Random;

const MAX_PRINTED_CHARS: usize = 160;

/// A call has the child and up to three parents.
pub const MAX_GRIDS: usize = 4;
/// The place in [`CallState::grids`] of the grid that the hook works on. The parents follow it.
pub const CHILD: usize = 0;

/// The VM and each function that a script can call hold the same state.
pub type SharedState = Rc<RefCell<CallState>>;

pub struct CallState {
    pub problem: Arc<Problem>,
    /// The hook that is being called. There is none while the code outside the functions runs.
    pub hook: Option<Hook>,
    /// The genes of the child, and then those of the parents.
    pub grids: [Vec<u8>; MAX_GRIDS],
    pub weights: [f64; MAX_GRIDS],
    /// For each cell of the child, the line of the script that changed it last.
    pub changed_by_line: Vec<Option<usize>>,
    /// The kind of unit that the algorithm keeps as permutations.
    pub units: UnitKind,
    pub random: Random,
    /// The scores that `select` chooses among.
    pub scores: Vec<f64>,
    pub adapt: AdaptCall,
    pub printed: String,
    /// How often the hook has asked for the conflicts of a whole grid.
    pub evaluations: u64,
    /// The parameters that the script has declared so far.
    pub params: Vec<ScriptParam>,
    /// The value that the run gives each parameter, by name.
    pub param_values: Vec<(String, f64)>,
    pub limit: WorkLimit,
}

/// A parameter that a script declares with `parameter(...)`.
#[derive(Clone, Debug)]
pub struct ScriptParam {
    pub name: String,
    pub help: String,
    pub default: f64,
    pub min: f64,
    pub max: f64,
    pub is_whole: bool,
}

impl CallState {
    pub fn new() -> Self {
        Self {
            problem: Arc::new(Problem::new(Grid::empty(Shape::CLASSIC))),
            hook: None,
            grids: Default::default(),
            weights: [1.0; MAX_GRIDS],
            changed_by_line: Vec::new(),
            units: UnitKind::Row,
            random: Random::new(0),
            scores: Vec::new(),
            adapt: AdaptCall::default(),
            printed: String::new(),
            evaluations: 0,
            params: Vec::new(),
            param_values: Vec::new(),
            limit: WorkLimit::default(),
        }
    }

    pub fn shape(&self) -> Shape {
        self.problem.shape()
    }

    pub fn set_grids(&mut self, child: &[u8], parents: &[WeightedGenes]) {
        child.clone_into(&mut self.grids[CHILD]);
        self.changed_by_line.resize(child.len(), None);
        for (slot, parent) in (CHILD + 1..).zip(parents) {
            parent.genes.clone_into(&mut self.grids[slot]);
            self.weights[slot] = parent.weight;
        }
    }

    /// Adds a line to what the call has printed, as far as there is room.
    pub fn print(&mut self, line: &str) {
        let separator = if self.printed.is_empty() { "" } else { " / " };
        let room = MAX_PRINTED_CHARS.saturating_sub(self.printed.chars().count());
        self.printed.extend(separator.chars().chain(line.chars()).take(room));
    }
}

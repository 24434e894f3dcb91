//! All that a script can see and change during one call.

use std::sync::Arc;

use super::Hook;
use super::allowance::Allowance;
use crate::operators::Problem;
use crate::sudoku::{Grid, Shape, UnitKind};
use crate::support::random::Random;

const MOST_PRINTED: usize = 160;

pub struct Bench {
    pub problem: Arc<Problem>,
    /// The function under way; none while the script's top level runs.
    pub hook: Option<Hook>,
    /// The grid in hand, and then the parents.
    pub grids: [Vec<u8>; 4],
    pub weights: [f64; 4],
    /// For each cell of the grid in hand, the line that changed it last.
    pub lines: Vec<usize>,
    pub units: UnitKind,
    pub random: Random,
    pub scores: Vec<f64>,
    pub printed: String,
    /// How often an operator had a whole grid scored.
    pub evaluations: u64,
    /// The parameters declared so far, and the values that the run gives them.
    pub declared: Vec<Declared>,
    pub values: Vec<(String, f64)>,
    pub allowance: Allowance,
}

/// A parameter of a script.
#[derive(Clone, Debug)]
pub struct Declared {
    pub name: String,
    pub help: String,
    pub default: f64,
    pub range: (f64, f64),
    pub is_whole: bool,
}

impl Bench {
    pub fn new() -> Self {
        Self {
            problem: Arc::new(Problem::new(Grid::empty(Shape::CLASSIC))),
            hook: None,
            grids: Default::default(),
            weights: [1.0; 4],
            lines: Vec::new(),
            units: UnitKind::Row,
            random: Random::new(0),
            scores: Vec::new(),
            printed: String::new(),
            evaluations: 0,
            declared: Vec::new(),
            values: Vec::new(),
            allowance: Allowance::default(),
        }
    }

    pub fn print(&mut self, line: &str) {
        let separator = if self.printed.is_empty() { "" } else { " / " };
        let room = MOST_PRINTED.saturating_sub(self.printed.chars().count());
        self.printed.extend(separator.chars().chain(line.chars()).take(room));
    }
}

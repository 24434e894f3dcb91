//! Sample grids, and calls of a script on them.

use std::sync::Arc;

use crate::algorithms::Settings;
use crate::operators::{Climber, Initialisation, Problem, Ties};
use crate::scripting::{CallContext, Interpreter, ScriptError};
use crate::sudoku::{Grid, Puzzle, UnitKind};
use crate::support::random::Random;
use crate::support::text;

/// How often each hook is called.
pub const TRIES: usize = 4000;
/// The script keeps its variables for this many calls, as it does during one step of a run.
pub const POPULATION: usize = 100;

pub struct Sampler {
    pub problem: Arc<Problem>,
    pub units: UnitKind,
    pub random: Random,
    pub interpreter: Interpreter,
    /// What the script printed first.
    pub first_printed: String,
    calls: usize,
}

impl Sampler {
    /// There is none for settings without a script.
    pub fn new(settings: &Settings, puzzle: &Puzzle) -> Option<Self> {
        Some(Self {
            problem: Arc::new(Problem::new(puzzle.givens().clone())),
            units: settings.script_hooks().units,
            random: Random::new(1),
            interpreter: settings.interpreter()?,
            first_printed: String::new(),
            calls: 0,
        })
    }

    /// Grids like those at the start of a run.
    pub fn random_grids(&mut self, count: usize) -> Vec<Grid> {
        let mut grids = vec![self.problem.givens().clone(); count];
        for genes in grids.iter_mut().map(Grid::bytes_mut) {
            self.problem.randomise(Initialisation::Permutations, self.units, genes, &mut self.random);
        }
        grids
    }

    /// A grid for each try. The second half are like those late in a run: each has been hill-climbed.
    pub fn random_and_good_grids(&mut self) -> Vec<Grid> {
        let mut climber = Climber::new(&self.problem, self.units);
        let mut grids = self.random_grids(TRIES);
        for grid in &mut grids[TRIES / 2..] {
            climber.climb(grid.bytes_mut(), Ties::Refused, &mut self.random);
        }
        grids
    }

    /// Makes one call of the script. After an error the script starts again, so that other calls can follow.
    pub fn call<T>(
        &mut self,
        call: impl FnOnce(&mut Interpreter, CallContext) -> T,
    ) -> Result<T, ScriptError> {
        if self.calls.is_multiple_of(POPULATION) {
            self.interpreter.reset();
        }
        self.calls += 1;
        let context = CallContext { problem: &self.problem, units: self.units, random: &mut self.random };
        let result = call(&mut self.interpreter, context);
        if let Some(error) = self.interpreter.error.take() {
            self.interpreter.reset();
            return Err(error);
        }
        if self.first_printed.is_empty() {
            self.first_printed.clone_from(&self.interpreter.printed);
        }
        Ok(result)
    }
}

pub fn percentage(count: usize, total: usize) -> String {
    text::percent(count as f64 / total.max(1) as f64)
}

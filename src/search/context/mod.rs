//! The operations that several algorithms share.
//!
//! This file holds the state and evaluation. The files beside it hold variation, survival, restarts and
//! the calls into a user's script.

mod climb;
mod reported;
mod restart;
mod scripted;
mod success;
mod survival;
mod variation;

use std::sync::Arc;

pub use self::climb::Learning;
use self::success::SuccessCount;
use super::trace::Trace;
use super::{Child, Evaluation, Individual, IndividualId, Score};
use crate::operators::{Mask, Problem};
use crate::scripting::{Hook, Interpreter};
use crate::sudoku::{Fitness, Grid, Puzzle, Shape, Singles, UnitKind, fitness};
use crate::support::choice::Choice;
use crate::support::random::Random;

/// What an algorithm works with: the puzzle, the random numbers, the count of evaluations and the best grid so far.
#[derive(Clone)]
pub struct SearchContext {
    pub problem: Arc<Problem>,
    pub random: Random,
    pub evaluations: u64,
    /// The fraction of the budget that is used, from 0 to 1.
    pub progress: f64,
    /// The id that the next evaluated child will get.
    pub next_id: IndividualId,
    pub best: Grid,
    pub best_evaluation: Evaluation,
    /// Every grid that was the best so far. There are no more of them than there are values of fitness.
    pub improvements: Vec<Improvement>,
    /// The mean distance between two random individuals, against which diversity is measured.
    pub distance_of_random_grids: f64,
    /// An exact search sets this when it has tried every possibility in vain.
    pub has_no_solution: bool,
    /// How many restarts there have been.
    pub restarts: u64,
    /// The steps at which they happened, for the chart. Of very many, some that lie close together are left out.
    pub restart_steps: Vec<u64>,
    shape: Shape,
    /// The mask of the last crossover, which the second child of the same parents uses too.
    mask: Mask,
    trace: TraceSlot,
    success_count: SuccessCount,
    /// The script that replaces some operators, and the units of the encoding.
    script: Option<Box<(Interpreter, UnitKind)>>,
    /// For each hook, whether the script defines it. This is asked for every child, so it is a plain table.
    scripted: [bool; Hook::ALL.len()],
}

/// A new best grid, and the evaluation that found it, counted from 1.
#[derive(Clone)]
pub struct Improvement {
    pub evaluation: u64,
    pub step: u64,
    pub fitness: Fitness,
    pub grid: Arc<Grid>,
}

/// Holds the trace during a replay. A copy of the context starts without one.
#[derive(Default)]
struct TraceSlot(Option<Box<Trace>>);

impl Clone for TraceSlot {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl SearchContext {
    pub fn new(puzzle: &Puzzle, seed: u64) -> Self {
        let givens = puzzle.givens();
        Self {
            problem: Arc::new(Problem::new(givens.clone())),
            random: Random::new(seed),
            evaluations: 0,
            progress: 0.0,
            next_id: IndividualId::default(),
            best: givens.clone(),
            best_evaluation: Evaluation::default(),
            improvements: Vec::new(),
            distance_of_random_grids: 0.0,
            has_no_solution: false,
            restarts: 0,
            restart_steps: Vec::new(),
            shape: givens.shape(),
            mask: Mask::new(givens.shape()),
            trace: TraceSlot::default(),
            success_count: SuccessCount::default(),
            script: None,
            scripted: Default::default(),
        }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of the step that is under way. It is 0 while the first population is made.
    pub fn generation(&self) -> u64 {
        self.next_id.step
    }

    pub fn is_solved(&self) -> bool {
        self.best_evaluation.fitness == self.shape.max_fitness()
    }

    /// Turns every cell that has only one possible value into a given, until there is no such cell.
    pub fn fill_forced_cells(&mut self) {
        let givens = Singles::Naked.apply(self.problem.givens()).grid();
        self.problem = Arc::new(Problem::new(givens));
    }

    /// Works out a child's fitness, which counts as one evaluation, and remembers the best grid so far.
    #[inline(always)]
    pub fn evaluate<'a>(&mut self, child: &'a Child) -> Individual<'a> {
        let evaluation = self.score(child.genes(), None);
        self.finish_child(child, evaluation)
    }

    /// Makes an individual of a child whose score is known, and whose evaluation the algorithm has counted itself.
    pub fn with_known_score<'a>(&mut self, child: &'a Child, score: Score) -> Individual<'a> {
        let evaluation = Evaluation { fitness: fitness(self.shape, child.genes()), score, id: self.next_id };
        if evaluation.fitness > self.best_evaluation.fitness {
            self.keep_as_best(child.genes(), evaluation, self.evaluations);
        }
        self.finish_child(child, evaluation)
    }

    /// Evaluates genes. Their score is the script's objective, or else `own_score`, or else their fitness.
    #[inline(always)]
    fn score(&mut self, genes: &[u8], own_score: Option<Score>) -> Evaluation {
        let fitness = fitness(self.shape, genes);
        let score = self.score_of(genes, own_score.unwrap_or(Score::of_fitness(fitness)));
        let evaluation = Evaluation { fitness, score, id: self.next_id };
        self.evaluations += 1;
        if fitness > self.best_evaluation.fitness {
            self.keep_as_best(genes, evaluation, self.evaluations);
        }
        evaluation
    }

    #[inline(always)]
    fn finish_child<'a>(&mut self, child: &'a Child, evaluation: Evaluation) -> Individual<'a> {
        let individual = Individual { genes: child.genes(), evaluation, population: 0 };
        self.tell(move |trace| trace.add_child(individual));
        self.count_child(evaluation.fitness);
        self.next_id.serial += 1;
        individual
    }

    /// A grid that has moved a given can have a high fitness, but it is never a result.
    #[cold]
    fn keep_as_best(&mut self, genes: &[u8], evaluation: Evaluation, found_at: u64) {
        let grid = Grid::from_bytes(self.shape, genes);
        if grid.keeps(self.problem.givens()) {
            self.best = grid.clone();
            self.best_evaluation = evaluation;
            let fitness = evaluation.fitness;
            self.improvements.push(Improvement {
                evaluation: found_at,
                step: self.generation(),
                fitness,
                grid: Arc::new(grid),
            });
        }
    }

    /// Makes the operations write to this trace, until [`Self::take_trace`] is called.
    pub fn start_trace(&mut self, trace: Trace) {
        self.trace.0 = Some(trace.into());
    }

    pub fn take_trace(&mut self) -> Option<Trace> {
        self.trace.0.take().map(|trace| *trace)
    }

    /// Tells of an event. `write` runs only while a step is replayed with a trace, so an ordinary run pays nothing.
    #[inline(always)]
    pub fn tell(&mut self, write: impl FnOnce(&mut Trace)) {
        self.trace.tell(write);
    }
}

impl TraceSlot {
    #[inline(always)]
    fn tell(&mut self, write: impl FnOnce(&mut Trace)) {
        /// Keeps the code that writes events out of the loops of an ordinary run.
        #[cold]
        #[inline(never)]
        fn out_of_line(trace: &mut Trace, write: Box<dyn FnOnce(&mut Trace) + '_>) {
            write(trace);
        }

        if let Some(trace) = &mut self.0 {
            // With the box, what `write` captures is copied to memory only in this branch.
            out_of_line(trace, Box::new(write));
        }
    }
}

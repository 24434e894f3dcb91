//! The workbench on which every algorithm makes its children, one at a time.
//!
//! It counts evaluations, keeps the best grid, and can put the making of one child on record. An
//! algorithm calls `invent`, `copy` or `cross`, then perhaps `mutate`, and ends with `evaluate`.

use std::sync::Arc;

use super::population::{Birth, Member, Population, Record};
use crate::operators::record::{Cause, Layout, Mating, Relative, Stage};
use crate::operators::{
    Climber, Crossover, Mutation, Mutator, Parent, Plan, Problem, Rebuilder, Recipe, Start, Ties,
};
use crate::random::Random;
use crate::sudoku::{Fitness, Grid, Puzzle, Singles, UnitKind};

#[derive(Clone)]
pub struct Search {
    pub problem: Arc<Problem>,
    pub random: Random,
    pub evaluations: u64,
    /// The share of the budget that is used, from 0 to 1.
    pub progress: f64,
    /// The step under way, and the serial number of the child on the bench.
    pub birth: Birth,
    pub best: Grid,
    pub best_record: Record,
    /// Every best grid so far. There are no more of them than there are values of fitness.
    pub gains: Vec<Gain>,
    /// The mean distance between fresh random individuals, which diversity is measured against.
    pub random_distance: f64,
    child: Grid,
    plan: Plan,
    witness: Option<Box<Witness>>,
}

/// A new best grid, and the evaluation that found it, counted from 1.
#[derive(Clone)]
pub struct Gain {
    pub evaluation: u64,
    pub fitness: Fitness,
    pub grid: Arc<Grid>,
}

/// Which child's making to put on record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    Birth(Birth),
    /// The next crossover whose child is not simply one of its parents.
    NextCrossover,
}

#[derive(Clone)]
struct Witness {
    watch: Watch,
    mating: Mating,
    /// The finished child.
    child: Option<Grid>,
}

impl Search {
    pub fn new(puzzle: &Puzzle, seed: u64) -> Self {
        let givens = puzzle.givens();
        Self {
            problem: Arc::new(Problem::new(givens.clone())),
            random: Random::new(seed),
            evaluations: 0,
            progress: 0.0,
            birth: Birth::default(),
            best: givens.clone(),
            best_record: Record::default(),
            gains: Vec::new(),
            random_distance: 0.0,
            child: givens.clone(),
            plan: Plan::new(givens.shape()),
            witness: None,
        }
    }

    /// If `wanted`, makes a given of every cell that smart-square propagation fixes.
    pub fn propagate(&mut self, wanted: bool) {
        if wanted {
            self.problem = Arc::new(Problem::new(Singles::Naked.apply(self.problem.givens()).grid()));
        }
    }

    pub fn random_population(&mut self, size: usize, start: Start, units: UnitKind) -> Population {
        let mut population = Population::new(self.problem.shape());
        self.random_distance = self.problem.random_distance(start, units);
        for _ in 0..size {
            self.invent(start, units);
            population.push(self.evaluate());
        }
        population
    }

    pub fn child(&self) -> &[u8] {
        self.child.bytes()
    }

    pub fn invent(&mut self, start: Start, units: UnitKind) {
        self.problem.randomise(start, units, self.child.bytes_mut(), &mut self.random);
    }

    pub fn copy(&mut self, role: &'static str, genes: &[u8]) {
        self.child.bytes_mut().copy_from_slice(genes);
        self.note(|_| Stage::Copy((&Parent::new(role, 1.0, genes)).into()));
    }

    /// Makes the child's units of this kind permutations.
    pub fn re_encode(&mut self, units: UnitKind) {
        self.problem.make_permutations(units, self.child.bytes_mut(), &mut self.random);
        self.note_change(Cause::Mending);
    }

    /// Hands the child over as a parent for the next crossover.
    pub fn set_aside(&mut self, interim: &mut Grid) {
        std::mem::swap(&mut self.child, interim);
    }

    /// Draws a plan and applies it.
    #[inline(always)]
    pub fn cross(&mut self, crossover: Crossover, units: UnitKind, parents: &[Parent]) {
        self.plan.draw(crossover, units, &self.problem, parents, &mut self.random);
        self.cross_again(parents);
    }

    /// Applies the last plan. With the parents exchanged, that gives the other child of a pair.
    #[inline(always)]
    pub fn cross_again(&mut self, parents: &[Parent]) {
        if self.plan.crossover == Crossover::None {
            return self.copy(parents[0].role, parents[0].genes);
        }
        self.plan.apply(&self.problem, parents, self.child.bytes_mut());
        self.note(|search| Stage::cross(&search.plan, parents));
    }

    pub fn invent_without_conflicts(&mut self, rebuilder: &mut Rebuilder, recipe: Recipe) {
        self.child.bytes_mut().copy_from_slice(rebuilder.invent(recipe, &mut self.random).bytes());
    }

    pub fn rebuild(&mut self, rebuilder: &mut Rebuilder, parents: [Parent; 2], recipe: Recipe) {
        self.child.bytes_mut().copy_from_slice(rebuilder.breed(parents, recipe, &mut self.random).bytes());
        self.note(|_| Stage::Rebuild {
            root: rebuilder.root().clone(),
            parents: parents.iter().map(Relative::from).collect(),
            offers: rebuilder.offers().to_vec(),
        });
    }

    #[inline(always)]
    pub fn mutate(&mut self, mutation: &Mutation) {
        if mutation.mutator != Mutator::None && mutation.rate > 0.0 {
            let struck = mutation.apply(&self.problem, self.child.bytes_mut(), &mut self.random);
            self.note_change(if struck { Cause::Mutation } else { Cause::NoMutation });
        }
    }

    /// Climbs to a local optimum and evaluates it. Each neighbour checked counts as one evaluation.
    pub fn climb(&mut self, climber: &mut Climber, ties: Ties) -> Member<'_> {
        let summit = climber.climb(self.child.bytes_mut(), ties, &mut self.random);
        self.evaluations += summit.checks;
        self.note_change(Cause::Climb);
        let mut member = self.evaluate();
        member.record.objective = summit.objective;
        member
    }

    /// Scores the child, which is then finished.
    #[inline(always)]
    pub fn evaluate(&mut self) -> Member<'_> {
        let record = Record { fitness: self.child.fitness(), objective: 0, birth: self.birth };
        if record.fitness > self.best_record.fitness {
            self.keep_as_best(record);
        }
        if self.witness.is_some() {
            self.close_record();
        }
        self.evaluations += 1;
        self.birth.serial += 1;
        Member { genes: self.child.bytes(), record }
    }

    #[cold]
    fn keep_as_best(&mut self, record: Record) {
        if self.child.keeps(self.problem.givens()) {
            self.best.bytes_mut().copy_from_slice(self.child.bytes());
            self.best_record = record;
            let grid = Arc::new(self.child.clone());
            self.gains.push(Gain { evaluation: self.evaluations + 1, fitness: record.fitness, grid });
        }
    }

    pub fn is_solved(&self) -> bool {
        self.best_record.fitness == self.problem.shape().max_fitness()
    }

    pub fn watch(&mut self, watch: Watch) {
        let mating = Mating { layout: Layout::Grid(self.problem.shape()), stages: Vec::new() };
        self.witness = Some(Box::new(Witness { watch, mating, child: None }));
    }

    /// The mating that was watched for, if it has happened, and the child that it made.
    pub fn take_mating(&mut self) -> Option<(Mating, Grid)> {
        self.witness.take().and_then(|witness| Some((witness.mating, witness.child?)))
    }

    fn is_watched(&self) -> bool {
        self.witness.as_ref().is_some_and(|witness| {
            witness.child.is_none()
                && [Watch::NextCrossover, Watch::Birth(self.birth)].contains(&witness.watch)
        })
    }

    #[inline]
    fn note(&mut self, stage: impl FnOnce(&Self) -> Stage) {
        if self.witness.is_some() {
            self.add_to_record(stage);
        }
    }

    #[cold]
    fn add_to_record(&mut self, stage: impl FnOnce(&Self) -> Stage) {
        if let Some((stage, witness)) = self.is_watched().then(|| stage(self)).zip(self.witness.as_mut()) {
            witness.mating.stages.push(stage);
        }
    }

    #[inline]
    fn note_change(&mut self, cause: Cause) {
        self.note(|search| Stage::Change { cause, after: search.child().to_vec() });
    }

    #[cold]
    fn close_record(&mut self) {
        let is_watched = self.is_watched();
        match &mut self.witness {
            Some(witness)
                if witness.watch == Watch::NextCrossover
                    && !witness.mating.is_fruitful(self.child.bytes())
                    && witness.child.is_none() =>
            {
                witness.mating.stages.clear();
            }
            Some(witness) if is_watched => witness.child = Some(self.child.clone()),
            _ => {}
        }
    }
}

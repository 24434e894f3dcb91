//! The workbench on which every algorithm makes its children, one at a time.
//!
//! It counts evaluations, keeps the best grid, and can put the making of one child, or a whole generation, on record. An
//! algorithm calls `invent`, `copy` or `cross`, then perhaps `mutate`, and ends with `evaluate`.

mod scripted;

use std::sync::Arc;

use super::population::{Evaluation, Individual, IndividualId, Population, Score};
use super::trace::Trace;
use super::trace::event::{Choice, Draw, Id};
use super::witness::{Seat, Watch, Witness};
use crate::operators::record::{Cause, GeneLayout, Mating, ParentRecord, Stage};
use crate::operators::{
    Climber, Crossover, Initialisation, Mask, Mutation, MutationConfig, Parent, Problem, Rebuilder,
    RepairParams, Selector, Ties,
};
use crate::scripting::{Hook, Interpreter};
use crate::sudoku::{Fitness, Grid, Puzzle, Singles, UnitKind};
use crate::support::choice::Choice as _;
use crate::support::random::Random;

#[derive(Clone)]
pub struct SearchContext {
    pub problem: Arc<Problem>,
    pub random: Random,
    pub evaluations: u64,
    /// The share of the budget that is used, from 0 to 1.
    pub progress: f64,
    /// The step under way, and the serial number of the child on the bench.
    pub next_id: IndividualId,
    pub best: Grid,
    pub best_evaluation: Evaluation,
    /// Every best grid so far. There are no more of them than there are values of fitness.
    pub improvements: Vec<Improvement>,
    /// The mean distance between fresh random individuals, which diversity is measured against.
    pub random_distance: f64,
    child: Grid,
    plan: Mask,
    witness: Seat,
    /// The script that stands in for some operators, and the units of the encoding.
    script: Option<Box<(Interpreter, UnitKind)>>,
    /// For each part, whether the script has it. The hot path asks for every child.
    scripted: [bool; Hook::ALL.len()],
}

/// A new best grid, and the evaluation that found it, counted from 1.
#[derive(Clone)]
pub struct Improvement {
    pub evaluation: u64,
    pub fitness: Fitness,
    pub grid: Arc<Grid>,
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
            random_distance: 0.0,
            child: givens.clone(),
            plan: Mask::new(givens.shape()),
            witness: Seat::default(),
            script: None,
            scripted: Default::default(),
        }
    }

    /// If `wanted`, makes a given of every cell that smart-square propagation fixes.
    pub fn propagate(&mut self, wanted: bool) {
        if wanted {
            self.problem = Arc::new(Problem::new(Singles::Naked.apply(self.problem.givens()).grid()));
        }
    }

    pub fn random_population(&mut self, size: usize, start: Initialisation, units: UnitKind) -> Population {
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

    /// For a search that changes the child in place.
    #[inline(always)]
    pub fn child_mut(&mut self) -> &mut [u8] {
        self.child.bytes_mut()
    }

    pub fn invent(&mut self, start: Initialisation, units: UnitKind) {
        self.problem.randomise(start, units, self.child.bytes_mut(), &mut self.random);
        if let Some(Witness::Generation(trace)) = self.witness.0.as_deref_mut() {
            trace.drawn(&self.child);
        }
    }

    #[inline(always)]
    pub fn select(&mut self, selector: &mut Selector) -> u32 {
        if let Some(parent) = self.select_by_script(|_, place| Id(place as u32)) {
            return parent as u32;
        }
        let parent = selector.pick(&mut self.random);
        self.note(|trace| trace.choose_by(selector, parent));
        parent
    }

    /// Any of the elite, each as likely as another.
    #[inline(always)]
    pub fn select_among(&mut self, elite: &[u32]) -> u32 {
        if let Some(place) = self.select_by_script(|_, place| Id(elite[place])) {
            return elite[place];
        }
        let parent = elite[self.random.below(elite.len())];
        self.note(move |trace| trace.choose([Id(parent)], Choice::FromElite));
        parent
    }

    pub fn copy(&mut self, role: &'static str, genes: &[u8]) {
        self.child.bytes_mut().copy_from_slice(genes);
        self.note_stage(|_| Stage::Copy((&Parent::new(role, 1.0, genes)).into()));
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

    #[inline(always)]
    pub fn cross(&mut self, crossover: Crossover, units: UnitKind, parents: &[Parent]) {
        if crossover != Crossover::None && self.is_scripted(Hook::Cross) {
            (self.plan.crossover, self.plan.units) = (crossover, units);
            return self.cross_by_script(parents);
        }
        self.cross_as_built(crossover, units, parents);
    }

    /// Draws a plan and applies it, whatever a script says.
    #[inline(always)]
    pub fn cross_as_built(&mut self, crossover: Crossover, units: UnitKind, parents: &[Parent]) {
        self.plan.draw(crossover, units, &self.problem, parents, &mut self.random);
        self.apply_plan(parents);
    }

    /// Applies the last plan. With the parents exchanged, that gives the other child of a pair.
    #[inline(always)]
    pub fn cross_again(&mut self, parents: &[Parent]) {
        self.note(Trace::expect_sibling);
        if self.plan.crossover != Crossover::None && self.is_scripted(Hook::Cross) {
            return self.cross_by_script(parents);
        }
        self.apply_plan(parents);
    }

    #[inline(always)]
    fn apply_plan(&mut self, parents: &[Parent]) {
        if self.plan.crossover == Crossover::None {
            return self.copy(parents[0].role, parents[0].genes);
        }
        self.plan.apply(&self.problem, parents, self.child.bytes_mut());
        self.note_stage(|search| Stage::cross(&search.plan, parents));
    }

    pub fn invent_without_conflicts(&mut self, rebuilder: &mut Rebuilder, recipe: RepairParams) {
        self.child.bytes_mut().copy_from_slice(rebuilder.invent(recipe, &mut self.random).bytes());
    }

    pub fn rebuild(&mut self, rebuilder: &mut Rebuilder, parents: [Parent; 2], recipe: RepairParams) {
        self.child.bytes_mut().copy_from_slice(rebuilder.breed(parents, recipe, &mut self.random).bytes());
        self.note_stage(|_| Stage::Rebuild {
            root: rebuilder.root().clone(),
            parents: parents.iter().map(ParentRecord::from).collect(),
            proposals: rebuilder.proposals().to_vec(),
        });
    }

    #[inline(always)]
    pub fn mutate(&mut self, mutation: &MutationConfig) {
        if self.is_scripted(Hook::Mutate) {
            self.mutate_by_script(mutation.rate, mutation.units);
        } else if mutation.mutator != Mutation::None && mutation.rate > 0.0 {
            let struck = mutation.apply(&self.problem, self.child.bytes_mut(), &mut self.random);
            self.note_change(if struck { Cause::Mutation(mutation.mutator) } else { Cause::NoMutation });
        }
    }

    /// Climbs to a local optimum and evaluates it. Each neighbour checked counts as one evaluation.
    pub fn climb(&mut self, climber: &mut Climber, ties: Ties) -> Individual<'_> {
        let summit = climber.climb(self.child.bytes_mut(), ties, &mut self.random);
        self.evaluations += summit.checks;
        self.note_change(Cause::Climb);
        self.finish_child(Some(Score::of_objective(summit.objective as f32)))
    }

    /// Scores the child, which is then finished.
    #[inline(always)]
    pub fn evaluate(&mut self) -> Individual<'_> {
        self.finish_child(None)
    }

    #[inline(always)]
    fn finish_child(&mut self, own_score: Option<Score>) -> Individual<'_> {
        let fitness = self.child.fitness();
        let score = if self.is_scripted(Hook::Objective) {
            self.score_child_by_script()
        } else {
            own_score.unwrap_or(Score::of_fitness(fitness))
        };
        let record = Evaluation { fitness, score, id: self.next_id };
        if record.fitness > self.best_evaluation.fitness {
            self.keep_as_best(record);
        }
        if self.witness.0.is_some() {
            self.show_birth(record);
        }
        self.evaluations += 1;
        self.next_id.serial += 1;
        Individual { genes: self.child.bytes(), evaluation: record }
    }

    #[cold]
    fn keep_as_best(&mut self, record: Evaluation) {
        if self.child.keeps(self.problem.givens()) {
            self.best.bytes_mut().copy_from_slice(self.child.bytes());
            self.best_evaluation = record;
            let grid = Arc::new(self.child.clone());
            self.improvements.push(Improvement {
                evaluation: self.evaluations + 1,
                fitness: record.fitness,
                grid,
            });
        }
    }

    pub fn is_solved(&self) -> bool {
        self.best_evaluation.fitness == self.problem.shape().max_fitness()
    }

    pub fn watch(&mut self, watch: Watch) {
        let mating = Mating { layout: GeneLayout::Grid(self.problem.shape()), stages: Vec::new() };
        self.witness.0 = Some(Witness::Mating { watch, mating, child: None }.into());
    }

    /// The mating that was watched for, if it has happened, and the child that it made.
    pub fn take_mating(&mut self) -> Option<(Mating, Grid)> {
        let Witness::Mating { mating, child, .. } = *self.witness.0.take()? else { return None };
        Some((mating, child?))
    }

    pub fn keep_journal(&mut self, trace: Trace) {
        self.witness.0 = Some(Witness::Generation(trace.into()).into());
    }

    pub fn take_journal(&mut self) -> Option<Trace> {
        let Witness::Generation(trace) = *self.witness.0.take()? else { return None };
        Some(*trace)
    }

    /// Puts a decision on record, if this is a replay that keeps a journal.
    #[inline(always)]
    pub fn note(&mut self, write: impl FnOnce(&mut Trace)) {
        if let Some(witness) = &mut self.witness.0 {
            write_down(witness, write);
        }
    }

    /// As [`Self::note`], for a draw that has just been made on the child.
    #[inline(always)]
    pub fn note_draw(&mut self, draw: impl FnOnce() -> Draw) {
        if let Some(witness) = &mut self.witness.0 {
            write_down(witness, |trace| trace.draw(draw(), &self.child));
        }
    }

    #[inline]
    fn note_stage(&mut self, stage: impl FnOnce(&Self) -> Stage) {
        if self.witness.0.is_some() {
            self.show_stage(stage);
        }
    }

    #[cold]
    fn show_stage(&mut self, stage: impl FnOnce(&Self) -> Stage) {
        let is_watched = self.witness.0.as_ref().is_some_and(|witness| witness.follows(self.next_id));
        if let Some((stage, witness)) = is_watched.then(|| stage(self)).zip(self.witness.0.as_mut()) {
            witness.see_stage(stage, &self.child);
        }
    }

    #[inline]
    pub fn note_change(&mut self, cause: Cause) {
        self.note_stage(|search| Stage::Change { cause, after: search.child().to_vec() });
    }

    #[cold]
    fn show_birth(&mut self, record: Evaluation) {
        if let Some(witness) = &mut self.witness.0 {
            witness.see_birth(record, &self.child);
        }
    }
}

#[cold]
#[inline(never)]
fn write_down(witness: &mut Witness, write: impl FnOnce(&mut Trace)) {
    if let Witness::Generation(trace) = witness {
        write(trace);
    }
}

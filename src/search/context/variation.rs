//! Operations that make a child or change it: initialisation, crossover and mutation.

use super::SearchContext;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::trace::{EventKind, Operator};
use crate::search::{Child, Individual, Parent, Population, Role};
use crate::sudoku::UnitKind;

impl SearchContext {
    /// A population of random grids, all evaluated.
    pub fn random_population(&mut self, size: usize, start: Initialisation, units: UnitKind) -> Population {
        self.distance_of_random_grids = self.problem.random_distance(start, units);
        let mut population = Population::new(self.shape);
        for _ in 0..size {
            let child = self.random_grid_for(&population, start, units);
            population.push(self.evaluate(&child));
        }
        population
    }

    /// A random grid that is meant to join `population`.
    pub fn random_grid_for(
        &mut self,
        population: &Population,
        start: Initialisation,
        units: UnitKind,
    ) -> Child {
        let mut child = Child::uninitialised(self.shape);
        self.problem.randomise(start, units, &mut child.genes, &mut self.random);
        self.tell(|trace| {
            trace.population = population.number;
            trace.override_kind(EventKind::Initialise);
            trace.add_variation(EventKind::Initialise, Operator::Random, &[], child.genes());
        });
        child
    }

    /// A child that is a copy of its only parent.
    #[inline(always)]
    pub fn copy(&mut self, role: Role, parent: Individual) -> Child {
        self.tell(|trace| trace.release_selections(1));
        self.copy_parent(Parent::new(role, 1.0, parent), EventKind::Copy)
    }

    /// Makes one child of the parents. The crossover works on one of the `units` at a time.
    #[inline(always)]
    pub fn crossover<const N: usize>(
        &mut self,
        crossover: Crossover,
        units: UnitKind,
        parents: [Parent; N],
    ) -> Child {
        self.tell(move |trace| trace.release_selections(N));
        if crossover != Crossover::None && self.is_scripted(Hook::Cross) {
            self.mask.crossover = crossover;
            self.mask.units = units;
            return self.cross_by_script(parents);
        }
        self.draw_mask(crossover, units, parents);
        self.apply_mask(parents, EventKind::Cross)
    }

    /// The other child of the last crossover. It has the same mask, with the two parents exchanged.
    #[inline(always)]
    pub fn second_child(&mut self, [first, second]: [Parent; 2]) -> Child {
        let exchanged = [
            Parent { role: first.role, weight: first.weight, ..second },
            Parent { role: second.role, weight: second.weight, ..first },
        ];
        if self.mask.crossover != Crossover::None && self.is_scripted(Hook::Cross) {
            return self.cross_by_script(exchanged);
        }
        self.apply_mask(exchanged, EventKind::Cross)
    }

    /// A crossover that serves as a mutation, as in differential evolution. A script never replaces it.
    pub fn crossover_as_mutation(
        &mut self,
        crossover: Crossover,
        units: UnitKind,
        parents: [Parent; 2],
    ) -> Child {
        self.tell(|trace| trace.release_selections(parents.len()));
        self.draw_mask(crossover, units, parents);
        self.apply_mask(parents, EventKind::Mutate)
    }

    /// Mutates the child with the probability that `mutation` gives.
    #[inline(always)]
    pub fn mutate(&mut self, child: &mut Child, mutation: &MutationConfig) {
        if self.is_scripted(Hook::Mutate) {
            self.mutate_by_script(&mut child.genes, mutation.rate, mutation.units);
        } else if mutation.mutator != Mutation::None && mutation.rate > 0.0 {
            let is_mutated = mutation.apply(&self.problem, &mut child.genes, &mut self.random);
            let genes = child.genes();
            self.tell(move |trace| {
                let operator = if is_mutated {
                    Operator::Mutation(mutation.mutator)
                } else {
                    Operator::NoMutation { rate: mutation.rate }
                };
                trace.add_variation(EventKind::Mutate, operator, &[], genes);
            });
        }
    }

    /// Replaces repeated values, so that each of the child's `units` is a permutation.
    pub fn restore_permutations(&mut self, child: &mut Child, units: UnitKind) {
        self.problem.make_permutations(units, &mut child.genes, &mut self.random);
        let genes = child.genes();
        self.tell(move |trace| trace.add_variation(EventKind::Mutate, Operator::Repair, &[], genes));
    }

    #[inline(always)]
    fn copy_parent(&mut self, parent: Parent, kind: EventKind) -> Child {
        self.count_parents([parent]);
        self.tell(move |trace| {
            trace.add_variation(kind, Operator::Copy, &[parent], parent.genes);
        });
        Child::copy_of(self.shape, parent.genes)
    }

    #[inline(always)]
    fn draw_mask<const N: usize>(&mut self, crossover: Crossover, units: UnitKind, parents: [Parent; N]) {
        self.mask.draw(crossover, units, &self.problem, &parents.map(Parent::for_operator), &mut self.random);
    }

    #[inline(always)]
    fn apply_mask<const N: usize>(&mut self, parents: [Parent; N], kind: EventKind) -> Child {
        if self.mask.crossover == Crossover::None {
            return self.copy_parent(parents[0], kind);
        }
        self.count_parents(parents);
        let mut child = Child::uninitialised(self.shape);
        self.mask.apply(&self.problem, &parents.map(Parent::for_operator), &mut child.genes);
        let mask = &self.mask;
        let genes = child.genes();
        self.trace.tell(move |trace| trace.add_variation(kind, Operator::of_mask(mask), &parents, genes));
        child
    }
}

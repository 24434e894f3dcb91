//! Operations that make a child or change it: initialisation, crossover and mutation.

use super::SearchContext;
use crate::operators::{Crossover, Initialisation, Mutation, MutationConfig, Rebuilder, RepairParams};
use crate::scripting::Hook;
use crate::search::trace::{EventKind, Operator, SelectionRule};
use crate::search::{Child, EvenIfWorse, Individual, Parent, Population, Role, SingleGrid};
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

    /// One random grid, evaluated.
    pub fn random_grid(&mut self, start: Initialisation, units: UnitKind) -> SingleGrid {
        SingleGrid(self.random_population(1, start, units))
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
        self.record(|trace| {
            trace.population = population.number;
            trace.override_kind(EventKind::Initialise);
            trace.add_variation(EventKind::Initialise, Operator::Random, &[], child.genes());
        });
        child
    }

    /// A child with these genes and no parents, with which an algorithm can start.
    pub fn child_from(&self, genes: &[u8]) -> Child {
        Child::copy_of(self.shape, genes)
    }

    /// A child that is a copy of its only parent.
    #[inline(always)]
    pub fn copy(&mut self, role: Role, parent: Individual) -> Child {
        self.record(|trace| trace.release_selections(1));
        self.copy_parent(Parent::new(role, 1.0, parent))
    }

    /// A neighbour of a grid is a copy of it with a mutation.
    #[inline(always)]
    pub fn neighbour(&mut self, current: Individual, mutation: &MutationConfig) -> Child {
        let mut neighbour = self.copy(Role::CurrentGrid, current);
        self.mutate(&mut neighbour, mutation);
        neighbour
    }

    /// A copy of an individual of another island, changed so that each of the host island's `units` is a permutation.
    pub fn migrant(&mut self, emigrant: Individual, host: &Population, units: UnitKind) -> Child {
        self.record(|trace| {
            trace.population = host.number;
            trace.override_kind(EventKind::Migrate);
            trace.add_selection([trace.participant(emigrant)], SelectionRule::Emigrant);
        });
        let mut migrant = self.copy(Role::Migrant, emigrant);
        self.restore_permutations(&mut migrant, units);
        migrant
    }

    /// Whether the crossover can work on these parents. Many crossovers need units that are permutations.
    #[inline(always)]
    pub fn can_cross(&self, crossover: Crossover, units: UnitKind, parents: [Parent; 2]) -> bool {
        !crossover.needs_permutations()
            || parents.iter().all(|parent| self.problem.are_permutations(units, parent.genes))
    }

    /// Makes one child of the parents. The crossover works on one of the `units` at a time.
    #[inline(always)]
    pub fn crossover<const N: usize>(
        &mut self,
        crossover: Crossover,
        units: UnitKind,
        parents: [Parent; N],
    ) -> Child {
        self.record(move |trace| trace.release_selections(N));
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
        self.record(|trace| trace.release_selections(parents.len()));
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
            self.record(move |trace| {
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
        self.record(move |trace| trace.add_variation(EventKind::Mutate, Operator::Repair, &[], genes));
    }

    /// Repairs the current grid if a row repeats a value and the mutation only swaps within rows.
    ///
    /// Such swaps could never remove the repeat. It arises when the user changes the mutation during a run.
    pub fn repair_rows_if_needed(&mut self, current: &mut SingleGrid, mutation: Mutation) {
        let swaps_within_rows = mutation != Mutation::None && mutation.keeps_row_permutations();
        if swaps_within_rows && !self.problem.are_permutations(UnitKind::Row, current.get().genes) {
            let mut repaired = self.copy(Role::CurrentGrid, current.get());
            self.restore_permutations(&mut repaired, UnitKind::Row);
            let repaired = self.evaluate(&repaired);
            self.replace(&mut current.0, 0, repaired, EvenIfWorse::Repaired);
        }
    }

    /// A random partial grid without conflicts.
    pub fn random_partial_grid(&mut self, rebuilder: &mut Rebuilder, params: RepairParams) -> Child {
        Child::copy_of(self.shape, rebuilder.build_at_random(params, &mut self.random).bytes())
    }

    /// Builds a partial grid without conflicts from the values of two parents.
    pub fn rebuild(
        &mut self,
        rebuilder: &mut Rebuilder,
        parents: [Parent; 2],
        params: RepairParams,
    ) -> Child {
        self.count_parents(parents);
        let board = rebuilder.breed(parents.map(Parent::for_operator), params, &mut self.random);
        let child = Child::copy_of(self.shape, board.bytes());
        self.record(|trace| {
            let root = rebuilder.root().clone().into();
            let operator = Operator::Rebuild { root, proposals: rebuilder.proposals().to_vec() };
            trace.release_selections(parents.len());
            trace.add_variation(EventKind::Cross, operator, &parents, child.genes());
        });
        child
    }

    #[inline(always)]
    fn copy_parent(&mut self, parent: Parent) -> Child {
        self.count_parents([parent]);
        self.record(move |trace| {
            trace.add_variation(EventKind::Copy, Operator::Copy, &[parent], parent.genes);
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
            return self.copy_parent(parents[0]);
        }
        self.count_parents(parents);
        let mut child = Child::uninitialised(self.shape);
        self.mask.apply(&self.problem, &parents.map(Parent::for_operator), &mut child.genes);
        let mask = &self.mask;
        let genes = child.genes();
        self.trace.record(move |trace| trace.add_variation(kind, Operator::of_mask(mask), &parents, genes));
        child
    }
}

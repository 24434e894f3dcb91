//! What can be measured in the populations of a run. `explain::findings` puts it into words.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::generation::traced_step;
use super::{Run, Symptoms};
use crate::operators::Tallies;
use crate::search::trace::Details;
use crate::search::{Individual, Population};
use crate::sudoku::{Grid, UnitKind, fitness};

/// The trace of a step takes many times the memory of its population, so a larger population is not traced.
const MOST_TRACED_BYTES: usize = 1 << 20;

/// Figures about the grids that a search keeps. In a swarm those are the personal bests.
pub struct Observations {
    pub best: Grid,
    /// What one of the kept grids is called.
    pub noun: &'static str,
    pub iteration: &'static str,
    pub step: u64,
    stuck_for: Option<u64>,
    /// Whether new grids are made from the kept ones.
    pub has_parents: bool,
    pub size: usize,
    pub different_grids: usize,
    /// The steps since the newest of the kept grids was made.
    pub unchanged_for: u64,
    pub tallies: Tallies,
    /// The mean fitness of the first grids, and that of the kept ones now. For a program it is the highest so far,
    /// because its restarts are not known. After a restart of an algorithm, the two cannot be compared.
    pub first_and_later_mean: Option<(f64, f64)>,
    /// Only a user's program has these.
    pub symptoms: Option<Symptoms>,
    pub has_dropped_solution: bool,
    /// True for a program all of whose grids have changed the givens.
    pub has_no_valid_grid: bool,
    /// Present if no swap improves the best grid.
    pub local_optimum: Option<LocalOptimum>,
    /// What the operators do to the fitness in one more step of a stuck run.
    pub mutations: Effects,
    pub crossovers: Effects,
}

#[derive(Clone, Copy)]
pub struct LocalOptimum {
    /// The swaps within units of this kind were tried, or else those within all units.
    pub within: Option<UnitKind>,
    /// How many of them leave the fitness as it is.
    pub equal_swaps: usize,
}

/// How often an operator has raised the fitness, left it equal, and lowered it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub better: usize,
    pub equal: usize,
    pub worse: usize,
}

impl Observations {
    /// The run itself is not changed.
    pub fn of(run: &Run) -> Self {
        let symptoms = run.state.symptoms;
        let shape = run.puzzle.shape();
        let outline = run.state.settings.method().outline();
        let populations = run.state.driver.populations();
        let kept: Vec<&Population> = match populations.swarm {
            Some((_, personal_bests)) => vec![personal_bests],
            None => populations.all().collect(),
        };
        let individuals: Vec<Individual> = kept.iter().flat_map(|population| population.iter()).collect();
        let different: HashSet<&[u8]> = individuals.iter().map(|individual| individual.genes).collect();
        let newest = individuals.iter().map(|individual| individual.evaluation.id.step).max().unwrap_or(0);
        let total: f64 = individuals.iter().map(|individual| f64::from(individual.evaluation.fitness)).sum();
        let later_mean =
            symptoms.map_or(total / individuals.len().max(1) as f64, |symptoms| symptoms.highest_mean);
        let last_change = symptoms.map_or(newest, |symptoms| symptoms.last_change);
        let has_restarted = run.state.search.restarts > 0;
        let mut tallies = Tallies::new(shape);
        for population in &kept {
            tallies.add(population.all_genes());
        }
        let mut observations = Self {
            best: run.best().clone(),
            noun: if populations.swarm.is_some() { "personal best" } else { outline.nouns.member },
            iteration: outline.nouns.iteration,
            step: run.steps(),
            stuck_for: run.stuck_for(),
            has_parents: outline.has_parents || run.is_program() && run.best().empty_cells() == 0,
            size: individuals.len(),
            different_grids: different.len(),
            unchanged_for: run.steps().saturating_sub(last_change),
            tallies,
            first_and_later_mean: if has_restarted { None } else { Some((run.state.first_mean, later_mean)) },
            has_no_valid_grid: run.fitness() == 0,
            symptoms,
            has_dropped_solution: run.has_dropped_solution(),
            local_optimum: local_optimum(run),
            mutations: Effects::default(),
            crossovers: Effects::default(),
        };
        let has_operators = outline.has_parents && !run.is_program();
        // Most children are worse than their parents in a healthy run too, so only a stuck run is traced.
        if observations.is_stuck() && has_operators && individuals.len() * shape.bytes() <= MOST_TRACED_BYTES
        {
            observations.count_effects(&mut run.clone());
        }
        observations
    }

    pub fn is_stuck(&self) -> bool {
        self.stuck_for.is_some()
    }

    /// A mutation is compared with the grid before it, and a crossover with the fitter parent.
    fn count_effects(&mut self, copy: &mut Run) {
        let Ok(trace) = traced_step(copy) else { return };
        for event in &trace.events {
            let Details::Variation { fitness: after, variation, .. } = &event.details else { continue };
            let parents = variation.parents.iter().map(|parent| fitness(trace.shape, &parent.genes));
            if variation.operator.is_mutation() {
                self.mutations.add(after.cmp(&fitness(trace.shape, &variation.before)));
            } else if variation.operator.is_crossover() {
                self.crossovers.add(after.cmp(&parents.max().unwrap_or(0)));
            }
        }
    }
}

impl Effects {
    pub fn add(&mut self, change: Ordering) {
        match change {
            Ordering::Greater => self.better += 1,
            Ordering::Equal => self.equal += 1,
            Ordering::Less => self.worse += 1,
        }
    }

    pub fn total(self) -> usize {
        self.better + self.equal + self.worse
    }
}

/// If the units of one kind are permutations, the search swaps within those, so only those swaps are tried.
/// Near a solution several kinds may be permutations, so the algorithm's own kind comes first.
fn local_optimum(run: &Run) -> Option<LocalOptimum> {
    let best = run.best();
    if best.empty_cells() > 0 {
        return None;
    }
    let problem = &run.state.search.problem;
    let first_kind = run.state.symptoms.and_then(|symptoms| symptoms.first_kind());
    let own_kind = first_kind.unwrap_or(run.settings_in_effect().script_hooks().units);
    let mut kinds = [own_kind].into_iter().chain(UnitKind::ALL);
    let within = kinds.find(|&kind| problem.are_permutations(kind, best.bytes()));
    let mut swaps = HashSet::new();
    for kind in UnitKind::ALL.into_iter().filter(|&kind| within.is_none_or(|only| only == kind)) {
        for unit in problem.units(kind) {
            for (index, &first) in unit.free.iter().enumerate() {
                swaps.extend(unit.free[index + 1..].iter().map(|&second| (first.index(), second.index())));
            }
        }
    }
    let before = best.fitness();
    let mut grid = best.clone();
    let mut equal_swaps = 0;
    for (first, second) in swaps {
        if best.bytes()[first] == best.bytes()[second] {
            continue;
        }
        grid.bytes_mut().swap(first, second);
        match grid.fitness().cmp(&before) {
            Ordering::Greater => return None,
            Ordering::Equal => equal_swaps += 1,
            Ordering::Less => {}
        }
        grid.bytes_mut().swap(first, second);
    }
    Some(LocalOptimum { within, equal_swaps })
}

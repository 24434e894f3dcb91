//! The trait that every algorithm implements, and the types in its methods.

use anyhow::Result;

use super::param::Parameters;
use super::{FavouredValues, Outline, Population, Pseudocode, Restart, Score, SearchContext, Topology};
use crate::operators::Mutation;
use crate::scripting::{Hook, Invariant};
use crate::sudoku::Fitness;
use crate::sudoku::UnitKind;

/// A search algorithm. The type holds its state, such as its population.
///
/// Every step gets the parameters anew, so a user can change them during a run.
pub trait Algorithm: Clone + Send + 'static {
    type Params: Parameters;

    const OUTLINE: Outline;

    /// One sentence that tells a newcomer what the algorithm does.
    fn describe(params: &Self::Params) -> String;

    /// Makes the first population.
    fn start(params: &Self::Params, search: &mut SearchContext) -> Self;

    /// What `step` does, in words.
    fn pseudocode(params: &Self::Params) -> Pseudocode;

    /// One iteration. It must evaluate at least one grid.
    fn step(&mut self, params: &Self::Params, search: &mut SearchContext);

    /// The individuals that the screen shows.
    fn populations(&self, params: &Self::Params) -> Populations<'_>;

    /// Scores every individual again, because a script's objective was added, changed or removed.
    fn rescore(&mut self, search: &mut SearchContext);

    /// Replaces the worst individuals after stagnation.
    fn restart(&mut self, _params: &Self::Params, _restart: Restart, _search: &mut SearchContext) {
        const { assert!(!Self::Params::HAS_RESTARTS, "parameters `with restarts` need the method `restart`") }
    }

    /// The value that the algorithm favours in each cell, if the screen should show that in place of the best grid.
    fn favoured_values(&self, _search: &SearchContext) -> Option<FavouredValues> {
        None
    }

    /// The operators that a user's Lua script can replace.
    fn script_hooks(_params: &Self::Params) -> ScriptHooks {
        ScriptHooks::NONE
    }

    /// Further numbers for the screen.
    fn readouts(&self, _params: &Self::Params, _search: &SearchContext) -> Vec<Readout> {
        Vec::new()
    }

    /// The temperature now, if the algorithm has one. The screen draws it over time.
    fn temperature(&self, _params: &Self::Params, _search: &SearchContext) -> Option<f64> {
        None
    }

    /// The method that lowers a value as the budget is used, and that value, if there is such a method.
    fn schedule(_params: &Self::Params) -> Option<[&'static str; 2]> {
        None
    }

    /// Refuses parameters that are each in range but make no sense together.
    fn check(_params: &Self::Params) -> Result<()> {
        Ok(())
    }

    /// Adjusts other parameters so that they fit the one that the user has just changed.
    fn reconcile(_params: &mut Self::Params, _before: &Self::Params) {}

    /// A read-only parameter that follows from the others, such as inertia.
    fn derived(_params: &Self::Params) -> Option<Derived> {
        None
    }
}

/// A view of all the individuals that an algorithm holds.
pub struct Populations<'a> {
    /// The islands, each with its name. An ordinary population is one island without a name.
    pub islands: Vec<(&'static str, &'a Population)>,
    /// A swarm's topology and personal bests.
    pub swarm: Option<(Topology, &'a Population)>,
    /// The memory of any large tables that the algorithm also holds.
    pub other_bytes: usize,
}

impl<'a> Populations<'a> {
    pub fn of(population: &'a Population) -> Self {
        Self::islands(vec![("", population)])
    }

    pub fn islands(islands: Vec<(&'static str, &'a Population)>) -> Self {
        Self { islands, swarm: None, other_bytes: 0 }
    }

    /// The islands, and after them a swarm's personal bests.
    pub fn all(&self) -> impl Iterator<Item = &'a Population> {
        let islands = self.islands.iter().map(|(_, population)| *population);
        let personal_bests = self.swarm.map(|(_, personal_bests)| personal_bests);
        islands.chain(personal_bests)
    }

    /// The mean fitness in the islands.
    pub fn mean_fitness(&self) -> f64 {
        let evaluations = || self.islands.iter().flat_map(|(_, population)| population.evaluations());
        evaluations().map(|evaluation| u64::from(evaluation.fitness)).sum::<u64>() as f64
            / evaluations().count() as f64
    }

    pub fn best_score(&self) -> Score {
        self.all().map(|population| population.score(population.fittest())).max().unwrap_or_default()
    }
}

/// A labelled number that the screen shows beside the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readout {
    pub label: &'static str,
    pub value: String,
    /// Present if the value is a fitness, which is then drawn on the chart too.
    pub fitness: Option<Fitness>,
}

impl Readout {
    pub fn new(label: &'static str, value: impl std::fmt::Display) -> Self {
        Self { label, value: value.to_string(), fitness: None }
    }

    /// An algorithm may have two of these.
    pub fn of_fitness(label: &'static str, fitness: Fitness) -> Self {
        Self { fitness: Some(fitness), ..Self::new(label, fitness) }
    }
}

/// A read-only parameter between 0 and 1.
pub struct Derived {
    pub name: &'static str,
    /// The parameter that it is listed under.
    pub shown_after: &'static str,
    pub value: f64,
}

/// The operators that a script may replace in an algorithm, and the rule that the script must keep.
#[derive(Clone, Copy)]
pub struct ScriptHooks {
    pub hooks: &'static [Hook],
    /// The units of the encoding: rows, columns or boxes.
    pub units: UnitKind,
    pub rules: Invariant,
}

impl ScriptHooks {
    pub const NONE: Self = Self { hooks: &[], units: UnitKind::Row, rules: Invariant::Givens };

    /// The script must keep the givens, and must keep each of the units a permutation.
    pub const fn on_permutations(hooks: &'static [Hook], units: UnitKind) -> Self {
        Self { hooks, units, rules: Invariant::GivensAndPermutations }
    }

    /// For a search that holds one grid. The script must keep rows permutations if this mutation does.
    pub fn for_neighbours(mutation: Mutation) -> Self {
        let hooks = &[Hook::Mutate, Hook::Objective];
        if mutation.keeps_row_permutations() {
            Self::on_permutations(hooks, UnitKind::Row)
        } else {
            Self::on_any_grid(hooks, UnitKind::Row)
        }
    }

    /// The script must keep the givens, and may put any value into any other cell.
    pub const fn on_any_grid(hooks: &'static [Hook], units: UnitKind) -> Self {
        Self { hooks, units, rules: Invariant::Givens }
    }
}

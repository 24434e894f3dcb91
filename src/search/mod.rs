//! What all algorithms share.

mod context;
mod info;
pub mod mating_pool;
pub mod param;
pub mod population;
pub mod ranking;
pub mod survival;
mod topology;
pub mod trace;
mod witness;

use anyhow::Result;
pub use context::SearchContext;
pub use info::{AlgorithmInfo, DynAlgorithm};
pub use param::{Direction, Domain, Param, Timing, Value, Written, WrittenMap, round_off};
pub use population::{Evaluation, Individual, IndividualId, Population, Score};
pub use topology::Topology;
pub use witness::Watch;

use self::param::Parameters;
use self::trace::event::Pseudocode;
use crate::scripting::{Hook, Invariant};
use crate::sudoku::UnitKind;

/// A search. It gets its parameters anew at each step, which is all that live tuning needs.
pub trait Algorithm: Clone + Send + 'static {
    type Params: Parameters;

    fn start(params: &Self::Params, search: &mut SearchContext) -> Self;

    /// What `step` does, in lines of at most 28 characters.
    fn pseudocode(params: &Self::Params) -> Pseudocode;

    /// One generation, which must evaluate at least one grid, and note who is chosen and who survives.
    fn step(&mut self, params: &Self::Params, search: &mut SearchContext);

    fn populations(&self, params: &Self::Params) -> Populations<'_>;

    /// The parts that a script can replace.
    fn script_hooks(_params: &Self::Params) -> ScriptHooks {
        ScriptHooks::NONE
    }

    /// Scores everyone again, because a script's objective has come, changed or gone.
    fn rescore(&mut self, _search: &mut SearchContext) {}

    /// What is particular to the method, for the screen.
    fn readouts(&self, _params: &Self::Params, _search: &SearchContext) -> Vec<Readout> {
        Vec::new()
    }

    /// Refuses values that are each in range but make no sense together.
    fn check(_params: &Self::Params) -> Result<()> {
        Ok(())
    }

    /// Lets other parameters give way to the one that a key has just changed.
    fn reconcile(_params: &mut Self::Params, _before: &Self::Params) {}

    /// A share that follows from the parameters.
    fn derived(_params: &Self::Params) -> Option<Derived> {
        None
    }
}

/// The individuals of a search, as an onlooker sees them.
pub struct Populations<'a> {
    /// The population, or its islands, each with a name.
    pub groups: Vec<(&'static str, &'a Population)>,
    /// A swarm's topology and personal bests.
    pub swarm: Option<(Topology, &'a Population)>,
    /// The memory of any large tables beside them.
    pub other_bytes: usize,
}

impl<'a> Populations<'a> {
    /// The groups, and after them a swarm's personal bests.
    pub fn all(&self) -> impl Iterator<Item = &'a Population> {
        self.groups.iter().map(|(_, population)| *population).chain(self.swarm.map(|(_, bests)| bests))
    }

    pub fn of(population: &'a Population) -> Self {
        Self { groups: vec![("", population)], swarm: None, other_bytes: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readout {
    pub label: &'static str,
    pub value: String,
}

impl Readout {
    pub fn new(label: &'static str, value: impl std::fmt::Display) -> Self {
        Self { label, value: value.to_string() }
    }
}

pub struct Derived {
    pub name: &'static str,
    /// The parameter that it is listed under.
    pub after: &'static str,
    pub share: f64,
}

/// What an algorithm lets a script do.
#[derive(Clone, Copy)]
pub struct ScriptHooks {
    pub hooks: &'static [Hook],
    /// The units of the encoding, and whether they must stay permutations.
    pub units: UnitKind,
    pub rules: Invariant,
}

impl ScriptHooks {
    pub const NONE: Self = Self::of(&[], UnitKind::Row, false);

    pub const fn of(hooks: &'static [Hook], units: UnitKind, needs_permutations: bool) -> Self {
        Self {
            hooks,
            units,
            rules: if needs_permutations { Invariant::GivensAndPermutations } else { Invariant::Givens },
        }
    }
}

//! The searches. Each only steps: the loop, the budget and the stopping belong to the run.

mod budget;
mod differential;
mod ejection;
mod elite;
mod generational;
pub mod journal;
mod mating_pool;
mod memetic;
mod method;
mod param;
mod population;
mod preset;
mod ranking;
mod repair;
mod scripting;
mod search;
mod settings;
mod single_point;
mod survival;
mod swarm;
mod topology;
mod witness;

use anyhow::Result;
pub use budget::Budget;
pub use method::{Engine, Method};
pub use param::{Direction, Domain, Param, Timing, Value, Written, WrittenMap, tidy};
pub use population::{Birth, Member, Population, Record, Score};
pub use preset::{Preset, PresetFile};
pub use scripting::Sockets;
pub use search::Search;
pub use settings::Settings;
pub use topology::Topology;
pub use witness::Watch;

use self::journal::event::Pseudocode;
use self::param::Parameters;

/// Every algorithm, under the name that preset files use for it.
pub static METHODS: &[Method] = &[
    Method::of::<swarm::Swarm>("swarm"),
    Method::of::<elite::EliteGa>("elite-ga"),
    Method::of::<single_point::HillClimber>("hill-climber"),
    Method::of::<generational::GenerationalGa>("generational-ga"),
    Method::of::<memetic::Memetic>("memetic"),
    Method::of::<differential::DifferentialEvolution>("differential-evolution"),
    Method::of::<single_point::Annealing>("annealing"),
    Method::of::<repair::Repair>("repair"),
    Method::of::<ejection::Ejection>("ejection"),
];

/// A search. It gets its parameters anew at each step, which is all that live tuning needs.
trait Algorithm: Clone + Send + 'static {
    type Params: Parameters;

    fn start(params: &Self::Params, search: &mut Search) -> Self;

    /// What `step` does, in lines of at most 28 characters.
    fn pseudocode(params: &Self::Params) -> Pseudocode;

    /// One generation, which must evaluate at least one grid, and note who is chosen and who survives.
    fn step(&mut self, params: &Self::Params, search: &mut Search);

    fn crowd(&self, params: &Self::Params) -> Crowd<'_>;

    /// The parts that a script can replace.
    fn sockets(_params: &Self::Params) -> Sockets {
        Sockets::NONE
    }

    /// Scores everyone again, because a script's objective has come, changed or gone.
    fn rescore(&mut self, _search: &mut Search) {}

    /// What is particular to the method, for the screen.
    fn readouts(&self, _params: &Self::Params, _search: &Search) -> Vec<Readout> {
        Vec::new()
    }

    /// Refuses values that are each in range but make no sense together.
    fn check(_params: &Self::Params) -> Result<()> {
        Ok(())
    }

    /// Lets other parameters give way to the one that a key has just changed.
    fn give_way(_params: &mut Self::Params, _before: &Self::Params) {}

    /// A share that follows from the parameters.
    fn derived(_params: &Self::Params) -> Option<Derived> {
        None
    }
}

/// The individuals of a search, as an onlooker sees them.
pub struct Crowd<'a> {
    /// The population, or its islands, each with a name.
    pub groups: Vec<(&'static str, &'a Population)>,
    /// A swarm's topology and personal bests.
    pub swarm: Option<(Topology, &'a Population)>,
    /// The memory of any large tables beside them.
    pub other_bytes: usize,
}

impl<'a> Crowd<'a> {
    /// The groups, and after them a swarm's personal bests.
    pub fn populations(&self) -> impl Iterator<Item = &'a Population> {
        self.groups.iter().map(|(_, population)| *population).chain(self.swarm.map(|(_, bests)| bests))
    }

    fn of(population: &'a Population) -> Self {
        Self { groups: vec![("", population)], swarm: None, other_bytes: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readout {
    pub label: &'static str,
    pub value: String,
}

impl Readout {
    fn new(label: &'static str, value: impl std::fmt::Display) -> Self {
        Self { label, value: value.to_string() }
    }
}

pub struct Derived {
    pub name: &'static str,
    /// The parameter that it is listed under.
    pub after: &'static str,
    pub share: f64,
}

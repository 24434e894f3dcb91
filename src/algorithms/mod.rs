//! One file or folder for each algorithm, the list of them all, and the presets.
//!
//! A *preset* is an algorithm with values for its parameters and a budget. To see how an algorithm works, read the
//! function `step` in its file, or in the `mod.rs` of its folder. Begin with `annealing.rs`.

mod annealing;
mod ants;
mod backtracking;
mod differential_evolution;
mod ejection;
mod elite_ga;
mod generational_ga;
mod guided_ejection;
mod hill_climber;
mod iterated_local_search;
mod memetic;
mod presets;
mod reheated_annealing;
mod repair;
mod swarm;
mod tabu_search;

use anyhow::Result;
#[cfg(feature = "bench")]
pub use guided_ejection::time_kernels;
pub use presets::{Audience, Budget, Method, Preset, PresetFile, Settings};

use crate::search::AlgorithmInfo;
use crate::support::text;

/// Every algorithm, under the name that preset files use for it.
pub static ALGORITHMS: &[AlgorithmInfo] = &[
    AlgorithmInfo::of::<swarm::Swarm>("swarm"),
    AlgorithmInfo::of::<elite_ga::EliteGa>("elite-ga"),
    AlgorithmInfo::of::<hill_climber::HillClimber>("hill-climber"),
    AlgorithmInfo::of::<generational_ga::GenerationalGa>("generational-ga"),
    AlgorithmInfo::of::<memetic::Memetic>("memetic"),
    AlgorithmInfo::of::<differential_evolution::DifferentialEvolution>("differential-evolution"),
    AlgorithmInfo::of::<annealing::Annealing>("annealing"),
    AlgorithmInfo::of::<reheated_annealing::ReheatedAnnealing>("reheated-annealing"),
    AlgorithmInfo::of::<tabu_search::TabuSearch>("tabu-search"),
    AlgorithmInfo::of::<iterated_local_search::IteratedLocalSearch>("iterated-local-search"),
    AlgorithmInfo::of::<ants::AntColony>("ant-colony"),
    AlgorithmInfo::of::<repair::Repair>("repair"),
    AlgorithmInfo::of::<ejection::Ejection>("ejection"),
    AlgorithmInfo::of::<guided_ejection::GuidedEjection>("guided-ejection"),
    AlgorithmInfo::of::<backtracking::Backtracking>("backtracking"),
];

impl AlgorithmInfo {
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = ALGORITHMS.iter().find(|algorithm| algorithm.name == name);
        found.ok_or_else(|| {
            text::unknown("algorithm", name, ALGORITHMS.iter().map(|algorithm| algorithm.name))
        })
    }
}

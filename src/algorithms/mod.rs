//! The algorithms.

mod differential;
mod ejection;
mod elite;
mod generational;
mod memetic;
mod presets;
mod repair;
mod single_point;
mod swarm;

use anyhow::Result;
pub use presets::{Budget, Preset, PresetFile, Settings};

use crate::search::AlgorithmInfo;
use crate::support::text;

/// Every algorithm, under the name that preset files use for it.
pub static ALGORITHMS: &[AlgorithmInfo] = &[
    AlgorithmInfo::of::<swarm::Swarm>("swarm"),
    AlgorithmInfo::of::<elite::EliteGa>("elite-ga"),
    AlgorithmInfo::of::<single_point::HillClimber>("hill-climber"),
    AlgorithmInfo::of::<generational::GenerationalGa>("generational-ga"),
    AlgorithmInfo::of::<memetic::Memetic>("memetic"),
    AlgorithmInfo::of::<differential::DifferentialEvolution>("differential-evolution"),
    AlgorithmInfo::of::<single_point::Annealing>("annealing"),
    AlgorithmInfo::of::<repair::Repair>("repair"),
    AlgorithmInfo::of::<ejection::Ejection>("ejection"),
];

impl AlgorithmInfo {
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = ALGORITHMS.iter().find(|algorithm| algorithm.name == name);
        found.ok_or_else(|| {
            text::unknown("algorithm", name, ALGORITHMS.iter().map(|algorithm| algorithm.name))
        })
    }
}

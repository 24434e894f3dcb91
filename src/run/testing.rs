//! Small runs for tests, and a way to tell two runs apart.

use super::{Run, Session, Speed, Status, Timeline};
use crate::algorithms::Preset;
use crate::operators::Crossover;
use crate::search::Population;
use crate::sudoku::Puzzle;
use crate::support::choice::Choice;
use crate::support::random::Random;

/// A preset with few enough individuals for thousands of test runs.
pub fn small(name: &str) -> Preset {
    let preset = Preset::open_variant(name).unwrap();
    let smaller = preset.settings.index_of("population").map(|index| {
        let crate::search::Value::Count(size) = preset.settings.values()[index] else { unreachable!() };
        preset.settings.steered(index, crate::search::Value::Count(size.min(12))).unwrap()
    });
    preset.with_settings(smaller.unwrap_or_else(|| preset.settings.clone()))
}

/// Every preset, and each GA again with every crossover that it accepts.
pub fn every_preset_and_crossover() -> Vec<(String, Preset)> {
    let variants =
        |name| Crossover::ALL.iter().map(move |crossover| format!("{name}:crossover={}", crossover.name()));
    let valid = ["ga", "ga-hamming", "ga-tournament", "ga-textbook"]
        .into_iter()
        .flat_map(variants)
        .filter(|name| Preset::open_variant(name).is_ok());
    let names = Preset::names().chain(["memetic:mutation=0.5"]).map(String::from).chain(valid);
    names.map(|name| (name.clone(), small(&name))).collect()
}

/// A session with one lane for each preset. Its replies are dropped.
pub fn session(puzzle: &Puzzle, presets: &[Preset], seed: u64) -> Session {
    let lanes = presets.iter().map(|preset| Timeline::new(Run::new(puzzle, preset, seed))).collect();
    Session::new(lanes, Speed::Max, std::sync::mpsc::channel().0)
}

pub fn after(steps: u64, mut run: Run) -> Run {
    (0..steps).for_each(|_| run.step());
    run
}

/// All that decides how a run goes on.
pub fn fingerprint(run: &Run) -> (Status, Random, Vec<Population>) {
    let populations = run.state.driver.populations();
    (Status::of(run), run.state.search.random.clone(), populations.all().cloned().collect())
}

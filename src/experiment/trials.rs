//! Many seeds in the background, for a screen to watch as they come in.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::statistics::{Proportion, Ranks, mann_whitney};
use crate::algorithms::{Budget, Preset};
use crate::run::{RankKey, Run, Wake};
use crate::scripting::ScriptError;
use crate::sudoku::Puzzle;

const REFRESH: Duration = Duration::from_millis(60);
/// The seeds that find out how much a preset spends, far from those that are compared.
const PILOTS: std::ops::Range<u64> = 1_000_000..1_000_005;

/// Dropping it cancels the runs that remain.
pub struct Trials {
    shared: Arc<Shared>,
    seeds: u64,
    started: Instant,
}

/// The finished runs of one preset.
#[derive(Clone, Default)]
pub struct Tally(Vec<RankKey>);

struct Shared {
    cancelled: AtomicBool,
    evaluations: OnceLock<u64>,
    fault: OnceLock<ScriptError>,
    tallies: Mutex<(Vec<Tally>, Instant)>,
}

impl Trials {
    /// Runs each preset with the seeds from 1, seed by seed, so that all fill in together. All get
    /// the first one's evaluations: its limit, or without one the most that it spends in a few runs.
    pub fn start(puzzle: Puzzle, presets: Vec<Preset>, seeds: u64, wake: Wake) -> Self {
        let tallies = Mutex::new((vec![Tally::default(); presets.len()], Instant::now()));
        let shared = Arc::new(Shared {
            cancelled: AtomicBool::new(false),
            evaluations: OnceLock::new(),
            fault: OnceLock::new(),
            tallies,
        });
        let trials = Self { shared: Arc::clone(&shared), seeds, started: Instant::now() };
        std::thread::spawn(move || {
            let is_wanted = || !shared.cancelled.load(Ordering::Relaxed) && shared.fault.get().is_none();
            let spent = |seed| {
                let mut run = Run::new(&puzzle, &presets[0], seed);
                run.finish_while(|_| is_wanted());
                run.evaluations()
            };
            let limit = presets[0].stop.evaluations.or_else(|| PILOTS.into_par_iter().map(spent).max());
            let stop = Budget::of_evaluations(*shared.evaluations.get_or_init(|| limit.unwrap_or(1)));
            let presets: Vec<Preset> = presets.into_iter().map(|preset| Preset { stop, ..preset }).collect();
            let jobs =
                (1..=seeds).flat_map(|seed| presets.iter().enumerate().map(move |entry| (entry, seed)));
            jobs.take_while(|_| is_wanted()).par_bridge().for_each(|((index, preset), seed)| {
                let mut run = Run::new(&puzzle, preset, seed);
                let Some(_) = run.finish_while(|_| is_wanted()) else { return };
                if let Err(fault) = run.check_script() {
                    return drop(shared.fault.set(fault));
                }
                let (tallies, last_wake) =
                    &mut *shared.tallies.lock().unwrap_or_else(PoisonError::into_inner);
                tallies[index].0.push(run.result().rank_key());
                if last_wake.elapsed() >= REFRESH {
                    *last_wake = Instant::now();
                    wake();
                }
            });
            wake();
        });
        trials
    }

    /// What each run may spend, once that is known.
    pub fn evaluations(&self) -> Option<u64> {
        self.shared.evaluations.get().copied()
    }

    /// Of a script, which ends the trials.
    pub fn fault(&self) -> Option<&ScriptError> {
        self.shared.fault.get()
    }

    pub fn tallies(&self) -> Vec<Tally> {
        self.shared.tallies.lock().unwrap_or_else(PoisonError::into_inner).0.clone()
    }

    /// A guess, once a run has finished.
    pub fn time_left(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.started.elapsed().as_secs_f64() * (1.0 / self.progress() - 1.0)).ok()
    }

    /// The share of the runs that are finished.
    pub fn progress(&self) -> f64 {
        let tallies = self.tallies();
        tallies.iter().map(|tally| tally.0.len() as u64).sum::<u64>() as f64
            / (self.seeds * tallies.len() as u64) as f64
    }
}

impl Drop for Trials {
    fn drop(&mut self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Tally {
    pub fn success(&self) -> Proportion {
        Proportion::of(self.0.iter().map(|merit| merit.is_solved()))
    }

    pub fn mean_fitness(&self) -> f64 {
        self.0.iter().map(|merit| f64::from(merit.fitness)).sum::<f64>() / self.0.len().max(1) as f64
    }

    /// The one test that decides whether a difference is luck.
    pub fn against(&self, other: &Self) -> Ranks {
        mann_whitney(&self.0, &other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::testing::bundled;

    fn finished(puzzle: &str, presets: &[&str], seeds: u64) -> Trials {
        let presets = presets.iter().map(|name| Preset::open_variant(name).unwrap()).collect();
        let trials = Trials::start(bundled(puzzle), presets, seeds, Arc::new(|| {}));
        while trials.progress() < 1.0 {
            std::thread::sleep(Duration::from_millis(10));
        }
        trials
    }

    #[test]
    fn a_larger_population_gets_no_more_evaluations() {
        let trials = finished("hard", &["ga-tournament:population=500", "ga-tournament:population=3000"], 20);
        let tallies = trials.tallies();
        assert_eq!(trials.evaluations(), Some(500 * 41));
        assert!(tallies[1].against(&tallies[0]).a < 0.1);
    }

    #[test]
    fn a_gain_shows_though_few_runs_solve() {
        let tallies = finished(
            "medium",
            &["ga-tournament:population=500", "ga-tournament:population=500,mutation=0.4"],
            60,
        )
        .tallies();
        assert!(tallies[1].success().fisher(tallies[0].success()) > 0.3);
        assert!(tallies[1].against(&tallies[0]).p < 0.01);
    }

    #[test]
    fn a_preset_beats_itself_on_other_seeds_in_about_one_trial_of_twenty() {
        let preset = Preset {
            stop: Budget::of_evaluations(150),
            ..Preset::open_variant("gpso:population=10").unwrap()
        };
        let puzzle = bundled("4x4");
        let merit = |seed| {
            let mut run = Run::new(&puzzle, &preset, seed);
            run.finish();
            run.result().rank_key()
        };
        let tally = |number: u64| Tally((200 * number..200 * (number + 1)).map(merit).collect());
        let real =
            (0..200).filter(|trial| tally(2 * trial).against(&tally(2 * trial + 1)).is_significant()).count();
        println!("{real} of 200");
        assert!((4..=17).contains(&real), "{real} of 200");
    }
}

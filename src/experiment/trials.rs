//! Many seeds in the background, for a screen to watch as they come in.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::statistics::Proportion;
use crate::algorithms::Preset;
use crate::run::{Run, Stop, Wake};
use crate::sudoku::Puzzle;

const REFRESH: Duration = Duration::from_millis(60);

/// Dropping it cancels the runs that remain.
pub struct Trials {
    shared: Arc<Shared>,
    seeds: u64,
    started: Instant,
}

/// The finished runs of one preset.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub success: Proportion,
    fitness_sum: u64,
}

struct Shared {
    cancelled: AtomicBool,
    tallies: Mutex<(Vec<Tally>, Instant)>,
}

impl Trials {
    /// Runs each preset with the seeds from 1, seed by seed, so that all fill in together.
    pub fn start(puzzle: Puzzle, presets: Vec<Preset>, seeds: u64, wake: Wake) -> Self {
        let tallies = Mutex::new((vec![Tally::default(); presets.len()], Instant::now()));
        let shared = Arc::new(Shared { cancelled: AtomicBool::new(false), tallies });
        let trials = Self { shared: Arc::clone(&shared), seeds, started: Instant::now() };
        std::thread::spawn(move || {
            let is_wanted = || !shared.cancelled.load(Ordering::Relaxed);
            let jobs =
                (1..=seeds).flat_map(|seed| presets.iter().enumerate().map(move |entry| (entry, seed)));
            jobs.take_while(|_| is_wanted()).par_bridge().for_each(|((index, preset), seed)| {
                let mut run = Run::new(&puzzle, preset, seed);
                let Some(stop) = run.finish_while(|_| is_wanted()) else { return };
                let (tallies, last_wake) =
                    &mut *shared.tallies.lock().unwrap_or_else(PoisonError::into_inner);
                tallies[index].success = tallies[index].success.and(stop == Stop::Solved);
                tallies[index].fitness_sum += u64::from(run.fitness());
                if last_wake.elapsed() >= REFRESH {
                    *last_wake = Instant::now();
                    wake();
                }
            });
            wake();
        });
        trials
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
        tallies.iter().map(|tally| tally.success.trials).sum::<u64>() as f64
            / (self.seeds * tallies.len() as u64) as f64
    }
}

impl Drop for Trials {
    fn drop(&mut self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Tally {
    pub fn mean_fitness(self) -> f64 {
        self.fitness_sum as f64 / self.success.trials.max(1) as f64
    }
}

//! The runs of an experiment, and the threads that carry them out.

use std::collections::HashSet;
use std::str::FromStr;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, ensure};
use rayon::prelude::*;

use super::results::{Outcome, Version};
use crate::algorithms::{Preset, Settings};
use crate::run::{Run, RunResult, Stop};
use crate::sudoku::Puzzle;
use crate::support::text;

pub const MAX_JOBS: u64 = 10_000_000;

/// Conditions × seeds.
pub struct Plan {
    conditions: Vec<Condition>,
    ids: HashSet<String>,
    first_seed: u64,
    runs: u64,
}

/// One preset with its settings on one puzzle.
pub struct Condition {
    /// The same in every build and on every machine for the same condition.
    pub id: String,
    preset: Preset,
    /// The values that the experiment set, as `mutation=0.30 topology=ring`.
    settings: String,
    puzzle: Puzzle,
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub condition: &'a Condition,
    pub seed: u64,
}

/// One of `count` equal parts of the work, counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
    /// That of its result file, whose fellow shards were cut by the same rule.
    version: Version,
}

impl Plan {
    pub fn new(first_seed: u64, runs: u64) -> Result<Self> {
        ensure!(runs > 0, "the number of runs must be at least 1");
        // A spreadsheet keeps 15 digits, and would silently round a longer seed.
        ensure!(
            first_seed.saturating_add(runs) < 10_u64.pow(15),
            "seeds must stay below 10^15; choose a smaller seed"
        );
        Ok(Self { conditions: Vec::new(), ids: HashSet::new(), first_seed, runs })
    }

    /// Adds a condition unless it is there already, and returns its id.
    pub fn add(&mut self, preset: &Preset, settings: &str, puzzle: &Puzzle) -> Result<String> {
        preset.ensure_room_on(puzzle.shape())?;
        let method = preset.settings.algorithm();
        let stop = preset.stop;
        let limits = [
            stop.evaluations,
            stop.steps,
            stop.seconds.map(f64::to_bits),
            stop.stall_steps,
            stop.stall_evaluations,
        ];
        let id = digest(
            'c',
            [
                &preset.name,
                settings,
                method.name,
                &preset.settings.assignments_from(&Settings::defaults(method)).join(" "),
                &text::joined(limits.map(Option::unwrap_or_default), " "),
                puzzle.name(),
                &format!("{} {}", puzzle.shape(), puzzle.givens()),
            ]
            .into_iter()
            .chain(preset.settings.script().map(|script| script.text.as_str())),
        );
        if self.ids.insert(id.clone()) {
            self.conditions.push(Condition {
                id: id.clone(),
                preset: preset.clone(),
                settings: settings.into(),
                puzzle: puzzle.clone(),
            });
        }
        let jobs = self.runs.saturating_mul(self.conditions.len() as u64);
        ensure!(
            jobs <= MAX_JOBS,
            "that is over {} runs; split it into smaller sweeps",
            text::grouped(MAX_JOBS)
        );
        Ok(id)
    }

    /// Tells this experiment from any other in a result file.
    pub fn id(&self) -> String {
        let seeds = format!("{} {}", self.first_seed, self.runs);
        digest('s', self.conditions.iter().map(|condition| condition.id.as_str()).chain([seeds.as_str()]))
    }

    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    /// The shard's jobs, seed by seed, so that an unfinished sweep covers every condition alike.
    pub fn jobs(&self, shard: Shard) -> Vec<Job<'_>> {
        let with_seed = |run: u64| {
            let conditions = self.conditions.iter().enumerate();
            // Dealt out like cards, each round starting one condition later, so that all get some of each.
            let (count, run_index) = (self.conditions.len(), run as usize);
            let turn = move |place: usize| match shard.version {
                Version::One => place + run_index,
                Version::Two => run_index * count + (place + run_index) % count,
            };
            let own = conditions.filter(move |(place, _)| turn(*place) % shard.count == shard.index - 1);
            own.map(move |(_, condition)| Job { condition, seed: self.first_seed + run })
        };
        (0..self.runs).flat_map(with_seed).collect()
    }

    /// Runs the jobs on rayon's threads, and hands each outcome over as it comes.
    pub fn execute(&self, jobs: &[Job], finished: impl Fn(Outcome) -> Result<()> + Sync) -> Result<()> {
        let (sweep, planned) = (self.id(), self.runs * self.conditions.len() as u64);
        jobs.iter().par_bridge().try_for_each(|job| finished(job.run(&sweep, planned)?))
    }

    /// A guess at the time for these jobs, from short pilots of a few. Runs cut short count as unsolved.
    pub fn estimate(jobs: &[Job]) -> Duration {
        const PILOTS: usize = 12;
        const PATIENCE: Duration = Duration::from_millis(500);
        // A large odd stride spreads the pilots over conditions as well as seeds.
        let pilots: Vec<&Job> =
            (0..PILOTS.min(jobs.len())).map(|pilot| &jobs[pilot * 7919 % jobs.len()]).collect();
        let seconds_for = |job: &&Job| {
            let started = Instant::now();
            let mut run = Run::new(&job.condition.puzzle, &job.condition.preset, job.seed);
            let has_ended = run.finish_while(|_| started.elapsed() < PATIENCE).is_some();
            started.elapsed().as_secs_f64()
                / if has_ended || run.progress() == 0.0 { 1.0 } else { run.progress() }
        };
        let mean = pilots.par_iter().map(seconds_for).sum::<f64>() / pilots.len().max(1) as f64;
        Duration::try_from_secs_f64(mean * jobs.len() as f64 / rayon::current_num_threads() as f64)
            .unwrap_or(Duration::MAX)
    }
}

impl Job<'_> {
    fn run(&self, sweep: &str, planned: u64) -> Result<Outcome> {
        let Condition { id, preset, settings, puzzle } = self.condition;
        let started = Instant::now();
        let mut run = Run::new(puzzle, preset, self.seed);
        let ended = run.finish();
        run.check_script().map_err(|fault| {
            anyhow::anyhow!("{fault} ({} on {}, seed {})", preset.name, puzzle.name(), self.seed)
        })?;
        let RunResult { curve, evaluations, stop, .. } = run.result();
        let stop = stop.unwrap_or(ended);
        Ok(Outcome {
            sweep: sweep.into(),
            condition: id.clone(),
            preset: preset.name.clone(),
            settings: settings.clone(),
            puzzle: puzzle.name().into(),
            side: puzzle.shape().side(),
            seed: self.seed,
            solved: stop == Stop::Solved,
            fitness: curve.best(),
            evaluations,
            steps: run.steps(),
            seconds: started.elapsed().as_secs_f64(),
            curve,
            budget: Some(preset.stop.to_string()),
            planned: Some(planned),
            stop,
        })
    }
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1, version: Version::Two };

    pub fn for_file_of(self, version: Version) -> Self {
        Self { version, ..self }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        let parts =
            written.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let (index, count) = parts
            .filter(|&(index, count)| (1..=count).contains(&index))
            .context("write I/N with I from 1 to N, as in 2/8")?;
        Ok(Self { index, count, ..Self::WHOLE })
    }
}

/// FNV-1a, spelt out because ids are stored and the standard hasher may change. The letter in front
/// keeps a spreadsheet from taking the id for a number.
fn digest<'a>(letter: char, parts: impl IntoIterator<Item = &'a str>) -> String {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0]));
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{letter}{hash:016x}")
}

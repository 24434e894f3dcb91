//! The design of an experiment: its configurations and seeds, and the runs that follow from them.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};

use super::record::RunRecord;
use super::shard::Shard;
use crate::algorithms::{Preset, Settings};
use crate::program::Program;
use crate::run::RunName;
use crate::sudoku::Puzzle;
use crate::support::text;

pub const MAX_RUNS: u64 = 10_000_000;

/// Some configurations, each to be run with the same seeds.
pub struct Experiment {
    configurations: Vec<Configuration>,
    ids: HashSet<String>,
    /// How many configurations have each combination of preset name, settings and puzzle name.
    name_counts: HashMap<[String; 3], usize>,
    first_seed: u64,
    runs_each: u64,
}

/// One preset with its settings on one puzzle.
pub struct Configuration {
    /// The same configuration has the same id in every build and on every machine.
    pub id: String,
    pub(super) preset: Preset,
    /// The values that the experiment set, as `mutation=0.30 topology=ring`.
    pub(super) settings: String,
    pub(super) puzzle: Puzzle,
    /// A log has no ids, so two puzzles of the same name are numbered there.
    puzzle_name_in_log: String,
}

/// One run of an experiment.
#[derive(Clone, Copy)]
pub struct PlannedRun<'a> {
    pub configuration: &'a Configuration,
    pub seed: u64,
}

/// A run that has a record, and so must have a row in the log for each step from 0 to `last_step`.
pub struct LoggedRun<'a> {
    pub run: PlannedRun<'a>,
    pub last_step: u64,
}

impl Experiment {
    pub fn new(first_seed: u64, runs_each: u64) -> Result<Self> {
        ensure!(runs_each > 0, "the number of runs must be at least 1");
        // A spreadsheet keeps 15 digits, and would silently round a longer seed.
        ensure!(
            first_seed.saturating_add(runs_each) < 10_u64.pow(15),
            "seeds must stay below 10^15; choose a smaller seed"
        );
        Ok(Self {
            configurations: Vec::new(),
            ids: HashSet::new(),
            name_counts: HashMap::new(),
            first_seed,
            runs_each,
        })
    }

    /// Adds a configuration unless it is there already, and returns its id.
    pub fn add(&mut self, preset: &Preset, settings: &str, puzzle: &Puzzle) -> Result<String> {
        preset.ensure_room_on(puzzle.shape())?;
        let id = configuration_id(preset, settings, puzzle);
        if self.ids.insert(id.clone()) {
            let names = [&preset.name, settings, puzzle.name()].map(String::from);
            let count = self.name_counts.entry(names).or_default();
            *count += 1;
            self.configurations.push(Configuration {
                id: id.clone(),
                preset: preset.clone(),
                settings: settings.into(),
                puzzle: puzzle.clone(),
                puzzle_name_in_log: if *count == 1 {
                    puzzle.name().into()
                } else {
                    format!("{} ({count})", puzzle.name())
                },
            });
        }
        ensure!(
            self.run_count() <= MAX_RUNS,
            "that is over {} runs; split it into smaller sweeps",
            text::grouped(MAX_RUNS)
        );
        Ok(id)
    }

    /// The id that tells this experiment from any other in a result file.
    pub fn id(&self) -> String {
        let seeds = format!("{} {}", self.first_seed, self.runs_each);
        let ids = self.configurations.iter().map(|configuration| configuration.id.as_str());
        hashed_id('s', ids.chain([seeds.as_str()]))
    }

    pub fn is_empty(&self) -> bool {
        self.configurations.is_empty()
    }

    pub(super) fn run_count(&self) -> u64 {
        self.runs_each.saturating_mul(self.configurations.len() as u64)
    }

    /// The runs of a shard, seed by seed, so that an unfinished sweep has about as many of each configuration.
    pub fn runs(&self, shard: Shard) -> Vec<PlannedRun<'_>> {
        let mut runs = Vec::new();
        for seed_index in 0..self.runs_each {
            for (index, configuration) in self.configurations.iter().enumerate() {
                if shard.holds(seed_index as usize, index, self.configurations.len()) {
                    runs.push(PlannedRun { configuration, seed: self.first_seed + seed_index });
                }
            }
        }
        runs
    }

    /// What the log should hold for each of these finished runs.
    pub fn logged_runs<'a>(&'a self, records: &[RunRecord]) -> Vec<LoggedRun<'a>> {
        let by_id: HashMap<&str, &Configuration> = self
            .configurations
            .iter()
            .map(|configuration| (configuration.id.as_str(), configuration))
            .collect();
        let mut runs = Vec::new();
        for record in records {
            if let Some(&configuration) = by_id.get(record.configuration.as_str()) {
                let run = PlannedRun { configuration, seed: record.seed };
                runs.push(LoggedRun { run, last_step: record.steps });
            }
        }
        runs
    }
}

impl PlannedRun<'_> {
    pub fn name_in_log(&self) -> RunName {
        let configuration = self.configuration;
        RunName::new(
            &configuration.preset.name,
            &configuration.settings,
            &configuration.puzzle_name_in_log,
            self.seed,
        )
    }

    /// Whether the run is the same each time. A run with a time limit is not, and a program need not be.
    pub fn is_repeatable(&self) -> bool {
        self.configuration.preset.stop.seconds.is_none() && !self.configuration.preset.is_program()
    }
}

/// Hashes everything that decides what a configuration's runs do. Result files store the ids, so the parts must not
/// change. Only values that differ from the default count, so that a new parameter changes no id.
fn configuration_id(preset: &Preset, settings: &str, puzzle: &Puzzle) -> String {
    let method = preset.settings.method();
    let values = preset.settings.assignments_from(&Settings::defaults(method.clone())).join(" ");
    let budget = preset.stop;
    let limits = [
        budget.evaluations,
        budget.steps,
        budget.seconds.map(f64::to_bits),
        budget.stall_steps,
        budget.stall_evaluations,
    ];
    let limits = text::joined(limits.map(Option::unwrap_or_default), " ");
    let givens = format!("{} {}", puzzle.shape(), puzzle.givens());
    let mut parts = vec![&preset.name, settings, method.name(), &values, &limits, puzzle.name(), &givens];
    if let Some(script) = preset.settings.script() {
        parts.push(&script.text);
    }
    let code = preset.settings.program().map(Program::code);
    parts.extend(code.as_deref());
    hashed_id('c', parts)
}

/// The FNV-1a hash of the parts. The standard hasher would not do, because it may change between releases of Rust.
/// The letter in front keeps a spreadsheet from taking the id for a number.
fn hashed_id<'a>(letter: char, parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for part in parts {
        for byte in part.bytes().chain([0]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }
    format!("{letter}{hash:016x}")
}

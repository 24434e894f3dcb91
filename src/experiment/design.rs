//! The design of an experiment: its configurations and seeds, and the runs that follow from them.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};

use super::record::RunRecord;
use super::shard::Shard;
use crate::algorithms::Preset;
use crate::run::{RunName, id};
use crate::sudoku::Puzzle;
use crate::support::text;

pub const MAX_RUNS: u64 = 10_000_000;

/// Some configurations, each to be run with the same seeds.
#[derive(Default)]
pub struct Experiment {
    configurations: Vec<Configuration>,
    ids: HashSet<String>,
    /// The ids of the puzzles that have each name.
    puzzle_ids: HashMap<String, Vec<String>>,
    first_seed: u64,
    runs_each: u64,
}

/// One preset with its settings on one puzzle.
pub struct Configuration {
    pub id: String,
    pub(super) preset: Preset,
    /// The values that the experiment set, as `mutation=0.30 topology=ring`.
    pub(super) settings: String,
    pub(super) puzzle: Puzzle,
    /// Different puzzles of the same name are numbered here.
    pub(super) puzzle_name: String,
    pub(super) preset_id: String,
    pub(super) puzzle_id: String,
}

/// One run of an experiment.
#[derive(Clone, Copy)]
pub struct PlannedRun<'a> {
    pub configuration: &'a Configuration,
    pub seed: u64,
}

impl Experiment {
    pub fn new(first_seed: u64, runs_each: u64) -> Result<Self> {
        ensure!(runs_each > 0, "the number of runs must be at least 1");
        // A spreadsheet keeps 15 digits, and would silently round a longer seed.
        ensure!(
            first_seed.saturating_add(runs_each) < 10_u64.pow(15),
            "seeds must stay below 10^15; choose a smaller seed"
        );
        Ok(Self { first_seed, runs_each, ..Self::default() })
    }

    /// Adds a configuration unless it is there already, and returns its id.
    pub fn add(&mut self, preset: &Preset, settings: &str, puzzle: &Puzzle) -> Result<String> {
        preset.ensure_room_on(puzzle.shape())?;
        let id = id::of_configuration(preset, settings, puzzle);
        if self.ids.insert(id.clone()) {
            let puzzle_name = self.name_of(puzzle);
            self.configurations.push(Configuration {
                id: id.clone(),
                preset: preset.clone(),
                settings: settings.into(),
                puzzle: puzzle.clone(),
                puzzle_name,
                preset_id: id::of_preset(preset),
                puzzle_id: id::of_puzzle(puzzle),
            });
        }
        ensure!(
            self.run_count() <= MAX_RUNS,
            "that is over {} runs; split it into smaller sweeps",
            text::grouped(MAX_RUNS)
        );
        Ok(id)
    }

    /// The name of a puzzle, with a number if an earlier puzzle of that name has other givens.
    pub(super) fn name_of(&mut self, puzzle: &Puzzle) -> String {
        let id = id::of_puzzle(puzzle);
        let ids = self.puzzle_ids.entry(puzzle.name().into()).or_default();
        let index = ids.iter().position(|known| *known == id).unwrap_or(ids.len());
        if index == ids.len() {
            ids.push(id);
        }
        if index == 0 { puzzle.name().into() } else { format!("{} ({})", puzzle.name(), index + 1) }
    }

    /// The id that tells this experiment from any other in a result file.
    pub fn id(&self) -> String {
        let seeds = format!("{} {}", self.first_seed, self.runs_each);
        let ids = self.configurations.iter().map(|configuration| configuration.id.as_str());
        id::hashed("s", ids.chain([seeds.as_str()]))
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

    /// The run that each of these records belongs to.
    pub fn finished_runs<'a>(&'a self, records: &'a [RunRecord]) -> Vec<(PlannedRun<'a>, &'a RunRecord)> {
        let by_id: HashMap<&str, &Configuration> =
            self.configurations.iter().map(|known| (known.id.as_str(), known)).collect();
        let mut runs = Vec::new();
        for record in records {
            if let Some(&configuration) = by_id.get(record.configuration.as_str()) {
                runs.push((PlannedRun { configuration, seed: record.seed }, record));
            }
        }
        runs
    }
}

impl PlannedRun<'_> {
    pub fn name_in_log(&self) -> RunName {
        let Configuration { preset, settings, puzzle_name, preset_id, puzzle_id, .. } = self.configuration;
        RunName::new([&preset.name, settings, puzzle_name], self.seed, preset_id.clone(), puzzle_id.clone())
    }

    /// Whether the run is the same each time. A run with a time limit is not, and a program need not be.
    pub fn is_repeatable(&self) -> bool {
        self.configuration.preset.stop.seconds.is_none() && !self.configuration.preset.is_program()
    }
}

//! A saved run is a file with all that is needed to repeat a run: its puzzle, preset, seed and edits.
//!
//! It also holds a *recording*: the curve and the best grids. If a later build cannot repeat the run, the
//! recording is shown instead.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use serde::{Deserialize, Serialize};

use super::history::History;
use super::state::{Change, Edit, TICKS};
use super::{Point, Run, Timeline};
use crate::algorithms::{Preset, PresetFile, Settings};
use crate::scripting::Script;
use crate::search::WrittenMap;
use crate::sudoku::{Grid, Puzzle, Shape};
use crate::support::document::{self, Document};

/// A saved run that has been checked and is ready to play.
pub struct SavedRun {
    pub puzzle: Puzzle,
    pub preset: Preset,
    pub seed: u64,
    edits: Vec<Edit>,
    history: History,
}

/// A saved run as it is written.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RunFile {
    version: u32,
    saved_by: String,
    puzzle_name: String,
    boxes: Shape,
    givens: String,
    preset_name: String,
    preset: PresetFile,
    seed: u64,
    edits: Vec<(u64, WrittenChange)>,
    bests: Vec<(u64, String)>,
    /// The curve ends at the last step of the run.
    curve: Vec<Point>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum WrittenChange {
    Set(WrittenMap),
    /// Another script, by its name and text, and the values that go with it.
    Script(Option<(String, String)>, WrittenMap),
    #[serde(rename = "go_on")]
    ExtendBudget,
    Clock(u16),
}

impl Document for RunFile {
    const KIND: &str = "saved run";
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        self.version
    }
}

impl SavedRun {
    pub fn open(path: &std::path::Path) -> Result<Self> {
        let file = RunFile::open(path).map_err(|error| match PresetFile::open(path) {
            Ok(_) => anyhow!("{} is a preset, not a saved run; use it with --preset", path.display()),
            Err(_) => error,
        })?;
        Self::checked(file).with_context(|| format!("{} is damaged", path.display()))
    }

    pub fn steps(&self) -> u64 {
        self.history.frontier
    }

    /// The run at its first step, with the recording ahead of it.
    pub fn into_timeline(self) -> Timeline {
        Timeline::with_recording(Run::new(&self.puzzle, &self.preset, self.seed), self.edits, self.history)
    }

    fn checked(file: RunFile) -> Result<Self> {
        let grid = |line: &str| {
            Grid::from_line(file.boxes, line).with_context(|| format!("a grid is not {}", file.boxes.size()))
        };
        let puzzle = Puzzle::new(&file.puzzle_name, grid(&file.givens)?)?;
        ensure!(file.preset.script.is_none() || file.preset.script_text.is_some(), "its script has no text");
        let preset = file.preset.into_preset(&file.preset_name)?;
        preset.ensure_room_on(puzzle.shape())?;
        let mut bests = Vec::new();
        for (step, line) in &file.bests {
            bests.push((*step, Arc::new(grid(line)?)));
        }
        let frontier = file.curve.last().context("it has no curve")?.step;
        ensure!(
            file.curve[0].step == 0 && file.curve.is_sorted_by(|a, b| a.step < b.step),
            "its curve is out of order"
        );
        let is_possible = |point: &Point| {
            let most = puzzle.shape().max_fitness();
            point.best <= most
                && (0.0..=most.into()).contains(&point.mean)
                && point.diversity.is_none_or(|share| (0.0..=1.0).contains(&share))
        };
        ensure!(
            file.curve.iter().all(is_possible) && frontier < 1 << 53,
            "its curve holds impossible values"
        );
        ensure!(
            bests.first().is_some_and(|(step, _)| *step == 0) && bests.is_sorted_by_key(|(step, _)| step),
            "its best grids are out of order"
        );
        ensure!(
            bests.iter().all(|(_, best)| best.keeps(puzzle.givens())),
            "a best grid does not keep the givens"
        );
        ensure!(file.edits.is_sorted_by_key(|(step, _)| step), "its edits are out of order");

        let mut settings = preset.settings.clone();
        let mut script = settings.script().cloned();
        let mut edits = Vec::new();
        for (step, change) in file.edits {
            ensure!(step <= frontier, "an edit at step {step} lies beyond its end");
            let mut tune = |script: Option<Arc<Script>>, changes: &WrittenMap| {
                ensure!(
                    changes.0.iter().all(|(key, _)| key.trim() != Settings::SCRIPT),
                    "an edit names a script's file"
                );
                settings = settings.with_script(script)?.with(&changes.0)?;
                ensure!(
                    !settings.must_start_again_from(&preset.settings),
                    "the edit at step {step} needs a restart"
                );
                Ok(Change::Tune(settings.clone()))
            };
            let change = match change {
                WrittenChange::Set(changes) => tune(script.clone(), &changes)?,
                WrittenChange::Script(written, changes) => {
                    script = written.map(|(name, text)| Script::new(&name, &text)).transpose()?.map(Arc::new);
                    tune(script.clone(), &changes)?
                }
                WrittenChange::ExtendBudget => Change::ExtendBudget,
                WrittenChange::Clock(ticks) => Change::Clock(ticks.min(TICKS)),
            };
            edits.push(Edit { step, change });
        }
        let history = History { curve: file.curve, bests, frontier };
        Ok(Self { puzzle, preset, seed: file.seed, edits, history })
    }
}

impl Timeline {
    /// The whole run as a file, up to the farthest step reached.
    pub fn to_ron(&self) -> Result<String> {
        let run = &self.run;
        let mut history = self.history.clone();
        history.record_last_point(run);
        let mut before = &run.preset.settings;
        let mut edits = Vec::new();
        for edit in &run.edits {
            let change = match &edit.change {
                Change::Tune(settings) if settings.script() != before.script() => {
                    before = settings;
                    let script = settings.script().map(|script| (script.name.clone(), script.text.clone()));
                    WrittenChange::Script(script, settings.written())
                }
                Change::Tune(settings) => {
                    let changes = settings.changes_from(before);
                    before = settings;
                    WrittenChange::Set(WrittenMap(
                        changes.map(|(param, _, value)| (param.name.clone(), value.into())).collect(),
                    ))
                }
                Change::ExtendBudget => WrittenChange::ExtendBudget,
                Change::Clock(ticks) => WrittenChange::Clock(*ticks),
            };
            edits.push((edit.step, change));
        }
        let preset = run.preset.to_file();
        let changes_script = edits.iter().any(|(_, change)| matches!(change, WrittenChange::Script(..)));
        let file = RunFile {
            // The oldest version that can hold the run is written, so that older builds can open it.
            version: if changes_script { RunFile::VERSION } else { preset.version },
            saved_by: concat!("evoku ", env!("CARGO_PKG_VERSION")).into(),
            puzzle_name: run.puzzle.name().into(),
            boxes: run.puzzle.shape(),
            givens: run.puzzle.givens().to_string(),
            preset_name: run.preset.name.clone(),
            preset,
            seed: run.seed,
            edits,
            bests: history.bests.iter().map(|(step, grid)| (*step, grid.to_string())).collect(),
            curve: history.curve,
        };
        document::to_ron(&file, 2)
    }
}

//! A sweep is an experiment as its user describes it: presets × parameter values × puzzles × seeds.
//!
//! An *axis* is one parameter with the values to try for it. A *combination* takes one value from each axis.

use anyhow::{Context, Error, Result, bail, ensure};
use serde::Deserialize;

use super::design::{Experiment, MAX_RUNS};
use super::probe::probe;
use crate::algorithms::{Budget, Preset, Settings};
use crate::formats::{Collection, Options, Reference};
use crate::search::{Written, WrittenMap};
use crate::sudoku::Puzzle;
use crate::support::document::Document;
use crate::support::text;

const MAX_COMBINATIONS: u64 = MAX_RUNS / 100;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sweep {
    pub version: u32,
    pub presets: Vec<String>,
    /// A Lua file for every preset.
    pub script: Option<String>,
    /// Values for every run.
    pub set: WrittenMap,
    /// Values to try in every combination.
    pub vary: WrittenMap<Vec<Written>>,
    pub puzzles: Vec<String>,
    pub runs: u64,
    pub seed: u64,
    /// A budget that replaces each preset's own.
    pub stop: Option<Budget>,
    /// The user's own programs. Only the command line can name them, never a file.
    #[serde(skip)]
    pub programs: Vec<Preset>,
    /// Whether a program's own puzzle takes the place of `puzzles`, because the user has named none.
    #[serde(skip)]
    pub follows_program_puzzle: bool,
}

/// The experiment that a sweep describes, and what the user should be told about it.
pub struct PlannedSweep {
    pub experiment: Experiment,
    pub puzzles: OpenedPuzzles,
    /// For each combination that was left out, why it makes no sense.
    pub invalid: Vec<Error>,
    pub notes: Vec<String>,
}

/// The puzzles of several names or files.
#[derive(Default)]
pub struct OpenedPuzzles {
    pub readable: Vec<Puzzle>,
    /// What is wrong with each of the other puzzles.
    pub errors: Vec<Error>,
    /// What had to be guessed in reading, such as the shape of the boxes.
    pub remarks: Vec<String>,
}

struct Axis<'a> {
    parameter: &'a str,
    values: &'a [Written],
}

/// A preset with its script, and with the values that were written after its name.
#[derive(PartialEq)]
struct Variant {
    preset: Preset,
    /// The parameters that were set in that way.
    changed: Vec<String>,
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            version: 0,
            presets: vec!["gpso".into()],
            script: None,
            set: WrittenMap::default(),
            vary: WrittenMap::default(),
            puzzles: vec!["classic".into()],
            runs: 30,
            seed: 1,
            stop: None,
            programs: Vec::new(),
            follows_program_puzzle: false,
        }
    }
}

impl Document for Sweep {
    const KIND: &str = "sweep";
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        self.version
    }
}

impl Sweep {
    pub fn plan(&self, options: Options) -> Result<PlannedSweep> {
        ensure!(
            (!self.presets.is_empty() || !self.programs.is_empty()) && !self.puzzles.is_empty(),
            "a sweep needs at least one preset and one puzzle"
        );
        // Scripts are put in before the other values, because they bring parameters of their own.
        let (script_axes, axes): (Vec<Axis>, Vec<Axis>) =
            self.axes().into_iter().partition(|axis| axis.parameter == Settings::SCRIPT);
        let mut notes = Vec::new();
        let scripts = self.scripts(&script_axes)?;
        ensure!(
            scripts.is_empty() || !self.presets.is_empty(),
            "a script needs a preset; add --preset, or leave the script out"
        );
        let mut variants = self.variants(&scripts, &mut notes)?;
        let mut puzzles = OpenedPuzzles::open(&self.puzzles, options)?;
        variants.extend(self.program_variants(&variants, &axes, &mut puzzles.readable, &mut notes)?);
        check_axes(&axes, &variants)?;
        let mut planned = PlannedSweep {
            puzzles,
            experiment: Experiment::new(self.seed, self.runs)?,
            invalid: Vec::new(),
            notes,
        };
        for variant in &variants {
            planned.add_combinations(variant, &axes)?;
        }
        if planned.experiment.is_empty() && !planned.invalid.is_empty() {
            return Err(planned.invalid.swap_remove(0).context("no combination is valid"));
        }
        Ok(planned)
    }

    /// All axes. A value for every run is an axis with one value.
    fn axes(&self) -> Vec<Axis<'_>> {
        let mut axes = Vec::new();
        for (parameter, value) in &self.set.0 {
            axes.push(Axis { parameter, values: std::slice::from_ref(value) });
        }
        for (parameter, values) in &self.vary.0 {
            axes.push(Axis { parameter, values });
        }
        axes
    }

    /// The script files to try with every preset.
    fn scripts(&self, script_axes: &[Axis]) -> Result<Vec<String>> {
        let mut lists: Vec<Vec<String>> = self.script.iter().map(|file| vec![file.clone()]).collect();
        for axis in script_axes {
            ensure!(!axis.values.is_empty(), "script has no values to try; give some or leave it out");
            lists.push(axis.values.iter().map(Written::to_string).collect());
        }
        lists.dedup();
        ensure!(lists.len() < 2, "script is given twice; keep one");
        Ok(lists.concat())
    }

    /// Each preset with each script.
    fn variants(&self, scripts: &[String], notes: &mut Vec<String>) -> Result<Vec<Variant>> {
        let mut variants = Vec::new();
        for written in &self.presets {
            if scripts.is_empty() {
                variants.push(self.variant(written, None)?);
            }
            for script in scripts {
                let variant = self.variant(written, Some(script))?;
                if variants.contains(&variant) {
                    notes.push(format!(
                        "note: every preset gets {script}, so {written} is the same as another and runs once. To \
                         compare with the built-in operators, leave out --script"
                    ));
                } else {
                    variants.push(variant);
                }
            }
        }
        Ok(variants)
    }

    /// Each program, with the parameters that it turns out to have.
    fn program_variants(
        &self,
        presets: &[Variant],
        axes: &[Axis],
        puzzles: &mut [Puzzle],
        notes: &mut Vec<String>,
    ) -> Result<Vec<Variant>> {
        // A parameter that no preset has must be meant for the programs.
        let mut first_values = Vec::new();
        for axis in axes {
            if presets.iter().all(|variant| variant.preset.settings.index_of(axis.parameter).is_none()) {
                first_values.extend(axis.values.first().map(|value| (axis.parameter, value)));
            }
        }
        let mut variants = Vec::new();
        for program in &self.programs {
            let program = program.with_settings(program.settings.with(&first_values)?);
            let seeds = [self.seed, self.seed.saturating_add(self.runs.saturating_sub(1))];
            let probed = probe(&program, &puzzles[0], seeds).context(program.name)?;
            if self.follows_program_puzzle && probed.puzzle != puzzles[0] {
                notes.push(format!(
                    "note: {} brings its own puzzle, so every run is on that one",
                    probed.preset.name
                ));
                puzzles[0] = probed.puzzle;
            }
            for axis in axes.iter().filter(|axis| probed.preset.settings.index_of(axis.parameter).is_none()) {
                notes.push(format!(
                    "note: {} does not declare {}, so only presets get it",
                    probed.preset.name, axis.parameter
                ));
            }
            variants.push(Variant { preset: probed.preset, changed: Vec::new() });
        }
        Ok(variants)
    }

    fn variant(&self, written: &str, script: Option<&str>) -> Result<Variant> {
        let (name, mut changes) = Preset::split_variant(written)?;
        if let Some(script) = script {
            changes.retain(|(parameter, file)| parameter != Settings::SCRIPT || file != script);
            ensure!(
                changes.iter().all(|(parameter, _)| parameter != Settings::SCRIPT),
                "script is given twice, once in {} and once as {script} for every preset; keep one",
                text::excerpt(written)
            );
            changes.insert(0, (Settings::SCRIPT.into(), script.into()));
        }
        let mut preset = Preset::open(name)?;
        preset.settings = preset.settings.with(&changes)?;
        if let Some(budget) = self.stop {
            preset.stop = budget.checked()?;
        }
        Ok(Variant { preset, changed: changes.into_iter().map(|(parameter, _)| parameter).collect() })
    }
}

impl PlannedSweep {
    /// Adds a configuration for each valid combination on each puzzle.
    fn add_combinations(&mut self, variant: &Variant, axes: &[Axis]) -> Result<()> {
        let settings = &variant.preset.settings;
        // A parameter that this preset lacks belongs to another preset, and does not multiply the runs of this one.
        let own_axes: Vec<&Axis> =
            axes.iter().filter(|axis| settings.index_of(axis.parameter).is_some()).collect();
        for axis in &own_axes {
            let index = settings.index_of(axis.parameter);
            if variant.changed.iter().any(|changed| settings.index_of(changed) == index) {
                bail!(
                    "{} is given twice, once in {}; keep one",
                    axis.parameter,
                    text::excerpt(&variant.preset.name)
                );
            }
        }
        let mut changed: Vec<&str> = variant.changed.iter().map(String::as_str).collect();
        changed.extend(own_axes.iter().map(|axis| axis.parameter));

        for combination in combinations(&own_axes) {
            let preset = match settings.with(&combination) {
                Ok(settings) => variant.preset.with_settings(settings),
                Err(reason) => {
                    self.invalid.push(reason);
                    continue;
                }
            };
            for note in preset.settings.script_warnings().into_iter().chain(preset.budget_notes()) {
                if !self.notes.contains(&note) {
                    self.notes.push(note);
                }
            }
            let assignments = changed.iter().filter_map(|parameter| preset.settings.assignment(parameter));
            let assignments = text::joined(assignments, " ");
            for puzzle in &self.puzzles.readable {
                self.experiment.add(&preset, &assignments, puzzle)?;
            }
        }
        Ok(())
    }
}

impl OpenedPuzzles {
    /// Opens every puzzle of these sources. A source without any readable puzzle is an error.
    pub fn open(sources: &[String], options: Options) -> Result<Self> {
        let mut opened = Self::default();
        for source in sources {
            let reference = Reference::parse(source);
            let collection = Collection::open(reference.source, options)?;
            let readable_before = opened.readable.len();
            for index in reference.indices(&collection) {
                opened.remarks.extend(collection.remark(index));
                match collection.get(index) {
                    Ok(puzzle) => opened.readable.push(puzzle),
                    Err(error) => opened.errors.push(error),
                }
            }
            if opened.readable.len() == readable_before
                && let Some(error) = opened.errors.pop()
            {
                return Err(error);
            }
        }
        Ok(opened)
    }
}

/// Refuses axes that must be mistakes, such as one with a value that no preset can take.
fn check_axes(axes: &[Axis], variants: &[Variant]) -> Result<()> {
    let all_settings: Vec<&Settings> = variants.iter().map(|variant| &variant.preset.settings).collect();
    let mut combinations: u64 = 1;
    for (position, &Axis { parameter, values }) in axes.iter().enumerate() {
        ensure!(!values.is_empty(), "{parameter} has no values to try; give some or leave it out");
        ensure!(
            axes[..position].iter().all(|earlier| earlier.parameter != parameter),
            "{parameter} is given twice; keep one"
        );
        for value in values {
            if all_settings.iter().all(|settings| settings.parse(parameter, value).is_err()) {
                // A preset that has the parameter gives the most helpful error.
                let owner = all_settings.iter().find(|settings| settings.index_of(parameter).is_some());
                owner.unwrap_or(&all_settings[0]).parse(parameter, value)?;
            }
        }
        combinations = combinations.saturating_mul(values.len() as u64);
    }
    ensure!(
        combinations <= MAX_COMBINATIONS,
        "that is over {} combinations; try fewer values",
        text::grouped(MAX_COMBINATIONS)
    );
    Ok(())
}

/// Every way to take one value from each axis.
fn combinations<'a>(axes: &[&Axis<'a>]) -> Vec<Vec<(&'a str, &'a Written)>> {
    let mut combinations = vec![Vec::new()];
    for axis in axes {
        let mut extended = Vec::new();
        for combination in &combinations {
            for value in axis.values {
                extended.push([combination, &[(axis.parameter, value)][..]].concat());
            }
        }
        combinations = extended;
    }
    combinations
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::experiment::shard::Shard;

    fn planned(fields: &str) -> Result<PlannedSweep> {
        Sweep::from_ron(&format!("(version: 1, {fields})"))?.plan(Options::default())
    }

    #[test]
    fn invalid_combinations_are_left_out_and_counted() {
        let fields =
            r#"runs: 2, presets: ["gpso", "de"], vary: {"sociality": [0, 0.5, 1], "memory": [0, 0.5, 1]}"#;
        let planned = planned(fields).unwrap();
        assert_eq!(planned.experiment.runs(Shard::WHOLE).len(), (6 + 1) * 2);
        assert_eq!(planned.invalid.len(), 3);
    }

    #[test]
    fn shards_differ_by_one_run_at_most_and_leave_none_out() {
        let experiment = planned(r#"runs: 10, puzzles: ["graded"]"#).unwrap().experiment;
        let shards: Vec<_> =
            (1..=32).map(|number| experiment.runs(format!("{number}/32").parse().unwrap())).collect();
        assert!(shards.iter().all(|runs| (3..=4).contains(&runs.len())));
        let distinct: HashSet<_> =
            shards.iter().flatten().map(|run| (&run.configuration.id, run.seed)).collect();
        assert_eq!(distinct.len(), 100);
        assert_eq!(shards.concat().len(), 100);
    }

    #[test]
    fn a_value_that_no_preset_can_take_is_an_error() {
        for (fields, cause) in
            [(r#"vary: {"mutaton": [0]}"#, "Did you mean"), (r#"vary: {"mutation": [0, 7]}"#, "from 0 to 1")]
        {
            assert!(planned(fields).err().unwrap().to_string().contains(cause));
        }
    }
}

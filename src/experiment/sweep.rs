//! A sweep as its user describes it: presets × parameter values × puzzles × seeds.

use anyhow::{Error, Result, bail, ensure};
use serde::Deserialize;

use super::Plan;
use super::plan::MAX_JOBS;
use crate::algorithms::{Budget, Preset, Settings};
use crate::formats::{Collection, Options, Reference};
use crate::search::{Written, WrittenMap};
use crate::sudoku::Puzzle;
use crate::support::document::Document;
use crate::support::text;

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
    /// Replaces each preset's own stopping rule.
    pub stop: Option<Budget>,
}

/// A sweep's plan, and what had to be left out of it.
pub struct Planned {
    pub plan: Plan,
    /// Why each invalid combination is.
    pub invalid: Vec<Error>,
    pub damaged_puzzles: Vec<Error>,
    /// On box shapes that were guessed.
    pub remarks: Vec<String>,
}

#[derive(Default)]
pub struct Opened {
    pub puzzles: Vec<Puzzle>,
    pub damaged: Vec<Error>,
    pub remarks: Vec<String>,
}

impl Default for Sweep {
    fn default() -> Self {
        let (presets, puzzles) = (vec!["gpso".into()], vec!["classic".into()]);
        Self {
            version: 0,
            presets,
            script: None,
            set: WrittenMap::default(),
            vary: WrittenMap::default(),
            puzzles,
            runs: 30,
            seed: 1,
            stop: None,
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
    pub fn plan(&self, options: Options) -> Result<Planned> {
        ensure!(
            !self.presets.is_empty() && !self.puzzles.is_empty(),
            "a sweep needs at least one preset and one puzzle"
        );
        let script = self.script.iter().map(|file| (Settings::SCRIPT.into(), Written::Name(file.clone())));
        let fixed = script.chain(self.set.0.iter().cloned()).map(|(name, value)| (name, vec![value]));
        let (scripts, axes): (Vec<_>, Vec<_>) =
            fixed.chain(self.vary.0.iter().cloned()).partition(|(name, _)| name == Settings::SCRIPT);
        ensure!(scripts.len() < 2, "script is given twice; keep one");
        let variants = self.variants(scripts.first().map(|(_, files)| &files[..]))?;
        check_axes(&axes, &variants.iter().map(|(preset, _)| preset.clone()).collect::<Vec<_>>())?;
        let Opened { puzzles, damaged: damaged_puzzles, remarks } = open_all(&self.puzzles, options)?;

        let (mut plan, mut invalid) = (Plan::new(self.seed, self.runs)?, Vec::new());
        for (preset, own_names) in &variants {
            let stop = self.stop.map_or(Ok(preset.stop), Budget::checked)?;
            // A parameter that this preset lacks belongs to another, and does not multiply its runs.
            let own = axes.iter().filter(|(name, _)| preset.settings.index_of(name).is_some());
            let index = |name: &str| preset.settings.index_of(name);
            if let Some((name, _)) =
                own.clone().find(|(name, _)| own_names.iter().any(|own| index(own) == index(name)))
            {
                bail!("{name} is given twice, once in {}; keep one", text::excerpt(&preset.name));
            }
            for changes in combinations(own) {
                match preset.settings.with(&changes) {
                    Ok(settings) => {
                        let names =
                            own_names.iter().map(String::as_str).chain(changes.iter().map(|(name, _)| *name));
                        let label = names.filter_map(|name| settings.assignment(name));
                        let (label, variant) = (
                            text::joined(label, " "),
                            Preset { stop, ..preset.with_settings(settings.clone()) },
                        );
                        puzzles.iter().try_for_each(|puzzle| plan.add(&variant, &label, puzzle).map(drop))?;
                    }
                    Err(reason) => invalid.push(reason),
                }
            }
        }
        if plan.is_empty() && !invalid.is_empty() {
            return Err(invalid.swap_remove(0).context("no combination is valid"));
        }
        Ok(Planned { plan, invalid, damaged_puzzles, remarks })
    }

    /// Each preset with each script, and the names of what has been set in it. Scripts come before the
    /// other values, as they bring parameters of their own.
    fn variants(&self, scripts: Option<&[Written]>) -> Result<Vec<(Preset, Vec<String>)>> {
        ensure!(
            scripts.is_none_or(|files| !files.is_empty()),
            "script has no values to try; give some or leave it out"
        );
        let scripts: Vec<Option<&Written>> =
            scripts.map_or(vec![None], |files| files.iter().map(Some).collect());
        let mut variants = Vec::new();
        for (written, script) in
            self.presets.iter().flat_map(|written| scripts.iter().map(move |script| (written, script)))
        {
            let (name, mut changes) = Preset::split_variant(written)?;
            if let Some(file) = script {
                ensure!(
                    changes.iter().all(|(key, _)| key != Settings::SCRIPT),
                    "script is given twice, once in {}; keep one",
                    text::excerpt(written)
                );
                changes.insert(0, (Settings::SCRIPT.into(), file.to_string()));
            }
            let preset = Preset::open(name)?;
            variants.push((
                preset.with_settings(preset.settings.with(&changes)?),
                changes.into_iter().map(|(key, _)| key).collect(),
            ));
        }
        Ok(variants)
    }
}

/// Every sound puzzle of these sources, and what is wrong with the others.
pub fn open_all(sources: &[String], options: Options) -> Result<Opened> {
    let Opened { puzzles: mut sound, mut damaged, mut remarks } = Opened::default();
    for source in sources {
        let reference = Reference::parse(source);
        let puzzles = Collection::open(reference.source, options)?;
        let before = sound.len();
        remarks.extend(reference.indices(&puzzles).filter_map(|index| puzzles.remark(index)));
        for entry in reference.indices(&puzzles).map(|index| puzzles.get(index)) {
            entry.map_or_else(|error| damaged.push(error), |puzzle| sound.push(puzzle));
        }
        if let Some(error) = (sound.len() == before).then(|| damaged.pop()).flatten() {
            return Err(error);
        }
    }
    Ok(Opened { puzzles: sound, damaged, remarks })
}

/// A value that no preset could take is a slip, and not a combination to leave out.
fn check_axes(axes: &[(String, Vec<Written>)], presets: &[Preset]) -> Result<()> {
    for (position, (name, values)) in axes.iter().enumerate() {
        ensure!(!values.is_empty(), "{name} has no values to try; give some or leave it out");
        ensure!(
            axes[..position].iter().all(|(earlier, _)| earlier != name),
            "{name} is given twice; keep one"
        );
        let owner =
            presets.iter().find(|preset| preset.settings.index_of(name).is_some()).unwrap_or(&presets[0]);
        for value in values
            .iter()
            .filter(|value| presets.iter().all(|preset| preset.settings.parse(name, value).is_err()))
        {
            owner.settings.parse(name, value)?;
        }
    }
    let count = axes.iter().fold(1_u64, |count, (_, values)| count.saturating_mul(values.len() as u64));
    ensure!(
        count <= MAX_JOBS / 100,
        "that is over {} combinations; try fewer values",
        text::grouped(MAX_JOBS / 100)
    );
    Ok(())
}

fn combinations<'a>(
    axes: impl Iterator<Item = &'a (String, Vec<Written>)>,
) -> Vec<Vec<(&'a str, &'a Written)>> {
    axes.fold(vec![Vec::new()], |so_far, (name, values)| {
        let extended = so_far.iter().flat_map(|earlier| {
            values.iter().map(move |value| [earlier, &[(name.as_str(), value)][..]].concat())
        });
        extended.collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Shard;

    fn planned(fields: &str) -> Result<Planned> {
        Sweep::from_ron(&format!("(version: 1, runs: 2, {fields})"))?.plan(Options::default())
    }

    #[test]
    fn invalid_combinations_are_left_out_and_counted() {
        let planned =
            planned(r#"presets: ["gpso", "de"], vary: {"sociality": [0, 0.5, 1], "memory": [0, 0.5, 1]}"#)
                .unwrap();
        assert_eq!((planned.plan.jobs(Shard::WHOLE).len(), planned.invalid.len()), ((6 + 1) * 2, 3));
    }

    #[test]
    fn shards_differ_by_one_run_at_most_and_leave_none_out() {
        let plan = Sweep::from_ron(r#"(version: 1, runs: 10, puzzles: ["graded"])"#)
            .unwrap()
            .plan(Options::default())
            .unwrap()
            .plan;
        let shards: Vec<_> =
            (1..=32).map(|index| plan.jobs(format!("{index}/32").parse().unwrap())).collect();
        assert!(shards.iter().all(|jobs| (3..=4).contains(&jobs.len())));
        let all: std::collections::HashSet<_> =
            shards.iter().flatten().map(|job| (&job.condition.id, job.seed)).collect();
        assert_eq!((all.len(), shards.concat().len()), (100, 100));
    }

    #[test]
    fn a_slip_is_an_error_and_not_a_combination() {
        for (fields, cause) in
            [(r#"vary: {"mutaton": [0]}"#, "Did you mean"), (r#"vary: {"mutation": [0, 7]}"#, "from 0 to 1")]
        {
            assert!(planned(fields).err().unwrap().to_string().contains(cause));
        }
    }
}

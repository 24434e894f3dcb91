//! Decides which records are the same run, and which belong to different versions of a program.

use std::collections::{BTreeMap, BTreeSet};

use crate::algorithms::Preset;
use crate::experiment::course::Course;
use crate::experiment::record::RunRecord;
use crate::support::text;

/// A bundled preset cannot be edited, and always takes evoku's seed. Any other name may be a program.
pub fn is_bundled(preset: &str) -> bool {
    Preset::names().any(|name| name == preset)
}

pub fn can_be_edited(preset: &str, settings: &str) -> bool {
    !is_bundled(preset) || settings.contains("script=")
}

/// What makes two records belong to the same configuration. The id would be enough, if nobody ever cleared a column.
pub(super) fn configuration_of(record: &RunRecord) -> impl Ord {
    (&record.configuration, &record.preset, &record.settings, &record.puzzle, &record.budget)
}

/// Sorts the records by configuration and seed. Of two records of the same run, the one in the later format comes
/// first, because it is the more exact.
pub(super) fn sort(records: &mut [RunRecord]) {
    fn within_configuration(record: &RunRecord) -> impl Ord {
        (record.seed, record.planned.is_none(), record.curve.gains(), record.steps, &record.file)
    }
    records.sort_unstable_by(|a, b| {
        configuration_of(a)
            .cmp(&configuration_of(b))
            .then_with(|| within_configuration(a).cmp(&within_configuration(b)))
    });
}

fn has_same_seed(a: &RunRecord, b: &RunRecord) -> bool {
    a.seed == b.seed && configuration_of(a) == configuration_of(b)
}

/// Version 1 of the result file counts whole steps, so its numbers may differ for the same run.
fn is_same_run(a: &RunRecord, b: &RunRecord) -> bool {
    let have_same_numbers = (&a.curve, a.evaluations, a.steps) == (&b.curve, b.evaluations, b.steps);
    has_same_seed(a, b) && (have_same_numbers || a.planned.is_some() != b.planned.is_some())
}

/// Keeps one record of each run. Where a seed gave different runs, each file gets ids of its own, and so its own
/// groups. Returns a warning for each preset of that kind.
pub fn remove_duplicates(records: &mut Vec<RunRecord>) -> Vec<String> {
    sort(records);
    let mut changed = BTreeSet::new();
    for pair in records.windows(2) {
        if has_same_seed(&pair[0], &pair[1]) && !is_same_run(&pair[0], &pair[1]) {
            changed.insert(pair[0].preset.clone());
        }
    }
    for record in records.iter_mut().filter(|record| changed.contains(&record.preset)) {
        record.configuration.push_str(&record.file);
        record.experiment.push_str(&record.file);
        record.preset_id.push_str(&record.file);
    }
    sort(records);
    records.dedup_by(|a, b| is_same_run(a, b));
    let warning = |preset| {
        format!(
            "{preset} gave different runs with the same seed, so all are kept, and each file is reported by itself. \
             It was edited in between, or had a time limit, or does not use evoku.seed()"
        )
    };
    changed.iter().map(warning).collect()
}

/// A warning for each program whose runs from several sweeps form one group. The records must be sorted.
pub fn merged_sweeps(records: &[RunRecord]) -> Vec<String> {
    let mut files: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for list in records.chunk_by(|a, b| configuration_of(a) == configuration_of(b)) {
        if !is_bundled(&list[0].preset) && list.iter().any(|record| record.experiment != list[0].experiment) {
            files.entry(&list[0].preset).or_default().extend(list.iter().map(|record| &*record.file));
        }
    }
    let warning = |(preset, files): (&&str, &BTreeSet<&str>)| {
        format!(
            "the runs of {preset} in {} form one group. If a file that it imports was edited in between, report each \
             sweep by itself",
            text::listed(files)
        )
    };
    files.iter().map(warning).collect()
}

/// Keeps one record of a program whose runs are all the same. The records must be sorted.
pub fn count_copies_once(records: &mut Vec<RunRecord>) {
    for list in records.chunk_by_mut(|a, b| configuration_of(a) == configuration_of(b)) {
        if !is_bundled(&list[0].preset)
            && Course::are_copies(&list.iter().map(RunRecord::course).collect::<Vec<_>>())
        {
            list[0].copies = list.len() as u64;
        }
    }
    records.dedup_by(|next, kept| kept.copies > 1 && configuration_of(next) == configuration_of(kept));
}

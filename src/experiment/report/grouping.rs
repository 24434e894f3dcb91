//! Makes a report by sorting records into groups.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use anyhow::{Result, ensure};

use super::group::Group;
use super::puzzles::{self, Mention};
use super::repeats::{self, configuration_of, sort};
use super::warnings;
use crate::experiment::record::RunRecord;
use crate::run::CostUnit;
use crate::support::text;

/// Whether the runs of a preset and its settings on different puzzles form one group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pooling {
    ByPuzzle,
    AllPuzzles,
}

pub struct Report {
    /// The groups, sorted by puzzle and then by label.
    pub groups: Vec<Group>,
    /// What could mislead a reader.
    pub warnings: Vec<String>,
}

/// Records with the same key form one group. The order of the fields is the order of the groups.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey {
    puzzle_order: String,
    puzzle: String,
    label_order: String,
    label: String,
    budget_order: Option<String>,
    /// An id that keeps apart different configurations which have the same names.
    id: String,
}

/// A label and a budget.
type LabelAndBudget = (String, Option<String>);

impl Report {
    /// The order of the files and their rows does not matter, and a run that appears twice counts once.
    pub fn of_files(mut records: Vec<RunRecord>, pooling: Pooling) -> Result<Self> {
        let mut warnings = warnings::absent_runs(&records);
        fill_in_old_records(&mut records);
        warnings.extend(separate_old_puzzles(&mut records));
        warnings.extend(puzzles::identify(records.iter_mut().map(mention_in).collect()));
        // The stored id also depends on the name of the puzzle, which must not count.
        for record in records.iter_mut().filter(|record| !record.preset_id.is_empty()) {
            record.configuration = format!("{} {}", record.preset_id, record.puzzle_id);
        }
        warnings.extend(repeats::remove_duplicates(&mut records));
        warnings.extend(repeats::merged_sweeps(&records));
        repeats::count_copies_once(&mut records);
        let mut report = Self::of(records, pooling)?;
        report.warnings.splice(..0, warnings);
        Ok(report)
    }

    /// Each record counts as a run.
    pub fn of(mut records: Vec<RunRecord>, pooling: Pooling) -> Result<Self> {
        ensure!(!records.is_empty(), "there are no runs to report yet");
        let mut warnings = Vec::new();
        sort(&mut records);
        let mut groups = into_groups(records, pooling);
        make_labels_unique(&mut groups, |_, group| group.budget_or_cost());
        // Groups that still have the same label are versions of a program, a script or a preset file.
        for same_label in groups.chunk_by_mut(|a, b| a.puzzle == b.puzzle && a.label == b.label) {
            same_label.sort_by_cached_key(Group::files);
        }
        make_labels_unique(&mut groups, |_, group| group.files());
        make_labels_unique(&mut groups, |number, _| number.to_string());
        for groups in groups.chunk_by_mut(|a, b| a.puzzle == b.puzzle) {
            if let Some(warning) = warnings::unknown_evaluations(groups) {
                warnings.push(warning);
                for record in groups.iter_mut().flat_map(|group| &mut group.records) {
                    record.unit = CostUnit::Generations;
                }
            }
            warnings.extend(warnings::unequal_budgets(groups));
            if groups.iter().any(Group::has_budget_of_generations) {
                warnings.extend(warnings::unequal_generations(groups));
            }
        }
        Ok(Self { groups, warnings })
    }

    /// The groups of each puzzle.
    pub(super) fn by_puzzle(&self) -> impl Iterator<Item = &[Group]> {
        self.groups.chunk_by(|a, b| a.puzzle == b.puzzle)
    }
}

fn mention_in(record: &mut RunRecord) -> Mention<'_> {
    let RunRecord { puzzle, puzzle_id, file, experiment, .. } = record;
    Mention { name: puzzle, id: puzzle_id, file, origin: experiment }
}

/// Gives each older record what it lacks, if a record of the same configuration has it.
fn fill_in_old_records(records: &mut [RunRecord]) {
    if records.iter().all(|record| !record.preset_id.is_empty()) {
        return;
    }
    let mut newest = HashMap::new();
    for record in records.iter().filter(|record| !record.configuration.is_empty()) {
        let known = (
            record.preset_id.clone(),
            record.puzzle_id.clone(),
            record.budget.clone(),
            record.puzzle.clone(),
        );
        let kept = newest.entry(record.configuration.clone()).or_default();
        *kept = known.max(std::mem::take(kept));
    }
    for record in records.iter_mut().filter(|record| record.preset_id.is_empty()) {
        if let Some(known) = newest.get(&record.configuration) {
            (record.preset_id, record.puzzle_id, record.budget, record.puzzle) = known.clone();
        }
    }
}

/// If a preset has two configurations on puzzles of one name, and cannot have changed, those puzzles differ. An older
/// file does not say which runs were on which of them, so each configuration counts as a puzzle of its own.
fn separate_old_puzzles(records: &mut [RunRecord]) -> Option<String> {
    let mut first_ids = HashMap::new();
    let mut ambiguous = BTreeSet::new();
    for record in &*records {
        let may_change = repeats::can_be_edited(&record.preset, &record.settings) || record.budget.is_none();
        let sweep = if may_change { record.experiment.as_str() } else { "" };
        let names = (&record.preset, &record.settings, &record.budget, &record.puzzle, sweep);
        if *first_ids.entry(names).or_insert(&record.configuration) != &record.configuration {
            ambiguous.insert(record.puzzle.clone());
        }
    }
    ambiguous.retain(|name| puzzles::bundled_id(name).is_none());
    let mut warning = None;
    for record in
        records.iter_mut().filter(|record| record.puzzle_id.is_empty() && ambiguous.contains(&record.puzzle))
    {
        record.puzzle_id.clone_from(&record.configuration);
        warning.get_or_insert_with(|| format!(
            "several puzzles are called {}, and an older file does not record their givens, so its groups on them are not \
             compared. To compare them, repeat the sweep with a new --out",
            record.puzzle
        ));
    }
    warning
}

/// Cuts sorted records into one list for each configuration.
fn split_by_configuration(mut records: Vec<RunRecord>) -> Vec<Vec<RunRecord>> {
    let mut lists = Vec::new();
    while let Some(last) = records.last() {
        let start = records.partition_point(|record| configuration_of(record) < configuration_of(last));
        lists.push(records.split_off(start));
        // The memory is given back as the list shrinks, so that a large report does not hold its records twice.
        if records.len() < records.capacity() / 8 * 7 {
            records.shrink_to_fit();
        }
    }
    lists.reverse();
    lists
}

fn into_groups(records: Vec<RunRecord>, pooling: Pooling) -> Vec<Group> {
    let ambiguous = if pooling == Pooling::AllPuzzles { ambiguous_labels(&records) } else { HashSet::new() };
    let mut grouped: BTreeMap<GroupKey, Vec<RunRecord>> = BTreeMap::new();
    for list in split_by_configuration(records) {
        let record = &list[0];
        let label = record.label();
        let puzzle = match pooling {
            Pooling::ByPuzzle => record.puzzle.clone(),
            Pooling::AllPuzzles => format!("all {0}x{0}", record.side),
        };
        let id = match pooling {
            Pooling::ByPuzzle => record.configuration.clone(),
            Pooling::AllPuzzles if ambiguous.contains(&(label.clone(), record.budget.clone())) => {
                if record.preset_id.is_empty() { record.experiment.clone() } else { record.preset_id.clone() }
            }
            Pooling::AllPuzzles => String::new(),
        };
        let key = GroupKey {
            puzzle_order: text::natural_order(&puzzle),
            puzzle,
            label_order: text::natural_order(&label),
            label,
            budget_order: record.budget.as_ref().map(|budget| text::natural_order(&budget.replace(',', ""))),
            id,
        };
        grouped.entry(key).or_default().extend(list);
    }
    grouped.into_iter().map(|(key, records)| Group::of(key.puzzle, records)).collect()
}

/// The labels and budgets that stand for two different presets. Their runs must not be pooled.
fn ambiguous_labels(records: &[RunRecord]) -> HashSet<LabelAndBudget> {
    let mut first_ids = HashMap::new();
    let mut preset_ids = HashMap::new();
    let mut ambiguous = HashSet::new();
    for record in records {
        let names = (record.label(), record.budget.clone());
        // Without the preset's id, a difference shows only between configurations on the same puzzle.
        let same_puzzle = first_ids.entry((names.clone(), &record.puzzle)).or_insert(&record.configuration);
        let has_other_id = !record.preset_id.is_empty()
            && *preset_ids.entry(names.clone()).or_insert(&record.preset_id) != &record.preset_id;
        if has_other_id || **same_puzzle != record.configuration {
            ambiguous.insert(names);
        }
    }
    ambiguous
}

/// Adds a suffix to the labels that several groups of one puzzle share, if it tells those groups apart.
/// `suffix` gets a group and its number among them.
fn make_labels_unique(groups: &mut [Group], suffix: impl Fn(u32, &Group) -> String) {
    for same_label in groups.chunk_by_mut(|a, b| a.puzzle == b.puzzle && a.label == b.label) {
        let suffixes: Vec<String> =
            (1..).zip(&*same_label).map(|(number, group)| suffix(number, group)).collect();
        if suffixes.iter().any(|other| *other != suffixes[0]) {
            for (group, suffix) in same_label.iter_mut().zip(suffixes) {
                group.label = format!("{} ({suffix})", group.label);
            }
        }
    }
}

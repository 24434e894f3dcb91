//! What a report must warn of: runs that are absent, and groups that were not given the same amount of work.

use std::collections::{BTreeMap, HashSet};

use super::group::Group;
use crate::experiment::record::RunRecord;
use crate::run::Stop;
use crate::support::text;

/// Numbers of evaluations count as equal unless one is more than this many times the other.
const TOLERANCE: f64 = 1.05;

/// A warning for each experiment of which some runs are not among the records.
pub fn absent_runs(records: &[RunRecord]) -> Vec<String> {
    let mut experiments: BTreeMap<&str, Vec<&RunRecord>> = BTreeMap::new();
    for record in records.iter().filter(|record| !record.experiment.is_empty()) {
        experiments.entry(&record.experiment).or_default().push(record);
    }
    experiments.values().filter_map(|records| absent_runs_of_one_experiment(records)).collect()
}

fn absent_runs_of_one_experiment(records: &[&RunRecord]) -> Option<String> {
    let mut configurations = HashSet::new();
    let mut runs = HashSet::new();
    for record in records {
        let configuration = (&record.configuration, &record.preset, &record.settings, &record.puzzle);
        configurations.insert(configuration);
        runs.insert((configuration, record.seed));
    }
    // A file of version 1 does not say how many runs were planned, but gaps among its seeds show.
    let stated = records.iter().find_map(|record| record.planned);
    let seeds = || records.iter().map(|record| record.seed);
    let seed_count = (seeds().max()? - seeds().min()?).saturating_add(1);
    let planned = stated.unwrap_or(seed_count.saturating_mul(configurations.len() as u64));
    let absent = planned.saturating_sub(runs.len() as u64);
    if absent == 0 {
        return None;
    }
    Some(format!(
        "{}{} of a sweep's {} runs {} absent; name the file of every shard, or repeat the sweep to finish it",
        if stated.is_some() { "" } else { "at least " },
        text::grouped(absent),
        text::grouped(planned),
        if absent == 1 { "is" } else { "are" }
    ))
}

/// A warning if a group of a puzzle is a program that does not report its evaluations.
pub fn unknown_evaluations(groups: &[Group]) -> Option<String> {
    let program = groups.iter().find(|group| !group.counts_evaluations())?;
    Some(format!(
        "{} does not report its evaluations, so the results on {} go by generations and seconds. Equal generations \
         need not be equal work",
        program.preset, program.puzzle
    ))
}

/// A warning if one group of a puzzle gave up at a lower cost than another was allowed.
pub fn unequal_budgets(groups: &[Group]) -> Option<String> {
    let longest = groups.iter().max_by_key(|group| group.highest_cost())?;
    let with_failures = groups.iter().filter(|group| group.solved < group.runs);
    let shortest = with_failures.min_by_key(|group| group.highest_cost())?;
    if longest.highest_cost() as f64 <= shortest.highest_cost() as f64 * TOLERANCE {
        return None;
    }
    let unit = longest.unit().plural();
    let new_sweep = format!("run a new sweep with one {}", longest.unit().flag());
    let has_ended_itself = shortest.records.iter().any(|record| record.stop == Stop::Ended);
    let fix = if has_ended_itself { "let its loop run for longer" } else { &new_sweep };
    let cause = match (&longest.budget, &shortest.budget) {
        _ if has_ended_itself => "The program ended by itself before its budget was used",
        (Some(first), Some(second)) if first == second => &format!("Their budget does not fix the {unit}"),
        (Some(_), Some(_)) => "Their budgets differ",
        _ => "This older file does not record their budgets, and counts what a last step found beyond them",
    };
    Some(format!(
        "on {}, {} spent up to {} {unit}, but {} stopped by {}. {cause}; for a fair comparison, {fix}",
        longest.puzzle,
        longest.label,
        text::grouped(longest.highest_cost()),
        shortest.label,
        text::grouped(shortest.highest_cost()),
    ))
}

/// The mean number of evaluations in one generation of a group.
///
/// Records give it only roughly, because their evaluations include the initial population, and may leave out
/// the end of the last generation.
pub struct GenerationCost<'a> {
    pub label: &'a str,
    pub at_least: f64,
    pub at_most: f64,
}

/// A warning if the groups of a puzzle spend different numbers of evaluations in a generation.
pub fn unequal_generations(groups: &[Group]) -> Option<String> {
    let mut costs = Vec::new();
    for group in groups.iter().filter(|group| group.counts_evaluations()) {
        let evaluations: f64 =
            group.records.iter().filter_map(|record| record.evaluations).map(|count| count as f64).sum();
        let generations: f64 = group.records.iter().map(|record| record.steps as f64).sum();
        let runs = group.runs as f64;
        if generations > 0.0 {
            costs.push(GenerationCost {
                label: &group.label,
                at_least: evaluations / (generations + runs),
                at_most: evaluations / (generations - runs).max(0.0),
            });
        }
    }
    unequal_costs(&groups[0].puzzle, &costs)
}

pub fn unequal_costs(puzzle: &str, costs: &[GenerationCost]) -> Option<String> {
    let highest = costs.iter().max_by(|a, b| a.at_least.total_cmp(&b.at_least))?;
    let lowest = costs.iter().min_by(|a, b| a.at_most.total_cmp(&b.at_most))?;
    if highest.at_least <= lowest.at_most * TOLERANCE {
        return None;
    }
    Some(format!(
        "on {puzzle}, the groups spend different numbers of evaluations in a generation: about {} for {}, and {} for {}. \
         So equal generations are not equal work; compare the evaluations too",
        text::grouped(highest.at_least.round() as u64),
        highest.label,
        text::grouped(lowest.at_least.round() as u64),
        lowest.label
    ))
}

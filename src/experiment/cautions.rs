//! What a report must warn of: runs that are absent, and groups that did not spend alike.

use std::collections::{BTreeMap, HashSet};

use super::results::Outcome;
use crate::support::text;

/// A last step seldom ends right at the budget, and that much is no difference.
const TOLERANCE: f64 = 1.05;

pub struct Spending<'a> {
    pub label: &'a str,
    pub puzzle: &'a str,
    pub budget: Option<&'a str>,
    /// The evaluations of its longest run.
    pub most: u64,
    /// Whether a run ended unsolved, and might have gained from more.
    pub fell_short: bool,
}

pub fn absent_runs(outcomes: &[Outcome]) -> Vec<String> {
    let mut sweeps: BTreeMap<&str, Vec<&Outcome>> = BTreeMap::new();
    for run in outcomes.iter().filter(|run| !run.sweep.is_empty()) {
        sweeps.entry(&run.sweep).or_default().push(run);
    }
    let warning = |runs: Vec<&Outcome>| {
        let present: HashSet<_> =
            runs.iter().map(|run| ((&run.condition, run.label(), &run.puzzle), run.seed)).collect();
        let conditions = present.iter().map(|(condition, _)| condition).collect::<HashSet<_>>().len() as u64;
        let seeds = runs.iter().map(|run| run.seed).max()? - runs.iter().map(|run| run.seed).min()? + 1;
        // Version 1 does not say how large its sweep is, but its gaps show.
        let (planned, hedge) = runs
            .iter()
            .find_map(|run| run.planned)
            .map_or((conditions.saturating_mul(seeds), "at least "), |planned| (planned, ""));
        let absent = planned.checked_sub(present.len() as u64).filter(|&absent| absent > 0)?;
        Some(format!(
            "{hedge}{} of a sweep's {} runs {} absent; name the file of every shard, or repeat the sweep to finish it",
            text::grouped(absent),
            text::grouped(planned),
            if absent == 1 { "is" } else { "are" }
        ))
    };
    sweeps.into_values().filter_map(warning).collect()
}

/// For the groups of one puzzle.
pub fn unequal_spending(groups: &[Spending]) -> Option<String> {
    let most = groups.iter().max_by_key(|group| group.most)?;
    let least = groups.iter().filter(|group| group.fell_short).min_by_key(|group| group.most)?;
    let cause = match (most.budget, least.budget) {
        (Some(first), Some(second)) if first == second => "Their budget does not fix the evaluations",
        (Some(_), Some(_)) => "Their budgets differ",
        _ => "This older file does not record their budgets, and counts what a last step found beyond them",
    };
    (most.most as f64 > least.most as f64 * TOLERANCE).then(|| {
        format!(
            "on {}, {} spent up to {} evaluations, but {} stopped by {}. {cause}; for a fair comparison, run a new sweep \
             with one --max-evals",
            most.puzzle,
            most.label,
            text::grouped(most.most),
            least.label,
            text::grouped(least.most)
        )
    })
}

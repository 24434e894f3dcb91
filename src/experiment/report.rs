//! What a set of runs adds up to: a summary of each condition, and tests between them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::Serialize;

use super::Outcome;
use super::statistics::{self, Proportion, Spread};

/// Whether the puzzles of a preset and its settings are summed up together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pooling {
    ByPuzzle,
    AllPuzzles,
}

#[derive(Serialize)]
pub struct Report {
    pub groups: Vec<Group>,
    /// Every pair of groups on the same puzzle.
    pub comparisons: Vec<Comparison>,
}

#[derive(Serialize)]
pub struct Group {
    pub puzzle: String,
    /// The preset and its settings.
    pub label: String,
    pub preset: String,
    pub settings: String,
    pub runs: u64,
    pub solved: u64,
    pub success_rate: f64,
    pub success_interval: (f64, f64),
    pub mean_fitness: f64,
    pub evaluations_to_solution: Option<Spread>,
    /// All evaluations spent, for each solution found.
    pub expected_running_time: Option<f64>,
    #[serde(skip)]
    pub outcomes: Vec<Outcome>,
}

#[derive(Serialize)]
pub struct Comparison {
    pub puzzle: String,
    pub first: String,
    pub second: String,
    pub fisher_p: f64,
    pub fisher_p_holm: f64,
    pub mann_whitney_p: f64,
    pub mann_whitney_p_holm: f64,
}

impl Report {
    /// The order of the outcomes does not matter, and a run that appears twice counts once.
    pub fn of(mut outcomes: Vec<Outcome>, pooling: Pooling) -> Result<Self> {
        ensure!(!outcomes.is_empty(), "there are no runs to report yet");
        outcomes.sort_by(|a, b| (&a.condition, a.seed).cmp(&(&b.condition, b.seed)));
        outcomes.dedup_by(|a, b| (&a.condition, a.seed) == (&b.condition, b.seed));
        let mut grouped: BTreeMap<_, Vec<Outcome>> = BTreeMap::new();
        for outcome in outcomes {
            let (puzzle, condition) = match pooling {
                Pooling::ByPuzzle => (outcome.puzzle.clone(), outcome.condition.clone()),
                Pooling::AllPuzzles => (format!("all {0}x{0}", outcome.side), String::new()),
            };
            grouped
                .entry((natural(&puzzle), puzzle, natural(&outcome.label()), outcome.label(), condition))
                .or_default()
                .push(outcome);
        }
        let mut groups: Vec<Group> =
            grouped.into_iter().map(|((_, puzzle, ..), outcomes)| Group::of(puzzle, outcomes)).collect();
        // Equal names with another budget or another file behind them are other conditions.
        for namesakes in groups
            .chunk_by_mut(|a, b| (&a.puzzle, &a.label) == (&b.puzzle, &b.label))
            .filter(|same| same.len() > 1)
        {
            (1..)
                .zip(namesakes)
                .for_each(|(number, group): (u32, _)| group.label = format!("{} ({number})", group.label));
        }
        let comparisons = groups.chunk_by(|a, b| a.puzzle == b.puzzle).flat_map(compare).collect();
        Ok(Self { groups, comparisons })
    }

    pub fn by_puzzle(&self) -> impl Iterator<Item = &[Group]> {
        self.groups.chunk_by(|a, b| a.puzzle == b.puzzle)
    }
}

impl Group {
    /// There must be at least one outcome.
    pub fn of(puzzle: String, outcomes: Vec<Outcome>) -> Self {
        let success = Proportion::of(outcomes.iter().map(|outcome| outcome.solved));
        let solved = outcomes.iter().filter(|outcome| outcome.solved);
        let spent: f64 = outcomes.iter().map(|outcome| outcome.evaluations as f64).sum();
        Self {
            puzzle,
            label: outcomes[0].label(),
            preset: outcomes[0].preset.clone(),
            settings: outcomes[0].settings.clone(),
            runs: success.trials,
            solved: success.successes,
            success_rate: success.share(),
            success_interval: success.interval(),
            mean_fitness: outcomes.iter().map(|outcome| f64::from(outcome.fitness)).sum::<f64>()
                / outcomes.len() as f64,
            evaluations_to_solution: Spread::of(solved.map(|outcome| outcome.evaluations as f64)),
            expected_running_time: (success.successes > 0).then(|| spent / success.successes as f64),
            outcomes,
        }
    }

    pub fn steps_to_solution(&self) -> Option<Spread> {
        Spread::of(self.outcomes.iter().filter(|outcome| outcome.solved).map(|outcome| outcome.steps as f64))
    }

    fn success(&self) -> Proportion {
        Proportion { successes: self.solved, trials: self.runs }
    }

    /// Runs rank by fitness, and solved runs among themselves by how few evaluations they took.
    fn merits(&self) -> Vec<impl Ord + use<>> {
        self.outcomes
            .iter()
            .map(|run| (run.fitness, Reverse(if run.solved { run.evaluations } else { 0 })))
            .collect()
    }
}

/// Tests every pair. Each test's p-values on one puzzle are one family for Holm's correction.
fn compare(groups: &[Group]) -> Vec<Comparison> {
    let pairs: Vec<(&Group, &Group)> = groups
        .iter()
        .enumerate()
        .flat_map(|(index, a)| groups[index + 1..].iter().map(move |b| (a, b)))
        .collect();
    let fisher: Vec<f64> = pairs.iter().map(|(a, b)| a.success().fisher(b.success())).collect();
    let ranks: Vec<f64> =
        pairs.iter().map(|(a, b)| statistics::mann_whitney(&a.merits(), &b.merits())).collect();
    let (fisher_holm, ranks_holm) = (statistics::holm(&fisher), statistics::holm(&ranks));
    let comparison = |(index, (first, second)): (usize, &(&Group, &Group))| Comparison {
        puzzle: first.puzzle.clone(),
        first: first.label.clone(),
        second: second.label.clone(),
        fisher_p: fisher[index],
        fisher_p_holm: fisher_holm[index],
        mann_whitney_p: ranks[index],
        mann_whitney_p_holm: ranks_holm[index],
    };
    pairs.iter().enumerate().map(comparison).collect()
}

/// A key that sorts `population=20` before `population=100`.
pub fn natural(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let mut key = String::new();
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() && !key.ends_with('.') {
            key.push_str(&"0".repeat(20_usize.saturating_sub(run.len())));
        }
        key.extend(run);
    }
    key
}

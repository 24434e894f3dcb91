//! What a set of runs adds up to: a summary of each condition, and tests between them.

use std::collections::{BTreeMap, HashMap, HashSet};

use anyhow::{Result, ensure};
use serde::Serialize;

use super::Outcome;
use super::cautions;
use super::statistics::{self, Proportion, Ranks, Spread};
use crate::run::RankKey;
use crate::support::text;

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
    /// What could mislead a reader.
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct Group {
    pub puzzle: String,
    /// The preset and its settings.
    pub label: String,
    pub preset: String,
    pub settings: String,
    /// None for runs from a file of version 1.
    pub budget: Option<String>,
    pub runs: u64,
    pub solved: u64,
    pub success_rate: f64,
    pub success_interval: (f64, f64),
    pub mean_fitness: f64,
    pub fitness_deviation: f64,
    pub evaluations_to_solution: Option<Spread>,
    /// The evaluations for each solution found. As in `IOHanalyzer`, an unsolved run counts as the longest.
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
    /// The chance that a run of the first ranks above one of the second.
    pub vargha_delaney_a: f64,
}

impl Report {
    /// The order of the outcomes does not matter, and a run that appears twice counts once.
    pub fn of(mut outcomes: Vec<Outcome>, pooling: Pooling) -> Result<Self> {
        ensure!(!outcomes.is_empty(), "there are no runs to report yet");
        let mut warnings = cautions::absent_runs(&outcomes);
        share_budgets(&mut outcomes);
        // Of two copies of a run, the one from the later format is the more exact.
        outcomes.sort_by(|a, b| (identity(a), a.planned.is_none()).cmp(&(identity(b), b.planned.is_none())));
        outcomes.dedup_by(|a, b| identity(a) == identity(b));
        let ambiguous = ambiguous(&outcomes);
        let mut grouped: BTreeMap<_, Vec<Outcome>> = BTreeMap::new();
        for outcome in outcomes {
            let (label, budget) = (outcome.label(), outcome.budget.clone());
            let (puzzle, origin) = match pooling {
                Pooling::ByPuzzle => (outcome.puzzle.clone(), outcome.condition.clone()),
                Pooling::AllPuzzles => {
                    let sweep =
                        ambiguous.contains(&(label.clone(), budget.clone())).then(|| outcome.sweep.clone());
                    (format!("all {0}x{0}", outcome.side), sweep.unwrap_or_default())
                }
            };
            let by_size = budget.as_ref().map(|budget| natural(&budget.replace(',', "")));
            grouped
                .entry((natural(&puzzle), puzzle, natural(&label), label, by_size, origin))
                .or_default()
                .push(outcome);
        }
        let mut groups: Vec<Group> =
            grouped.into_iter().map(|((_, puzzle, ..), outcomes)| Group::of(puzzle, outcomes)).collect();
        tell_namesakes_apart(&mut groups, |_, group| group.allowance());
        // What is left has one name and budget, and another file behind it.
        tell_namesakes_apart(&mut groups, |number, _| number.to_string());
        let puzzles = || groups.chunk_by(|a, b| a.puzzle == b.puzzle);
        warnings.extend(puzzles().filter_map(|groups| {
            cautions::unequal_spending(&groups.iter().map(Group::spending).collect::<Vec<_>>())
        }));
        Ok(Self { comparisons: puzzles().flat_map(compare).collect(), groups, warnings })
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
        let longest = outcomes.iter().map(|outcome| outcome.evaluations).max().unwrap_or(0);
        let spent: f64 =
            outcomes.iter().map(|run| if run.solved { run.evaluations } else { longest } as f64).sum();
        let fitness = Spread::of(outcomes.iter().map(|outcome| outcome.fitness.into()));
        Self {
            puzzle,
            label: outcomes[0].label(),
            preset: outcomes[0].preset.clone(),
            settings: outcomes[0].settings.clone(),
            budget: outcomes[0].budget.clone(),
            runs: success.trials,
            solved: success.successes,
            success_rate: success.share(),
            success_interval: success.interval(),
            mean_fitness: outcomes.iter().map(|outcome| f64::from(outcome.fitness)).sum::<f64>()
                / outcomes.len() as f64,
            fitness_deviation: fitness.map_or(0.0, |spread| spread.deviation),
            evaluations_to_solution: Spread::of(solved.map(|outcome| outcome.evaluations as f64)),
            expected_running_time: (success.successes > 0).then(|| spent / success.successes as f64),
            outcomes,
        }
    }

    /// The most evaluations that a run counts.
    pub fn end(&self) -> u64 {
        self.outcomes.iter().map(|outcome| outcome.evaluations).max().unwrap_or(0)
    }

    /// Evaluation counts evenly spaced on a log scale, from when every run has a result to the end.
    pub fn samples(&self, count: u32) -> Vec<u64> {
        let firsts = self.outcomes.iter().filter_map(|run| run.curve.gains().first());
        let (first, end) = (
            firsts.map(|&(at, _)| at).max().unwrap_or(1).clamp(1, self.end().max(1)) as f64,
            self.end().max(1),
        );
        let at = |sample: u32| {
            (first * (end as f64 / first).powf(f64::from(sample) / f64::from(count))).round() as u64
        };
        let mut samples: Vec<u64> = (0..count).map(at).chain([end]).collect();
        samples.dedup();
        samples
    }

    /// The evaluation at which each solved run found its solution, in rising order.
    pub fn solving_counts(&self) -> Vec<u64> {
        let mut counts: Vec<u64> =
            self.outcomes.iter().filter(|run| run.solved).map(|run| run.evaluations).collect();
        counts.sort_unstable();
        counts
    }

    /// The budget, or where that is not known, what was spent.
    pub fn allowance(&self) -> String {
        self.budget.clone().unwrap_or_else(|| format!("up to {} evaluations", text::grouped(self.end())))
    }

    pub fn steps_to_solution(&self) -> Option<Spread> {
        Spread::of(self.outcomes.iter().filter(|outcome| outcome.solved).map(|outcome| outcome.steps as f64))
    }

    fn spending(&self) -> cautions::Spending<'_> {
        let (label, puzzle, budget) = (&self.label, &self.puzzle, self.budget.as_deref());
        cautions::Spending { label, puzzle, budget, most: self.end(), fell_short: self.solved < self.runs }
    }

    fn success(&self) -> Proportion {
        Proportion { successes: self.solved, trials: self.runs }
    }

    fn merits(&self) -> Vec<RankKey> {
        self.outcomes.iter().map(Outcome::merit).collect()
    }
}

/// What makes two rows the same run. The ids alone would do, if nobody ever cleared a column.
fn identity(run: &Outcome) -> impl Ord {
    (&run.condition, &run.preset, &run.settings, &run.puzzle, &run.budget, run.seed)
}

/// Gives rows of version 1 their budget, where a later row of their condition has it.
fn share_budgets(outcomes: &mut [Outcome]) {
    let named = outcomes.iter().filter(|run| !run.condition.is_empty());
    let known: HashMap<String, String> =
        named.filter_map(|run| Some((run.condition.clone(), run.budget.clone()?))).collect();
    for run in outcomes.iter_mut().filter(|run| run.budget.is_none()) {
        run.budget = known.get(&run.condition).cloned();
    }
}

/// The labels and budgets that stand for two conditions on one puzzle, and so must not be pooled.
fn ambiguous(outcomes: &[Outcome]) -> HashSet<(String, Option<String>)> {
    let mut first = HashMap::new();
    let is_another = |run: &&Outcome| {
        *first
            .entry((run.label(), run.budget.clone(), run.puzzle.clone()))
            .or_insert_with(|| run.condition.clone())
            != run.condition
    };
    outcomes.iter().filter(is_another).map(|run| (run.label(), run.budget.clone())).collect()
}

fn tell_namesakes_apart(groups: &mut [Group], suffix: impl Fn(u32, &Group) -> String) {
    for namesakes in groups.chunk_by_mut(|a, b| (&a.puzzle, &a.label) == (&b.puzzle, &b.label)) {
        let suffixes: Vec<String> =
            (1..).zip(&*namesakes).map(|(number, group)| suffix(number, group)).collect();
        if suffixes.iter().any(|other| *other != suffixes[0]) {
            namesakes
                .iter_mut()
                .zip(suffixes)
                .for_each(|(group, suffix)| group.label = format!("{} ({suffix})", group.label));
        }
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
    let ranks: Vec<Ranks> =
        pairs.iter().map(|(a, b)| statistics::mann_whitney(&a.merits(), &b.merits())).collect();
    let (fisher_holm, ranks_holm) =
        (statistics::holm(&fisher), statistics::holm(&ranks.iter().map(|ranks| ranks.p).collect::<Vec<_>>()));
    let comparison = |(index, (first, second)): (usize, &(&Group, &Group))| Comparison {
        puzzle: first.puzzle.clone(),
        first: first.label.clone(),
        second: second.label.clone(),
        fisher_p: fisher[index],
        fisher_p_holm: fisher_holm[index],
        mann_whitney_p: ranks[index].p,
        vargha_delaney_a: ranks[index].a,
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

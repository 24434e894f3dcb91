//! A report as text: its verdict, and for each puzzle the tables of results and of tests.

use std::collections::{BTreeMap, BTreeSet};

use super::comparison::{Comparison, PuzzleComparisons};
use super::group::Group;
use super::grouping::Report;
use super::{verdict, warnings};
use crate::experiment::statistics::{Summary, p_value};
use crate::support::table::{Markup, Table};
use crate::support::text;

/// If a puzzle has more pairs than this, the table lists only those with the leader.
const MAX_LISTED_PAIRS: usize = 15;

const RESULTS_LEGEND: &str = "The interval of the success rate is Wilson's. Mean best is the mean of each run's best \
    fitness (higher is better), and SD is its standard deviation. What a run found after its budget does not count.";
const EFFORT_LEGEND: &str = "Evaluations, generations and seconds are medians of the solved runs. ERT, the expected \
    running time, is the evaluations of all runs divided by the number of solutions.";
const TESTS_LEGEND: &str = "A p-value is the probability that luck alone gives so large a difference. Fisher's test \
    compares success rates. Mann-Whitney ranks runs by fitness, and solved runs by evaluations. Both are two-sided, \
    with Holm's correction within a puzzle. A is the probability that a run of the first ranks above one of the \
    second (Vargha and Delaney).";

impl Report {
    pub fn to_text(&self, markup: Markup) -> String {
        let puzzles = self.compare();
        // Each sentence of the verdict stays on one line, so that it can be copied as a whole.
        let sentences = verdict::of_report(&puzzles);
        let mut paragraphs = vec![text::joined(sentences.iter().map(|sentence| markup.line(sentence)), "\n")];
        for puzzle in &puzzles {
            let name = &puzzle.leader.puzzle;
            paragraphs.push(if markup == Markup::Plain {
                format!("Puzzle: {name}")
            } else {
                markup.heading(name)
            });
            if puzzles.len() > 1 {
                paragraphs.push(markup.prose(&verdict::of_puzzle(puzzle).join(" ")));
            }
            paragraphs.extend(results(puzzle.groups, markup));
            paragraphs.extend(tests(puzzle, markup));
        }
        let mut legend = vec![RESULTS_LEGEND];
        if self.groups.iter().any(|group| group.solved > 0) {
            legend.push(EFFORT_LEGEND);
        }
        if puzzles.iter().any(|puzzle| !puzzle.comparisons.is_empty()) {
            legend.push(TESTS_LEGEND);
            if self.groups.iter().any(|group| !group.counts_evaluations()) {
                legend.push("Where evaluations are not known, solved runs are ranked by generations.");
            }
        }
        paragraphs.extend(legend.into_iter().map(|words| markup.prose(words)));
        paragraphs.join("\n\n")
    }
}

/// The paragraphs that say how well the groups of a puzzle did, and how much work their solutions took.
fn results(groups: &[Group], markup: Markup) -> Vec<String> {
    let mut paragraphs = vec![results_table(groups).render(markup)];
    if let Some(budgets) = budgets(groups) {
        paragraphs.push(markup.prose(&budgets));
    }
    if groups.iter().any(|group| group.solved > 0) {
        paragraphs.push("What a solution took:".into());
        paragraphs.push(effort_table(groups).render(markup));
    }
    if let Some(warning) = warnings::unequal_generations(groups) {
        paragraphs.push(markup.prose(&format!("{}.", text::capitalised(&warning))));
    }
    if let Some(warning) = warnings::unknown_evaluations(groups) {
        paragraphs.push(markup.prose(&format!("{warning}.")));
    }
    paragraphs
}

fn results_table(groups: &[Group]) -> Table {
    let mut table = Table::new(["preset", "solved", "rate", "95% interval", "mean best", "SD"], 1);
    for group in groups {
        let (low, high) = group.success_interval;
        table.add([
            group.label.clone(),
            format!("{}/{}", group.solved, group.runs),
            text::percent(group.success_rate),
            format!("{}-{}", text::decimal(100.0 * low, 0), text::percent(high)),
            text::decimal(group.mean_fitness, 1),
            if group.runs > 1 { text::decimal(group.fitness_deviation, 1) } else { "-".into() },
        ]);
    }
    table
}

fn effort_table(groups: &[Group]) -> Table {
    let count = |count: Option<f64>| count.map_or("-".into(), |count| text::grouped(count.round() as u64));
    let median = |summary: Option<Summary>| summary.map(|summary| summary.median);
    let decimals = decimals_for_seconds(groups);
    let mut table = Table::new(["preset", "evaluations", "generations", "seconds", "ERT"], 1);
    for group in groups.iter().filter(|group| group.solved > 0) {
        table.add([
            group.label.clone(),
            count(median(group.evaluations_to_solution)),
            count(median(group.generations_to_solution)),
            median(group.seconds_to_solution).map_or("-".into(), |seconds| text::decimal(seconds, decimals)),
            count(group.expected_running_time),
        ]);
    }
    table
}

/// The number of decimals that shows at least two digits of the shortest median time.
fn decimals_for_seconds(groups: &[Group]) -> usize {
    let medians = groups.iter().filter_map(|group| group.seconds_to_solution).map(|seconds| seconds.median);
    let shortest = medians.fold(f64::INFINITY, f64::min);
    (1.0 - shortest.log10().floor()).clamp(1.0, 6.0) as usize
}

/// A sentence that gives each known budget, with the presets that had it if there are several budgets.
fn budgets(groups: &[Group]) -> Option<String> {
    let mut presets_by_budget: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for group in groups {
        if let Some(budget) = &group.budget {
            presets_by_budget.entry(budget.replace("step", "generation")).or_default().insert(&group.preset);
        }
    }
    if presets_by_budget.len() <= 1 {
        return presets_by_budget.keys().next().map(|budget| format!("Budget: {budget}."));
    }
    let each =
        presets_by_budget.iter().map(|(budget, presets)| format!("{budget} for {}", text::listed(presets)));
    Some(format!("Budgets: {}.", text::joined(each, "; ")))
}

/// The paragraphs that give the tests between the groups of a puzzle.
fn tests(puzzle: &PuzzleComparisons, markup: Markup) -> Vec<String> {
    let mut paragraphs = Vec::new();
    let pairs = puzzle.comparisons.len();
    if pairs == 0 {
        return paragraphs;
    }
    let mut listed: Vec<&Comparison> = puzzle.comparisons.iter().collect();
    if let Some(note) = puzzle.pairing_note() {
        paragraphs.push(markup.prose(&note));
    } else if pairs > MAX_LISTED_PAIRS {
        listed = puzzle.with_leader().collect();
        paragraphs.push(format!("The pairs with the leader, corrected for all {pairs} pairs:"));
    }
    paragraphs.push(tests_table(&listed, puzzle.groups).render(markup));
    if let Some(note) = puzzle.few_runs_note() {
        paragraphs.push(markup.prose(&note));
    }
    paragraphs
}

fn tests_table(comparisons: &[&Comparison], groups: &[Group]) -> Table {
    // The parts that every label has do not help to tell the groups apart.
    let mut shared = groups[0].label_parts(&[]);
    for parts in groups.iter().map(|group| group.label_parts(&[])) {
        shared.retain(|part| parts.contains(part));
    }
    let short_label = |group: &Group| {
        let own = text::joined(group.label_parts(&[]).iter().filter(|part| !shared.contains(part)), " ");
        if own.is_empty() { group.label.clone() } else { own }
    };
    let mut table =
        Table::new(["first", "second", "Fisher p", "Mann-Whitney p", "A", "significant at 5%"], 2);
    for comparison in comparisons {
        let significant = match (comparison.fisher.is_significant(), comparison.mann_whitney.is_significant())
        {
            (true, true) => "in both",
            (true, false) => "in success",
            (false, true) => "in ranks",
            (false, false) => "no",
        };
        table.add([
            short_label(comparison.first),
            short_label(comparison.second),
            p_value(comparison.fisher.corrected),
            p_value(comparison.mann_whitney.corrected),
            format!("{:.2}", comparison.vargha_delaney_a),
            significant.into(),
        ]);
    }
    table
}

//! The statistical tests between the groups of a puzzle.

use rayon::prelude::*;

use super::group::Group;
use super::grouping::Report;
use crate::experiment::record::RunRecord;
use crate::experiment::statistics::{MannWhitney, holm, is_significant, lowest_possible_p};
use crate::support::text;

/// The number of pairs grows with the square of the number of groups. So in a report of more groups than this,
/// each group is compared only with the leader of its puzzle.
const MAX_GROUPS_FOR_ALL_PAIRS: usize = 500;
/// A puzzle with no more groups than this has all its pairs tested, however large the report is.
const FEW_GROUPS: usize = 25;
/// A puzzle with more pairs than this gets the quicker Mann-Whitney test.
const MANY_PAIRS: usize = 5000;

/// All the comparisons on one puzzle.
pub struct PuzzleComparisons<'a> {
    pub groups: &'a [Group],
    pub leader: &'a Group,
    /// If not, only the pairs with the leader are tested.
    has_all_pairs: bool,
    pub comparisons: Vec<Comparison<'a>>,
}

pub struct Comparison<'a> {
    pub first: &'a Group,
    pub second: &'a Group,
    /// Fisher's test compares the success rates.
    pub fisher: PValue,
    /// The Mann-Whitney test ranks the runs by fitness, and solved runs by their evaluations.
    pub mann_whitney: PValue,
    /// The probability that a run of the first group ranks above a run of the second.
    pub vargha_delaney_a: f64,
    /// Whether no results at all could be significant with these numbers of runs.
    pub has_too_few_runs: bool,
}

#[derive(Clone, Copy)]
pub struct PValue {
    pub uncorrected: f64,
    /// The p-value after Holm's correction for all tests of its kind on the puzzle.
    pub corrected: f64,
}

impl PValue {
    pub fn is_significant(self) -> bool {
        is_significant(self.corrected)
    }
}

impl Report {
    pub(super) fn compare(&self) -> Vec<PuzzleComparisons<'_>> {
        let is_large = self.groups.len() > MAX_GROUPS_FOR_ALL_PAIRS;
        let compare = |groups| PuzzleComparisons::of(groups, is_large);
        self.by_puzzle().map(compare).collect()
    }
}

impl<'a> PuzzleComparisons<'a> {
    fn of(groups: &'a [Group], is_large_report: bool) -> Self {
        let has_all_pairs = !is_large_report || groups.len() <= FEW_GROUPS;
        // A run that a program merely repeats may have been picked for its luck, so it is not tested.
        let tested: Vec<&Group> = groups.iter().filter(|group| !group.is_one_repeated_run()).collect();
        let leader_index = (0..tested.len()).min_by(|&a, &b| tested[a].best_first(tested[b])).unwrap_or(0);
        let leader = tested.get(leader_index).copied().unwrap_or(&groups[0]);
        let mut pairs = Vec::new();
        for (index, &first) in tested.iter().enumerate() {
            if has_all_pairs || index == leader_index {
                pairs.extend(tested[index + 1..].iter().map(|&second| (first, second)));
            } else if index < leader_index {
                pairs.push((first, leader));
            }
        }
        Self { groups, leader, has_all_pairs, comparisons: test_pairs(&pairs) }
    }

    /// The comparisons that the leader takes part in.
    pub fn with_leader(&self) -> impl Iterator<Item = &Comparison<'a>> {
        self.comparisons.iter().filter(|comparison| comparison.includes(self.leader))
    }

    /// A sentence that says so, if only the pairs with the leader were tested.
    pub fn pairing_note(&self) -> Option<String> {
        if self.has_all_pairs {
            return None;
        }
        Some(format!(
            "This report has more than {MAX_GROUPS_FOR_ALL_PAIRS} groups, so each is compared only with the leader, {}. \
             The p-values are corrected for just those {} tests.",
            self.leader.label,
            text::grouped(self.comparisons.len() as u64)
        ))
    }

    /// A few sentences that say so, if some groups have too few runs for any difference to show.
    pub fn few_runs_note(&self) -> Option<String> {
        let undecidable: Vec<_> = self.comparisons.iter().filter(|pair| pair.has_too_few_runs).collect();
        let runs = undecidable.first()?.first.runs;
        let tests = self.comparisons.len();
        let situation = if self.groups.iter().all(|group| group.runs == runs) {
            let among =
                if tests > 1 { format!(" and {} tests", text::grouped(tests as u64)) } else { String::new() };
            format!("with {} each{among}", text::counted(runs as usize, "run"))
        } else {
            format!("in {} of the {}", undecidable.len(), text::counted(tests, "pair"))
        };
        let mut enough = 2;
        while !is_significant(lowest_possible_p(enough, enough) * tests as f64) {
            enough += 1;
        }
        Some(format!(
            "There are too few runs: {situation}, even the clearest results could never show a difference. \
             That takes at least {enough} runs each, and 30 are usual."
        ))
    }
}

impl<'a> Comparison<'a> {
    fn includes(&self, group: &Group) -> bool {
        std::ptr::eq(self.first, group) || std::ptr::eq(self.second, group)
    }

    /// The group that `group` is compared with.
    pub fn opponent_of(&self, group: &Group) -> &'a Group {
        if std::ptr::eq(self.first, group) { self.second } else { self.first }
    }

    /// Whether the runs of `group` tend to rank above those of its opponent.
    pub fn ranks_favour(&self, group: &Group) -> bool {
        let a = self.vargha_delaney_a;
        if std::ptr::eq(self.first, group) { a > 0.5 } else { a < 0.5 }
    }
}

fn test_pairs<'a>(pairs: &[(&'a Group, &'a Group)]) -> Vec<Comparison<'a>> {
    let rank_keys = |group: &Group| group.records.iter().map(RunRecord::rank_key).collect::<Vec<_>>();
    let test = if pairs.len() > MANY_PAIRS { MannWhitney::quick_test } else { MannWhitney::test };
    let mann_whitney: Vec<MannWhitney> =
        pairs.par_iter().map(|(a, b)| test(&rank_keys(a), &rank_keys(b))).collect();
    let mann_whitney_p = corrected(mann_whitney.iter().map(|test| test.p));
    let fisher_p = corrected(pairs.iter().map(|(a, b)| a.success().fisher(b.success())));
    let lowest_p = corrected(pairs.iter().map(|(a, b)| lowest_possible_p(a.runs, b.runs)));
    let mut comparisons = Vec::new();
    for (index, &(first, second)) in pairs.iter().enumerate() {
        comparisons.push(Comparison {
            first,
            second,
            fisher: fisher_p[index],
            mann_whitney: mann_whitney_p[index],
            vargha_delaney_a: mann_whitney[index].a,
            has_too_few_runs: !lowest_p[index].is_significant(),
        });
    }
    comparisons
}

fn corrected(p_values: impl Iterator<Item = f64>) -> Vec<PValue> {
    let p_values: Vec<f64> = p_values.collect();
    let both = p_values.iter().zip(holm(&p_values));
    both.map(|(&uncorrected, corrected)| PValue { uncorrected, corrected }).collect()
}

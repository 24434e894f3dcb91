//! The verdict of a report: which group did best, and whether that may be luck, in plain sentences.

use std::collections::{BTreeMap, BTreeSet};

use super::comparison::{Comparison, PuzzleComparisons};
use super::group::Group;
use super::warnings;
use crate::experiment::course::SEED_ADVICE;
use crate::support::text;

/// The first thing in which the leader is better than another group.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Advantage {
    SuccessRate,
    Fitness,
    Cost,
    None,
}

/// The sentences of the verdict of a whole report.
pub fn of_report(puzzles: &[PuzzleComparisons]) -> Vec<String> {
    if let [puzzle] = puzzles {
        return of_puzzle(puzzle);
    }
    let mut sentences = same_runs(puzzles.iter().flat_map(|puzzle| puzzle.groups));
    sentences.push(of_several_puzzles(puzzles));
    sentences.extend(puzzles.iter().flat_map(caveats).collect::<BTreeSet<_>>());
    sentences
}

/// The sentences about the programs whose runs were all the same.
fn same_runs<'a>(groups: impl IntoIterator<Item = &'a Group>) -> Vec<String> {
    let mut programs: BTreeMap<&str, Vec<&Group>> = BTreeMap::new();
    for group in groups.into_iter().filter(|group| group.records.iter().any(|record| record.copies > 1)) {
        programs.entry(&group.preset).or_default().push(group);
    }
    let mut sentences = Vec::new();
    for (program, groups) in programs {
        sentences.push(match groups[..] {
            [group] if group.is_one_repeated_run() => format!(
                "All {} runs of {} were the same, so they count as one run, which is too few to compare.",
                text::grouped(group.records[0].copies),
                group.label
            ),
            _ => format!(
                "In {} of {program}, every seed gave the same run. Such runs count as one, and a group of only that \
                 one is not compared.",
                text::counted(groups.len(), "group")
            ),
        });
    }
    if !sentences.is_empty() {
        sentences.push(SEED_ADVICE.into());
    }
    sentences
}

/// A sentence for each reason why the groups that are compared may not have done the same amount of work.
fn caveats(puzzle: &PuzzleComparisons) -> Vec<String> {
    let groups = puzzle.groups;
    let mut reasons = Vec::new();
    if puzzle.comparisons.is_empty() {
        return reasons;
    }
    if let Some(program) = groups.iter().find(|group| !group.counts_evaluations()) {
        reasons.push(format!(
            "this compares generations, which need not be equal work, because {} does not report its evaluations",
            program.preset
        ));
    } else if groups.iter().any(Group::has_budget_of_generations)
        && warnings::unequal_generations(groups).is_some()
    {
        reasons.push("the groups spend different numbers of evaluations in a generation".into());
    }
    let budgets: BTreeSet<&String> = groups.iter().filter_map(|group| group.budget.as_ref()).collect();
    if budgets.len() > 1 {
        reasons.push("the groups did not all get the same budget".into());
    } else if warnings::unequal_budgets(groups).is_some() {
        reasons.push(format!("the groups did not all get the same number of {}", groups[0].unit().plural()));
    }
    reasons.iter().map(|reason| format!("Take care: {reason}.")).collect()
}

/// A sentence that says which group did best most often.
fn of_several_puzzles(puzzles: &[PuzzleComparisons]) -> String {
    let mut puzzles_led: BTreeMap<&str, Vec<&PuzzleComparisons>> = BTreeMap::new();
    for puzzle in puzzles {
        if closest_comparison(puzzle)
            .is_some_and(|closest| advantage(puzzle.leader, closest) != Advantage::None)
        {
            puzzles_led.entry(&puzzle.leader.label).or_default().push(puzzle);
        }
    }
    let count = text::counted(puzzles.len(), "puzzle");
    let Some((label, led)) = puzzles_led.into_iter().rev().max_by_key(|(_, led)| led.len()) else {
        let groups = || puzzles.iter().flat_map(|puzzle| puzzle.groups);
        let solved = text::grouped(groups().map(|group| group.solved).sum());
        let runs = text::grouped(groups().map(|group| group.runs).sum());
        let has_comparisons = puzzles.iter().any(|puzzle| !puzzle.comparisons.is_empty());
        let remark = if has_comparisons { ", and no group did better than all the others" } else { "" };
        return format!("On {count}, {solved} of {runs} runs found a solution{remark}.");
    };
    // The headline claims a lead only where the section of that puzzle claims it over every other group.
    let is_clear = |puzzle: &PuzzleComparisons| {
        closest_comparison(puzzle).is_some_and(|closest| is_advantage_shown(puzzle.leader, closest))
            && puzzle.with_leader().all(|comparison| is_clear_lead(puzzle.leader, comparison))
    };
    let luck = match led.iter().filter(|puzzle| is_clear(puzzle)).count() {
        0 => "but that could be luck".into(),
        clear if clear == led.len() => "and that is unlikely to be luck".into(),
        clear => format!("and on {clear} of those that is unlikely to be luck"),
    };
    format!("{label} did best on {} of {count}, {luck}.", led.len())
}

/// The sentences of the verdict on one puzzle. They compare the leader with the second best group, and with the rest.
pub fn of_puzzle(puzzle: &PuzzleComparisons) -> Vec<String> {
    let leader = puzzle.leader;
    let mut sentences = same_runs(puzzle.groups);
    let Some(closest) = closest_comparison(puzzle) else {
        if !leader.is_one_repeated_run() {
            sentences.push(of_single_group(leader));
        }
        return sentences;
    };
    sentences.push(format!("{}{}.", difference(leader, closest), luck(leader, closest)));
    let has_lead = advantage(leader, closest) != Advantage::None;
    let rest = puzzle.with_leader().filter(|comparison| !std::ptr::eq(*comparison, closest));
    let beaten = rest.filter(|comparison| is_clear_lead(leader, comparison)).count();
    let others = puzzle.with_leader().count() - 1;
    if others > 0 && (has_lead || beaten > 0) {
        sentences.push(against_the_rest(leader, beaten, others));
    }
    sentences.extend(caveats(puzzle));
    sentences
}

fn of_single_group(group: &Group) -> String {
    format!(
        "{} solved {} of {} ({}), with a mean best fitness of {}.",
        group.label,
        group.solved,
        text::counted(group.runs as usize, "run"),
        text::percent(group.success_rate),
        text::decimal(group.mean_fitness, 1)
    )
}

/// The comparison of the leader with the second best group.
fn closest_comparison<'a>(puzzle: &'a PuzzleComparisons) -> Option<&'a Comparison<'a>> {
    let leader = puzzle.leader;
    puzzle.with_leader().min_by(|a, b| a.opponent_of(leader).best_first(b.opponent_of(leader)))
}

fn advantage(leader: &Group, comparison: &Comparison) -> Advantage {
    let other = comparison.opponent_of(leader);
    if leader.success_rate > other.success_rate {
        Advantage::SuccessRate
    } else if leader.mean_fitness > other.mean_fitness {
        Advantage::Fitness
    } else if leader.median_cost_to_solution() < other.median_cost_to_solution() {
        Advantage::Cost
    } else {
        Advantage::None
    }
}

/// Whether one of the tests finds the leader significantly better.
fn is_clear_lead(leader: &Group, comparison: &Comparison) -> bool {
    comparison.fisher.is_significant()
        || comparison.mann_whitney.is_significant() && comparison.ranks_favour(leader)
}

/// Whether the test that belongs to the leader's advantage finds it significant.
fn is_advantage_shown(leader: &Group, comparison: &Comparison) -> bool {
    if advantage(leader, comparison) == Advantage::SuccessRate {
        comparison.fisher.is_significant()
    } else {
        comparison.mann_whitney.is_significant() && comparison.ranks_favour(leader)
    }
}

/// The first half of the verdict, which says how the leader differs from the other group.
fn difference(leader: &Group, comparison: &Comparison) -> String {
    let other = comparison.opponent_of(leader);
    let a = &leader.label;
    let b = &other.label;
    match advantage(leader, comparison) {
        Advantage::SuccessRate => {
            let [high, low] = told_apart([leader, other].map(|group| 100.0 * group.success_rate), 0);
            format!("{a} solved more often than {b} ({high}% against {low}%)")
        }
        Advantage::Fitness => {
            let [high, low] = told_apart([leader.mean_fitness, other.mean_fitness], 1);
            format!("{a} reached a higher mean best fitness than {b} ({high} against {low})")
        }
        Advantage::Cost => {
            let median = |group: &Group| group.median_cost_to_solution().unwrap_or(0.0).round() as u64;
            let [few, many] = [leader, other].map(|group| text::grouped(median(group)));
            let unit = leader.unit().plural();
            format!("{a} solved as often as {b}, with fewer {unit} (a median of {few} against {many})")
        }
        Advantage::None => format!(
            "{a} and {b} did equally well ({} solved, and a mean best fitness of {:.1})",
            text::percent(leader.success_rate),
            leader.mean_fitness
        ),
    }
}

/// The second half of the verdict, which says whether the difference may be luck.
fn luck(leader: &Group, comparison: &Comparison) -> String {
    if advantage(leader, comparison) == Advantage::None {
        String::new()
    } else if is_advantage_shown(leader, comparison) {
        ", and that is unlikely to be luck".into()
    } else if comparison.mann_whitney.is_significant() {
        let better = if comparison.ranks_favour(leader) { leader } else { comparison.opponent_of(leader) };
        format!(
            ", which alone could be luck. By fitness and then by {}, the runs of {} rank higher, and that is \
             unlikely to be luck",
            leader.unit().plural(),
            better.label
        )
    } else if comparison.has_too_few_runs {
        ", but with so few runs that could be luck".into()
    } else {
        ", but that could be luck".into()
    }
}

fn against_the_rest(leader: &Group, beaten: usize, rest: usize) -> String {
    let lead = format!("The lead of {}", leader.label);
    let groups = if rest == 1 { "the third group".into() } else { format!("the other {rest} groups") };
    if beaten == 0 {
        format!("{lead} over {groups} could be luck.")
    } else if beaten == rest {
        format!("{lead} over {groups} is unlikely to be luck.")
    } else {
        format!("{lead} over {} of {groups} is unlikely to be luck.", text::grouped(beaten as u64))
    }
}

/// Two different numbers with the usual decimals, or with more if they would otherwise look the same.
fn told_apart(numbers: [f64; 2], usual_decimals: usize) -> [String; 2] {
    let mut decimals = usual_decimals;
    while decimals < 4 && text::decimal(numbers[0], decimals) == text::decimal(numbers[1], decimals) {
        decimals += 1;
    }
    numbers.map(|number| text::decimal(number, decimals))
}

//! A report as tables.

use super::Report;
use super::report::{Comparison, Group};
use super::statistics::{SIGNIFICANCE, p_value};
use crate::support::table::{Markup, Table};
use crate::support::text;

/// With more pairs than this on a puzzle, only those with its leader are listed.
const MAX_PAIRS: usize = 15;

pub fn tables(report: &Report, markup: Markup) -> String {
    let mut parts = Vec::new();
    for groups in report.by_puzzle() {
        let puzzle = &groups[0].puzzle;
        parts.push(markup.heading(&if markup == Markup::Plain {
            format!("Puzzle: {puzzle}")
        } else {
            puzzle.clone()
        }));
        parts.push(summary(groups).render(markup));
        parts.extend(budgets(groups).map(|words| markup.prose(&words)));
        let mut pairs: Vec<&Comparison> =
            report.comparisons.iter().filter(|pair| pair.puzzle == *puzzle).collect();
        if pairs.len() > MAX_PAIRS {
            let leader = groups.iter().max_by(|a, b| {
                a.success_rate.total_cmp(&b.success_rate).then(a.mean_fitness.total_cmp(&b.mean_fitness))
            });
            parts.push(format!("The pairs with the leader, corrected for all {} pairs:", pairs.len()));
            pairs.retain(|pair| {
                leader.is_some_and(|leader| [&pair.first, &pair.second].contains(&&leader.label))
            });
        }
        parts.extend((!pairs.is_empty()).then(|| tests(&pairs, groups).render(markup)));
    }
    let mut legend = "The interval is Wilson's. Evaluations are the median of the solved runs. ERT, the expected running time, \
                      is the evaluations spent for each solution found. What a run found after its budget does not count."
        .to_owned();
    if !report.comparisons.is_empty() {
        legend += " Fisher's test compares success rates. Mann-Whitney ranks runs by fitness, and solved runs by evaluations. \
                   Both are two-sided, with Holm's correction within a puzzle. A is the chance that a run of the first ranks above one of the second (Vargha and Delaney).";
    }
    parts.push(markup.prose(&legend));
    parts.join("\n\n")
}

/// Each budget that is known, with the presets that had it if there are several.
fn budgets(groups: &[Group]) -> Option<String> {
    let mut holders: Vec<(&str, Vec<&str>)> = Vec::new();
    for (budget, preset) in
        groups.iter().filter_map(|group| Some((group.budget.as_deref()?, group.preset.as_str())))
    {
        match holders.iter_mut().find(|(known, _)| *known == budget) {
            Some((_, presets)) if presets.contains(&preset) => {}
            Some((_, presets)) => presets.push(preset),
            None => holders.push((budget, vec![preset])),
        }
    }
    let each = holders.iter().map(|(budget, presets)| format!("{budget} for {}", text::listed(presets)));
    match &holders[..] {
        [] => None,
        [(budget, _)] => Some(format!("Budget: {budget}.")),
        _ => Some(format!("Budgets: {}.", text::joined(each, "; "))),
    }
}

fn summary(groups: &[Group]) -> Table {
    let mut table =
        Table::new(["preset", "solved", "rate", "95% interval", "mean best", "SD", "evaluations", "ERT"], 1);
    let count = |count: Option<f64>| count.map_or("-".into(), |count| text::grouped(count.round() as u64));
    for group in groups {
        table.add([
            group.label.clone(),
            format!("{}/{}", group.solved, group.runs),
            text::percent(group.success_rate),
            format!("{:.0}-{}", group.success_interval.0 * 100.0, text::percent(group.success_interval.1)),
            format!("{:.1}", group.mean_fitness),
            format!("{:.1}", group.fitness_deviation),
            count(group.evaluations_to_solution.map(|spread| spread.median)),
            count(group.expected_running_time),
        ]);
    }
    table
}

fn tests(pairs: &[&Comparison], groups: &[Group]) -> Table {
    // The words that every label has tell none of them apart.
    let is_shared = |word: &str| groups.iter().all(|group| group.label.split(' ').any(|other| other == word));
    let brief = |label: &str| {
        Some(text::joined(label.split(' ').filter(|word| !is_shared(word)), " "))
            .filter(|brief| !brief.is_empty())
            .unwrap_or_else(|| label.into())
    };
    let mut table =
        Table::new(["first", "second", "Fisher p", "Mann-Whitney p", "A", "significant at 5%"], 2);
    for pair in pairs {
        let verdict = match (pair.fisher_p_holm < SIGNIFICANCE, pair.mann_whitney_p_holm < SIGNIFICANCE) {
            (true, true) => "in both",
            (true, false) => "in success",
            (false, true) => "in ranks",
            (false, false) => "no",
        };
        table.add([
            &brief(&pair.first),
            &brief(&pair.second),
            &p_value(pair.fisher_p_holm),
            &p_value(pair.mann_whitney_p_holm),
            &format!("{:.2}", pair.vargha_delaney_a),
            verdict,
        ]);
    }
    table
}

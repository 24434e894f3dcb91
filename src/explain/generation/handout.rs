//! A told generation as plain text.

use super::narration::Narration;
use super::summary::Summary;
use crate::support::text;

const MOST_FATES: usize = 200;

pub fn handout(title: &str, narration: &Narration) -> String {
    let (labels, generation) = (&narration.labels, &narration.labels.generation);
    let wrapped = |first: &str, words: &str| {
        let indent = " ".repeat(first.len());
        textwrap::fill(words, textwrap::Options::new(100).initial_indent(first).subsequent_indent(&indent))
    };
    let mut lines =
        vec![format!("{title}: step {}\n\n{}", text::grouped(generation.step), generation.pseudocode.title)];
    lines.extend(generation.pseudocode.lines.iter().map(|(line, _)| format!("  {line}")));
    let founders =
        labels.trace().initial_individuals().map(|id| format!("{}={}", labels.label(id), labels.score(id)));
    lines.push(format!(
        "\nThe population, with each {}\n{}\n\nWhat happens",
        labels.score_name(),
        wrapped("  ", &text::joined(founders, "  "))
    ));
    let last = narration.events().len() - 1;
    let digits = last.to_string().len();
    lines.extend((0..last).map(|at| {
        wrapped(
            &format!("  {:>digits$}  {:<9}  ", at + 1, narration.phase(at)),
            &narration.narrate(at).sentence,
        )
    }));

    let summary = Summary::of(labels);
    lines.push(format!(
        "\nSummary\n  {:<26}{:>8}{:>8}{:>8}",
        "against the best parent", "better", "equal", "worse"
    ));
    for (operator, [better, equal, worse]) in &summary.operators {
        lines.push(format!("  after {operator:<20}{better:>8}{equal:>8}{worse:>8}"));
    }
    lines.extend(summary.remarks().iter().map(|remark| format!("  {remark}")));
    lines.extend(
        summary.changes.iter().map(|(name, before, after)| format!("  {name}: from {before} to {after}")),
    );
    lines.push("\nWho died".into());
    let everyone = labels.trace().initial_individuals().chain(labels.trace().children());
    let dead: Vec<_> = everyone.filter(|&id| labels.fate(id).is_some_and(|fate| !fate.survives)).collect();
    lines.extend(dead.iter().take(MOST_FATES).map(|&id| wrapped("  ", &narration.fate(id))));
    lines.extend(
        (dead.len() > MOST_FATES)
            .then(|| format!("  And {} more.", text::grouped((dead.len() - MOST_FATES) as u64))),
    );
    lines.join("\n")
}

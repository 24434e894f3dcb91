//! What the tests with many seeds show, in words.

use crate::experiment::Results;
use crate::experiment::statistics::{MannWhitney, holm, p_value};
use crate::tui::component::LANE_LETTERS;

/// How a row compares with one of the `other_rows`, and the test. The p-value is multiplied by their number
/// (Bonferroni's correction), because among many rows some differ by luck.
pub fn comparison(chosen: &Results, other: &Results, other_rows: usize) -> (&'static str, MannWhitney) {
    let mut test = chosen.against(other);
    test.p = (test.p * other_rows as f64).min(1.0);
    let words = if !test.is_significant() {
        "not clearly different from"
    } else if test.a > 0.5 {
        "better than"
    } else {
        "worse than"
    };
    (words, test)
}

/// Such as `p = 0.554` or `p < 0.001`.
fn p_in_words(p: f64) -> String {
    let written = p_value(p);
    match written.strip_prefix('<') {
        Some(limit) => format!("p < {limit}"),
        None => format!("p = {written}"),
    }
}

/// Compares the chosen row with the best of the `other_rows`.
pub fn on_row(chosen: &Results, (name, best_other): (&str, &Results), other_rows: usize) -> String {
    let (words, test) = comparison(chosen, best_other, other_rows);
    let start = if test.is_significant() { "The difference is real" } else { "It could be luck" };
    let other = if other_rows == 1 { name } else { "the best other row" };
    format!(
        "{start}: by fitness and then speed, the chosen row is {words} {other} ({}, a {} effect).",
        p_in_words(test.p),
        test.size()
    )
}

/// Compares the leading lane with each other lane. The leader is chosen from these same results, so the
/// p-values are corrected for testing every pair.
pub fn on_lanes(results: &[Results]) -> String {
    let lanes = 0..results.len();
    let wins = |lane: usize| results.iter().map(|other| results[lane].against(other).a).sum::<f64>();
    let leader = lanes.clone().rev().max_by(|&a, &b| wins(a).total_cmp(&wins(b))).unwrap_or(0);

    let pairs: Vec<(usize, usize)> =
        lanes.flat_map(|second| (0..second).map(move |first| (first, second))).collect();
    let tests: Vec<_> =
        pairs.iter().map(|&(first, second)| results[first].against(&results[second])).collect();
    let corrected = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());

    let mut beaten = Vec::new();
    let mut unclear = Vec::new();
    for (((first, second), mut test), p) in pairs.into_iter().zip(tests).zip(corrected) {
        if first != leader && second != leader {
            continue;
        }
        test.p = p;
        let other = if first == leader { second } else { first };
        let is_leader_ahead = (test.a > 0.5) == (first == leader);
        let list = if test.is_significant() && is_leader_ahead { &mut beaten } else { &mut unclear };
        list.push(format!("{} ({})", LANE_LETTERS[other], p_in_words(p)));
    }

    let leader = LANE_LETTERS[leader];
    let mut sentences = Vec::new();
    if !beaten.is_empty() {
        sentences
            .push(format!("The difference is real: lane {leader} is better than {}.", beaten.join(" and ")));
    }
    if !unclear.is_empty() {
        sentences.push(format!(
            "It could be luck: lane {leader} is not clearly better than {}.",
            unclear.join(" or ")
        ));
    }
    let correction = if results.len() > 2 { ", with Holm's correction" } else { "" };
    sentences.push(format!("This is a Mann-Whitney test of fitness and then speed{correction}."));
    sentences.join(" ")
}

//! Measures how strongly a script's selection prefers fit individuals.

use std::collections::HashSet;

use super::sampler::{POPULATION, Sampler, TRIES};
use crate::scripting::ScriptError;
use crate::support::text;

/// A random choice beats half of the population. This is clearly less than that.
const WORSE_THAN_RANDOM: f64 = 0.45;

pub fn measure(sampler: &mut Sampler) -> Result<Vec<String>, ScriptError> {
    let scores: Vec<f64> =
        sampler.random_grids(POPULATION).iter().map(|grid| grid.fitness().into()).collect();
    let mut chosen = HashSet::new();
    let mut total_beaten = 0.0;
    for _ in 0..TRIES {
        let parent = sampler.call(|interpreter, context| {
            interpreter.set_selection_scores(scores.iter().copied());
            interpreter.select(context)
        })?;
        chosen.insert(parent);
        total_beaten += fraction_beaten(scores[parent], &scores);
    }
    let mean_beaten = total_beaten / TRIES as f64;
    let mut findings = vec![
        format!(
            "Its parent is fitter than {} of the population, on average. A random choice has 50%, and a \
             tournament of two has 67%.",
            text::percent(mean_beaten)
        ),
        format!("It chose {} of the {POPULATION} individuals at least once.", chosen.len()),
    ];
    if mean_beaten < WORSE_THAN_RANDOM {
        findings.push("So it prefers the worse individuals. A higher score is better.".into());
    }
    Ok(findings)
}

/// The fraction of all scores that are lower than this one. An equal score counts as a half.
fn fraction_beaten(score: f64, scores: &[f64]) -> f64 {
    let lower = scores.iter().filter(|&&other| other < score).count();
    let lower_or_equal = scores.iter().filter(|&&other| other <= score).count();
    (lower + lower_or_equal) as f64 / (2 * scores.len()) as f64
}

//! The caption of the Run view: a few sentences that say what a run is doing and how it is going.

use crate::algorithms::Preset;
use crate::run::{Snapshot, Status, Stop};
use crate::search::Value;
use crate::support::text;

/// Below this diversity, the individuals count as alike.
const ALIKE: f32 = 0.15;
/// A change of a parameter, or a restart, is mentioned for this many seconds, at the preset's own speed.
const CHANGE_SECONDS: u64 = 8;

pub struct Caption {
    /// The algorithm's name in words.
    pub name: &'static str,
    /// What the algorithm does.
    pub description: String,
    /// How near the best grid is to a solution.
    pub score: String,
    /// The most important thing that is happening now.
    pub remark: String,
    pub outlook: Outlook,
}

/// How a run is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    Searching,
    Stuck,
    Solved,
}

impl Caption {
    pub fn of(preset: &Preset, snapshot: &Snapshot) -> Self {
        let status = &snapshot.status;
        let method = status.settings.method();
        let solution = status.best.shape().max_fitness();
        let score = match (status.stop, status.objective_of_solution) {
            (_, Some(objective)) => {
                format!(
                    "The best grid has all {solution} points. By the script, its objective is {objective:?}."
                )
            }
            (Some(Stop::Solved), _) => format!("The best grid has all {solution} points."),
            _ => format!("The best has {} of {solution} points; {solution} is a solution.", status.now.best),
        };
        let (remark, outlook) = remark(snapshot, CHANGE_SECONDS * u64::from(preset.pace));
        Self {
            name: method.outline().title,
            description: method.describe(status.settings_in_effect().values()),
            score,
            remark,
            outlook,
        }
    }
}

/// A change or a restart is mentioned until it is `recent` iterations old.
fn remark(snapshot: &Snapshot, recent: u64) -> (String, Outlook) {
    let status = &snapshot.status;
    let iteration = status.settings.method().outline().nouns.iteration;
    let iterations = |count: u64| text::counted(count as usize, iteration);
    let stuck = |words: &str| (words.to_owned(), Outlook::Stuck);
    match status.stop {
        Some(Stop::Solved) => {
            let words = format!(
                "The puzzle is solved after {}. Press R for a run with a new seed.",
                iterations(status.now.step)
            );
            return (words, Outlook::Solved);
        }
        Some(Stop::Unsolvable) => {
            return stuck("The search has tried every possibility, so the puzzle has no solution.");
        }
        Some(Stop::Script) => return stuck("The run has stopped, because its script failed."),
        Some(Stop::Stalled) => {
            return stuck("The run has given up, because it stopped improving. Press Space to let it go on.");
        }
        Some(_) => {
            return stuck("The run has used its budget without a solution. Press Space to let it go on.");
        }
        None => {}
    }
    if status.now.step < snapshot.frontier {
        let words = format!(
            "You have gone back to {iteration} {}. Change a parameter to continue differently.",
            text::grouped(status.now.step)
        );
        return (words, Outlook::Searching);
    }
    if let Some(words) = last_change(snapshot, recent) {
        return (words, Outlook::Searching);
    }
    if let Some(&step) = snapshot.restart_steps.last()
        && status.now.step <= step + recent
    {
        let step = text::grouped(step);
        let words = format!(
            "The search had stalled, so it restarted at {iteration} {step}. The best grid is remembered."
        );
        return (words, Outlook::Searching);
    }
    let is_alike = status.now.diversity.is_some_and(|diversity| diversity < ALIKE);
    if let Some(idle) = status.stalled_for {
        let advice = advice(status);
        return if is_alike {
            stuck(&format!(
                "The population has become alike, and has not improved for {}. {advice}",
                iterations(idle)
            ))
        } else {
            stuck(&format!("The search has stalled: it has not improved for {}. {advice}", iterations(idle)))
        };
    }
    let first_best = snapshot.curve.first().map_or(status.now.best, |point| point.best);
    let words = if is_alike {
        "The population has become alike, so its children bring little that is new.".into()
    } else if status.now.step == 0 {
        "The search has not begun to improve it yet.".into()
    } else {
        format!("It {} since the start.", gain(status.now.best.saturating_sub(first_best).into()))
    };
    (words, Outlook::Searching)
}

/// Says what the last change of a parameter was and what has happened since, if that change is recent.
fn last_change(snapshot: &Snapshot, recent: u64) -> Option<String> {
    let now = snapshot.status.now;
    let change = snapshot.marks.last()?;
    if change.step + recent < now.step {
        return None;
    }
    let iteration = snapshot.status.settings.method().outline().nouns.iteration;
    let step = text::grouped(change.step);
    let changes_together = snapshot.marks.iter().filter(|other| other.step == change.step).count();
    // Naming only the last of several changes would give it all the credit.
    let what = if changes_together > 1 {
        "several parameters were changed".into()
    } else {
        format!("{} went from {} to {}", change.name, change.from.short(), change.to.short())
    };
    let mut words = format!("At {iteration} {step}, {what}.");
    // A long curve keeps only some points, so the fitness at the change is not always known.
    let before = snapshot.curve.iter().rfind(|point| point.step <= change.step)?;
    let after = snapshot.curve.iter().find(|point| point.step >= change.step)?;
    if before.best == after.best && change.step < now.step {
        let gain = gain(now.best.saturating_sub(before.best).into());
        words = format!("{words} The best {gain} since.");
    }
    Some(words)
}

fn gain(points: usize) -> String {
    match points {
        0 => "has not improved".into(),
        _ => format!("has gained {}", text::counted(points, "point")),
    }
}

/// What to try when a run has stalled.
fn advice(status: &Status) -> &'static str {
    let has = |name| status.settings.get(name).is_some();
    let number = |name| match status.settings_in_effect().get(name) {
        Some(Value::Number(number)) => Some(number),
        _ => None,
    };
    let best = f32::from(status.now.best);
    let is_far_below_best = best - status.now.mean > 0.04 * best;
    if has("temperature") {
        return if is_far_below_best { "Try a lower temperature." } else { "Try a higher temperature." };
    }
    let Some(diversity) = status.now.diversity else {
        return if has("mutator") { "Try another mutator." } else { "Give it time." };
    };
    let mutation = number("mutation");
    if number("sociality").is_some_and(|sociality| sociality <= 0.0) {
        "Try some sociality."
    } else if diversity < ALIKE && mutation.is_some_and(|rate| rate <= 0.9) {
        "Try more mutation."
    } else if diversity < ALIKE {
        "Try a new seed with R."
    } else if is_far_below_best && mutation.is_some_and(|rate| rate > 0.0) {
        "Try less mutation."
    } else {
        "Give it time."
    }
}

//! The caption of the Run view: a few sentences that say what a run is doing and how it is going.

use super::findings::findings;
use crate::algorithms::Preset;
use crate::run::{Snapshot, Status, Stop};
use crate::sudoku::Grid;
use crate::support::text;

/// A change of a parameter, or a restart, is mentioned for this many seconds, at the preset's own speed.
const CHANGE_SECONDS: u64 = 8;

pub struct Caption {
    /// The algorithm's name in words, or how the run is going if that matters more.
    pub title: String,
    pub text: String,
    /// What was measured in a run that is stuck, with the most telling first. It takes the place of the text.
    pub findings: Vec<String>,
}

impl Caption {
    /// Says the most important thing that is happening now, or else what the algorithm does.
    pub fn of(preset: &Preset, snapshot: &Snapshot, solution: Option<&Grid>) -> Self {
        let found = snapshot.observations.iter().flat_map(|observations| findings(observations, solution));
        let findings = found.map(|finding| finding.seen).collect();
        let status = &snapshot.status;
        let method = status.settings.method();
        let outline = method.outline();
        if let Some(stop) = status.stop {
            return Self { findings, ..Self::of_end(status, stop) };
        }
        if let Some(text) = recent_event(snapshot, CHANGE_SECONDS * u64::from(preset.pace)) {
            return Self { title: outline.title.into(), text, findings: Vec::new() };
        }
        let most = status.best.shape().max_fitness();
        let score = format!("The best has {} points, and a solution has {most}.", status.now.best);
        if let Some(idle) = status.stalled_for {
            let title = format!("Stuck for {}", text::counted(idle as usize, outline.nouns.iteration));
            return Self { title, text: score, findings };
        }
        let description = method.describe(status.settings_in_effect().values());
        Self { title: outline.title.into(), text: format!("{description} {score}"), findings }
    }

    fn of_end(status: &Status, stop: Stop) -> Self {
        let outline = status.settings.method().outline();
        let iterations = text::counted(status.now.step as usize, outline.nouns.iteration);
        let mut text = match stop {
            Stop::Solved if status.needs_no_search => {
                "Propagation alone solves this puzzle, so no search was needed.".into()
            }
            Stop::Solved if status.now.step == 0 => {
                format!(
                    "One of the first grids is already a solution. It was {}.",
                    outline.first_grids.origin
                )
            }
            Stop::Solved => {
                format!("The best grid has all {} points, because no digit is repeated.", status.now.best)
            }
            Stop::Unsolvable => {
                "The search has tried every possibility, so the puzzle has no solution.".into()
            }
            Stop::Script => "The run has stopped, because its script failed.".into(),
            Stop::Stalled => "The run has given up, because it stopped improving.".into(),
            _ => "The run has used its budget without a solution.".to_owned(),
        };
        if let Some(objective) = status.objective_of_solution {
            text = format!("{text} By the script, its objective is {objective:?}.");
        }
        let outcome = if stop == Stop::Solved { "Solved" } else { "Not solved" };
        Self { title: format!("{outcome} after {iterations}"), text, findings: Vec::new() }
    }
}

/// A rewind, or a change or a restart that is at most `recent` iterations old.
fn recent_event(snapshot: &Snapshot, recent: u64) -> Option<String> {
    let now = snapshot.status.now.step;
    let iteration = snapshot.status.settings.method().outline().nouns.iteration;
    if now < snapshot.frontier {
        return Some(format!(
            "You have gone back to {iteration} {}. Change a parameter to continue differently.",
            text::grouped(now)
        ));
    }
    if let Some(change) = snapshot.marks.last().filter(|change| now <= change.step + recent) {
        let changes_together = snapshot.marks.iter().filter(|other| other.step == change.step).count();
        let what = if changes_together > 1 {
            "several parameters were changed".into()
        } else {
            format!("{} went from {} to {}", change.name, change.from.short(), change.to.short())
        };
        return Some(format!("At {iteration} {}, {what}.", text::grouped(change.step)));
    }
    let restart = snapshot.restart_steps.last().filter(|&&step| now <= step + recent)?;
    Some(format!(
        "The search was stuck, so it restarted at {iteration} {}. The best grid is remembered.",
        text::grouped(*restart)
    ))
}

//! The budget of a run: the limits at which it gives up without a solution.

use std::fmt;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::{Method, Preset};
use crate::search::param::{Direction, Domain, Value};
use crate::support::text;

/// The number of evaluations that the arrow keys start from, if the budget does not count evaluations.
const USUAL_EVALUATIONS: u64 = 100_000;
const USUAL_STEPS: u64 = 1000;

/// A run stops at the first of these limits that it reaches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Budget {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evaluations: Option<u64>,
    /// The number of steps. For an algorithm with a population, a step is a generation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// The number of steps in a row that do not improve the best fitness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stall_steps: Option<u64>,
    /// The number of evaluations in a row that do not improve the best fitness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stall_evaluations: Option<u64>,
}

impl Budget {
    pub fn of_evaluations(evaluations: u64) -> Self {
        Self { evaluations: Some(evaluations), ..Self::default() }
    }

    /// The budget after an arrow key: the next round number of evaluations, and no other limit.
    pub fn nudged(self, direction: Direction) -> Self {
        if self.evaluations.is_none() && direction == Direction::Previous {
            return Self::of_evaluations(USUAL_EVALUATIONS);
        }
        let current = self.evaluations.unwrap_or(USUAL_EVALUATIONS);
        match Domain::count(100, 4_000_000_000).next(Value::Count(current as usize), direction) {
            Value::Count(next) => Self::of_evaluations(next as u64),
            _ => Self::of_evaluations(current),
        }
    }

    pub fn of_steps(steps: u64) -> Self {
        Self { steps: Some(steps), ..Self::default() }
    }

    /// As [`Self::nudged`], for a program that does not report its evaluations.
    pub fn nudged_in_steps(self, direction: Direction) -> Self {
        let Some(current) = self.steps else { return Self::of_steps(USUAL_STEPS) };
        match Domain::count(1, 4_000_000_000).next(Value::Count(current as usize), direction) {
            Value::Count(next) => Self::of_steps(next as u64),
            _ => Self::of_steps(current),
        }
    }

    /// Each limit in words. Result files store these words, so they must not change.
    pub fn limits(self) -> Vec<String> {
        let counts = [
            (self.evaluations, "evaluation"),
            (self.steps, "step"),
            (self.stall_steps, "idle step"),
            (self.stall_evaluations, "idle evaluation"),
        ];
        let mut limits = Vec::new();
        for (count, unit) in counts {
            if let Some(count) = count {
                limits.push(text::counted(count as usize, unit));
            }
        }
        if let Some(seconds) = self.seconds {
            limits.push(format!("{seconds} s"));
        }
        limits
    }

    /// The command-line arguments that give this budget. There are none for a limit on stagnation.
    pub fn as_arguments(self) -> Option<Vec<String>> {
        if self.stall_steps.is_some() || self.stall_evaluations.is_some() {
            return None;
        }
        let mut arguments = Vec::new();
        if let Some(evaluations) = self.evaluations {
            arguments.extend(["--max-evals".into(), evaluations.to_string()]);
        }
        if let Some(steps) = self.steps {
            arguments.extend(["--max-steps".into(), steps.to_string()]);
        }
        if let Some(seconds) = self.seconds {
            arguments.extend(["--max-seconds".into(), seconds.to_string()]);
        }
        Some(arguments)
    }

    /// Refuses a budget that has no limit, or a limit that makes no sense.
    pub fn checked(self) -> Result<Self> {
        ensure!(
            self != Self::default(),
            "the stopping rule has no limit; give one, as in `stop: (evaluations: 100000)`"
        );
        let counts = [self.evaluations, self.steps, self.stall_steps, self.stall_evaluations];
        ensure!(!counts.contains(&Some(0)), "a limit on steps or evaluations must be at least 1");
        ensure!(
            self.seconds.is_none_or(|seconds| seconds > 0.0 && seconds <= 1e9),
            "a time limit must be above 0 and at most 1e9 seconds"
        );
        Ok(self)
    }

    /// Whether a run can tell how much of this budget it has used. Nobody can foresee when it will stagnate.
    fn has_fixed_end(self) -> bool {
        self.evaluations.is_some() || self.steps.is_some() || self.seconds.is_some()
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.limits().join(" or "))
    }
}

impl Preset {
    /// Notes for the user about settings that can have no effect under this budget.
    pub(crate) fn budget_notes(&self) -> Vec<String> {
        [self.schedule_note(), self.restart_note()].into_iter().flatten().collect()
    }

    /// A note if the run always ends before its first restart.
    fn restart_note(&self) -> Option<String> {
        let Value::Count(restart_after) = self.settings.get("restart-after")? else { return None };
        let limit = [self.stop.steps, self.stop.stall_steps].into_iter().flatten().min()?;
        if (restart_after as u64) < limit {
            return None;
        }
        let kind = if self.stop.steps == Some(limit) { "" } else { " without improvement" };
        Some(format!(
            "note: {} stops after {}{kind}, so with restart-after={restart_after} it never restarts; lower \
             restart-after, or give a longer budget with --max-steps or --max-evals",
            self.name,
            text::counted(limit as usize, "step")
        ))
    }

    /// A note if a value should fall as the budget is used, but the budget has no fixed end.
    fn schedule_note(&self) -> Option<String> {
        if self.stop.has_fixed_end() {
            return None;
        }
        let Method::Algorithm(algorithm) = self.settings.method() else { return None };
        let [schedule, value] = (algorithm.schedule)(self.settings.values())?;
        Some(format!(
            "note: {schedule} needs a limit of evaluations, steps or seconds. {} has none, so the {value} never \
             falls; add --max-evals, --max-steps or --max-seconds",
            self.name
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_that_result_files_store_stay_the_same() {
        let budget = Budget { steps: Some(1000), seconds: Some(2.5), ..Budget::of_evaluations(1) };
        assert_eq!(budget.to_string(), "1 evaluation or 1,000 steps or 2.5 s");
    }

    #[test]
    fn a_restart_that_the_budget_never_allows_gets_a_note() {
        let notes = |variant| Preset::open_variant(variant).unwrap().budget_notes().concat();
        assert!(notes("ga:restart-after=20").contains("after 20 steps without improvement"));
        assert!(notes("ga-tournament:restart-after=50").contains("after 40 steps, so"));
        for variant in ["ga", "ga:restart-after=19", "ga-textbook:restart-after=5000"] {
            assert_eq!(notes(variant), "", "{variant}");
        }
    }

    #[test]
    fn a_schedule_without_a_fixed_end_gets_a_note() {
        let until_stagnation = Budget { stall_steps: Some(20), ..Budget::default() };
        let note = |variant, stop| Preset { stop, ..Preset::open_variant(variant).unwrap() }.schedule_note();
        assert!(note("annealing", until_stagnation).unwrap().contains("cooling needs a limit"));
        assert!(note("memetic", until_stagnation).unwrap().contains("the distance never falls"));
        assert_eq!(note("annealing", Budget { steps: Some(5), ..until_stagnation }), None);
        for variant in ["annealing:cooling=0", "memetic-rts", "ejection", "ga"] {
            assert_eq!(note(variant, until_stagnation), None, "{variant}");
        }
    }
}

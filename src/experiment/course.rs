//! Tells whether runs went the same way, as they do if a program ignores evoku's seed.

use crate::run::{Curve, RunResult, Stop};

/// A few short curves may agree by chance. So many gains must be repeated before runs are taken for copies.
const MIN_REPEATED_GAINS: usize = 5;

pub const SEED_ADVICE: &str = "If your program sets a seed of its own, take it from evoku.seed() instead.";

/// How a run went.
pub struct Course {
    pub(super) curve: Curve,
    pub(super) cost: u64,
    pub(super) stop: Option<Stop>,
}

impl Course {
    pub fn of(result: RunResult) -> Self {
        Self { curve: result.curve, cost: result.cost, stop: result.stop }
    }

    /// A run that the clock has ended is compared only as far as it came.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let is_cut_short = |course: &Self| matches!(course.stop, None | Some(Stop::Seconds));
        if !is_cut_short(self) && !is_cut_short(other) {
            return self.curve == other.curve && self.cost == other.cost;
        }
        let end = self.cost.min(other.cost);
        let mut gains = self.curve.gains().iter().chain(other.curve.gains());
        gains.all(|&(cost, _)| cost > end || self.curve.at(cost) == other.curve.at(cost))
    }

    /// Whether all of these are one run. A puzzle that is solved at once says nothing about that.
    pub fn are_copies(courses: &[Self]) -> bool {
        let Some(longest) = courses.iter().max_by_key(|course| course.cost) else { return false };
        let is_solved_at_once = longest.stop == Some(Stop::Solved)
            && longest.curve.at(1) == longest.curve.best()
            && longest.curve.gains().len() == 1;
        let fewest_gains = courses.iter().map(|course| course.curve.gains().len()).min().unwrap_or(0);
        !is_solved_at_once
            && fewest_gains * (courses.len() - 1) >= MIN_REPEATED_GAINS
            && courses.iter().all(|course| course.agrees_with(longest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_copies(runs: &[(&str, u64)], stop: Stop) -> bool {
        let course =
            |&(curve, cost): &(&str, u64)| Course { curve: curve.parse().unwrap(), cost, stop: Some(stop) };
        Course::are_copies(&runs.iter().map(course).collect::<Vec<_>>())
    }

    #[test]
    fn only_runs_that_cannot_agree_by_chance_are_copies() {
        assert!(are_copies(&[("1=200 9=243", 9); 20], Stop::Solved));
        assert!(!are_copies(&[("1=200 9=243", 9); 2], Stop::Solved));
        assert!(!are_copies(&[("1=243", 1); 20], Stop::Solved));
        assert!(!are_copies(&[("", 9); 20], Stop::Steps));
        let timed = [("1=200 5=210 7=220", 8), ("1=200 5=210 7=220 9=230", 10), ("1=200 5=210 7=220", 7)];
        assert!(are_copies(&timed, Stop::Seconds) && !are_copies(&timed, Stop::Ended));
    }
}

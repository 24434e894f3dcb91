//! The result of a run: the best that it had found after a number of evaluations.
//!
//! A step is never cut short, so it may run past the budget. Every comparison leaves out what it found there.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Error, Result};

use super::{Run, Stop};
use crate::sudoku::{Fitness, Grid};
use crate::support::text;

#[derive(Clone, Debug, PartialEq)]
pub struct RunResult {
    pub curve: Curve,
    pub best: Grid,
    /// The evaluations or generations that count: up to the solution, or else up to the limit.
    pub cost: u64,
    pub unit: CostUnit,
    pub stop: Option<Stop>,
}

/// What runs are compared by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CostUnit {
    Evaluations,
    /// For comparisons with a program that does not report its evaluations.
    Generations,
}

impl CostUnit {
    /// The unit in which all of these runs can be compared.
    pub fn shared_by<'a>(mut runs: impl Iterator<Item = &'a Run>) -> Self {
        if runs.all(Run::counts_evaluations) { Self::Evaluations } else { Self::Generations }
    }

    /// The flag that sets a budget in this unit.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Evaluations => "--max-evals",
            Self::Generations => "--max-generations",
        }
    }

    pub fn plural(self) -> &'static str {
        match self {
            Self::Evaluations => "evaluations",
            Self::Generations => "generations",
        }
    }

    /// In the singular.
    pub fn name(self) -> &'static str {
        match self {
            Self::Evaluations => "evaluation",
            Self::Generations => "generation",
        }
    }
}

/// Each new best fitness, after the evaluation that found it. Written as `1=204 37=212`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve(Vec<(u64, Fitness)>);

/// Runs rank by fitness, and solved runs among themselves by how few evaluations they took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RankKey {
    pub fitness: Fitness,
    solved_at: Option<Reverse<u64>>,
}

impl Run {
    /// The evaluation that found the best grid.
    pub(crate) fn found_at(&self) -> u64 {
        self.state.search.improvements.last().map_or(0, |gain| gain.evaluation)
    }

    /// How much it has spent, in its own unit.
    pub(crate) fn cost(&self) -> u64 {
        match self.cost_unit {
            CostUnit::Evaluations => self.evaluations(),
            CostUnit::Generations => self.steps(),
        }
    }

    /// The result within the budget.
    pub(crate) fn result(&self) -> RunResult {
        self.result_at(u64::MAX)
    }

    /// The result after `level` evaluations, or within the budget if that is less.
    pub(crate) fn result_at(&self, level: u64) -> RunResult {
        if self.cost_unit == CostUnit::Generations {
            return self.result_by_generations();
        }
        let limit = self.evaluation_limit().unwrap_or(u64::MAX);
        let counted = level.min(limit).min(self.evaluations());
        let gains = &self.state.search.improvements;
        let gains = &gains[..gains.partition_point(|gain| gain.evaluation <= counted)];
        let best = gains.last().map_or(self.puzzle.givens(), |gain| &gain.grid).clone();
        let is_solved = self.puzzle.is_solved_by(&best);
        let solved_at = if is_solved { gains.last().map(|gain| gain.evaluation) } else { None };
        RunResult {
            curve: Curve(gains.iter().map(|gain| (gain.evaluation, gain.fitness)).collect()),
            best,
            cost: solved_at.unwrap_or(counted),
            unit: CostUnit::Evaluations,
            stop: match solved_at {
                Some(_) => Some(Stop::Solved),
                None if counted == limit => Some(Stop::Evaluations),
                None if counted == self.evaluations() => self.stop(),
                None => None,
            },
        }
    }

    /// A run never goes past a limit in generations, so all that it has found counts.
    fn result_by_generations(&self) -> RunResult {
        let gains = self.state.search.improvements.chunk_by(|a, b| a.step == b.step).filter_map(<[_]>::last);
        RunResult {
            curve: Curve(gains.map(|gain| (gain.step, gain.fitness)).collect()),
            best: self.best().clone(),
            cost: self.steps(),
            unit: CostUnit::Generations,
            stop: self.stop(),
        }
    }
}

impl RunResult {
    pub fn rank_key(&self) -> RankKey {
        let solved_at = if self.stop == Some(Stop::Solved) { Some(self.cost) } else { None };
        RankKey::new(self.curve.best(), solved_at)
    }
}

impl RankKey {
    pub fn new(fitness: Fitness, solved_at: Option<u64>) -> Self {
        Self { fitness, solved_at: solved_at.map(Reverse) }
    }

    pub fn is_solved(self) -> bool {
        self.solved_at.is_some()
    }
}

impl Curve {
    pub fn gains(&self) -> &[(u64, Fitness)] {
        &self.0
    }

    /// The best fitness after so many evaluations; 0 before the first grid is scored.
    pub fn at(&self, evaluations: u64) -> Fitness {
        let reached = self.0.partition_point(|&(used, _)| used <= evaluations);
        self.0[..reached].last().map_or(0, |&(_, fitness)| fitness)
    }

    pub fn best(&self) -> Fitness {
        self.at(u64::MAX)
    }

    /// The points that draw the curve as a staircase, up to `end` evaluations.
    pub fn corners(&self, end: u64) -> Vec<(f64, f64)> {
        let mut corners = Vec::new();
        for (index, &(start, fitness)) in self.0.iter().enumerate() {
            let next = self.0.get(index + 1).map_or(end, |&(next, _)| next);
            corners.push((start as f64, fitness.into()));
            corners.push((next as f64, fitness.into()));
        }
        corners
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let gains = self.0.iter().map(|(evaluations, fitness)| format!("{evaluations}={fitness}"));
        f.write_str(&text::joined(gains, " "))
    }
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        let point = |word: &str| {
            word.split_once('=').and_then(|(used, fitness)| used.parse().ok().zip(fitness.parse().ok()))
        };
        let points: Option<Vec<(u64, Fitness)>> = written.split_whitespace().map(point).collect();
        let rises = |points: &Vec<(u64, Fitness)>| points.is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1);
        points.filter(rises).map(Self).context("curve is not a rising list such as 100=212 300=215")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algorithms::{Budget, Preset};
    use crate::run::testing::{session, small};
    use crate::sudoku::Puzzle;
    use crate::sudoku::testing::{bundled, seeded};

    #[test]
    fn a_gain_is_dated_by_its_own_evaluation() {
        let run = Run::new(&Puzzle::classic(), &Preset::open("gpso").unwrap(), 5);
        let swarm = run.state.driver.populations().islands[0].1;
        let curve = run.result().curve;
        for scored in 0..=100 {
            assert_eq!(
                curve.at(scored as u64),
                (0..scored).map(|particle| swarm.fitness(particle)).max().unwrap_or(0)
            );
        }
    }

    proptest! {
        #![proptest_config(seeded(6))]
        #[test]
        fn no_comparison_credits_a_gain_made_after_its_budget(budget in 1..400_u64, seed: u64) {
            let puzzle = bundled("6x6");
            for name in Preset::names() {
                let preset = Preset { stop: Budget::of_evaluations(budget), ..small(name) };
                let mut run = Run::new(&puzzle, &preset, seed);
                run.finish();
                let in_time = |level| run.state.search.improvements.iter().filter(|gain| gain.evaluation <= level).map(|gain| gain.fitness).max().unwrap_or(0);
                let result = run.result();
                prop_assert!(result.cost <= budget && result.stop.is_some());
                prop_assert_eq!(result.rank_key().fitness, in_time(budget));
                prop_assert_eq!(result.rank_key().is_solved(), in_time(budget) == 108);

                let mut race = session(&puzzle, &[preset.clone(), Preset { stop: preset.stop, ..small("gpso") }], seed);
                race.is_paused = false;
                while !race.is_paused {
                    race.step(std::time::Duration::ZERO);
                    let lanes = race.snapshots();
                    let level = lanes.iter().map(|lane| lane.status.now.evaluations).max().unwrap();
                    prop_assert_eq!(lanes[0].status.now.best, in_time(level.min(budget)));
                    prop_assert!(lanes.iter().all(|lane| lane.status.stop.is_some() || lane.status.now.evaluations == level));
                }
                prop_assert_eq!(&race.snapshots()[0].result, &result);
            }
        }
    }
}

//! A group is the runs of one configuration, with the statistics that sum them up.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use serde::Serialize;

use crate::algorithms::Settings;
use crate::experiment::record::RunRecord;
use crate::experiment::statistics::{Proportion, Summary};
use crate::run::CostUnit;
use crate::sudoku::Shape;
use crate::support::text;

/// The names of these fields are those in a JSON report.
#[derive(Serialize)]
pub struct Group {
    pub puzzle: String,
    /// The preset and its settings.
    pub label: String,
    pub preset: String,
    pub settings: String,
    /// The budget in words. A result file of version 1 does not have it.
    pub budget: Option<String>,
    pub runs: u64,
    pub solved: u64,
    pub success_rate: f64,
    pub success_interval: (f64, f64),
    /// The mean of the best fitness of each run.
    pub mean_fitness: f64,
    /// The standard deviation of the best fitness. A single run has none, and then this is 0.
    pub fitness_deviation: f64,
    /// These three summaries count only the solved runs.
    pub evaluations_to_solution: Option<Summary>,
    pub generations_to_solution: Option<Summary>,
    pub seconds_to_solution: Option<Summary>,
    /// The evaluations for each solution found. As in `IOHanalyzer`, an unsolved run counts as the longest run.
    pub expected_running_time: Option<f64>,
    #[serde(skip)]
    pub records: Vec<RunRecord>,
}

impl Group {
    /// There must be at least one record.
    pub fn of(puzzle: String, mut records: Vec<RunRecord>) -> Self {
        records.shrink_to_fit();
        let first = &records[0];
        let success = Proportion::of(records.iter().map(|record| record.solved));
        let fitnesses = || records.iter().map(|record| f64::from(record.fitness));
        let solved = || records.iter().filter(|record| record.solved);
        Self {
            puzzle,
            label: first.label(),
            preset: first.preset.clone(),
            settings: first.settings.clone(),
            budget: first.budget.clone(),
            runs: success.total,
            solved: success.successes,
            success_rate: success.rate(),
            success_interval: success.interval(),
            mean_fitness: fitnesses().sum::<f64>() / records.len() as f64,
            fitness_deviation: Summary::of(fitnesses()).map_or(0.0, |summary| summary.deviation),
            evaluations_to_solution: Summary::of(
                solved().filter_map(|record| record.evaluations).map(|count| count as f64),
            ),
            generations_to_solution: Summary::of(solved().map(|record| record.steps as f64)),
            seconds_to_solution: Summary::of(
                solved().map(|record| record.seconds).filter(|&seconds| seconds > 0.0),
            ),
            expected_running_time: expected_running_time(&records),
            records,
        }
    }

    pub fn success(&self) -> Proportion {
        Proportion { successes: self.solved, total: self.runs }
    }

    /// The names of the files that its runs come from.
    pub fn files(&self) -> String {
        text::joined(self.records.iter().map(|record| &record.file).collect::<BTreeSet<_>>(), ", ")
    }

    /// Whether its runs were all the same, so that only one is left of them.
    pub fn is_one_repeated_run(&self) -> bool {
        self.runs == 1 && self.records[0].copies > 1
    }

    /// The fitness of a solution of this group's puzzle.
    pub fn max_fitness(&self) -> f64 {
        Shape::usual(self.records[0].side).map_or(0.0, |shape| shape.max_fitness().into())
    }

    /// What the groups of its puzzle are compared by. A *cost* is a number of these.
    pub fn unit(&self) -> CostUnit {
        self.records[0].unit
    }

    pub fn counts_evaluations(&self) -> bool {
        self.records.iter().all(|record| record.evaluations.is_some())
    }

    pub fn cost_to_solution(&self) -> Option<Summary> {
        match self.unit() {
            CostUnit::Evaluations => self.evaluations_to_solution,
            CostUnit::Generations => self.generations_to_solution,
        }
    }

    /// The cost of the longest run.
    pub fn highest_cost(&self) -> u64 {
        self.records.iter().map(RunRecord::cost).max().unwrap_or(0)
    }

    pub fn median_cost_to_solution(&self) -> Option<f64> {
        self.cost_to_solution().map(|summary| summary.median)
    }

    /// The cost of each solved run, in rising order.
    pub fn sorted_costs_to_solution(&self) -> Vec<u64> {
        let solved = self.records.iter().filter(|record| record.solved);
        let mut costs: Vec<u64> = solved.map(RunRecord::cost).collect();
        costs.sort_unstable();
        costs
    }

    /// About `count` numbers of evaluations at which to read the runs' curves. They are evenly spaced on a log
    /// scale, from when every run has evaluated a grid to the end of the longest run.
    pub fn sample_points(&self, count: u32) -> Vec<u64> {
        let last = self.highest_cost().max(1);
        let first_gains = self.records.iter().filter_map(|record| record.curve.gains().first());
        let first = first_gains.map(|&(evaluations, _)| evaluations).max().unwrap_or(1).clamp(1, last);
        let ratio = last as f64 / first as f64;
        let mut points = Vec::new();
        for index in 0..count {
            let fraction = f64::from(index) / f64::from(count);
            points.push((first as f64 * ratio.powf(fraction)).round() as u64);
        }
        points.push(last);
        points.dedup();
        points
    }

    /// The budget in words. If it is not known, the evaluations that were used.
    pub fn budget_or_cost(&self) -> String {
        match &self.budget {
            Some(budget) => budget.clone(),
            None => format!("up to {} {}", text::grouped(self.highest_cost()), self.unit().plural()),
        }
    }

    pub fn has_budget_of_generations(&self) -> bool {
        self.budget.as_ref().is_some_and(|budget| budget.contains("step"))
    }

    /// The settings as pairs of a parameter and its value. The name of a program's parameter may hold spaces, and so may
    /// the name of a script.
    pub fn assignments(&self) -> Vec<(String, String)> {
        let mut assignments: Vec<(String, String)> = Vec::new();
        let mut words = Vec::new();
        for word in self.settings.split(' ') {
            words.push(word);
            if let Some((parameter, value)) = words.join(" ").split_once('=') {
                assignments.push((parameter.into(), value.into()));
                words.clear();
            } else if let Some((parameter, file)) = assignments.last_mut()
                && parameter == Settings::SCRIPT
            {
                *file = format!("{file} {word}");
                words.clear();
            }
        }
        assignments
    }

    /// The parts of the label: the preset, each setting that is not in `left_out`, and what tells versions apart.
    pub fn label_parts(&self, left_out: &[&str]) -> Vec<String> {
        let mut parts = vec![self.preset.clone()];
        for (parameter, value) in self.assignments() {
            if !left_out.contains(&parameter.as_str()) {
                parts.push(format!("{parameter}={value}"));
            }
        }
        parts.extend(self.label.strip_prefix(&format!("{} ", self.records[0].label())).map(String::from));
        parts
    }

    /// Sorts the better group first: by success rate, then by mean fitness, then by fewer evaluations to a solution.
    pub fn best_first(&self, other: &Self) -> Ordering {
        let evaluations = |group: &Self| group.median_cost_to_solution().unwrap_or(0.0);
        let by_success = other.success_rate.total_cmp(&self.success_rate);
        let by_fitness = other.mean_fitness.total_cmp(&self.mean_fitness);
        by_success.then(by_fitness).then(evaluations(self).total_cmp(&evaluations(other)))
    }
}

/// The number of runs in each of the groups and their budget, as words for a caption.
pub fn runs_and_budget(groups: &[&Group]) -> String {
    let fewest = groups.iter().map(|group| group.runs).min().unwrap_or(0);
    let most = groups.iter().map(|group| group.runs).max().unwrap_or(0);
    let mut runs = text::counted(most as usize, "run");
    if fewest < most {
        runs = format!("{} to {runs}", text::grouped(fewest));
    }
    let Some(longest) = groups.iter().max_by_key(|group| group.highest_cost()) else { return runs };
    if groups.iter().any(|group| group.budget != longest.budget) {
        return format!("{runs}, but the budgets are not all the same");
    }
    format!("{runs} with a budget of {}", longest.budget_or_cost())
}

fn expected_running_time(records: &[RunRecord]) -> Option<f64> {
    let longest = records.iter().filter_map(|record| record.evaluations).max()?;
    let mut evaluations = 0.0;
    let mut solutions = 0;
    for record in records {
        if record.solved {
            evaluations += record.evaluations? as f64;
            solutions += 1;
        } else {
            evaluations += longest as f64;
        }
    }
    if solutions > 0 { Some(evaluations / f64::from(solutions)) } else { None }
}

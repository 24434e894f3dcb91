//! The effect of one parameter: the success rate and the evaluations to a solution, against its values.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use super::group::{Group, runs_and_budget};
use super::grouping::Report;
use super::plots::keep_best_lines;
use super::varied::{AxisValues, split_by_other_settings, value_in, varied_parameters};
use crate::experiment::statistics::median_interval;
use crate::run::CostUnit;
use crate::support::figure::{Chart, IntervalChart, Line, Panel};

const SUCCESS_CAPTION: &str = "Each bar is the 95% interval of the success rate (Wilson's).";
const EVALUATIONS_CAPTION: &str = "Each point is the median of the solved runs only, so read it together with the success rate. Its bar is the 95% \
    interval of that median, or the whole range if fewer than 6 runs were solved. Where no run was solved, there is no point.";

impl Report {
    /// Two panels for each puzzle. The parameter with the most values goes along the x axis, and each combination
    /// of the other settings gets a line of its own.
    pub(super) fn effect_panels(&self) -> Result<Vec<Panel>> {
        let varied = varied_parameters(&self.groups).into_iter().max_by_key(|&(_, count)| count);
        let (parameter, _) = varied.context(
            "the effect of a parameter needs a sweep that varies one, as with --vary mutation=0.1,0.5,0.9; choose another plot",
        )?;
        Ok(self.by_puzzle().flat_map(|groups| panels_of_puzzle(groups, &parameter)).collect())
    }
}

fn panels_of_puzzle(all_groups: &[Group], parameter: &str) -> Vec<Panel> {
    let puzzle = &all_groups[0].puzzle;
    let groups: Vec<&Group> =
        all_groups.iter().filter(|group| value_in(group, parameter).is_some()).collect();
    if groups.is_empty() {
        return Vec::new();
    }
    let axis = AxisValues::of(&groups, parameter);
    let mut sets = split_by_other_settings(groups.iter().copied(), &[parameter]);
    let total_rate = |groups: &[&Group]| groups.iter().map(|group| group.success_rate).sum::<f64>();
    let mut notes = keep_best_lines(&mut sets, |a, b| total_rate(&b.1).total_cmp(&total_rate(&a.1)));
    notes = format!(" Each point sums up {}.{notes}", runs_and_budget(&groups));
    if groups.len() < all_groups.len() {
        notes = format!("{notes} Groups that do not set {parameter} are left out.");
    }

    let chart = |y_label, y_includes, estimate_of: fn(&Group) -> Option<Estimate>| {
        let mut lines = Vec::new();
        for (colour, (label, groups)) in sets.iter().enumerate() {
            let mut line = Line::new(label, colour, Vec::new());
            let by_position: BTreeMap<_, _> =
                groups.iter().map(|group| (axis.position_of(group), group)).collect();
            for (x, group) in by_position {
                if let Some([low, value, high]) = estimate_of(group) {
                    line.points.push((x as f64, value));
                    line.band.push((x as f64, low, high));
                }
            }
            lines.push(line);
        }
        let x_values = axis.values.clone();
        Chart::Intervals(IntervalChart { x_label: parameter.into(), x_values, y_label, y_includes, lines })
    };
    let success = chart("runs solved (%)", vec![0.0, 100.0], |group| Some(success(group)));
    let success = Panel::new(format!("Success against {parameter} on {puzzle}"), success);
    if groups.iter().all(|group| group.solved == 0) {
        let caption = format!(
            "{SUCCESS_CAPTION}{notes} No run was solved, so there are no evaluations to a solution to show."
        );
        return vec![success.with_caption(caption)];
    }
    let (unit, y_label) = match groups[0].unit() {
        CostUnit::Evaluations => ("Evaluations", "evaluations to a solution"),
        CostUnit::Generations => ("Generations", "generations to a solution"),
    };
    let cost = chart(y_label, vec![0.0], cost_to_solution);
    vec![
        success.with_caption(format!("{SUCCESS_CAPTION}{notes}")),
        Panel::new(format!("{unit} against {parameter} on {puzzle}"), cost).with_caption(EVALUATIONS_CAPTION),
    ]
}

/// The lower end of an interval, the value, and the upper end.
type Estimate = [f64; 3];

fn success(group: &Group) -> Estimate {
    let (low, high) = group.success_interval;
    [low, group.success_rate, high].map(|rate| 100.0 * rate)
}

fn cost_to_solution(group: &Group) -> Option<Estimate> {
    let (low, high) = median_interval(&group.sorted_costs_to_solution())?;
    Some([low as f64, group.median_cost_to_solution()?, high as f64])
}

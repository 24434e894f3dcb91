//! Finds the parameters that a sweep varied, for the figures that have a parameter along an axis.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::group::Group;
use crate::support::text;

/// The value that stands for a parameter which a group does not set.
const NOT_SET: &str = "-";

/// The parameters that have more than one value among the groups, in the order of their first appearance. Each comes
/// with its number of values.
pub fn varied_parameters(groups: &[Group]) -> Vec<(String, usize)> {
    let mut all: Vec<(String, BTreeSet<String>)> = Vec::new();
    for (name, value) in groups.iter().flat_map(Group::assignments) {
        match all.iter_mut().find(|(known, _)| *known == name) {
            Some((_, values)) => _ = values.insert(value),
            None => all.push((name, BTreeSet::from([value]))),
        }
    }
    all.into_iter().map(|(name, values)| (name, values.len())).filter(|&(_, count)| count > 1).collect()
}

/// The value that a group has for a parameter, if its settings name it.
pub fn value_in(group: &Group, parameter: &str) -> Option<String> {
    let assignment = group.assignments().into_iter().find(|(name, _)| name == parameter);
    assignment.map(|(_, value)| value)
}

/// The values that some groups have for one parameter, in rising order.
pub struct AxisValues<'a> {
    parameter: &'a str,
    pub values: Vec<String>,
    positions: HashMap<String, usize>,
}

impl<'a> AxisValues<'a> {
    pub fn of(groups: &[&Group], parameter: &'a str) -> Self {
        let distinct: BTreeSet<String> =
            groups.iter().map(|group| value_in(group, parameter).unwrap_or(NOT_SET.into())).collect();
        let mut values: Vec<String> = distinct.into_iter().collect();
        values.sort_by_cached_key(|value| text::natural_order(value));
        // The order of the text is wrong for negative numbers. Names count as equal here, and so keep their order.
        let number = |value: &String| value.parse().unwrap_or(f64::INFINITY);
        values.sort_by(|a, b| number(a).total_cmp(&number(b)));
        let positions = values.iter().cloned().zip(0..).collect();
        Self { parameter, values, positions }
    }

    /// The position of the value of one of those groups.
    pub fn position_of(&self, group: &Group) -> usize {
        self.positions[&value_in(group, self.parameter).unwrap_or(NOT_SET.into())]
    }
}

/// Sorts groups into sets that differ only in the parameters `axes`. Each set is named by all else that its groups
/// have in common: the preset, the other settings, and the version or the budget if the preset has several.
pub fn split_by_other_settings<'a>(
    groups: impl Iterator<Item = &'a Group> + Clone,
    axes: &[&str],
) -> Vec<(String, Vec<&'a Group>)> {
    let mut budgets: HashMap<&str, BTreeSet<&Option<String>>> = HashMap::new();
    for group in groups.clone() {
        budgets.entry(&group.preset).or_default().insert(&group.budget);
    }
    let mut sets: BTreeMap<String, Vec<&Group>> = BTreeMap::new();
    for group in groups {
        let mut words = group.label_parts(axes);
        if group.label == group.records[0].label() && budgets[group.preset.as_str()].len() > 1 {
            words.push(format!("({})", group.budget_or_cost()));
        }
        sets.entry(words.join(" ")).or_default().push(group);
    }
    let mut sets: Vec<_> = sets.into_iter().collect();
    sets.sort_by_cached_key(|(name, _)| text::natural_order(name));
    sets
}

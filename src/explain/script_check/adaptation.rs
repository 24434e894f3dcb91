//! Follows the parameters that a script's `adapt` changes during a real run.

use crate::algorithms::Settings;
use crate::run::Run;
use crate::search::Value;
use crate::support::text;

/// The values that one parameter has had.
struct History {
    name: String,
    first: Value,
    last: Value,
    changes: usize,
    /// These two mean something only for a number.
    lowest: Value,
    highest: Value,
}

pub struct ParameterWatch {
    histories: Vec<History>,
}

impl ParameterWatch {
    pub fn new(settings: &Settings) -> Self {
        let mut histories = Vec::new();
        for (param, &value) in settings.params().iter().zip(settings.values()) {
            let name = param.name.clone();
            histories.push(History {
                name,
                first: value,
                last: value,
                changes: 0,
                lowest: value,
                highest: value,
            });
        }
        Self { histories }
    }

    /// Notes the values that are in effect now.
    pub fn observe(&mut self, run: &Run) {
        for (history, &value) in self.histories.iter_mut().zip(run.settings_in_effect().values()) {
            history.changes += usize::from(value != history.last);
            history.last = value;
            if number(value) < number(history.lowest) {
                history.lowest = value;
            }
            if number(value) > number(history.highest) {
                history.highest = value;
            }
        }
    }

    pub fn findings(&self) -> Vec<String> {
        let mut findings = Vec::new();
        for history in self.histories.iter().filter(|history| history.changes > 0) {
            let [first, last, lowest, highest] =
                [history.first, history.last, history.lowest, history.highest].map(Value::short);
            let times = text::counted(history.changes, "time");
            let change =
                format!("adapt changed {} {times}. It began at {first} and ended at {last}.", history.name);
            findings.push(match number(history.last) {
                Some(_) => format!("{change} Its lowest value was {lowest}, and its highest {highest}."),
                None => change,
            });
        }
        if findings.is_empty() {
            findings.push("adapt changed no parameter. Set one as in run.parameters.mutation = 0.5.".into());
        }
        findings
    }
}

fn number(value: Value) -> Option<f64> {
    match value {
        Value::Number(number) => Some(number),
        Value::Count(count) => Some(count as f64),
        Value::Switch(_) | Value::Choice(_) => None,
    }
}

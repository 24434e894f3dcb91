//! Follows the parameters that a script's `adapt` changes during a real run.

use crate::algorithms::Settings;
use crate::search::Value;
use crate::support::text;

/// The values that one parameter has had.
pub struct History {
    first: Value,
    last: Value,
    changes: usize,
    /// These two mean something only for a number.
    lowest: Value,
    highest: Value,
}

impl History {
    pub fn new(first: Value) -> Self {
        Self { first, last: first, changes: 0, lowest: first, highest: first }
    }

    pub fn add(&mut self, value: Value) {
        self.changes += usize::from(value != self.last);
        self.last = value;
        if value.as_number() < self.lowest.as_number() {
            self.lowest = value;
        }
        if value.as_number() > self.highest.as_number() {
            self.highest = value;
        }
    }
}

/// There is one history for each parameter of the settings.
pub fn findings(settings: &Settings, histories: &[History]) -> Vec<String> {
    let mut findings = Vec::new();
    for (param, history) in settings.params().iter().zip(histories).filter(|(_, history)| history.changes > 0)
    {
        let [first, last, lowest, highest] =
            [history.first, history.last, history.lowest, history.highest].map(Value::short);
        let times = text::counted(history.changes, "time");
        let change =
            format!("adapt changed {} {times}. It began at {first} and ended at {last}.", param.name);
        findings.push(match history.last.as_number() {
            Some(_) => format!("{change} Its lowest value was {lowest}, and its highest {highest}."),
            None => change,
        });
    }
    if findings.is_empty() {
        findings.push("adapt changed no parameter. Set one as in run.parameters.mutation = 0.5.".into());
    }
    findings
}

//! Lets a script's `adapt` change the parameters before each step.
//!
//! What it sets is not an edit, because a replay calls `adapt` again and gets the same values. So the user's
//! settings stay as they are, and the run keeps the *adapted* settings beside them.

use super::Run;
use super::state::Driver;
use crate::algorithms::Settings;
use crate::scripting::{AdaptCall, Hook, PlainValue, RunParameter, RunStatistics, SavedNumbers};
use crate::search::trace::{Adaptation, AdaptedParameter, Trace};
use crate::search::{Timing, Value, round_off};

/// All of `adapt` that lasts from step to step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AdaptState {
    /// The settings in effect, if `adapt` has changed the user's.
    pub settings: Option<Settings>,
    saved_numbers: SavedNumbers,
}

/// A value that `adapt` may not set, and the line that set it.
struct Refusal {
    line: Option<usize>,
    cause: String,
}

impl AdaptState {
    /// Follows an edit of the user's settings, from `before` to `after`. Another script starts from nothing.
    pub(super) fn follow_edit(&mut self, before: &Settings, after: &Settings) {
        if after.script() != before.script() {
            *self = Self::default();
        }
        // The screen sends unchanged settings when the user moves an adapted slider back to their own value.
        if after == before {
            self.settings = None;
        }
        // The edit is made to the adapted settings too. If it does not fit them, they are given up.
        self.settings = self.settings.take().and_then(|adapted| adapted.with_changes(before, after).ok());
    }
}

impl Run {
    /// The user's settings, with any changes that `adapt` has made.
    pub(crate) fn settings_in_effect(&self) -> &Settings {
        self.state.adapt.settings.as_ref().unwrap_or(&self.state.settings)
    }

    /// Calls `adapt`, if the script has it, for the step that has just begun.
    pub(super) fn adapt(&mut self) {
        if !self.state.search.is_scripted(Hook::Adapt) {
            return;
        }
        let before = self.settings_in_effect().clone();
        let statistics = self.take_statistics();
        let saved_numbers = self.state.adapt.saved_numbers.clone();
        let input = AdaptCall { statistics, parameters: parameters_of(&before), saved_numbers };
        let Some((output, printed)) = self.state.search.call_adapt(&input) else { return };
        let after = match with_assignments(&before, &output.parameters) {
            Ok(settings) => settings,
            Err(refusal) => return self.state.search.fail_script(refusal.line, refusal.cause),
        };

        let state = &mut self.state;
        let Driver::Algorithm(algorithm) = &mut state.driver else { return };
        state.adapt.saved_numbers = output.saved_numbers;
        if after != before {
            after.apply(&mut **algorithm, &mut state.search);
            state.adapt.settings = Some(after.clone());
        }
        if state.search.take_trace().is_some() {
            // The trace begins again, because a changed parameter of an objective gives everyone a new score.
            let mut trace = Trace::new(self.puzzle.shape(), algorithm.populations().all());
            let changes = after.changes_from(&before);
            let changes =
                changes.map(|(param, from, to)| AdaptedParameter { name: param.name.clone(), from, to });
            let pseudocode = algorithm.pseudocode();
            trace.add_adaptation(Adaptation { statistics, changes: changes.collect(), printed, pseudocode });
            state.search.start_trace(trace);
        }
    }

    fn take_statistics(&mut self) -> RunStatistics {
        let steps_done = self.state.step - 1;
        RunStatistics {
            step: self.state.step,
            budget_used: self.state.search.progress,
            best: self.fitness(),
            mean: self.mean_fitness(),
            diversity: self.diversity().unwrap_or(0.0),
            steps_since_improvement: steps_done - self.state.last_gain.step,
            success_rate: self.state.search.take_success_rate(),
        }
    }
}

fn parameters_of(settings: &Settings) -> Vec<RunParameter> {
    let mut parameters = Vec::new();
    for (param, &value) in settings.params().iter().zip(settings.values()) {
        let value = match value {
            Value::Number(number) => PlainValue::Float(number),
            Value::Count(count) => PlainValue::Integer(count as i64),
            Value::Switch(is_on) => PlainValue::Boolean(is_on),
            Value::Choice(name) => PlainValue::Text(name.into()),
        };
        parameters.push(RunParameter { name: param.name.clone(), value, assignment: None });
    }
    if let Some(derived) = settings.derived() {
        let value = PlainValue::Float(derived.value);
        parameters.push(RunParameter { name: derived.name.into(), value, assignment: None });
    }
    parameters
}

/// The settings with all that the script has set. The values are checked as those of `--set` are.
fn with_assignments(settings: &Settings, parameters: &[RunParameter]) -> Result<Settings, Refusal> {
    let mut changes = Vec::new();
    let mut last_line = None;
    for parameter in parameters {
        let Some(assignment) = parameter.assignment else { continue };
        let name = &parameter.name;
        let written = as_written(&parameter.value);
        let refusal = |cause| Refusal { line: assignment.line, cause };
        let (index, value) = settings.parse(name, &written).map_err(|error| {
            let is_number = matches!(parameter.value, PlainValue::Integer(_) | PlainValue::Float(_));
            match settings.get(name) {
                Some(Value::Number(_)) if is_number => {
                    refusal(format!("{error}; limit it with math.min and math.max"))
                }
                Some(Value::Count(_)) if is_number => refusal(format!(
                    "{error}; round it with math.floor, and limit it with math.min and math.max"
                )),
                _ => refusal(error.to_string()),
            }
        })?;
        if value == settings.values()[index] {
            continue;
        }
        if settings.params()[index].timing != Timing::Live {
            return Err(refusal(format!(
                "{name} cannot change during a run; set it at the start, with --set"
            )));
        }
        changes.push((name, written));
        last_line = last_line.max(assignment.line);
    }
    settings.with(&changes).map_err(|error| Refusal { line: last_line, cause: error.to_string() })
}

/// A value as a user would type it.
fn as_written(value: &PlainValue) -> String {
    match value {
        PlainValue::Integer(number) => number.to_string(),
        // Rounding to nine decimals keeps 0.1 * 3 from becoming 0.30000000000000004.
        PlainValue::Float(number) if number.abs() < 1e15 => round_off(*number).to_string(),
        PlainValue::Float(number) => format!("{number:e}"),
        PlainValue::Boolean(truth) => truth.to_string(),
        PlainValue::Text(text) => text.clone(),
    }
}

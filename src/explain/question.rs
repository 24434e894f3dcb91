//! Questions for the student. A *question* lists the *answers* that are expected, one or more of which are right.
//! *Feedback* says whether the student's answer was right, and if not, which one is.

use serde::{Deserialize, Serialize};

use crate::support::text;

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub text: String,
    pub form: Form,
    pub answers: Vec<Answer>,
}

/// How a question is answered.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// The student presses the number of an answer.
    Choice,
    /// The student types the label of an answer.
    Value,
    /// The student types any number. It is right if it differs from the right answer by this much at most.
    Number(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub label: String,
    pub is_right: bool,
    /// Why this answer is wrong. That of the right answer is shown after an unexpected one. It may be empty.
    pub remark: String,
}

/// What became of a question or a task, from the worst result to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Skipped,
    Wrong,
    Right,
}

pub struct Feedback {
    pub outcome: Outcome,
    pub text: String,
}

impl Question {
    /// Whether a typed character can be part of an answer.
    pub fn accepts(&self, character: char) -> bool {
        let typed = character.to_string();
        match self.form {
            Form::Choice => self.answer_for(&typed).is_some(),
            Form::Value => character.is_ascii_digit() || self.answer_for(&typed).is_some(),
            Form::Number(_) => character.is_ascii_digit() || ".,-%".contains(character),
        }
    }

    /// Judges what the student typed. If they typed nothing, the question is skipped.
    pub fn judge(&self, typed: &str) -> Feedback {
        let right = self.right_answer();
        if typed.is_empty() {
            return Feedback { outcome: Outcome::Skipped, text: format!("The answer is {right}.") };
        }
        let given = self.answer_for(typed);
        if given.is_some_and(|answer| answer.is_right) {
            return Feedback { outcome: Outcome::Right, text: "Right.".into() };
        }
        let explained = given.or_else(|| self.answers.iter().find(|answer| answer.is_right));
        let remark = explained.map(|answer| text::capitalised(&answer.remark)).unwrap_or_default();
        let text = format!("Not right. The answer is {right}. {remark}");
        Feedback { outcome: Outcome::Wrong, text: text.trim_end().into() }
    }

    /// The label of the right answer. That of a choice is quoted, because it may be several words.
    fn right_answer(&self) -> String {
        let label = self.answers.iter().find(|answer| answer.is_right).map_or("", |answer| &answer.label);
        if self.form == Form::Choice { format!("\"{label}\"") } else { label.into() }
    }

    /// The expected answer that the typed text stands for, if there is one.
    fn answer_for(&self, typed: &str) -> Option<&Answer> {
        match self.form {
            Form::Choice => {
                let number: usize = typed.parse().ok()?;
                self.answers.get(number.checked_sub(1)?)
            }
            Form::Value => {
                let exact = self.answers.iter().find(|answer| answer.label == typed);
                exact.or_else(|| self.answers.iter().find(|answer| answer.label.eq_ignore_ascii_case(typed)))
            }
            Form::Number(tolerance) => self.answers.iter().find(|answer| {
                answer.label.parse().is_ok_and(|expected| is_close(typed, expected, tolerance))
            }),
        }
    }
}

/// Whether a typed number is within `tolerance` of the expected one. A comma is a decimal comma, as in 1,5, and
/// it may also separate thousands, as in 21,300, because that is how the screen writes them.
fn is_close(typed: &str, expected: f64, tolerance: f64) -> bool {
    /// Makes up for the rounding of floats, by which 1.1 - 1.05 is slightly more than 0.05.
    const SLACK: f64 = 1e-12;
    let typed = typed.trim_end_matches('%');
    let mut readings = vec![typed.replace(',', ".")];
    let whole_part = typed.split('.').next().unwrap_or_default();
    if whole_part.split(',').skip(1).all(|group| group.len() == 3) {
        readings.push(typed.replace(',', ""));
    }
    let mut numbers = readings.iter().filter_map(|reading| reading.parse::<f64>().ok());
    numbers.any(|number| (number - expected).abs() <= tolerance + SLACK)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_may_have_a_comma_or_a_percent_sign() {
        for typed in ["1.1", "1,1", "1,05", "1.15", "1,100"] {
            assert!(is_close(typed, 1.1, 0.05), "{typed}");
        }
        for typed in ["11", "1,2", "1,1,1", ",", "-1,1"] {
            assert!(!is_close(typed, 1.1, 0.05), "{typed}");
        }
        assert!(is_close("21,300", 21_300.0, 0.0) && is_close("36,8%", 37.0, 1.0));
        assert!(!is_close("1,1", 11.0, 0.0));
    }
}

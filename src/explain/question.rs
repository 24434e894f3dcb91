//! Something for the learner to predict, and what to say about their answer.

use crate::support::text;

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub text: String,
    pub form: Form,
    /// The answers that are expected, as they are typed. A choice is its number.
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Choice,
    /// One of the answers, typed.
    Value,
    /// Any number, which is right if it is no farther than this from the right answer.
    Number(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub label: String,
    pub is_right: bool,
    /// Why it is wrong, from the case in hand.
    pub remark: String,
}

pub struct Verdict {
    /// None if no answer was given.
    pub is_right: Option<bool>,
    pub words: String,
}

impl Question {
    /// Whether a typed character can be part of an answer.
    pub fn takes(&self, typed: char) -> bool {
        match self.form {
            Form::Choice => {
                typed.to_digit(10).is_some_and(|number| (1..=self.answers.len()).contains(&(number as usize)))
            }
            Form::Value => {
                typed.is_ascii_digit()
                    || self.answers.iter().any(|answer| answer.label.eq_ignore_ascii_case(&typed.to_string()))
            }
            Form::Number(_) => typed.is_ascii_digit() || ".-".contains(typed),
        }
    }

    pub fn judge(&self, typed: &str) -> Verdict {
        let right = self.answers.iter().find(|answer| answer.is_right);
        let mut answers = self.answers.iter();
        let given = match self.form {
            Form::Choice => (1..)
                .zip(answers)
                .find(|(number, _)| typed.parse() == Ok(*number))
                .map(|(_, answer): (u8, _)| answer),
            Form::Value => answers
                .clone()
                .find(|answer| answer.label == typed)
                .or_else(|| answers.find(|answer| answer.label.eq_ignore_ascii_case(typed))),
            Form::Number(within) => answers.find(|answer| {
                typed
                    .parse::<f64>()
                    .ok()
                    .zip(answer.label.parse::<f64>().ok())
                    .is_some_and(|(given, right)| (given - right).abs() <= within)
            }),
        };
        let right = right.map_or("", |answer| &answer.label);
        // An option may be a whole clause.
        let right = if self.form == Form::Choice { format!("\"{right}\"") } else { right.into() };
        let (is_right, words) = match given {
            _ if typed.is_empty() => (None, format!("The answer is {right}.")),
            Some(answer) if answer.is_right => (Some(true), "Right.".into()),
            Some(answer) if !answer.remark.is_empty() => {
                (Some(false), format!("No, the answer is {right}. {}", text::capitalised(&answer.remark)))
            }
            _ => (Some(false), format!("No, the answer is {right}.")),
        };
        Verdict { is_right, words }
    }
}

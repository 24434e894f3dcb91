//! The question that waits for an answer, and the student's score.
//!
//! A question comes from a lesson's page, or from a view in *ask-first mode*. In that mode, the Crossover and
//! Generation views ask the student to predict each decision before they show it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::explain::question::{Feedback, Outcome, Question};

#[derive(Default)]
pub struct Quiz {
    /// Whether ask-first mode is on.
    pub asks_first: bool,
    pub open: Option<OpenQuestion>,
    /// The feedback on the last answer in ask-first mode. It is shown until the next key.
    pub feedback: Option<Feedback>,
    /// The score in ask-first mode.
    pub score: QuizScore,
}

pub struct OpenQuestion {
    pub question: Question,
    pub source: QuestionSource,
    /// The answer so far.
    pub typed: String,
    /// Whether the current view shows the decision that the question is about.
    pub is_about_current_frame: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum QuestionSource {
    /// A view wrote the question, in ask-first mode.
    View,
    /// The question is written in the lesson's file.
    Lesson,
    /// A view wrote the question, because the lesson's page has `ask: step`.
    ViewForLesson,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct QuizScore {
    pub right: u16,
    pub wrong: u16,
    pub skipped: u16,
}

impl Quiz {
    pub fn ask(&mut self, question: Question, source: QuestionSource) {
        let is_about_current_frame = source != QuestionSource::Lesson;
        self.open = Some(OpenQuestion { question, source, typed: String::new(), is_about_current_frame });
        self.feedback = None;
    }

    /// Whether the view must hide the decision that it is at, because that is the answer to the open question.
    pub fn veils_the_view(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.is_about_current_frame)
    }

    /// Whether the student has moved away from the decision that a lesson's question is about.
    pub fn has_left_question(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.source == QuestionSource::ViewForLesson)
            && !self.veils_the_view()
    }
}

impl QuizScore {
    pub fn count(&mut self, outcome: Outcome) {
        let counter = match outcome {
            Outcome::Right => &mut self.right,
            Outcome::Wrong => &mut self.wrong,
            Outcome::Skipped => &mut self.skipped,
        };
        *counter = counter.saturating_add(1);
    }

    pub fn total(self) -> u32 {
        u32::from(self.right) + u32::from(self.wrong) + u32::from(self.skipped)
    }
}

/// Writes a score such as "1 of 4 right, 3 skipped", or nothing if there was no question.
impl fmt::Display for QuizScore {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.total() > 0 {
            write!(f, "{} of {} right", self.right, self.total())?;
        }
        if self.skipped > 0 {
            write!(f, ", {} skipped", self.skipped)?;
        }
        Ok(())
    }
}

//! The question that is open, and the count of right answers.

use crate::explain::question::{Question, Verdict};

#[derive(Default)]
pub struct Quiz {
    /// Whether the stepper and the Generation view ask before they show a decision.
    pub asks_first: bool,
    pub open: Option<Open>,
    /// On the last answer, until the next key.
    pub verdict: Option<Verdict>,
    pub score: QuizScore,
}

pub struct Open {
    pub question: Question,
    pub asker: Asker,
    pub typed: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Asker {
    /// The view, about the step on show.
    View,
    Lesson,
    /// The view, because the lesson's page wants it.
    ViewForLesson,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct QuizScore {
    pub right: u32,
    pub answered: u32,
}

impl Quiz {
    pub fn ask(&mut self, question: Question, asker: Asker) {
        (self.open, self.verdict) = (Some(Open { question, asker, typed: String::new() }), None);
    }

    /// Whether the view must keep the outcome of its step to itself.
    pub fn veils_the_view(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.asker != Asker::Lesson)
    }
}

impl QuizScore {
    pub fn count(&mut self, is_right: Option<bool>) {
        self.right += u32::from(is_right == Some(true));
        self.answered += u32::from(is_right.is_some());
    }
}

impl std::fmt::Display for QuizScore {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.answered > 0 { write!(f, "{} of {} right", self.right, self.answered) } else { Ok(()) }
    }
}

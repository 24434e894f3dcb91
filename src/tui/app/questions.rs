//! Puts questions to the learner, and takes their answers.

use crossterm::event::KeyCode;

use super::App;
use crate::explain::question::Form;
use crate::tui::model::{Ask, Asker, Phase};
use crate::tui::widgets::input::{Input, is_chord};

const LONGEST_ANSWER: usize = 12;

impl App {
    pub(super) fn toggle_asking(&mut self) {
        self.quiz.asks_first ^= true;
        self.quiz.open.take_if(|open| open.asker == Asker::View);
    }

    /// The view has just stepped forward.
    pub(super) fn ask_first(&mut self) {
        self.follow_questions();
        if let Some(question) =
            self.view().question().filter(|_| self.quiz.asks_first && self.quiz.open.is_none())
        {
            self.quiz.ask(question, Asker::View);
        }
    }

    /// Drops a question whose step the view has left, and asks the lesson's once it can be asked.
    pub(super) fn follow_questions(&mut self) {
        if self.quiz.veils_the_view() {
            let shown = self.view().question();
            if let Some(open) = self.quiz.open.take_if(|open| Some(&open.question) != shown.as_ref())
                && let Some(lesson_state) =
                    self.lesson_state.as_mut().filter(|_| open.asker == Asker::ViewForLesson)
            {
                lesson_state.phase = Phase::Reading;
            }
        }
        let Some(lesson_state) = self
            .lesson_state
            .as_ref()
            .filter(|lesson_state| lesson_state.phase == Phase::Asking && self.quiz.open.is_none())
        else {
            return;
        };
        let asked = match &lesson_state.current().ask {
            Some(Ask::Step) => self.view().question().zip(Some(Asker::ViewForLesson)),
            ask => ask.as_ref().and_then(Ask::question).zip(Some(Asker::Lesson)),
        };
        if let Some((question, asker)) = asked {
            self.quiz.ask(question, asker);
        }
    }

    /// Says whether the input was for the open question.
    pub(super) fn answer(&mut self, input: Input) -> bool {
        self.quiz.verdict = None;
        let (Some(open), Input::Key(key)) = (&mut self.quiz.open, input) else { return false };
        match key.code {
            KeyCode::Char(typed) if !is_chord(key) && open.question.takes(typed) => {
                open.typed.extend((open.typed.len() < LONGEST_ANSWER).then_some(typed));
                if open.question.form == Form::Choice {
                    self.judge();
                }
            }
            KeyCode::Backspace => return open.typed.pop().is_some(),
            KeyCode::Enter => self.judge(),
            _ => return false,
        }
        true
    }

    fn judge(&mut self) {
        let Some(open) = self.quiz.open.take() else { return };
        let verdict = open.question.judge(&open.typed);
        if let Some(lesson_state) = self.lesson_state.as_mut().filter(|_| open.asker != Asker::View) {
            lesson_state.take_answer(verdict, &mut self.model);
        } else {
            self.quiz.score.count(verdict.is_right);
            self.quiz.verdict = Some(verdict);
        }
    }
}

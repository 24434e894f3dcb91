//! Asks the student the questions of a lesson or a view, and takes their answers.

use anyhow::{Result, bail};
use crossterm::event::KeyCode;

use super::App;
use crate::explain::question::Form;
use crate::support::text;
use crate::tui::model::{Ask, Phase, QuestionSource};
use crate::tui::widgets::input::{Input, is_chord};

const MAX_ANSWER_LEN: usize = 12;

impl App {
    pub(super) fn toggle_asking(&mut self) {
        self.quiz.asks_first = !self.quiz.asks_first;
        self.quiz.open.take_if(|open| open.source == QuestionSource::View);
    }

    /// In ask-first mode, asks about the frame that the view has just moved forward to.
    pub(super) fn ask_first(&mut self) {
        self.follow_questions();
        if self.quiz.asks_first
            && self.quiz.open.is_none()
            && let Some(question) = self.view().question()
        {
            self.quiz.ask(question, QuestionSource::View);
        }
    }

    /// Keeps the open question in step with the view, and opens the lesson's question as soon as it is known.
    pub(super) fn follow_questions(&mut self) {
        self.compare_question_with_view();
        if self.quiz.open.is_none() {
            self.ask_question_of_page();
        }
    }

    /// A view's own question is dropped when the view leaves its frame. A lesson's question stays.
    fn compare_question_with_view(&mut self) {
        let is_from_view = self.quiz.open.as_ref().is_some_and(|open| open.source != QuestionSource::Lesson);
        if !is_from_view {
            return;
        }
        let question_of_view = self.view().question();
        if let Some(open) = &mut self.quiz.open {
            open.is_about_current_frame = question_of_view.as_ref() == Some(&open.question);
        }
        self.quiz.open.take_if(|open| open.source == QuestionSource::View && !open.is_about_current_frame);
    }

    fn ask_question_of_page(&mut self) {
        let Some(state) = &self.lesson_state else { return };
        let Some(ask) = &state.current().ask else { return };
        if state.phase != Phase::Asking {
            return;
        }
        if let Some(question) = ask.question() {
            let hides_result = state.current().hide_result;
            self.quiz.ask(question, QuestionSource::Lesson);
            if let Some(open) = &mut self.quiz.open {
                open.is_about_current_frame = hides_result;
            }
        } else if matches!(ask, Ask::Step)
            && self.is_in_view_of_page()
            && let Some(question) = self.view().question()
        {
            self.quiz.ask(question, QuestionSource::ViewForLesson);
        }
    }

    /// Takes the keys that answer the open question, and returns `None` for any other input.
    pub(super) fn handle_answer_key(&mut self, input: Input) -> Option<Result<()>> {
        if self.quiz.feedback.take().is_some() && input.is(KeyCode::Enter) {
            return Some(self.press(KeyCode::Right.into()));
        }
        let Input::Key(key) = input else { return None };
        if is_chord(key) || self.is_in_lesson_list() {
            return None;
        }
        let open = self.quiz.open.as_mut()?;
        match key.code {
            KeyCode::Enter => Some(self.judge_answer()),
            KeyCode::Backspace => {
                // When there is nothing left to delete, Backspace turns back a page as usual.
                open.typed.pop()?;
                Some(Ok(()))
            }
            KeyCode::Char(character) if character.is_ascii_digit() || open.question.accepts(character) => {
                Some(self.type_answer(character))
            }
            _ => None,
        }
    }

    /// Takes pasted text as the answer so far, if it could be one. Returns whether it did.
    pub(super) fn paste_answer(&mut self, pasted: &str) -> bool {
        let Some(open) = &mut self.quiz.open else { return false };
        let pasted = pasted.trim();
        let is_answer = open.question.form != Form::Choice
            && pasted.len() <= MAX_ANSWER_LEN
            && pasted.chars().all(|character| open.question.accepts(character));
        if is_answer {
            open.typed = pasted.into();
        }
        is_answer
    }

    fn type_answer(&mut self, character: char) -> Result<()> {
        let Some(open) = &mut self.quiz.open else { return Ok(()) };
        if !open.question.accepts(character) {
            let options = text::listed(1..=open.question.answers.len());
            bail!("The answers are numbered {options}. To see another view, press Tab.");
        }
        if open.typed.len() < MAX_ANSWER_LEN {
            open.typed.push(character);
        }
        if open.question.form == Form::Choice { self.judge_answer() } else { Ok(()) }
    }

    fn judge_answer(&mut self) -> Result<()> {
        let Some(open) = self.quiz.open.take() else { return Ok(()) };
        let feedback = open.question.judge(&open.typed);
        if open.source == QuestionSource::View {
            self.quiz.score.count(feedback.outcome);
            self.quiz.feedback = Some(feedback);
            return Ok(());
        }
        self.show_search_of_page()?;
        if let Some(state) = &mut self.lesson_state {
            state.take_answer(feedback, &mut self.model);
        }
        self.save_place();
        Ok(())
    }
}

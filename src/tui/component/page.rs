//! What a lesson or a question says under the view.

use super::context::Context;
use crate::explain::question::Form;
use crate::tui::model::{Asker, LessonState, Phase, ViewKind};
use crate::tui::widgets::page::Page;

const INVITATION: &str = "Step on with →. Before each decision is shown, you are asked to predict it.";

impl Context<'_> {
    pub fn page(&self) -> Option<Page> {
        let quiz = self.quiz;
        let is_the_views =
            quiz.verdict.is_some() || quiz.open.as_ref().is_some_and(|open| open.asker == Asker::View);
        let mut page = match self.lesson_state.filter(|_| !is_the_views) {
            Some(lesson_state) => self.lesson_page(lesson_state),
            None if quiz.asks_first
                && matches!(self.model.view_kind(), ViewKind::Replay | ViewKind::Other(_)) =>
            {
                Page {
                    title: "Ask first".into(),
                    aside: quiz.score.to_string(),
                    words: quiz
                        .verdict
                        .as_ref()
                        .map_or(if is_the_views { "" } else { INVITATION }, |verdict| &verdict.words)
                        .into(),
                    prompts: Vec::new(),
                    keys: vec![("→", "next"), ("A", "stop asking")],
                }
            }
            None => return None,
        };
        if let Some(open) = &quiz.open {
            page.words = format!("{} {}", page.words, open.question.text).trim().into();
            (page.prompts, page.keys[0]) = match open.question.form {
                Form::Choice => {
                    let options = (1..)
                        .zip(&open.question.answers)
                        .map(|(number, answer)| format!("{number}) {}", answer.label));
                    (options.collect(), ("a number", "answers"))
                }
                _ => (
                    vec![format!("Your answer: {}_", open.typed)],
                    ("enter", if open.typed.is_empty() { "show it" } else { "answer" }),
                ),
            };
        }
        Some(page)
    }

    fn lesson_page(&self, lesson_state: &LessonState) -> Page {
        let (words, suggestion) = lesson_state.words(self.model);
        let onward = match lesson_state.phase {
            Phase::Waiting(_) if lesson_state.current().goal.is_some() => "run it",
            Phase::Waiting(_) => "skip ahead",
            _ if lesson_state.is_at_the_end() => "finish",
            _ => "next",
        };
        Page {
            title: lesson_state.lesson.number().map(|number| format!("{number}. ")).unwrap_or_default()
                + &lesson_state.lesson.title,
            aside: format!("page {} of {}", lesson_state.page + 1, lesson_state.lesson.pages.len()),
            words,
            prompts: (!suggestion.is_empty()).then(|| format!("Try: {suggestion}")).into_iter().collect(),
            keys: vec![("enter", onward), ("backspace", "back"), ("esc", "leave")],
        }
    }
}

//! Decides what the panel under a view says: the page of a lesson, or a question in ask-first mode.

use super::context::Context;
use crate::explain::question::Form;
use crate::tui::model::{LessonPage, LessonState, OpenQuestion, Phase, QuestionSource, ViewKind, fill_in};
use crate::tui::widgets::page::Page;

const ASK_FIRST_INTRODUCTION: &str =
    "Press → to go forward. You will be asked to predict each decision before it is shown.";
const DIVERGED: &str = "You have changed this run, so its result is not the one that the lesson describes. Press \
                        Enter to start this page again, or n to skip it.";
const OUTDATED: &str = "The run has changed since then, so the numbers on the screen may differ.";
const ALREADY_ANSWERED: &str = "You have answered this question already.";

impl Context<'_> {
    /// The panel to show under the view, if there is one.
    pub fn page(&self) -> Option<Page> {
        let quiz = self.quiz;
        let is_view_asking = quiz.feedback.is_some()
            || quiz.open.as_ref().is_some_and(|open| open.source == QuestionSource::View);
        let can_view_ask = matches!(self.model.view_kind(), ViewKind::Replay | ViewKind::Other(_));
        let mut page = match self.lesson_state {
            Some(state) if !is_view_asking => self.lesson_page(state),
            _ if quiz.asks_first && can_view_ask => self.ask_first_page(),
            _ => return None,
        };
        if let Some(open) = &quiz.open {
            add_question(&mut page, open);
        }
        if !self.model.shows_hints() {
            page.keys.clear();
        }
        Some(page)
    }

    /// The open page of a plain lesson, while its own view is on show.
    pub fn plain_page(&self) -> Option<&LessonPage> {
        let state = self.lesson_state?;
        let is_plain = state.lesson.plain && state.view() == self.view_name;
        is_plain.then(|| state.current())
    }

    /// The table that a lesson's page shows in place of its view. Each cell says whether it is asked for.
    pub fn page_table(&self) -> Option<Vec<Vec<(&str, bool)>>> {
        let state = self.lesson_state?;
        let table = &state.current().table;
        if table.is_empty() || state.view() != self.view_name {
            return None;
        }
        let is_concluded = matches!(state.phase, Phase::Concluded(_));
        let mut rows = Vec::new();
        for row in table {
            let cells = row.iter().map(|cell| match cell.strip_prefix('?') {
                Some(answer) if is_concluded => (answer, true),
                Some(_) => ("?", true),
                None => (cell.as_str(), false),
            });
            rows.push(cells.collect());
        }
        Some(rows)
    }

    fn ask_first_page(&self) -> Page {
        let text = match &self.quiz.feedback {
            Some(feedback) => &feedback.text,
            None if self.quiz.open.is_some() => "",
            None => ASK_FIRST_INTRODUCTION,
        };
        Page {
            title: "Ask first".into(),
            aside: self.quiz.score.to_string(),
            text: text.into(),
            prompts: Vec::new(),
            keys: vec![("→", "next"), ("A", "stop asking")],
            scroll: 0,
        }
    }

    fn lesson_page(&self, state: &LessonState) -> Page {
        let lesson = &state.lesson;
        let text = match &state.phase {
            Phase::Concluded(conclusion) if !conclusion.is_empty() => conclusion.clone(),
            Phase::Diverged => DIVERGED.into(),
            _ => fill_in(&state.current().say, &state.search().lanes(self.model)),
        };
        Page {
            title: match lesson.number() {
                Some(number) => format!("{number}. {}", lesson.title),
                None => lesson.title.clone(),
            },
            aside: format!("page {} of {}", state.place.page + 1, lesson.pages.len()),
            text,
            prompts: self.lesson_prompts(state),
            keys: self.lesson_keys(state),
            scroll: state.scroll,
        }
    }

    /// The lines under the text. A suggestion is for before the run of a task, and for after any other run.
    fn lesson_prompts(&self, state: &LessonState) -> Vec<String> {
        let page = state.current();
        let is_task = page.goal.is_some();
        let mut prompts = Vec::new();
        let shows_suggestion = match &state.phase {
            Phase::Reading if page.ask.is_some() => return vec![ALREADY_ANSWERED.into()],
            Phase::Concluded(_) if state.is_conclusion_outdated(self.model) => return vec![OUTDATED.into()],
            Phase::GoalMissed(result) => {
                prompts.push(result.clone());
                true
            }
            Phase::Reading => is_task || page.until.is_none(),
            Phase::Running => is_task,
            Phase::Concluded(_) => !is_task,
            Phase::CatchingUp(_) | Phase::Asking | Phase::Diverged => false,
        };
        if shows_suggestion && !page.suggest.is_empty() {
            prompts.push(format!("Try: {}", page.suggest));
        }
        prompts
    }

    fn lesson_keys(&self, state: &LessonState) -> Vec<(&'static str, &'static str)> {
        let has_run = state.current().until.is_some();
        let mut keys = vec![match state.phase {
            Phase::CatchingUp(_) => ("wait:", "preparing this page"),
            _ if !state.has_more_to_show() && state.is_on_last_page() => ("enter", "finish"),
            _ if !state.has_more_to_show() => ("enter", "next page"),
            _ if state.current().wanted_child().is_some() => ("enter", "check the child"),
            Phase::Running if state.search().is_paused(self.model) => ("enter", "continue the run"),
            Phase::Running => ("enter", "run faster"),
            Phase::GoalMissed(_) | Phase::Diverged => ("enter", "try again"),
            _ if has_run => ("enter", "start the run"),
            _ => ("enter", "explain"),
        }];
        if state.can_be_skipped() {
            keys.push(("n", "skip"));
        }
        keys.push(("backspace", "back"));
        let is_elsewhere = self.view_name != state.view() || self.quiz.has_left_question();
        if is_elsewhere && !state.is_catching_up() {
            keys.push(("esc", "return to the page"));
        } else {
            keys.push(("esc", "lessons"));
        }
        keys
    }
}

/// Adds the question to the text, and replaces the prompts and the first key with those for answering it.
fn add_question(page: &mut Page, open: &OpenQuestion) {
    page.text = format!("{} {}", page.text, open.question.text).trim().into();
    if open.question.form == Form::Choice {
        let options = (1..).zip(&open.question.answers);
        page.prompts = options.map(|(number, answer)| format!("{number}) {}", answer.label)).collect();
        page.keys[0] = ("number", "answer");
        page.keys.insert(1, ("enter", "skip"));
    } else {
        page.prompts = vec![format!("Type your answer: {}_", open.typed)];
        page.keys[0] = ("enter", if open.typed.is_empty() { "skip" } else { "answer" });
    }
}

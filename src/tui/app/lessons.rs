//! Begins and leaves lessons, and turns their pages. For each page it starts the search and shows the view.

use anyhow::Result;
use crossterm::event::KeyCode;

use super::App;
use crate::explain::question::{Feedback, Outcome};
use crate::support::text;
use crate::tui::component::{Route, ViewEvent};
use crate::tui::model::{Lesson, LessonState, Phase, Place, Start};
use crate::tui::widgets::canvas::Target;
use crate::tui::widgets::input::Input;

/// How many lines of a long page one key scrolls.
const SCROLL_LINES: u16 = 3;

const TURNING_KEYS: [KeyCode; 4] = [KeyCode::Enter, KeyCode::Backspace, KeyCode::PageDown, KeyCode::PageUp];

impl App {
    /// Opens a lesson at the place where the student left it.
    pub(super) fn continue_lesson(&mut self, lesson: Lesson) -> Result<()> {
        let is_open = self.lesson_state.as_ref().is_some_and(|state| state.lesson.id == lesson.id);
        if is_open {
            return self.return_to_page();
        }
        let place = self.progress.place(&lesson).cloned().unwrap_or_else(|| Place::at_start_of(&lesson));
        let page = place.page;
        let is_rewritten = self.progress.is_place_outdated(&lesson);
        self.begin_lesson(lesson, place)?;
        if is_rewritten {
            self.model.inform("This lesson has been rewritten since you began it, so it starts again.");
        } else if page > 0 && self.model.notice.is_none() {
            self.model
                .inform(format!("You continue at page {}. To start afresh, press Esc and then r.", page + 1));
        }
        Ok(())
    }

    /// Opens a lesson at its first page, with no question answered.
    pub(super) fn start_lesson_again(&mut self, lesson: Lesson) -> Result<()> {
        let place = Place::at_start_of(&lesson);
        self.begin_lesson(lesson, place)
    }

    fn begin_lesson(&mut self, lesson: Lesson, place: Place) -> Result<()> {
        self.close_lesson();
        let page = place.page;
        self.lesson_state = Some(LessonState::new(lesson, place, &self.model));
        self.start_section_at(page)
    }

    fn close_lesson(&mut self) -> Option<Lesson> {
        let mut state = self.lesson_state.take()?;
        state.stop_waiting(&mut self.model);
        self.quiz.open = None;
        self.progress.keep_place(&state.lesson, &state.place);
        Some(state.lesson)
    }

    fn finish_lesson(&mut self) -> Result<()> {
        let Some(score) = self.lesson_state.as_ref().map(LessonState::score) else { return Ok(()) };
        let Some(lesson) = self.close_lesson() else { return Ok(()) };
        self.progress.finish(&lesson, score);
        self.model.inform(format!("You have finished \"{}\".", lesson.title));
        self.open(Route::Lessons(Some(lesson)))
    }

    /// Esc first returns to what the page is about, if the student has left that. From there it opens the list.
    pub(super) fn go_back_in_lesson(&mut self) -> Result<()> {
        let is_catching_up = self.lesson_state.as_ref().is_some_and(LessonState::is_catching_up);
        let is_elsewhere = !self.is_in_view_of_page() || self.quiz.has_left_question();
        if self.is_in_lesson_list() || is_elsewhere && !is_catching_up {
            return self.return_to_page();
        }
        let lesson = self.close_lesson();
        self.open(Route::Lessons(lesson))
    }

    /// Undoes an edit, or the start of a new run. If that brings back the run from before the lesson, the lesson is left.
    pub(super) fn undo(&mut self) -> Result<()> {
        let run_before_undo = self.model.run.number;
        self.model.undo()?;
        let run = self.model.run.number;
        let is_from_before_lesson = self.lesson_state.as_ref().is_some_and(|state| run <= state.run_before);
        if run != run_before_undo && is_from_before_lesson {
            self.close_lesson();
        }
        Ok(())
    }

    /// Takes the keys that only a lesson's page has, and returns `None` for any other input.
    pub(super) fn handle_page_key(&mut self, input: Input) -> Option<Result<()>> {
        let is_page_shown = !self.is_in_lesson_list();
        let state = self.lesson_state.as_mut()?;
        if is_page_shown && state.can_be_skipped() && input.is(KeyCode::Char('n')) {
            return Some(self.turn_page());
        }
        let hidden_lines = self.targets.iter().find_map(|(_, target)| match target {
            Target::HiddenLines(count) => Some(count),
            _ => None,
        });
        match hidden_lines {
            Some(hidden) if input.is(KeyCode::PageDown) && state.scroll < hidden => {
                state.scroll = hidden.min(state.scroll.saturating_add(SCROLL_LINES));
            }
            Some(hidden) if input.is(KeyCode::PageUp) && state.scroll > 0 => {
                state.scroll = state.scroll.min(hidden).saturating_sub(SCROLL_LINES);
            }
            _ if TURNING_KEYS.into_iter().any(|key| input.is(key)) => return None,
            _ => {
                self.note_exploring();
                return None;
            }
        }
        Some(Ok(()))
    }

    /// Notes that the student has used a key or the mouse for something other than the lesson.
    pub(super) fn note_exploring(&mut self) {
        if let Some(state) = &mut self.lesson_state {
            state.has_explored = true;
        }
    }

    /// Does what Enter does in the page's present phase.
    pub(super) fn advance_lesson(&mut self) -> Result<()> {
        let Some(state) = &self.lesson_state else { return Ok(()) };
        if !state.has_more_to_show() {
            return self.turn_page();
        }
        if state.current().wanted_child().is_some() {
            return self.hand_in_child();
        }
        self.show_search_of_page()?;
        let Some(state) = &mut self.lesson_state else { return Ok(()) };
        let search = state.search();
        match state.phase {
            Phase::Running if !search.is_paused(&self.model) => state.use_full_speed(&mut self.model),
            Phase::Reading | Phase::Running => state.proceed(&mut self.model),
            Phase::GoalMissed(_) => state.retry_task(&mut self.model),
            // An open question takes Enter itself, so here the view had no question to ask.
            Phase::Asking => {
                state.take_answer(
                    Feedback { outcome: Outcome::Skipped, text: String::new() },
                    &mut self.model,
                );
            }
            Phase::Diverged => {
                let page = state.place.page;
                return self.start_section_at(page);
            }
            Phase::CatchingUp(_) | Phase::Concluded(_) => {}
        }
        Ok(())
    }

    /// Gives the child in the sandbox to the page. If the sandbox is not on show, the page is shown first.
    fn hand_in_child(&mut self) -> Result<()> {
        let Some(child) = self.view().sandbox_child() else { return self.return_to_page() };
        if let Some(state) = &mut self.lesson_state {
            state.take_child(&child);
        }
        self.save_place();
        Ok(())
    }

    fn turn_page(&mut self) -> Result<()> {
        let Some(state) = &mut self.lesson_state else { return Ok(()) };
        if state.is_on_last_page() {
            return self.finish_lesson();
        }
        let next = state.place.page + 1;
        if state.lesson.pages[next].start.is_some() || state.must_start_again_for(next) {
            return self.start_section_at(next);
        }
        state.turn_to(next, &mut self.model);
        self.quiz.open = None;
        self.show_page()
    }

    pub(super) fn previous_page(&mut self) -> Result<()> {
        let Some(state) = &self.lesson_state else { return Ok(()) };
        self.start_section_at(state.place.page.saturating_sub(1))
    }

    /// Moves the lesson on when its search has reached the point that it waits for, and saves the student's place.
    pub(super) fn follow_lesson(&mut self) -> Result<()> {
        let is_in_view_of_page = self.is_in_view_of_page();
        let Some(state) = &mut self.lesson_state else { return Ok(()) };
        if is_in_view_of_page {
            state.note_search_in_view(&self.model);
        }
        state.follow_search(&mut self.model);
        let has_caught_up = state.continue_catching_up(&mut self.model)?;
        self.save_place();
        if has_caught_up { self.show_page() } else { Ok(()) }
    }

    pub(super) fn save_place(&mut self) {
        let Some(state) = &self.lesson_state else { return };
        let had_problem = self.progress.problem().is_some();
        self.progress.keep_place(&state.lesson, &state.place);
        if self.progress.problem().is_some() && !had_problem {
            self.model.inform("Your progress cannot be saved. The list of lessons (Esc) says why.");
        }
    }

    /// Opens a page from the beginning of its section, so that the search is exactly as the page expects.
    fn start_section_at(&mut self, page: usize) -> Result<()> {
        let Some(state) = &mut self.lesson_state else { return Ok(()) };
        state.turn_to(page, &mut self.model);
        state.has_explored = false;
        self.quiz.open = None;
        let first_page = state.lesson.section_start(page);
        if let Some(start) = state.lesson.pages[first_page].start.clone() {
            self.start_section(&start)?;
        }
        match &mut self.lesson_state {
            Some(state) if first_page < page => {
                state.catch_up_with(first_page, &mut self.model)?;
                self.follow_lesson()
            }
            _ => self.show_page(),
        }
    }

    fn start_section(&mut self, start: &Start) -> Result<()> {
        if let Some(sandbox) = start.sandbox()? {
            self.open(Route::Sandbox(sandbox))?;
        }
        if let Some(search) = start.search()? {
            let replaced_run = self.model.run.number;
            self.model.start_lesson_run(search.puzzle, search.presets, search.seed);
            // The offer to bring back the replaced run is only worth making for a run from before the lesson.
            if self.lesson_state.as_ref().is_some_and(|state| replaced_run > state.run_before) {
                self.model.notice = None;
            }
            if let Start::Race { names, .. } = start
                && let Some(race) = &mut self.model.race
            {
                for (label, name) in race.labels.iter_mut().zip(names) {
                    *label = text::sanitise(name);
                }
            }
            self.model.focus.param = 0;
            self.model.focus.individual = 0;
        }
        self.follow_model();
        Ok(())
    }

    /// Shows the open page in its view. The search must already be at the point where the page begins.
    fn show_page(&mut self) -> Result<()> {
        self.show_view_of_page()?;
        self.announce(&ViewEvent::PageTurned);
        if let Some(state) = &mut self.lesson_state {
            state.begin_page(&mut self.model)?;
        }
        self.save_place();
        self.follow_questions();
        Ok(())
    }

    /// Returns from another view to the open page, which stays in its phase.
    fn return_to_page(&mut self) -> Result<()> {
        let Some(state) = &self.lesson_state else { return Ok(()) };
        let page = state.place.page;
        if state.is_catching_up() {
            return self.start_section_at(page);
        }
        let has_left_question = self.is_in_view_of_page() && self.quiz.has_left_question();
        if !has_left_question && !state.may_have_lost_frame(&self.model) {
            return self.show_view_of_page();
        }
        let phase = state.phase.clone();
        self.start_section_at(page)?;
        if let (Some(state), Phase::Concluded(conclusion)) = (&mut self.lesson_state, phase) {
            state.show_conclusion_again(conclusion);
            self.quiz.open = None;
        }
        Ok(())
    }

    /// Returns to the page's view, unless the current view shows the page's search running.
    pub(super) fn show_search_of_page(&mut self) -> Result<()> {
        let Some(state) = &self.lesson_state else { return Ok(()) };
        if state.is_catching_up() || state.current().until.is_none() || state.search().is_shown(&self.model) {
            return Ok(());
        }
        self.show_view_of_page()
    }

    fn show_view_of_page(&mut self) -> Result<()> {
        let Some(state) = &self.lesson_state else { return Ok(()) };
        let view = state.view().to_owned();
        self.show_named(&view, None)
    }

    pub(super) fn is_in_view_of_page(&self) -> bool {
        self.lesson_state.as_ref().is_some_and(|state| state.view() == self.view_name())
    }

    /// The list is the only view that does not show the open page.
    pub(super) fn is_in_lesson_list(&self) -> bool {
        self.view_name() == Route::Lessons(None).view()
    }
}

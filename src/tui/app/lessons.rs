//! Turns a lesson's pages, and the views with them.

use anyhow::Result;

use super::App;
use crate::tui::component::{Route, ViewEvent};
use crate::tui::model::{Finished, Lesson, LessonState, Phase, Start};

impl App {
    pub(super) fn begin_lesson(&mut self, lesson: Lesson) -> Result<()> {
        self.lesson_state = Some(LessonState::new(lesson, &self.model));
        self.open_page(0)
    }

    pub(super) fn leave_lesson(&mut self, finished: Option<Finished>) -> Result<()> {
        if let Some(mut lesson_state) = self.lesson_state.take() {
            lesson_state.rest(&mut self.model, Phase::Reading);
        }
        self.quiz.open = None;
        self.open(Route::Lessons(finished))
    }

    /// A lesson ends when the run from before it is brought back.
    pub(super) fn undo(&mut self) -> Result<()> {
        let before = self.model.run.number;
        self.model.undo()?;
        let now = self.model.run.number;
        if self.lesson_state.take_if(|lesson_state| now != before && now <= lesson_state.run_before).is_some()
        {
            self.model.pause_when(None);
            self.quiz.open = None;
        }
        Ok(())
    }

    /// Turns the page. If it is still waiting, hurries to what it waits for instead.
    pub(super) fn next_page(&mut self) -> Result<()> {
        let Some(lesson_state) = &mut self.lesson_state else { return Ok(()) };
        if let Phase::Waiting(_) = lesson_state.phase {
            lesson_state.hurry(&mut self.model);
            Ok(())
        } else if lesson_state.is_at_the_end() {
            self.model.inform(format!("That was \"{}\".", lesson_state.lesson.title));
            let finished = lesson_state.finished();
            self.leave_lesson(Some(finished))
        } else {
            let next = lesson_state.page + 1;
            self.open_page(next)
        }
    }

    pub(super) fn previous_page(&mut self) -> Result<()> {
        let Some(lesson_state) = &self.lesson_state else { return Ok(()) };
        self.open_page(lesson_state.scene_start(lesson_state.page.saturating_sub(1)))
    }

    fn open_page(&mut self, number: usize) -> Result<()> {
        let Some(lesson_state) = &mut self.lesson_state else { return Ok(()) };
        lesson_state.rest(&mut self.model, Phase::Reading);
        (lesson_state.page, self.quiz.open) = (number, None);
        let page = lesson_state.current().clone();
        if let Some(sandbox) = page.start.as_ref().map(Start::sandbox).transpose()?.flatten() {
            self.open(Route::Sandbox(sandbox))?;
        }
        if let Some((puzzle, presets, seed)) = page.start.as_ref().map(Start::open).transpose()?.flatten() {
            self.model.start_lesson_run(puzzle, presets, seed);
        }
        self.follow_model();
        if let Some(view) = &page.view {
            self.show_named(&view.0, None)?;
        }
        self.announce(&ViewEvent::PageTurned);
        self.lesson_state.as_mut().map_or(Ok(()), |lesson_state| lesson_state.play(&mut self.model))
    }
}

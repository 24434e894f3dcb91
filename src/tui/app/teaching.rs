//! Turns a lesson's pages, and the views with them.

use anyhow::Result;

use super::App;
use crate::tui::component::{News, Topic};
use crate::tui::model::{Course, Finished, Lesson, Phase, Start};

impl App {
    pub(super) fn begin_lesson(&mut self, lesson: Lesson) -> Result<()> {
        self.course = Some(Course::new(lesson, &self.stage));
        self.open_page(0)
    }

    pub(super) fn leave_lesson(&mut self, finished: Option<Finished>) -> Result<()> {
        if let Some(mut course) = self.course.take() {
            course.rest(&mut self.stage, Phase::Reading);
        }
        self.quiz.open = None;
        self.open(Topic::Lessons(finished))
    }

    /// A lesson ends when the run from before it is brought back.
    pub(super) fn undo(&mut self) -> Result<()> {
        let before = self.stage.solver.number;
        self.stage.undo()?;
        let now = self.stage.solver.number;
        if self.course.take_if(|course| now != before && now <= course.run_before).is_some() {
            self.stage.pause_when(None);
            self.quiz.open = None;
        }
        Ok(())
    }

    /// Turns the page. If it is still waiting, hurries to what it waits for instead.
    pub(super) fn next_page(&mut self) -> Result<()> {
        let Some(course) = &mut self.course else { return Ok(()) };
        if let Phase::Waiting(_) = course.phase {
            course.hurry(&mut self.stage);
            Ok(())
        } else if course.is_at_the_end() {
            self.stage.inform(format!("That was \"{}\".", course.lesson.title));
            let finished = course.finished();
            self.leave_lesson(Some(finished))
        } else {
            let next = course.page + 1;
            self.open_page(next)
        }
    }

    pub(super) fn previous_page(&mut self) -> Result<()> {
        let Some(course) = &self.course else { return Ok(()) };
        self.open_page(course.scene_start(course.page.saturating_sub(1)))
    }

    fn open_page(&mut self, number: usize) -> Result<()> {
        let Some(course) = &mut self.course else { return Ok(()) };
        course.rest(&mut self.stage, Phase::Reading);
        (course.page, self.quiz.open) = (number, None);
        let page = course.current().clone();
        if let Some(sandbox) = page.start.as_ref().map(Start::sandbox).transpose()?.flatten() {
            self.open(Topic::Sandbox(sandbox))?;
        }
        if let Some((puzzle, presets, seed)) = page.start.as_ref().map(Start::open).transpose()?.flatten() {
            self.stage.set_scene(puzzle, presets, seed);
        }
        self.follow_stage();
        if let Some(view) = &page.view {
            self.show_named(&view.0, None)?;
        }
        self.announce(&News::PageTurned);
        self.course.as_mut().map_or(Ok(()), |course| course.play(&mut self.stage))
    }
}

//! Plays a lesson: sets each page up, and notices when what it waits for has come.

use anyhow::Result;

use super::App;
use crate::run::{Command, RaceCommand, Speed, Status};
use crate::tui::lesson::{self, Page, Start};
use crate::tui::views::View;
use crate::tui::{Lesson, Pace};

/// A lesson under way.
pub struct Course {
    pub lesson: Lesson,
    pub page: usize,
    pub phase: Phase,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// The page waits for a key.
    Reading,
    /// The page waits for its condition. The speed is the one to return to, if the wait is being skipped.
    Waiting(Option<Speed>),
    /// The claims held; this is the page's conclusion with the run's figures.
    Shown(String),
    /// The learner's changes led the run somewhere else.
    Strayed,
}

impl Course {
    pub fn current(&self) -> &Page {
        &self.lesson.pages[self.page]
    }

    /// The last page up to this one that started something.
    fn scene_start(&self, page: usize) -> usize {
        self.lesson.pages[..=page].iter().rposition(|page| page.start.is_some()).unwrap_or(0)
    }

    fn is_racing(&self) -> bool {
        matches!(self.lesson.pages[self.scene_start(self.page)].start, Some(Start::Race { .. }))
    }
}

impl App {
    pub(super) fn begin_lesson(&mut self, lesson: Lesson) {
        self.course = Some(Course { lesson, page: 0, phase: Phase::Reading });
        self.open_page(0);
    }

    pub(super) fn leave_lesson(&mut self) {
        self.set_lesson_speed(None);
        self.course = None;
        self.rearm_lesson();
        self.turn_to(View::Lessons);
    }

    /// Turns the page. If it is still waiting, hurries to what it waits for instead.
    pub(super) fn next_page(&mut self) {
        let Some(course) = &self.course else { return };
        if let Phase::Waiting(_) = course.phase {
            self.set_lesson_speed(Some(Speed::Max));
            self.run_lesson();
        } else if course.page + 1 < course.lesson.pages.len() {
            self.open_page(course.page + 1);
        } else {
            let title = course.lesson.title.clone();
            let finished = Lesson::bundled().iter().position(|(_, lesson)| lesson.title == title);
            self.focus.lesson =
                finished.map_or(self.focus.lesson, |index| (index + 1) % Lesson::bundled().len());
            self.leave_lesson();
            self.inform(format!("That was \"{title}\"."));
        }
    }

    /// Goes back to where the last run began, as the pages after that build on one another.
    pub(super) fn previous_page(&mut self) {
        if let Some(course) = &self.course {
            self.open_page(course.scene_start(course.page.saturating_sub(1)));
        }
    }

    /// Tells the threads what to pause at, which a restart makes them forget.
    pub(super) fn rearm_lesson(&mut self) {
        let waiting = self.course.as_ref().filter(|course| matches!(course.phase, Phase::Waiting(_)));
        let until = |racing| {
            waiting.filter(|course| course.is_racing() == racing).and_then(|course| course.current().until)
        };
        self.solver.worker.command(Command::PauseWhen(until(false)));
        if let Some(racing) = &mut self.racing {
            racing.worker.command(RaceCommand::PauseWhen(until(true)));
        }
    }

    pub(super) fn turn_to_lesson_frame(&mut self) {
        if let Some((stepper, frame)) =
            self.stepper.as_mut().zip(self.course.as_ref().and_then(|course| course.current().frame))
        {
            stepper.go_to(frame);
        }
    }

    pub(super) fn follow_lesson(&mut self) {
        let Some(course) = &self.course else { return };
        let (page, lanes) = (course.current(), self.resting_lanes(course));
        let has_arrived = page
            .until
            .is_some_and(|until| !lanes.is_empty() && lanes.iter().all(|status| until.is_settled(status)));
        if matches!(course.phase, Phase::Waiting(_)) && has_arrived {
            let phase = if page.claims_hold(&lanes) {
                Phase::Shown(lesson::fill_in(&page.then, &lanes))
            } else {
                Phase::Strayed
            };
            self.set_lesson_speed(None);
            self.set_phase(phase);
        }
    }

    /// The lesson's runs, if they have come to rest.
    fn resting_lanes(&self, course: &Course) -> Vec<&Status> {
        if course.is_racing() {
            let resting =
                self.racing.iter().filter(|racing| racing.worker.is_settled() && racing.worker.is_paused());
            resting.filter_map(|racing| racing.worker.latest()).flatten().map(|lane| &lane.status).collect()
        } else {
            let is_resting = self.solver.worker.is_settled() && self.solver.worker.is_paused();
            self.solver
                .snapshot()
                .filter(|_| is_resting)
                .map(|snapshot| &snapshot.status)
                .into_iter()
                .collect()
        }
    }

    fn open_page(&mut self, number: usize) {
        let Some(course) = &mut self.course else { return };
        (course.page, course.phase) = (number, Phase::Reading);
        let page = course.current().clone();
        if let Err(reason) = self.set_up(&page) {
            self.refuse(&reason);
        }
        if page.until.is_some() {
            self.set_phase(Phase::Waiting(None));
            self.run_lesson();
        }
    }

    fn set_up(&mut self, page: &Page) -> Result<()> {
        match page.start.as_ref().map(Start::open).transpose()? {
            Some(Some((puzzle, presets, seed))) => {
                (self.racing, self.stepper, self.view) = (None, None, View::Run);
                self.baseline = presets[0].clone();
                self.start_run(
                    puzzle,
                    presets[0].clone(),
                    seed,
                    Speed::StepsASecond(presets[0].pace),
                    Pace::Paused,
                );
                if presets.len() > 1 {
                    self.start_race(presets, None, Pace::Paused);
                }
            }
            Some(None) => self.open_example()?,
            None => {}
        }
        if let Some(view) = page.view {
            self.show(view);
        }
        self.turn_to_lesson_frame();
        self.focus.checking = page.check;
        if let Some(speed) = page.speed {
            self.swap_speed(Speed::StepsASecond(speed));
        }
        self.adopt(self.steered().settings.with(&page.set.0)?);
        Ok(())
    }

    fn set_phase(&mut self, phase: Phase) {
        if let Some(course) = &mut self.course {
            course.phase = phase;
        }
    }

    fn run_lesson(&mut self) {
        let is_racing = self.course.as_ref().is_some_and(Course::is_racing);
        self.rearm_lesson();
        match &mut self.racing {
            Some(racing) if is_racing => racing.worker.resume(),
            // The learner has left the page's race behind, so there is nothing to wait for.
            None if is_racing => self.set_phase(Phase::Strayed),
            _ => self.solver.worker.resume(),
        }
    }

    /// Sets a speed for the rest of the wait, or with none returns to the one from before.
    fn set_lesson_speed(&mut self, speed: Option<Speed>) {
        let Some(Course { phase: Phase::Waiting(before), .. }) = self.course else { return };
        let replaced = speed.or(before).map(|speed| self.swap_speed(speed));
        self.set_phase(Phase::Waiting(before.or(replaced)));
    }

    fn swap_speed(&mut self, speed: Speed) -> Speed {
        match self.racing.as_mut().filter(|_| self.course.as_ref().is_some_and(Course::is_racing)) {
            Some(racing) => racing.worker.set_speed(speed),
            None => self.solver.worker.set_speed(speed),
        }
    }
}

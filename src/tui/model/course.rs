//! A lesson under way: what its page waits for, and whether that has come.

use anyhow::Result;

use super::lesson::{self, Lesson, Page, Start};
use super::stage::{Stage, Subject};
use crate::run::{Speed, Status};

pub struct Course {
    pub lesson: Lesson,
    pub page: usize,
    pub phase: Phase,
    /// The number of the run that was on when the lesson began.
    pub run_before: u64,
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
    pub fn new(lesson: Lesson, stage: &Stage) -> Self {
        Self { lesson, page: 0, phase: Phase::Reading, run_before: stage.solver.number }
    }

    pub fn current(&self) -> &Page {
        &self.lesson.pages[self.page]
    }

    pub fn is_at_the_end(&self) -> bool {
        self.page + 1 == self.lesson.pages.len()
    }

    /// The last page up to this one that started something. The pages after it build on one another.
    pub fn scene_start(&self, page: usize) -> usize {
        self.lesson.pages[..=page].iter().rposition(|page| page.start.is_some()).unwrap_or(0)
    }

    /// Gives the page's scene its settings, and lets it run if the page waits for something.
    pub fn play(&mut self, stage: &mut Stage) -> Result<()> {
        let page = self.current().clone();
        stage.focus.checking = page.check;
        if let Some(speed) = page.speed {
            self.swap_speed(stage, Speed::StepsASecond(speed));
        }
        let worth = stage.solver.worth;
        let tuned = stage.steered().settings.with(&page.set.0).map(|settings| stage.adopt(settings));
        if !page.set.0.is_empty() {
            // The lesson's own edit is none for the learner to undo.
            (stage.solver.worth, stage.solver.edits) = (worth, 0);
        }
        if page.until.is_some() {
            self.phase = Phase::Waiting(None);
            self.run(stage);
        }
        tuned
    }

    /// Goes at full speed to what the page waits for.
    pub fn hurry(&mut self, stage: &mut Stage) {
        if let Phase::Waiting(before) = self.phase {
            self.phase = Phase::Waiting(before.or(Some(self.swap_speed(stage, Speed::Max))));
            self.run(stage);
        }
    }

    /// Stops waiting, and returns to the speed from before any hurry.
    pub fn rest(&mut self, stage: &mut Stage, phase: Phase) {
        if let Phase::Waiting(Some(speed)) = std::mem::replace(&mut self.phase, phase) {
            self.swap_speed(stage, speed);
        }
        stage.pause_when(None);
    }

    /// Concludes the page once what it waits for has come.
    pub fn follow(&mut self, stage: &mut Stage) {
        let (page, lanes) = (self.current(), self.resting_lanes(stage));
        let has_arrived = page
            .until
            .is_some_and(|until| !lanes.is_empty() && lanes.iter().all(|status| until.is_settled(status)));
        if matches!(self.phase, Phase::Waiting(_)) && has_arrived {
            let phase = if page.claims_hold(&lanes) {
                Phase::Shown(lesson::fill_in(&page.then, &lanes))
            } else {
                Phase::Strayed
            };
            self.rest(stage, phase);
        }
    }

    fn subject(&self) -> Subject {
        match self.lesson.pages[self.scene_start(self.page)].start {
            Some(Start::Race { .. }) => Subject::Race,
            _ => Subject::Run,
        }
    }

    /// The lesson's runs, if they have come to rest.
    fn resting_lanes<'a>(&self, stage: &'a Stage) -> Vec<&'a Status> {
        if self.subject() == Subject::Race {
            let resting = stage.racing.iter().filter(|racing| racing.worker.is_at_rest());
            resting.filter_map(|racing| racing.worker.latest()).flatten().map(|lane| &lane.status).collect()
        } else {
            let snapshot = stage.solver.snapshot().filter(|_| stage.solver.worker.is_at_rest());
            snapshot.map(|snapshot| &snapshot.status).into_iter().collect()
        }
    }

    fn run(&mut self, stage: &mut Stage) {
        stage.pause_when(self.current().until.map(|until| (self.subject(), until)));
        match (self.subject(), &mut stage.racing) {
            (Subject::Race, Some(racing)) => racing.worker.resume(),
            // The learner has left the page's race behind, so there is nothing to wait for.
            (Subject::Race, None) => self.rest(stage, Phase::Strayed),
            _ => stage.solver.worker.resume(),
        }
    }

    fn swap_speed(&self, stage: &mut Stage, speed: Speed) -> Speed {
        match stage.racing.as_mut().filter(|_| self.subject() == Subject::Race) {
            Some(racing) => racing.worker.set_speed(speed),
            None => stage.solver.worker.set_speed(speed),
        }
    }
}

//! A lesson under way: what its page waits for, and whether that has come.

use anyhow::Result;

use super::lesson::Lesson;
use super::page::{Page, Start, fill_in};
use super::quiz::QuizScore;
use super::state::{Model, ViewKind};
use crate::explain::question::Verdict;
use crate::run::{Speed, Status};

const STRAYED: &str =
    "Your changes took this run another way than the lesson expected. Backspace starts it again.";
const EXPLORING: &str =
    "This is your own experiment now. Enter goes on with the lesson, and Backspace goes back in it.";

pub struct LessonState {
    pub lesson: Lesson,
    pub page: usize,
    pub phase: Phase,
    /// The number of the run that was on when the lesson began.
    pub run_before: u64,
    /// For each page, whether its question was first answered rightly, or its goal ever met.
    marks: Vec<Option<bool>>,
    /// What to say of a prediction, once the run has shown the answer.
    verdict: String,
    /// The runs as they stood when the page was concluded.
    concluded: RunFingerprint,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// The page waits for a key.
    Reading,
    Asking,
    /// The page waits for its condition. The speed is the one to return to, if the wait is being skipped.
    Waiting(Option<Speed>),
    /// This is the page's conclusion, with the run's figures.
    Shown(String),
    /// The goal was missed, and can be tried again.
    Missed(String),
    /// The learner's changes led the run somewhere else.
    Strayed,
}

/// The run's number, and each lane's evaluations, best and diversity.
type RunFingerprint = (u64, Vec<(u64, u16, Option<f32>)>);

/// A lesson that was played to its end.
pub struct Finished {
    pub number: Option<usize>,
    pub score: QuizScore,
}

impl LessonState {
    pub fn new(lesson: Lesson, model: &Model) -> Self {
        let (marks, (verdict, concluded)) = (vec![None; lesson.pages.len()], Default::default());
        Self {
            lesson,
            page: 0,
            phase: Phase::Reading,
            run_before: model.run.number,
            marks,
            verdict,
            concluded,
        }
    }

    pub fn finished(&self) -> Finished {
        let mut score = QuizScore::default();
        self.marks.iter().for_each(|&mark| score.count(mark));
        Finished { number: self.lesson.number(), score }
    }

    /// What the page says now, and what it suggests. A conclusion stands only while its run does.
    pub fn words(&self, model: &Model) -> (String, &str) {
        let page = self.current();
        let words = match &self.phase {
            Phase::Shown(_) if page.until.is_some() && self.concluded != self.basis(model) => EXPLORING,
            Phase::Shown(words) | Phase::Missed(words) if !words.is_empty() => words,
            Phase::Strayed => STRAYED,
            _ => &page.say,
        };
        let suggests = match self.phase {
            Phase::Asking | Phase::Strayed => false,
            Phase::Shown(_) => page.goal.is_none(),
            Phase::Waiting(_) => page.goal.is_some(),
            Phase::Reading | Phase::Missed(_) => true,
        };
        (fill_in(words, &self.lanes(model)), if suggests { &page.suggest } else { "" })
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
    pub fn play(&mut self, model: &mut Model) -> Result<()> {
        let page = self.current().clone();
        model.focus.checking = page.check;
        if let Some(speed) = page.speed {
            self.swap_speed(model, Speed::StepsASecond(speed));
        }
        let priority = model.run.priority;
        let tuned = model.active_preset().settings.with(&page.set.0).map(|settings| model.adopt(settings));
        if !page.set.0.is_empty() {
            // The lesson's own edit is none for the learner to undo.
            (model.run.priority, model.run.edits, model.notice) = (priority, 0, None);
        }
        self.verdict.clear();
        if page.ask.is_some() {
            self.phase = Phase::Asking;
        } else if page.goal.is_some() {
            // The learner starts the run, once the parameters are to their liking.
            self.wait(model);
        } else if page.until.is_some() {
            self.wait(model);
            self.run(model);
        }
        tuned
    }

    /// A prediction is judged by the run that follows it, and any other answer at once.
    pub fn take_answer(&mut self, Verdict { is_right, words }: Verdict, model: &mut Model) {
        self.marks[self.page] = self.marks[self.page].or(is_right);
        self.verdict = words + " ";
        if self.current().until.is_some() {
            self.wait(model);
            self.run(model);
        } else {
            self.phase = Phase::Shown(self.verdict.clone() + &self.current().then);
        }
    }

    /// Goes at full speed to what the page waits for.
    pub fn hurry(&mut self, model: &mut Model) {
        if let Phase::Waiting(before) = self.phase {
            self.phase = Phase::Waiting(before.or(Some(self.swap_speed(model, Speed::Max))));
            self.run(model);
        }
    }

    /// Stops waiting, and returns to the speed from before any hurry.
    pub fn rest(&mut self, model: &mut Model, phase: Phase) {
        if let Phase::Waiting(Some(speed)) = std::mem::replace(&mut self.phase, phase) {
            self.swap_speed(model, speed);
        }
        model.pause_when(None);
    }

    /// Concludes the page once what it waits for has come, and takes up a missed goal when the run goes back.
    pub fn follow(&mut self, model: &mut Model) {
        let (page, lanes, basis) = (self.current(), self.lanes(model), self.basis(model));
        let has_arrived = self.is_at_rest(model)
            && page
                .wait()
                .is_some_and(|wait| !lanes.is_empty() && lanes.iter().all(|status| wait.is_settled(status)));
        let evaluations = |basis: &RunFingerprint| basis.1.first().map(|lane| lane.0);
        match self.phase {
            Phase::Missed(_)
                if basis.0 != self.concluded.0 || evaluations(&basis) < evaluations(&self.concluded) =>
            {
                self.wait(model);
            }
            Phase::Waiting(_) if has_arrived => {
                let (is_met, has_goal) = (page.is_goal_met(&lanes), page.goal.is_some());
                let phase = match () {
                    () if !is_met => Phase::Missed(missed(&lanes)),
                    () if page.claims_hold(&lanes) => {
                        Phase::Shown(self.verdict.clone() + &fill_in(&page.then, &lanes))
                    }
                    () => Phase::Strayed,
                };
                self.marks[self.page] = self.marks[self.page].max(has_goal.then_some(is_met));
                self.concluded = basis;
                self.rest(model, phase);
            }
            _ => {}
        }
    }

    fn wait(&mut self, model: &mut Model) {
        self.phase = Phase::Waiting(None);
        model.pause_when(Some(self.view_kind()).zip(self.current().wait()));
    }

    fn basis(&self, model: &Model) -> RunFingerprint {
        (
            model.run.number,
            self.lanes(model)
                .iter()
                .map(|Status { now, .. }| (now.evaluations, now.best, now.diversity))
                .collect(),
        )
    }

    fn view_kind(&self) -> ViewKind {
        match self.lesson.pages[self.scene_start(self.page)].start {
            Some(Start::Race { .. }) => ViewKind::Race,
            _ => ViewKind::Run,
        }
    }

    fn lanes<'a>(&self, model: &'a Model) -> Vec<&'a Status> {
        model.handle(self.view_kind()).snapshots().iter().map(|snapshot| &snapshot.status).collect()
    }

    fn is_at_rest(&self, model: &Model) -> bool {
        match model.race.as_ref().filter(|_| self.view_kind() == ViewKind::Race) {
            Some(race) => race.worker.is_at_rest(),
            None => model.run.worker.is_at_rest(),
        }
    }

    fn run(&mut self, model: &mut Model) {
        model.pause_when(Some(self.view_kind()).zip(self.current().wait()));
        match (self.view_kind(), &mut model.race) {
            (ViewKind::Race, Some(race)) => race.worker.resume(),
            // The learner has left the page's race behind, so there is nothing to wait for.
            (ViewKind::Race, None) => self.rest(model, Phase::Strayed),
            _ => model.run.worker.resume(),
        }
    }

    fn swap_speed(&self, model: &mut Model, speed: Speed) -> Speed {
        match model.race.as_mut().filter(|_| self.view_kind() == ViewKind::Race) {
            Some(race) => race.worker.set_speed(speed),
            None => model.run.worker.set_speed(speed),
        }
    }
}

fn missed(lanes: &[&Status]) -> String {
    let has_diversity = lanes.iter().all(|status| status.now.diversity.is_some());
    let figures = if has_diversity { "{best} and diversity {diversity}" } else { "{best}" };
    let words = format!(
        "Not this time: at step {{step}} the best is {figures}. Change a parameter; then r and Enter try again."
    );
    fill_in(&words, lanes)
}

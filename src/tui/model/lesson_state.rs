//! A lesson that the student is taking: the open page, and the phase that this page is in.
//!
//! A page first shows its text. It may then ask a question, and run the search to some point. It ends with its
//! *conclusion*, which says what happened. A page with a goal is a *task*, which the student may try many times.

use anyhow::Result;

use super::lesson::Lesson;
use super::lesson_search::{Fingerprint, LessonSearch};
use super::page::{Ask, Page, Start, fill_in};
use super::progress::Place;
use super::quiz::QuizScore;
use super::state::Model;
use crate::explain::question::{Feedback, Outcome};
use crate::run::{Speed, Status};
use crate::support::text;

pub struct LessonState {
    pub lesson: Lesson,
    pub place: Place,
    pub phase: Phase,
    /// The number of the run that was shown before the lesson began.
    pub run_before: u64,
    /// Whether the student has used a key or the mouse for anything but the lesson since its section was started.
    /// If so, the search or the view may no longer be as the next page expects.
    pub has_explored: bool,
    /// How many lines of a long page are scrolled out at the top.
    pub scroll: u16,
    /// The conclusion to show again when the page has caught up.
    kept_conclusion: Option<String>,
    /// The feedback on this page's question. It is shown at the start of the conclusion.
    feedback: String,
    /// The speed to return to, while the search runs at full speed.
    usual_speed: Option<Speed>,
    /// The search as it was when the page's run ended.
    search_at_end: Fingerprint,
    /// The search as it was when the page's own view was last shown.
    search_in_view: Fingerprint,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// The runs of the section's earlier pages are repeated at full speed, because this page goes on from them.
    /// The page with this index is being repeated now.
    CatchingUp(usize),
    /// The page shows its text, and waits for Enter.
    Reading,
    /// The page waits for the answer to its question.
    Asking,
    /// The search runs until the page's condition holds.
    Running,
    /// The page shows this conclusion.
    Concluded(String),
    /// The goal was missed. The text says what was reached instead.
    GoalMissed(String),
    /// The student changed the search so that the page's conclusion would be false.
    Diverged,
}

impl LessonState {
    pub fn new(lesson: Lesson, place: Place, model: &Model) -> Self {
        Self {
            lesson,
            place,
            phase: Phase::Reading,
            run_before: model.run.number,
            has_explored: false,
            scroll: 0,
            kept_conclusion: None,
            feedback: String::new(),
            usual_speed: None,
            search_at_end: Fingerprint::default(),
            search_in_view: Fingerprint::default(),
        }
    }

    /// The open page.
    pub fn current(&self) -> &Page {
        &self.lesson.pages[self.place.page]
    }

    /// The name of the view that the open page is shown in.
    pub fn view(&self) -> &str {
        self.lesson.view_of(self.place.page)
    }

    pub fn is_catching_up(&self) -> bool {
        matches!(self.phase, Phase::CatchingUp(_))
    }

    pub fn is_on_last_page(&self) -> bool {
        self.place.page + 1 == self.lesson.pages.len()
    }

    /// The score over all questions and tasks. One that was never answered or tried counts as skipped.
    pub fn score(&self) -> QuizScore {
        let mut score = QuizScore::default();
        for (page, outcome) in self.lesson.pages.iter().zip(&self.place.outcomes) {
            if page.is_scored() {
                score.count(outcome.unwrap_or(Outcome::Skipped));
            }
        }
        score
    }

    pub fn search(&self) -> LessonSearch {
        match self.lesson.section_up_to(self.place.page)[0].start {
            Some(Start::Race { .. }) => LessonSearch::Race,
            _ => LessonSearch::Run,
        }
    }

    /// Whether Enter does something on this page before it turns to the next.
    pub fn has_more_to_show(&self) -> bool {
        let page = self.current();
        match self.phase {
            Phase::Reading => page.until.is_some() || page.ask.is_some() || page.goal.is_some(),
            Phase::Concluded(_) => false,
            _ => true,
        }
    }

    /// Whether the page offers a key to skip it. It does where Enter would only try the same thing again.
    pub fn can_be_skipped(&self) -> bool {
        let is_untried_task = self.phase == Phase::Reading && self.current().goal.is_some();
        is_untried_task || matches!(self.phase, Phase::GoalMissed(_) | Phase::Diverged)
    }

    /// Whether the search has moved on since the conclusion was written, so that its numbers are out of date.
    pub fn is_conclusion_outdated(&self, model: &Model) -> bool {
        self.current().until.is_some() && self.search_at_end != self.search().fingerprint(model)
    }

    /// Whether the section must be started again before a page is shown, to undo what the student has done to it.
    /// After a task it never is, because the student's changes are then part of the lesson.
    pub fn must_start_again_for(&self, page: usize) -> bool {
        let follows_task =
            self.lesson.section_up_to(page).iter().rev().skip(1).any(|page| page.goal.is_some());
        self.has_explored && self.lesson.pages[page].describes_exact_state() && !follows_task
    }

    pub fn note_search_in_view(&mut self, model: &Model) {
        self.search_in_view = self.search().fingerprint(model);
    }

    /// Whether the page is about one frame, which its view may no longer show after a visit to other views. They
    /// can move the search, or replace the sandbox with a real crossover.
    pub fn may_have_lost_frame(&self, model: &Model) -> bool {
        let is_about_one_frame = self.current().frame.is_some() && self.current().until.is_none();
        let start = &self.lesson.section_up_to(self.place.page)[0].start;
        let is_in_sandbox = matches!(start, Some(Start::Sandbox | Start::Crossover { .. }));
        let has_search_moved = self.search_in_view != self.search().fingerprint(model);
        is_about_one_frame
            && self.must_start_again_for(self.place.page)
            && (is_in_sandbox || has_search_moved)
    }

    /// Leaves the open page for another. The caller then starts that page's section if necessary.
    pub fn turn_to(&mut self, page: usize, model: &mut Model) {
        self.stop_waiting(model);
        self.place.page = page;
        self.scroll = 0;
        self.kept_conclusion = None;
        self.phase = Phase::Reading;
    }

    /// Begins to repeat the page at `index`, which comes before the open page in its section.
    pub fn catch_up_with(&mut self, index: usize, model: &mut Model) -> Result<()> {
        self.phase = Phase::CatchingUp(index);
        self.apply_settings(index, model)
    }

    /// Goes on repeating earlier pages. Returns true when the search has arrived at the start of the open page.
    pub fn continue_catching_up(&mut self, model: &mut Model) -> Result<bool> {
        while let Phase::CatchingUp(index) = self.phase {
            let search = self.search();
            if let Some(wait) = self.lesson.pages[index].wait()
                && search.exists(model)
                && !search.has_reached(wait, model)
            {
                if search.is_at_rest(model) {
                    self.use_full_speed(model);
                    search.resume(model);
                }
                return Ok(false);
            }
            self.stop_waiting(model);
            if index + 1 == self.place.page {
                self.phase = Phase::Reading;
                return Ok(true);
            }
            self.catch_up_with(index + 1, model)?;
        }
        Ok(false)
    }

    /// Begins the open page. A question that was answered before is not asked again.
    pub fn begin_page(&mut self, model: &mut Model) -> Result<()> {
        let earlier_feedback = match self.place.outcomes[self.place.page] {
            _ if self.current().ask.is_none() || self.current().has_guess() => "",
            Some(Outcome::Right) => "Your answer was right.",
            Some(Outcome::Wrong) => "Your answer was wrong.",
            Some(Outcome::Skipped) | None => "",
        };
        let must_ask = self.current().ask.is_some() && earlier_feedback.is_empty();
        self.feedback = earlier_feedback.into();
        self.phase = match self.kept_conclusion.take() {
            Some(conclusion) => Phase::Concluded(conclusion),
            None if must_ask => Phase::Asking,
            None => Phase::Reading,
        };
        self.apply_settings(self.place.page, model)
    }

    /// Puts a page that was just opened again straight into the phase with its conclusion.
    pub fn show_conclusion_again(&mut self, conclusion: String) {
        if self.is_catching_up() {
            self.kept_conclusion = Some(conclusion);
        } else {
            self.phase = Phase::Concluded(conclusion);
        }
    }

    pub fn take_answer(&mut self, feedback: Feedback, model: &mut Model) {
        if let Some(Ask::Guess { options, right }) = &self.current().ask {
            self.feedback = match feedback.outcome {
                Outcome::Right => "Your guess was right.".into(),
                _ => format!("The answer is \"{}\".", text::sanitise(&options[right - 1])),
            };
        } else {
            self.note_outcome(feedback.outcome);
            self.feedback = feedback.text;
        }
        self.proceed(model);
    }

    /// Judges the child that the student has made in the sandbox, for a page that wants a certain one.
    pub fn take_child(&mut self, child: &str) {
        let is_right = self
            .current()
            .wanted_child()
            .is_some_and(|wanted| wanted.split_whitespace().eq(child.split_whitespace()));
        let miss = if is_right { None } else { Some(format!("the child is {child}")) };
        self.conclude(miss, &[]);
    }

    /// Starts the page's run, or shows the conclusion at once if the page has no run.
    pub fn proceed(&mut self, model: &mut Model) {
        self.scroll = 0;
        let search = self.search();
        let Some(wait) = self.current().wait() else {
            self.phase = Phase::Concluded(self.conclusion(&search.lanes(model)));
            return;
        };
        self.phase = Phase::Running;
        search.pause_when(Some(wait), model);
        if !search.has_reached(wait, model) {
            search.resume(model);
        }
    }

    /// Starts the run of a task again, with the same seed and the parameters as the student has set them.
    pub fn retry_task(&mut self, model: &mut Model) {
        model.start_again(model.active_preset(), None);
        model.notice = None;
        self.proceed(model);
    }

    /// Lets the search run as fast as it can, until the page's condition holds.
    pub fn use_full_speed(&mut self, model: &mut Model) {
        let speed = self.search().replace_speed(Speed::Max, model);
        self.usual_speed.get_or_insert(speed);
    }

    /// Gives the search back to the student: at its usual speed, and with no point at which it pauses by itself.
    pub fn stop_waiting(&mut self, model: &mut Model) {
        if let Some(speed) = self.usual_speed.take() {
            self.search().replace_speed(speed, model);
        }
        model.pause_when(None);
    }

    /// Moves to the next phase when the search has done what the present phase waits for.
    pub fn follow_search(&mut self, model: &mut Model) {
        let Some(wait) = self.current().wait() else { return };
        let search = self.search();
        let has_arrived = search.has_reached(wait, model);
        match self.phase {
            // The student may also start the run with Space, or go through it one generation at a time.
            Phase::Reading if self.has_explored && (has_arrived || !search.is_paused(model)) => {
                self.phase = Phase::Running;
                self.follow_search(model);
            }
            Phase::Running if !search.exists(model) => {
                self.stop_waiting(model);
                self.phase = Phase::Diverged;
            }
            Phase::Running if has_arrived => self.end_run(model),
            Phase::GoalMissed(_) if search.fingerprint(model).has_gone_back_from(&self.search_at_end) => {
                search.pause_when(Some(wait), model);
                self.phase = Phase::Reading;
            }
            _ => {}
        }
    }

    fn end_run(&mut self, model: &mut Model) {
        let lanes = self.search().lanes(model);
        let miss = self.current().goal.as_ref().and_then(|goal| goal.miss(&lanes));
        self.conclude(miss, &lanes);
        self.search_at_end = self.search().fingerprint(model);
        self.stop_waiting(model);
    }

    /// `miss` says what was achieved instead of the page's goal, if it has one that was missed.
    fn conclude(&mut self, miss: Option<String>, lanes: &[&Status]) {
        if self.current().goal.is_some() {
            self.note_outcome(if miss.is_none() { Outcome::Right } else { Outcome::Wrong });
        }
        self.phase = match miss {
            Some(miss) => Phase::GoalMissed(format!("The goal was missed: {miss}.")),
            None if self.current().claims_hold(lanes) => Phase::Concluded(self.conclusion(lanes)),
            None => Phase::Diverged,
        };
        self.scroll = 0;
    }

    fn conclusion(&self, lanes: &[&Status]) -> String {
        let page = self.current();
        if page.goal.is_some() && page.then.is_empty() {
            return "The goal was reached.".into();
        }
        format!("{} {}", self.feedback, fill_in(&page.then, lanes)).trim().into()
    }

    /// Keeps the best outcome so far, so that a task stays done if the student goes on to try other values.
    fn note_outcome(&mut self, outcome: Outcome) {
        let best = &mut self.place.outcomes[self.place.page];
        *best = (*best).max(Some(outcome));
    }

    /// Gives the search the speed and the parameters of the page at `index`, and the point at which to pause.
    fn apply_settings(&self, index: usize, model: &mut Model) -> Result<()> {
        let page = &self.lesson.pages[index];
        let search = self.search();
        search.pause_when(page.wait(), model);
        model.focus.checking = page.check;
        if let Some(speed) = page.speed {
            search.replace_speed(Speed::StepsASecond(speed), model);
        }
        let settings = model.active_preset().settings;
        if let Some(param) = page.select.as_ref().and_then(|name| settings.index_of(name)) {
            model.focus.param = param;
        }
        if !page.set.0.is_empty() {
            let priority = model.run.priority;
            model.adopt(settings.with(&page.set.0)?);
            // The lesson made this edit, so it is not announced, and the student cannot undo it.
            model.run.priority = priority;
            model.run.edits.clear();
            model.notice = None;
        }
        Ok(())
    }
}

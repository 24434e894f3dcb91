//! Routes events to the view or the dialog, and carries out what they ask for.

mod asking;
mod chrome;
mod input;
mod requests;
mod teaching;

use std::time::Instant;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::component::{Context, Dialog, Listing, News, Request, Topic, View};
use super::export::Screenshot;
use super::launch::{Launch, Opening};
use super::model::{Course, Pace, Quiz, Racing, Solver, Stage};
use super::theme::{self, Depth, Paper, Surface, Theme, ThemeName};
use super::widgets::canvas::{Canvas, Target, Targets};
use crate::run::{Command, Condition, Reply, SavedRun, Speed, Wake};
use crate::support::text;

pub struct App {
    pub theme: Theme,
    pub stage: Stage,
    pub course: Option<Course>,
    pub quiz: Quiz,
    pub dialog: Option<Box<dyn Dialog>>,
    views: Vec<(&'static Listing, Box<dyn View>)>,
    pub shown: usize,
    /// The view that opened this one on something of its own, for Esc to return to.
    opener: Option<usize>,
    /// The number of the last run that the views have heard of.
    known_run: u64,
    flow: Flow,
    pub area: Rect,
    /// What the last frame put where, and what the mouse is holding.
    pub targets: Targets,
    held: Option<(Rect, Target)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Suspend,
    Quit,
}

impl App {
    pub fn new(launch: Launch, wake: Wake) -> Self {
        let Launch { puzzle, preset, seed, opening, pace, .. } = launch;
        let speed = launch.speed.unwrap_or(Speed::StepsASecond(preset.pace));
        let (saved, opening) = match opening {
            Opening::Replay(saved) => (Some(*saved), Opening::Run),
            other => (None, other),
        };
        let recorded_steps = saved.as_ref().map(SavedRun::steps);
        let solver = Solver::new(puzzle, preset, seed, saved, speed, &wake);
        let mut app = Self {
            theme: Theme::new(launch.theme.unwrap_or_else(ThemeName::for_this_terminal), Surface::guess()),
            stage: Stage::new(solver, launch.collection, launch.budget, wake),
            course: None,
            quiz: Quiz::default(),
            dialog: None,
            views: Listing::all().into_iter().map(|listing| (listing, (listing.make)())).collect(),
            shown: 0,
            opener: None,
            known_run: 0,
            flow: Flow::Continue,
            area: Rect::default(),
            targets: Targets::default(),
            held: None,
        };
        if let Some(steps) = recorded_steps {
            app.stage.solver.worker.command(Command::PauseWhen(Some(Condition::Step(steps).into())));
            app.stage.inform(format!(
                "A saved run, which pauses at its end, step {}. Any edit takes it over.",
                text::grouped(steps)
            ));
        }
        match opening {
            Opening::Run | Opening::Replay(_) if pace == Pace::Running => app.stage.solver.worker.resume(),
            Opening::Run | Opening::Replay(_) => {}
            Opening::Race(presets) => app.stage.start_race(presets, launch.speed, pace),
            Opening::Sandbox(sandbox) => app.attempt(|app| app.open(Topic::Sandbox(sandbox))),
            Opening::Generation(step) => app.attempt(|app| app.open(Topic::Generation(step))),
            Opening::Lesson(Some(lesson)) => app.attempt(|app| app.carry_out(Request::Lesson(lesson))),
            Opening::Lesson(None) => app.attempt(|app| app.open(Topic::Lessons(None))),
        }
        app.follow_stage();
        app
    }

    /// Takes in whatever the threads and the clock have brought.
    pub fn refresh(&mut self, now: Instant) {
        self.stage.follow_scripts();
        for reply in self.stage.solver.refresh(now) {
            self.take_reply(reply);
        }
        if let Some(fault) = self.stage.racing.as_mut().and_then(Racing::refresh) {
            self.stage.refuse(&anyhow::anyhow!(fault));
        }
        self.follow_questions();
        self.ask(self.shown, |view, cx| view.hear(&News::Tick(now), cx));
        if let Some(course) = &mut self.course {
            course.follow(&mut self.stage);
        }
    }

    /// When the screen will change by itself, if it will.
    pub fn deadline(&self) -> Option<Instant> {
        self.view().deadline().into_iter().chain(self.stage.solver.flash_ends()).min()
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.area = buffer.area;
        let mut canvas = Canvas { buffer, theme: &self.theme, targets: Targets::default() };
        let tabs: Vec<&Listing> = self.views.iter().map(|(listing, _)| *listing).collect();
        chrome::draw(&mut canvas, &self.context(), (&tabs, self.shown), self.view(), self.dialog.as_deref());
        self.targets = canvas.targets;
        if self.theme.name == ThemeName::Ascii {
            for cell in &mut buffer.content {
                cell.set_char(cell.symbol().chars().next().map_or(' ', theme::ascii));
            }
        }
    }

    /// The screen as last drawn, in all colours whatever the terminal has.
    pub fn screenshot(&mut self) -> Screenshot {
        let (Paper::Own(paper) | Paper::Painted(paper)) = self.theme.surface.paper;
        let for_a_picture =
            Theme::new(self.theme.name, Surface { depth: Depth::Full, paper: Paper::Painted(paper) });
        let (own, mut buffer) = (std::mem::replace(&mut self.theme, for_a_picture), Buffer::empty(self.area));
        self.draw(&mut buffer);
        self.theme = own;
        Screenshot::of(&buffer, paper)
    }

    /// Whether every thread has shown the effect of all that was asked of it.
    pub fn is_settled(&self) -> bool {
        self.stage.solver.worker.is_settled()
            && self.stage.solver.verdict().is_some()
            && self.stage.racing.as_ref().is_none_or(|racing| racing.worker.is_settled())
    }

    fn view(&self) -> &dyn View {
        &*self.views[self.shown].1
    }

    fn context(&self) -> Context<'_> {
        Context {
            stage: &self.stage,
            course: self.course.as_ref(),
            quiz: &self.quiz,
            theme: &self.theme,
            targets: &self.targets,
        }
    }

    fn ask<T>(&mut self, index: usize, question: impl FnOnce(&mut dyn View, &Context) -> T) -> T {
        let Self { stage, course, quiz, theme, targets, views, .. } = self;
        question(&mut *views[index].1, &Context { stage, course: course.as_ref(), quiz, theme, targets })
    }

    /// Does something that may be refused, and then shows why.
    fn attempt(&mut self, kind: impl FnOnce(&mut Self) -> Result<()>) {
        if let Err(reason) = kind(self) {
            self.stage.refuse(&reason);
        }
        self.follow_stage();
    }

    /// Turns to a view. What the last one was playing pauses, unless both show the same run.
    fn show(&mut self, index: usize, topic: Option<Topic>) -> Result<()> {
        self.follow_stage();
        if index == self.shown && topic.is_none() {
            return Ok(());
        }
        let request = self.ask(index, |view, cx| view.open(topic, cx));
        (self.shown, self.opener) = (index, None);
        self.stage.attend(self.view().subject());
        self.carry_out(request)
    }

    pub fn show_named(&mut self, name: &str, topic: Option<Topic>) -> Result<()> {
        self.show(self.views.iter().position(|(listing, _)| listing.name == name).unwrap_or(0), topic)
    }

    fn open(&mut self, topic: Topic) -> Result<()> {
        let opener =
            self.opener.filter(|_| self.views[self.shown].0.name == topic.view()).unwrap_or(self.shown);
        let is_a_detour = matches!(topic, Topic::Mating | Topic::MatingOf(_));
        self.show_named(topic.view(), Some(topic))?;
        self.opener = (is_a_detour && opener != self.shown).then_some(opener);
        Ok(())
    }

    /// Tells the views of a new run, and turns to the run or the race if one was just started.
    fn follow_stage(&mut self) {
        let subject = self.stage.subject();
        if self.view().subject() != subject {
            self.shown = self.views.iter().position(|(_, view)| view.subject() == subject).unwrap_or(0);
            self.opener = None;
        }
        if std::mem::replace(&mut self.known_run, self.stage.solver.number) != self.stage.solver.number {
            self.announce(&News::RunReplaced);
        }
    }

    /// Only the view on show may answer.
    fn announce(&mut self, news: &News) {
        for index in 0..self.views.len() {
            let request = self.ask(index, |view, cx| view.hear(news, cx));
            if index == self.shown {
                self.attempt(|app| app.carry_out(request));
            }
        }
    }

    fn take_reply(&mut self, reply: Reply) {
        match &reply {
            Reply::Refused(reason) | Reply::Generation(Err(reason)) => self.stage.refuse(reason),
            Reply::ScriptError(reason) | Reply::Rejected(reason) => {
                let solver = &mut self.stage.solver;
                solver.edits = solver.edits.saturating_sub(matches!(reply, Reply::Rejected(_)).into());
                solver.worker.pause();
                self.stage.refuse(reason);
            }
            Reply::Undone(step) => {
                self.stage.inform(format!("Undid the edit at step {}.", text::grouped(*step)));
            }
            Reply::Saved(Ok(path)) => {
                self.dialog = None;
                self.stage.inform(format!("Saved {}.", path.display()));
            }
            Reply::Saved(Err(reason)) if !self.dialog.as_mut().is_some_and(|dialog| dialog.fail(reason)) => {
                self.stage.refuse(reason);
            }
            _ => {}
        }
        self.announce(&News::Solver(reply));
    }
}

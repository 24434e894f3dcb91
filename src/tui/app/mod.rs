//! The app passes each event to the open dialog or to the view on show, and carries out what they request.
//!
//! It knows the views only through the [`View`] trait and their [`ViewEntry`].

mod chrome;
mod input;
mod lessons;
mod questions;
mod requests;

use std::time::Instant;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::component::{Context, Dialog, Route, View, ViewEntry, ViewEvent};
use super::export::Screenshot;
use super::launch::{Launch, Opening};
use super::model::{LessonState, Model, PlayState, Progress, Quiz, RunHandle};
use super::theme::{self, Background, Depth, Surface, Theme, ThemeName};
use super::widgets::canvas::{Canvas, Target, Targets};
use crate::run::{Command, Condition, Reply, SavedRun, Speed, Wake};
use crate::support::text;

pub struct App {
    pub theme: Theme,
    pub model: Model,
    pub lesson_state: Option<LessonState>,
    pub quiz: Quiz,
    pub progress: Progress,
    pub dialog: Option<Box<dyn Dialog>>,
    views: Vec<(&'static ViewEntry, Box<dyn View>)>,
    /// The index of the view on show.
    pub shown: usize,
    /// The views that the user came from, for Esc to return to. The latest is last.
    view_history: Vec<usize>,
    /// The number of the last run that the views were told about.
    known_run: u64,
    flow: Flow,
    pub area: Rect,
    /// What can be clicked in the last frame.
    pub targets: Targets,
    /// What the mouse button was last pressed on, for dragging.
    held: Option<(Rect, Target)>,
}

/// What the main loop does after an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Suspend,
    Quit,
}

impl App {
    pub fn new(launch: Launch, wake: Wake) -> Self {
        let Launch { puzzle, preset, seed, opening, play_state, .. } = launch;
        let speed = launch.speed.unwrap_or(Speed::StepsASecond(preset.pace));
        let (saved, opening) = match opening {
            Opening::Replay(saved) => (Some(*saved), Opening::Run),
            other => (None, other),
        };
        let recorded_steps = saved.as_ref().map(SavedRun::steps);
        let run = match saved {
            Some(saved) => RunHandle::of_saved(saved, speed, &wake),
            None => RunHandle::new(puzzle, vec![preset], seed, speed, &wake),
        };
        let mut app = Self {
            theme: Theme::new(launch.theme.unwrap_or_else(ThemeName::for_this_terminal), Surface::guess()),
            model: Model::new(run, launch.collection, launch.budget, wake),
            lesson_state: None,
            quiz: Quiz::default(),
            progress: Progress::load(launch.progress_file),
            dialog: None,
            views: ViewEntry::all().into_iter().map(|entry| (entry, (entry.make)())).collect(),
            shown: 0,
            view_history: Vec::new(),
            known_run: 0,
            flow: Flow::Continue,
            area: Rect::default(),
            targets: Targets::default(),
            held: None,
        };
        app.model.is_presenting = launch.is_presenting;
        if let Some(steps) = recorded_steps {
            app.model.run.worker.command(Command::PauseWhen(Some(Condition::Step(steps).into())));
            let iteration = app.model.run.settings().method().outline().nouns.iteration;
            app.model.inform(format!(
                "This saved run ends at {iteration} {}. You may change parameters at any time.",
                text::grouped(steps)
            ));
        }
        match opening {
            Opening::Run | Opening::Replay(_) if play_state == PlayState::Running => {
                app.model.run.worker.resume();
            }
            Opening::Run | Opening::Replay(_) => {}
            Opening::Race(presets) => app.model.start_race(presets, launch.speed, play_state),
            Opening::Sandbox(sandbox) => app.attempt(|app| app.open(Route::Sandbox(sandbox))),
            Opening::Generation(step) => app.attempt(|app| app.open(Route::Generation(step))),
            Opening::Lesson(Some(lesson)) => app.attempt(|app| app.continue_lesson(lesson)),
            Opening::Lesson(None) => app.attempt(|app| app.open(Route::Lessons(None))),
        }
        app.follow_model();
        // The user has not seen any other view yet.
        app.view_history.clear();
        app
    }

    /// Takes in what the threads have sent, and tells the view the time.
    pub fn refresh(&mut self, now: Instant) {
        self.model.follow_scripts();
        let replies: Vec<Reply> = self.model.handles_mut().flat_map(RunHandle::refresh).collect();
        self.model.adopt_program_puzzles();
        for reply in replies {
            self.take_reply(reply);
        }
        self.follow_questions();
        self.with_view(self.shown, |view, cx| view.on_event(&ViewEvent::Tick(now), cx));
        if let Err(reason) = self.follow_lesson() {
            self.model.refuse(&reason);
        }
    }

    /// When the screen will change by itself, if it will.
    pub fn deadline(&self) -> Option<Instant> {
        let deadlines = [self.view().deadline(), self.model.active().next_output_check()];
        deadlines.into_iter().flatten().min()
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.area = buffer.area;
        let mut canvas = Canvas {
            buffer,
            theme: &self.theme,
            targets: Targets::default(),
            shows_hints: self.model.shows_hints(),
        };
        let tabs: Vec<&ViewEntry> = self.views.iter().map(|(entry, _)| *entry).collect();
        chrome::draw(&mut canvas, &self.context(), (&tabs, self.shown), self.view(), self.dialog.as_deref());
        self.targets = canvas.targets;
        let is_ascii = self.theme.name == ThemeName::Ascii;
        if is_ascii || theme::is_old_windows_console() && !self.model.is_exporting {
            let replace = if is_ascii { theme::ascii } else { theme::for_old_console };
            for cell in &mut buffer.content {
                cell.set_char(cell.symbol().chars().next().map_or(' ', replace));
            }
        }
    }

    /// The screen as last drawn, in all colours whatever the terminal has.
    pub fn screenshot(&mut self) -> Screenshot {
        let (Background::Own(background) | Background::Painted(background)) = self.theme.surface.background;
        let for_a_picture = Theme::new(
            self.theme.name,
            Surface { depth: Depth::Full, background: Background::Painted(background) },
        );
        let own = std::mem::replace(&mut self.theme, for_a_picture);
        let mut buffer = Buffer::empty(self.area);
        self.draw(&mut buffer);
        self.theme = own;
        Screenshot::of(&buffer, background)
    }

    /// Whether every thread has shown the effect of all that was asked of it.
    pub fn is_settled(&self) -> bool {
        self.model.run.verdict().is_some()
            && self.model.handles().all(|handle| handle.worker.is_settled())
            && !self.lesson_state.as_ref().is_some_and(LessonState::is_catching_up)
    }

    fn view(&self) -> &dyn View {
        &*self.views[self.shown].1
    }

    fn view_name(&self) -> &'static str {
        self.views[self.shown].0.name
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            model: &self.model,
            lesson_state: self.lesson_state.as_ref(),
            quiz: &self.quiz,
            progress: &self.progress,
            view_name: self.view_name(),
            theme: &self.theme,
            targets: &self.targets,
        }
    }

    /// Calls a method of a view that needs both the view and the context.
    fn with_view<T>(&mut self, index: usize, call: impl FnOnce(&mut dyn View, &Context) -> T) -> T {
        let view_name = self.view_name();
        let Self { model, lesson_state, quiz, progress, theme, targets, views, .. } = self;
        let lesson_state = lesson_state.as_ref();
        let context = Context { model, lesson_state, quiz, progress, view_name, theme, targets };
        call(&mut *views[index].1, &context)
    }

    /// Does something that may fail, and shows the error if it does.
    fn attempt(&mut self, action: impl FnOnce(&mut Self) -> Result<()>) {
        if let Err(reason) = action(self) {
            self.model.refuse(&reason);
        }
        self.follow_model();
    }

    /// Shows a view. What the last one was playing pauses, unless both show the same run.
    fn show(&mut self, index: usize, route: Option<Route>) -> Result<()> {
        self.follow_model();
        if index == self.shown && route.is_none() {
            return Ok(());
        }
        let request = self.with_view(index, |view, cx| view.open(route, cx));
        self.set_shown(index);
        self.model.set_view_kind(self.view().view_kind());
        self.carry_out(request)
    }

    pub fn show_named(&mut self, name: &str, route: Option<Route>) -> Result<()> {
        self.show(self.views.iter().position(|(entry, _)| entry.name == name).unwrap_or(0), route)
    }

    fn open(&mut self, route: Route) -> Result<()> {
        self.show_named(route.view(), Some(route))
    }

    fn set_shown(&mut self, index: usize) {
        if index != self.shown {
            self.view_history.retain(|&earlier| earlier != index);
            self.view_history.push(self.shown);
            self.shown = index;
        }
    }

    /// Returns to the view that the user came from, or else to the first view.
    fn go_back(&mut self) -> Result<()> {
        let left = self.shown;
        let earlier = self.view_history.pop().unwrap_or(0);
        let result = self.show(earlier, None);
        // Otherwise Esc would only switch between the last two views.
        self.view_history.retain(|&index| index != left && index != self.shown);
        result
    }

    /// Tells the views of a new run, and turns to the run or the race if one was just started.
    fn follow_model(&mut self) {
        let view_kind = self.model.view_kind();
        if self.view().view_kind() != view_kind {
            let index = self.views.iter().position(|(_, view)| view.view_kind() == view_kind);
            self.set_shown(index.unwrap_or(0));
        }
        if self.known_run != self.model.run.number {
            self.known_run = self.model.run.number;
            self.announce(&ViewEvent::RunReplaced);
        }
    }

    /// Tells every view of an event. Only the request of the view on show is carried out.
    fn announce(&mut self, event: &ViewEvent) {
        for index in 0..self.views.len() {
            let request = self.with_view(index, |view, cx| view.on_event(event, cx));
            if index == self.shown {
                self.attempt(|app| app.carry_out(request));
            }
        }
    }

    fn take_reply(&mut self, reply: Reply) {
        match &reply {
            Reply::Refused(reason)
            | Reply::EditRejected(reason)
            | Reply::StepFailed(reason)
            | Reply::Generation(Err(reason)) => self.model.refuse(reason),
            Reply::Undone(_) if self.model.active().is_race() => {
                self.model.inform("Undid the last edit. The race is back where that edit was made.");
            }
            Reply::Undone(step) => {
                let iteration = self.model.run.settings().method().outline().nouns.iteration;
                self.model.inform(format!("Undid the edit at {iteration} {}.", text::grouped(*step)));
            }
            Reply::Saved(Ok(path)) => {
                self.dialog = None;
                self.model.inform(format!("Saved {}.", path.display()));
            }
            Reply::Saved(Err(reason)) => {
                let is_shown_in_dialog = self.dialog.as_mut().is_some_and(|dialog| dialog.show_error(reason));
                if !is_shown_in_dialog {
                    self.model.refuse(reason);
                }
            }
            Reply::Copied(_) => {
                if let Some(dialog) = &mut self.dialog {
                    dialog.take_reply(&reply);
                }
            }
            Reply::Mating(_) | Reply::Generation(Ok(_)) => {}
        }
        self.announce(&ViewEvent::Reply(reply));
    }
}

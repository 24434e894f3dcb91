//! The state behind the screen, and what each action does to it.

mod actions;
mod farewell;
mod input;
mod racing;
mod solver;
mod steering;
mod teaching;

use std::sync::Arc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub use self::racing::Racing;
pub use self::solver::Solver;
pub use self::teaching::{Course, Phase};
use super::canvas::{Canvas, Target, Targets};
use super::overlays::Overlay;
use super::stepper::Stepper;
use super::theme::{self, Theme, ThemeName};
use super::views::{self, View};
use super::{Launch, Opening, Pace};
use crate::algorithms::{Budget, Preset};
use crate::run::{Command, Condition, Reply, SavedRun, Speed, Wake};
use crate::sudoku::read::Collection;
use crate::text;

pub struct App {
    pub theme: Theme,
    pub view: View,
    pub solver: Solver,
    /// The preset as it was picked, before any tuning.
    pub baseline: Preset,
    pub stepper: Option<Stepper>,
    pub racing: Option<Racing>,
    pub course: Option<Course>,
    pub overlay: Option<Overlay>,
    /// A message that stays until the next key.
    pub notice: Option<Notice>,
    pub focus: Focus,
    collection: Option<Arc<Collection>>,
    budget: Option<Budget>,
    wake: Wake,
    /// What the last frame put where, and what the mouse is holding.
    targets: Targets,
    held: Option<(Rect, Target)>,
}

/// What is chosen in each view.
#[derive(Default)]
pub struct Focus {
    pub param: usize,
    pub individual: usize,
    /// The first of the Population view's grids to show.
    pub first_grid: usize,
    pub lesson: usize,
    pub scroll: (u16, u16),
    /// Whether the best grid is checked against the solution.
    pub checking: bool,
}

pub enum Notice {
    Info(String),
    Refusal(String),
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
        let mut app = Self {
            theme: Theme::new(launch.theme.unwrap_or_else(ThemeName::for_this_terminal)),
            view: View::Run,
            solver: Solver::new(puzzle, preset.clone(), seed, saved, speed, &wake),
            baseline: preset,
            stepper: None,
            racing: None,
            course: None,
            overlay: None,
            notice: None,
            focus: Focus::default(),
            collection: launch.collection.map(Arc::new),
            budget: launch.budget,
            wake,
            targets: Targets::default(),
            held: None,
        };
        app.solver.check_puzzle(None, &app.wake);
        if let Some(steps) = recorded_steps {
            app.solver.worker.command(Command::PauseWhen(Some(Condition::Step(steps))));
            app.inform(format!(
                "A saved run, which pauses at its end, step {}. Any edit takes it over.",
                text::grouped(steps)
            ));
        }
        match opening {
            Opening::Run | Opening::Replay(_) if pace == Pace::Running => app.solver.worker.resume(),
            Opening::Run | Opening::Replay(_) => {}
            Opening::Sandbox(sandbox) => {
                (app.view, app.stepper) = (View::Crossover, Some(Stepper::of_sandbox(sandbox)));
            }
            Opening::Race(presets) => app.start_race(presets, launch.speed, pace),
            Opening::Lesson(Some(lesson)) => app.begin_lesson(lesson),
            Opening::Lesson(None) => app.view = View::Lessons,
        }
        app
    }

    /// Takes in whatever the threads and the clock have brought.
    pub fn refresh(&mut self, now: Instant) {
        for reply in self.solver.refresh(now) {
            self.take_reply(reply);
        }
        if let Some(racing) = &mut self.racing {
            racing.worker.receive();
        }
        if let Some(stepper) = &mut self.stepper {
            stepper.tick(now);
        }
        self.follow_lesson();
    }

    /// When the screen will change by itself, if it will.
    pub fn deadline(&self) -> Option<Instant> {
        self.stepper
            .as_ref()
            .and_then(|stepper| stepper.due)
            .into_iter()
            .chain(self.solver.flash_ends())
            .min()
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        let mut canvas = Canvas { buffer, theme: &self.theme, targets: Targets::default() };
        views::draw(self, &mut canvas);
        self.targets = canvas.targets;
        if self.theme.name == ThemeName::Ascii {
            for cell in &mut buffer.content {
                cell.set_char(cell.symbol().chars().next().map_or(' ', theme::ascii));
            }
        }
    }

    /// Whether every thread has shown the effect of all that was asked of it.
    #[cfg(test)]
    pub fn is_settled(&self) -> bool {
        self.solver.worker.is_settled()
            && self.solver.verdict().is_some()
            && self.racing.as_ref().is_none_or(|racing| racing.worker.is_settled())
    }

    fn inform(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Info(text::harmless(&message.into())));
    }

    fn refuse(&mut self, reason: &anyhow::Error) {
        self.notice = Some(Notice::Refusal(text::harmless(&format!("{reason:#}"))));
    }

    fn take_reply(&mut self, reply: Reply) {
        match reply {
            Reply::Refused(reason) => {
                if self.view == View::Crossover && self.stepper.is_none() {
                    self.view = View::Run;
                }
                self.refuse(&reason);
            }
            Reply::Undone(step) => self.inform(format!("Undid the edit at step {}.", text::grouped(step))),
            Reply::Mating(inspection) if self.stepper.is_none() => {
                self.stepper = Some(Stepper::new(&inspection.mating, inspection.about));
                self.turn_to_lesson_frame();
            }
            // The sandbox was opened meanwhile.
            Reply::Mating(_) => {}
            Reply::Saved(Ok(path)) => {
                self.overlay.take_if(|overlay| matches!(overlay, Overlay::Save(_)));
                self.inform(format!("Saved {}.", path.display()));
            }
            Reply::Saved(Err(reason)) => match &mut self.overlay {
                Some(Overlay::Save(dialog)) => dialog.fail(&reason),
                _ => self.refuse(&reason),
            },
        }
    }
}

//! Plays the app without a terminal, and takes pictures of it. The clock has no part in them.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::app::App;
use super::export::{self, Animation, Screenshot};
use super::launch::Launch;
use super::model::{Notice, PlayState};
use super::theme::{Background, DARK_BACKGROUND, Depth, Rgb, Surface, Theme, ThemeName};
use crate::run::{Command, Condition, Speed};
use crate::support::figure::ImageFormat;
use crate::support::text;

const FRAMES_A_SECOND: u64 = 10;
const LONGEST_SECONDS: u64 = 120;
const MOST_STEPS: u64 = 1_000_000;
/// How long an event of a mating or a generation is shown, and the last frame of any film.
const EVENT: Duration = Duration::from_secs(1);
const HOLD: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputFormat {
    Gif,
    Still(ImageFormat),
}

pub struct RecordOptions {
    pub view: &'static str,
    pub size: (u16, u16),
    /// The step to play to, or for a mating or a generation, to open.
    pub steps: u64,
    pub steps_a_second: u32,
    pub is_light: bool,
    pub format: OutputFormat,
}

struct HeadlessApp {
    app: App,
    wakes: mpsc::Receiver<()>,
}

impl RecordOptions {
    /// The key that leads to the next event, in a view that has events.
    fn onward(&self) -> Option<KeyCode> {
        match self.view {
            "crossover" => Some(KeyCode::Char('n')),
            "generation" => Some(KeyCode::Right),
            _ => None,
        }
    }

    pub fn check(&self) -> Result<()> {
        ensure!(self.steps <= MOST_STEPS, "a recording goes to step {} at most", text::grouped(MOST_STEPS));
        let seconds = self.steps / u64::from(self.steps_a_second);
        ensure!(
            self.format != OutputFormat::Gif || self.onward().is_some() || seconds <= LONGEST_SECONDS,
            "that would play for {seconds} s, and the limit is {LONGEST_SECONDS} s; lower --steps or raise --speed"
        );
        Ok(())
    }

    /// `reached` hears of each step on the way.
    pub fn make(&self, launch: Launch, reached: impl Fn(u64)) -> Result<Vec<u8>> {
        launch.check()?;
        let mut headless = HeadlessApp::open(self, launch);
        let mut gif = (self.format == OutputFormat::Gif).then(|| Animation::new(self.size)).transpose()?;
        let stride = match gif {
            Some(_) => u64::from(self.steps_a_second).div_ceil(FRAMES_A_SECOND),
            None => self.steps.div_ceil(50).max(1),
        };
        let last_step = self.steps.saturating_sub((self.view == "generation").into());
        if self.onward().is_none() {
            headless.turn_to(self.view)?;
        }
        for step in (0..last_step).step_by(stride as usize) {
            if let Some(gif) = gif.as_mut().filter(|_| self.onward().is_none()) {
                gif.add(headless.app.screenshot(), Duration::from_secs(stride) / self.steps_a_second)?;
            }
            reached(step);
            if !headless.play_to((step + stride).min(last_step)) {
                break;
            }
        }
        headless.ensure_no_refusal()?;
        let last = match self.onward() {
            Some(key) => headless.play_events(self.view, key, gif.as_mut())?,
            None => headless.app.screenshot(),
        };
        match (gif, self.format) {
            (Some(mut gif), _) => gif.add(last, HOLD).and_then(|()| gif.finish()),
            (None, OutputFormat::Still(format)) => export::still(&last, format),
            (None, OutputFormat::Gif) => bail!("the GIF was never begun"),
        }
    }
}

impl HeadlessApp {
    fn open(options: &RecordOptions, launch: Launch) -> Self {
        let (wake, wakes) = mpsc::channel();
        let speed = Some(Speed::StepsASecond(options.steps_a_second));
        let mut app = App::new(
            Launch { play_state: PlayState::Paused, speed, ..launch },
            Arc::new(move || _ = wake.send(())),
        );
        let background = Background::Painted(if options.is_light { Rgb::WHITE } else { DARK_BACKGROUND });
        app.theme = Theme::new(ThemeName::Default, Surface { depth: Depth::Full, background });
        (app.area, app.model.is_recorded) = (Rect::new(0, 0, options.size.0, options.size.1), true);
        app.model.notice = None;
        let mut headless = Self { app, wakes };
        headless.settle();
        headless
    }

    fn settle(&mut self) {
        loop {
            self.app.refresh(Instant::now());
            if self.app.is_settled() && self.app.model.run.worker.is_paused() {
                // So late that no cell is still marked as just changed.
                return self.app.refresh(Instant::now() + HOLD);
            }
            _ = self.wakes.recv_timeout(EVENT);
        }
    }

    fn turn_to(&mut self, view: &str) -> Result<()> {
        self.app.show_named(view, None)?;
        self.settle();
        self.ensure_no_refusal()
    }

    fn ensure_no_refusal(&mut self) -> Result<()> {
        if let Some(Notice::Refusal(reason)) = self.app.model.notice.take() {
            bail!(reason);
        }
        Ok(())
    }

    /// Says whether the run can go on from there.
    fn play_to(&mut self, step: u64) -> bool {
        let worker = &mut self.app.model.run.worker;
        let speed = worker.set_speed(Speed::Max);
        worker.command(Command::PauseWhen(Some(Condition::Step(step).into())));
        worker.resume();
        self.settle();
        self.app.model.run.worker.set_speed(speed);
        self.settle();
        let snapshot = self.app.model.run.snapshot();
        snapshot.is_some_and(|snapshot| {
            snapshot.status.now.step == step && (snapshot.status.stop.is_none() || step < snapshot.frontier)
        })
    }

    /// Shows as many events as the longest film holds, and returns the last of all.
    fn play_events(
        &mut self,
        view: &str,
        onward: KeyCode,
        mut gif: Option<&mut Animation>,
    ) -> Result<Screenshot> {
        self.turn_to(view)?;
        let mut press = |key: KeyCode| {
            self.app.handle(Event::Key(key.into()));
            self.app.screenshot()
        };
        let (last, mut shown) = (press(KeyCode::End), press(KeyCode::Home));
        for _ in 0..LONGEST_SECONDS {
            let Some(gif) = gif.as_mut().filter(|_| shown != last) else { break };
            gif.add(std::mem::replace(&mut shown, press(onward)), EVENT)?;
        }
        Ok(last)
    }
}

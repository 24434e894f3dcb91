//! Plays the app without a terminal, and takes pictures of it for `evoku record`. The pictures do not depend
//! on the clock, so the same command gives the same file.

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
use crate::program::GRACE;
use crate::run::{Command, Condition, Speed, Stop};
use crate::support::figure::ImageFormat;
use crate::support::text;

const FRAMES_A_SECOND: u64 = 10;
const MAX_SECONDS: u64 = 120;
const MAX_STEPS: u64 = 1_000_000;
/// How often the progress of a still picture is reported.
const PROGRESS_REPORTS: u64 = 50;
/// How long each event of a crossover or a generation is shown.
const EVENT_TIME: Duration = Duration::from_secs(1);
const LAST_FRAME_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputFormat {
    Gif,
    Still(ImageFormat),
}

pub struct RecordOptions {
    pub view: &'static str,
    /// Columns and rows.
    pub size: (u16, u16),
    /// The step to play to. The Crossover and Generation views show the events of this step.
    pub steps: u64,
    pub steps_a_second: u32,
    pub is_light: bool,
    pub format: OutputFormat,
}

/// The app without a terminal.
struct HeadlessApp {
    app: App,
    wakes: mpsc::Receiver<()>,
}

impl RecordOptions {
    /// The key that leads to the next event, in a view that shows events.
    fn next_event_key(&self) -> Option<KeyCode> {
        match self.view {
            "crossover" => Some(KeyCode::Char('n')),
            "generation" => Some(KeyCode::Right),
            _ => None,
        }
    }

    /// Whether the picture shows the run moving from step to step.
    fn animates_steps(&self) -> bool {
        self.format == OutputFormat::Gif && self.next_event_key().is_none()
    }

    pub fn check(&self) -> Result<()> {
        ensure!(self.steps <= MAX_STEPS, "a recording goes to step {} at most", text::grouped(MAX_STEPS));
        let seconds = self.steps / u64::from(self.steps_a_second);
        if self.animates_steps() && seconds > MAX_SECONDS {
            bail!(
                "that would play for {seconds} s, and the limit is {MAX_SECONDS} s; lower --steps or raise --speed"
            );
        }
        Ok(())
    }

    /// Returns the bytes of the file. `report_progress` is called with steps on the way.
    pub fn make(&self, launch: Launch, report_progress: impl Fn(u64)) -> Result<Vec<u8>> {
        launch.check()?;
        let mut headless = HeadlessApp::open(self, launch);
        match self.format {
            OutputFormat::Still(format) => {
                let last = self.play(&mut headless, None, report_progress)?;
                export::still(&last, format)
            }
            OutputFormat::Gif => {
                let mut gif = Animation::new(self.size)?;
                let last = self.play(&mut headless, Some(&mut gif), report_progress)?;
                gif.add(last, LAST_FRAME_TIME)?;
                gif.finish()
            }
        }
    }

    /// Adds every frame but the last to the GIF, if there is one, and returns the last.
    fn play(
        &self,
        headless: &mut HeadlessApp,
        mut gif: Option<&mut Animation>,
        report_progress: impl Fn(u64),
    ) -> Result<Screenshot> {
        let stride = match self.format {
            OutputFormat::Gif => u64::from(self.steps_a_second).div_ceil(FRAMES_A_SECOND),
            OutputFormat::Still(_) => self.steps.div_ceil(PROGRESS_REPORTS).max(1),
        };
        // The Generation view opens on the step after the run's current one.
        let last_step = if self.view == "generation" { self.steps.saturating_sub(1) } else { self.steps };
        if self.next_event_key().is_none() {
            headless.show(self.view)?;
            headless.app.model.active_mut().worker.set_speed(Speed::StepsASecond(self.steps_a_second));
        }
        for step in (0..last_step).step_by(stride as usize) {
            if self.animates_steps()
                && let Some(gif) = &mut gif
            {
                gif.add(headless.app.screenshot(), Duration::from_secs(stride) / self.steps_a_second)?;
            }
            report_progress(step);
            let can_go_on = headless.play(step, (step + stride).min(last_step));
            if !can_go_on {
                break;
            }
        }
        headless.finish_programs()?;
        headless.ensure_no_refusal()?;
        match self.next_event_key() {
            Some(key) => headless.play_events(self.view, key, gif),
            None => Ok(headless.app.screenshot()),
        }
    }
}

impl HeadlessApp {
    fn open(options: &RecordOptions, launch: Launch) -> Self {
        let (wake, wakes) = mpsc::channel();
        let speed = Some(Speed::StepsASecond(options.steps_a_second));
        let theme = launch.theme.unwrap_or(ThemeName::Default);
        let launch = Launch { play_state: PlayState::Paused, speed, ..launch };
        let mut app = App::new(launch, Arc::new(move || _ = wake.send(())));
        let background = Background::Painted(if options.is_light { Rgb::WHITE } else { DARK_BACKGROUND });
        app.theme = Theme::new(theme, Surface { depth: Depth::Full, background });
        app.area = Rect::new(0, 0, options.size.0, options.size.1);
        app.model.is_exporting = true;
        app.model.notice = None;
        let mut headless = Self { app, wakes };
        headless.settle();
        // A remark on the program's puzzle would stay in every frame.
        headless.app.model.notice.take_if(|notice| matches!(notice, Notice::Info(_)));
        headless
    }

    /// Waits until the search has carried out every command and is paused.
    fn settle(&mut self) {
        loop {
            self.app.refresh(Instant::now());
            if self.app.is_settled() && self.app.model.active().worker.is_paused() {
                return;
            }
            _ = self.wakes.recv_timeout(EVENT_TIME);
        }
    }

    fn show(&mut self, view: &str) -> Result<()> {
        self.app.show_named(view, None)?;
        self.settle();
        self.ensure_no_refusal()
    }

    /// Fails if a program has. One that has solved the puzzle gets some time to finish its own work.
    fn finish_programs(&self) -> Result<()> {
        let active = self.app.model.active();
        let started = Instant::now();
        for (output, snapshot) in active.outputs.iter().zip(active.snapshots()) {
            output.ensure_no_failure()?;
            while snapshot.status.stop == Some(Stop::Solved) && output.is_open() && started.elapsed() < GRACE
            {
                std::thread::sleep(GRACE / 100);
            }
        }
        Ok(())
    }

    fn ensure_no_refusal(&mut self) -> Result<()> {
        if let Some(Notice::Refusal(reason)) = self.app.model.notice.take() {
            bail!(reason);
        }
        Ok(())
    }

    /// Plays from one step to a later one, and returns whether the run or the race can go on from there.
    fn play(&mut self, from: u64, to: u64) -> bool {
        let active = self.app.model.active_mut();
        if active.is_race() {
            // A step of a race is not a step of its lanes, so no condition can wait for one.
            for _ in from..to {
                active.worker.command(Command::Step);
            }
            self.settle();
            let has_failed = matches!(self.app.model.notice, Some(Notice::Refusal(_)));
            return !has_failed && !self.app.model.active().has_ended();
        }
        let speed = active.worker.set_speed(Speed::Max);
        active.worker.command(Command::PauseWhen(Some(Condition::Step(to).into())));
        active.worker.resume();
        self.settle();
        self.app.model.run.worker.set_speed(speed);
        self.settle();
        let Some(snapshot) = self.app.model.run.snapshot() else { return false };
        snapshot.status.now.step == to && (snapshot.status.stop.is_none() || snapshot.has_later_steps())
    }

    /// Adds as many events to the GIF as its time limit allows, and returns the last event of all.
    fn play_events(
        &mut self,
        view: &str,
        next_key: KeyCode,
        gif: Option<&mut Animation>,
    ) -> Result<Screenshot> {
        self.show(view)?;
        let last = self.press(KeyCode::End);
        let Some(gif) = gif else { return Ok(last) };
        let mut shown = self.press(KeyCode::Home);
        for _ in 0..MAX_SECONDS {
            if shown == last {
                break;
            }
            gif.add(shown, EVENT_TIME)?;
            shown = self.press(next_key);
        }
        Ok(last)
    }

    fn press(&mut self, key: KeyCode) -> Screenshot {
        self.app.handle(Event::Key(key.into()));
        self.app.screenshot()
    }
}

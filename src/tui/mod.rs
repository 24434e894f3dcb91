//! The screen. Keys, signals and news from the search threads arrive on one channel, and a frame is drawn
//! only after one of them.

mod app;
mod component;
mod dialogs;
mod export;
mod launch;
mod model;
mod record;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use anyhow::{Result, bail};
pub use launch::{Launch, Opening, find_lesson};
pub use model::{Lesson, PlayState, Progress};
pub use record::{OutputFormat, RecordOptions};
pub use terminal::unsupported_reason;
pub use theme::{ThemeName, ascii, has_unicode};

use self::app::{App, Flow};
use self::terminal::{AppEvent, Terminal};

/// The most events taken in before a frame is drawn, so that a flood of them cannot freeze the picture.
const BATCH: usize = 256;

/// Runs the screen until the user quits, and returns what to print afterwards.
pub fn run(launch: Launch) -> Result<String> {
    let (sender, events) = mpsc::channel();
    let crash = Arc::new(OnceLock::new());
    // The hook is for every thread. It only keeps the message, which is printed once the terminal is restored.
    let hook_sender = sender.clone();
    let hook_crash = Arc::clone(&crash);
    panic::set_hook(Box::new(move |info| {
        _ = hook_crash.set(info.to_string());
        _ = hook_sender.send(AppEvent::Quit);
    }));
    let wake_sender = sender.clone();
    let mut app = App::new(launch, Arc::new(move || _ = wake_sender.send(AppEvent::Wake)));
    let ended =
        panic::catch_unwind(AssertUnwindSafe(|| main_loop(&mut app, &mut Terminal::open(&sender)?, &events)));
    drop(panic::take_hook());
    match (crash.get(), ended) {
        (None, Ok(ended)) => ended.map(|()| model::exit_summary(&app.model)),
        (message, _) => bail!(
            "evoku has a bug: {}\nIt happened in {}",
            message.map_or("", String::as_str),
            app.model.active().title()
        ),
    }
}

fn main_loop(app: &mut App, terminal: &mut Terminal, events: &Receiver<AppEvent>) -> Result<()> {
    app.theme = theme::Theme::new(app.theme.name, terminal.surface);
    loop {
        app.refresh(Instant::now());
        terminal.draw(|buffer| app.draw(buffer))?;
        let first = match app.deadline() {
            Some(deadline) => events.recv_timeout(deadline.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(|_| RecvTimeoutError::Disconnected),
        };
        for event in first.into_iter().chain(events.try_iter().take(BATCH)) {
            let flow = match event {
                AppEvent::Input(input) => app.handle(input),
                AppEvent::Burst(keys, text) => app.handle_burst(keys, text),
                AppEvent::Wake => Flow::Continue,
                #[cfg(unix)]
                AppEvent::Suspend => Flow::Suspend,
                AppEvent::Quit => Flow::Quit,
            };
            match flow {
                Flow::Continue => {}
                Flow::Suspend if terminal.suspend()? => {}
                Flow::Suspend => {
                    app.model.inform("There is no shell to return to, so evoku goes on. Press q to quit.");
                }
                Flow::Quit => return Ok(()),
            }
        }
    }
}

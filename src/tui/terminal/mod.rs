//! Takes the terminal over, and gives it back on every path: return, error, panic or signal.

mod keyboard;
#[cfg(unix)]
mod unix;

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use terminal_colorsaurus::QueryOptions;

pub use self::keyboard::AppEvent;
use super::theme::{Background, Rgb, Surface, wants_no_colour};

/// How long the start waits for a terminal to name its background.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(150);

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    pub surface: Surface,
}

/// Why the screen cannot be shown, if it cannot.
pub fn unsupported_reason() -> Option<&'static str> {
    if !io::stdout().is_terminal() {
        Some("the visualiser needs a terminal")
    } else if term_is("dumb") {
        Some("the visualiser needs a terminal that can move its cursor, and TERM is dumb")
    } else {
        None
    }
}

fn term_is(name: &str) -> bool {
    std::env::var("TERM").is_ok_and(|term| term.split('-').next() == Some(name))
}

fn background() -> Option<Rgb> {
    // The Linux console would print the question.
    if wants_no_colour() || term_is("linux") {
        return None;
    }
    let mut options = QueryOptions::default();
    options.timeout = ANSWER_TIMEOUT;
    let (red, green, blue) = terminal_colorsaurus::background_color(options).ok()?.scale_to_8bit();
    Some(Rgb(red, green, blue))
}

impl Terminal {
    /// From here on, keys, signals and the terminal's closing all arrive as events.
    pub fn open(events: &Sender<AppEvent>) -> Result<Self> {
        #[cfg(unix)]
        unix::watch(events)?;
        // The theme decides about colour. Under NO_COLOR crossterm would send resets that cancel bold.
        crossterm::style::force_color_output(true);
        let screen =
            ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let mut terminal = Self { screen, surface: Surface::guess() };
        enter().context("cannot take over the terminal; `evoku solve` runs a search without one")?;
        let asked = Instant::now();
        terminal.surface.background = background().map_or(terminal.surface.background, Background::Own);
        let has_timed_out = asked.elapsed() >= ANSWER_TIMEOUT;
        let events = events.clone();
        thread::spawn(move || keyboard::listen(&events, has_timed_out));
        Ok(terminal)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> Result<()> {
        self.screen.draw(|frame| draw(frame.buffer_mut()))?;
        Ok(())
    }

    /// Does what Ctrl-Z does outside raw mode, and redraws all once the shell resumes the program. Says
    /// whether there is a shell to do that.
    #[cfg(unix)]
    pub fn suspend(&mut self) -> Result<bool> {
        if !unix::has_job_control() {
            return Ok(false);
        }
        leave();
        unix::stop_job()?;
        enter()?;
        let area = self.screen.size()?.into();
        self.screen.resize(area)?;
        Ok(true)
    }

    #[cfg(not(unix))]
    #[expect(clippy::unused_self, clippy::unnecessary_wraps, reason = "it stands in for the one above")]
    pub fn suspend(&mut self) -> Result<bool> {
        Ok(false)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.screen.show_cursor();
        leave();
    }
}

fn enter() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, cursor::Hide)?;
    // On Windows a paste always arrives as keys, and an old console refuses to be asked.
    if cfg!(unix) { execute!(io::stdout(), EnableBracketedPaste) } else { Ok(()) }
}

/// Tries every step, as the terminal may be gone already.
fn leave() {
    _ = execute!(io::stdout(), DisableBracketedPaste, DisableMouseCapture);
    _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    _ = terminal::disable_raw_mode();
}

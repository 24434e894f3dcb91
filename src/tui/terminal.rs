//! Takes the terminal over, and gives it back on every path: return, error, panic or signal.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::mpsc::Sender;
use std::thread;

use anyhow::{Context, Result};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::event::{MouseEvent, MouseEventKind};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

pub enum Event {
    Input(event::Event),
    /// A background thread has something new.
    Wake,
    Suspend,
    Quit,
}

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
}

pub fn has_terminal() -> bool {
    io::stdout().is_terminal()
}

impl Terminal {
    /// From here on, keys, signals and the terminal's closing all arrive as events.
    pub fn open(events: &Sender<Event>) -> Result<Self> {
        #[cfg(unix)]
        unix::watch(events)?;
        // The theme decides about colour. Under NO_COLOR crossterm would send resets that cancel bold.
        crossterm::style::force_color_output(true);
        let screen =
            ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let terminal = Self { screen };
        enter().context("cannot take over the terminal; `evoku solve` runs a search without one")?;
        let events = events.clone();
        thread::spawn(move || {
            while let Ok(input) = event::read() {
                // A pointer that only passes by is not worth a frame.
                if !matches!(input, event::Event::Mouse(MouseEvent { kind: MouseEventKind::Moved, .. })) {
                    _ = events.send(Event::Input(input));
                }
            }
            _ = events.send(Event::Quit);
        });
        Ok(terminal)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> Result<()> {
        self.screen.draw(|frame| draw(frame.buffer_mut()))?;
        Ok(())
    }

    /// Does what Ctrl-Z does outside raw mode, and redraws all once the shell resumes the program.
    pub fn suspend(&mut self) -> Result<()> {
        leave();
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        enter()?;
        let area = self.screen.size()?.into();
        Ok(self.screen.resize(area)?)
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
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, EnableBracketedPaste, cursor::Hide)
}

/// Tries every step, as the terminal may be gone already.
fn leave() {
    _ = execute!(
        io::stdout(),
        DisableBracketedPaste,
        DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    _ = terminal::disable_raw_mode();
}

#[cfg(unix)]
mod unix {
    use std::io;
    use std::sync::mpsc::Sender;
    use std::thread;

    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use super::Event;

    pub fn watch(events: &Sender<Event>) -> io::Result<()> {
        let (mut signals, sender) =
            (Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?, events.clone());
        thread::spawn(move || {
            for signal in &mut signals {
                _ = sender.send(if signal == SIGTSTP { Event::Suspend } else { Event::Quit });
            }
        });
        // crossterm reads on for ever from a closed terminal, and a hang-up signal is not always sent.
        thread::spawn(|| {
            let stdout = io::stdout();
            let mut watched = [PollFd::new(&stdout, PollFlags::HUP)];
            while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
            if watched[0].revents().contains(PollFlags::HUP) {
                std::process::exit(128 + SIGHUP);
            }
        });
        Ok(())
    }
}

//! Signals, hang-ups and job control.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{self, Signal};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use super::keyboard::AppEvent;

/// Turns signals into events, and ends the process when its terminal closes.
pub fn watch(events: &Sender<AppEvent>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let sender = events.clone();
    thread::spawn(move || {
        for signal in &mut signals {
            _ = sender.send(if signal == SIGTSTP { AppEvent::Suspend } else { AppEvent::Quit });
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

/// A shell with job control gives each job a process group of its own. In the session leader's group
/// there is nobody to resume the program.
pub fn has_job_control() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

/// Stops any wrapper too, such as `make`, as the shell takes the terminal back only when its own child stops.
pub fn stop_job() -> io::Result<()> {
    Ok(process::kill_current_process_group(Signal::STOP)?)
}

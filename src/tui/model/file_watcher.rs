//! Notices when a script's file is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, SystemTime};

use anyhow::Result;

use crate::run::Wake;
use crate::scripting::Script;

const POLL_INTERVAL: Duration = Duration::from_millis(120);

/// A thread that watches one file until this is dropped.
pub struct FileWatcher {
    pub path: PathBuf,
    /// The script, read again after each save.
    pub saved: Receiver<Result<Script>>,
    /// Nothing is sent on it. Dropping it tells the thread to end.
    _stop: Sender<()>,
}

impl FileWatcher {
    pub fn start(path: &Path, wake: Wake) -> Self {
        let (sender, saved) = mpsc::channel();
        let (stop, stopped) = mpsc::channel();
        let thread_path = path.to_owned();
        let mut loaded = time_and_size(path);
        let mut previous = loaded;
        std::thread::spawn(move || {
            while stopped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let current = time_and_size(&thread_path);
                // An editor may empty or remove the file first, so it must look the same twice in a row.
                let is_stable = current.is_some() && current == previous;
                previous = current;
                if is_stable && current != loaded {
                    loaded = current;
                    _ = sender.send(Script::open(&thread_path));
                    wake();
                }
            }
        });
        Self { path: path.into(), saved, _stop: stop }
    }
}

fn time_and_size(path: &Path) -> Option<(Option<SystemTime>, u64)> {
    let file = path.metadata().ok()?;
    Some((file.modified().ok(), file.len()))
}

//! Notices when a script's file is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use anyhow::Result;

use crate::run::Wake;
use crate::scripting::Script;

const POLL: Duration = Duration::from_millis(120);

/// A thread that watches one file, for as long as this is kept.
pub struct FileWatcher {
    pub path: PathBuf,
    pub saved: Receiver<Result<Script>>,
    _kept: Sender<()>,
}

impl FileWatcher {
    pub fn start(path: &Path, wake: Wake) -> Self {
        let ((sender, saved), (kept, dropped), own_path) =
            (mpsc::channel(), mpsc::channel(), path.to_owned());
        let stamp = |path: &Path| path.metadata().ok().map(|file| (file.modified().ok(), file.len()));
        let (mut loaded, mut seen) = (stamp(path), stamp(path));
        std::thread::spawn(move || {
            while dropped.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                // An editor may empty or remove the file first, so it must be the same twice running.
                let now = stamp(&own_path);
                if now == std::mem::replace(&mut seen, now) && now.is_some() && now != loaded {
                    loaded = now;
                    _ = sender.send(Script::open(&own_path));
                    wake();
                }
            }
        });
        Self { path: path.into(), saved, _kept: kept }
    }
}

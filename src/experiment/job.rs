//! Work that goes on in the background, while the screen shows its results so far.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::run::Wake;
use crate::support::lock;

/// The screen is asked to draw again at most this often.
const REDRAW_INTERVAL: Duration = Duration::from_millis(60);

/// The handle to work under way. Dropping it cancels the runs that remain.
pub struct Job {
    progress: Arc<JobProgress>,
    thread: JoinHandle<()>,
    started: Instant,
}

/// What the work and its handle both use.
pub struct JobProgress {
    is_cancelled: AtomicBool,
    has_ended: AtomicBool,
    error: OnceLock<String>,
    planned_runs: AtomicU64,
    finished_runs: AtomicU64,
    wake: Wake,
    next_redraw: Mutex<Instant>,
}

impl Job {
    pub fn start(wake: Wake, work: impl FnOnce(&JobProgress) -> Result<()> + Send + 'static) -> Self {
        let started = Instant::now();
        let progress = Arc::new(JobProgress {
            is_cancelled: false.into(),
            has_ended: false.into(),
            error: OnceLock::new(),
            planned_runs: 0.into(),
            finished_runs: 0.into(),
            wake,
            next_redraw: started.into(),
        });
        let shared = Arc::clone(&progress);
        let thread = std::thread::spawn(move || {
            if let Err(error) = work(&shared) {
                shared.fail(&error);
            }
            shared.has_ended.store(true, Ordering::Release);
            (shared.wake)();
        });
        Self { progress, thread, started }
    }

    pub fn has_ended(&self) -> bool {
        self.progress.has_ended.load(Ordering::Acquire) || self.thread.is_finished()
    }

    /// The error of a script or a program that has failed, which ends the work.
    pub fn error(&self) -> Option<&str> {
        let has_panicked = self.thread.is_finished() && !self.progress.has_ended.load(Ordering::Acquire);
        if has_panicked {
            Some("evoku has a bug, so this work was not finished.")
        } else {
            self.progress.error.get().map(String::as_str)
        }
    }

    /// The fraction of the runs that are finished.
    pub fn fraction(&self) -> f64 {
        let finished = self.progress.finished_runs.load(Ordering::Relaxed);
        let planned = self.progress.planned_runs.load(Ordering::Relaxed);
        finished as f64 / planned.max(finished).max(1) as f64
    }

    /// An estimate of the time left. There is none until a run has finished.
    pub fn time_left(&self) -> Option<Duration> {
        let seconds_so_far = self.started.elapsed().as_secs_f64();
        Duration::try_from_secs_f64(seconds_so_far / self.fraction() - seconds_so_far).ok()
    }

    /// Waits for the end, and calls `report` now and then with the fraction that is finished.
    pub fn wait(&self, report: impl Fn(f64)) {
        while !self.has_ended() {
            report(self.fraction());
            std::thread::sleep(REDRAW_INTERVAL / 6);
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl JobProgress {
    pub fn should_continue(&self) -> bool {
        !self.is_cancelled.load(Ordering::Relaxed) && self.error.get().is_none()
    }

    /// Keeps only the first error. It cancels the other runs, which then fail too.
    pub fn fail(&self, error: &anyhow::Error) {
        _ = self.error.set(error.to_string());
    }

    /// Says how many runs are still to come.
    pub fn expect(&self, runs: u64) {
        self.planned_runs.store(self.finished_runs.load(Ordering::Relaxed) + runs, Ordering::Relaxed);
    }

    pub fn count_finished_run(&self) {
        self.finished_runs.fetch_add(1, Ordering::Relaxed);
        let mut next_redraw = lock(&self.next_redraw);
        if Instant::now() >= *next_redraw {
            *next_redraw = Instant::now() + REDRAW_INTERVAL;
            (self.wake)();
        }
    }
}

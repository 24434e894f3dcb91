//! The limit on the work of one call of a script, which ends an endless loop.
//!
//! *Work* is counted in Lua instructions. A function that is written in C or Rust is charged as many instructions
//! as would take about the same time. The count is the same on every computer, so a run that reaches the limit
//! always reaches it at the same place. The clock is only a last resort, for the few instructions whose time has
//! no bound, such as `..` on very long strings.

use std::time::{Duration, Instant};

use mlua::{Error, Result};

const MAX_WORK: u64 = 10_000_000;
/// This is several times as long as `MAX_WORK` usually takes.
const MAX_TIME: Duration = Duration::from_millis(800);
/// Asking the system for the processor time is slow, so it is asked only this often.
const CLOCK_INTERVAL: Duration = Duration::from_millis(10);

/// What the present call has used so far.
#[derive(Default)]
pub struct WorkLimit {
    work: u64,
    next_clock_check: Option<Instant>,
    first_processor_time: Option<Duration>,
}

impl WorkLimit {
    /// Counts some work, and fails if the call has now done too much.
    pub fn charge(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work as u64);
        if self.work > MAX_WORK {
            return Err(Error::runtime(
                "one call did more work than the limit of ten million instructions; is there an endless loop?",
            ));
        }
        Ok(())
    }

    /// Fails if the call has taken too long.
    pub fn check_clock(&mut self) -> Result<()> {
        let now = Instant::now();
        if now < *self.next_clock_check.get_or_insert(now + CLOCK_INTERVAL) {
            return Ok(());
        }
        self.next_clock_check = Some(now + CLOCK_INTERVAL);
        let time = processor_time();
        let start = *self.first_processor_time.get_or_insert(time);
        if time.saturating_sub(start) > MAX_TIME {
            return Err(Error::runtime(format!(
                "one call took more than {} seconds; is there an endless loop?",
                MAX_TIME.as_secs_f64()
            )));
        }
        Ok(())
    }
}

/// The time that this thread has run. Neither Ctrl-Z nor a busy computer adds to it.
#[cfg(unix)]
fn processor_time() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn processor_time() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed()
}

//! How long one call of a script may take.

use std::time::Duration;

/// The allowance is looked at after this many instructions.
pub const TICK: u32 = 200;
const MOST_TICKS: u32 = 10_000_000 / TICK;
/// For loops of few but costly instructions.
const MOST_TIME: Duration = Duration::from_millis(600);
/// Most calls end before the first.
const TICKS_A_READING: u32 = 2;

#[derive(Default)]
pub struct Allowance {
    ticks: u32,
    started: Option<Duration>,
}

impl Allowance {
    /// Counts a tick, and says whether there is any left.
    pub fn spend(&mut self) -> bool {
        self.ticks += 1;
        if !self.ticks.is_multiple_of(TICKS_A_READING) {
            return true;
        }
        let now = time_used();
        self.ticks < MOST_TICKS && now.saturating_sub(*self.started.get_or_insert(now)) < MOST_TIME
    }
}

/// By this thread alone, so that neither Ctrl-Z nor a busy machine can fail a sound script.
#[cfg(unix)]
fn time_used() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn time_used() -> Duration {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed()
}

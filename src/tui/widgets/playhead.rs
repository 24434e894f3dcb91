//! The current position in a list of steps. It moves by key, or by itself as in a video player.

use std::time::{Duration, Instant};

use crate::search::Direction;

/// The milliseconds for one step of automatic play, from slow to fast.
const DELAYS: [u64; 7] = [3000, 1500, 800, 400, 150, 50, 15];

pub struct Playhead {
    pub at: usize,
    pub last: usize,
    /// When automatic play takes its next step.
    pub due: Option<Instant>,
    /// An index into `DELAYS`.
    delay: usize,
}

impl Playhead {
    /// Starts at the first of `steps`, which must be at least one.
    pub fn new(steps: usize) -> Self {
        Self { at: 0, last: steps - 1, due: None, delay: 2 }
    }

    /// Changes the number of steps, and keeps the speed.
    pub fn load(&mut self, steps: usize) {
        self.last = steps - 1;
        self.go_to(self.at);
    }

    pub fn go_to(&mut self, step: usize) {
        self.at = step.min(self.last);
        self.due = None;
    }

    pub fn step(&mut self, direction: Direction) {
        self.go_to(direction.along(self.at, 1, self.last + 1));
    }

    pub fn go_to_end(&mut self, direction: Direction) {
        self.go_to(if direction == Direction::Next { self.last } else { 0 });
    }

    pub fn toggle_play(&mut self) {
        if self.due.take().is_none() {
            if self.at == self.last {
                self.at = 0;
            }
            self.due = Some(Instant::now());
        }
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.delay = direction.along(self.delay, 1, DELAYS.len());
    }

    /// The speed in words, or `None` while paused.
    pub fn speed(&self) -> Option<String> {
        self.due.map(|_| format!("speed {:.1}/s", 1000.0 / DELAYS[self.delay] as f64))
    }

    pub fn tick(&mut self, now: Instant) {
        if self.due.is_some_and(|due| due <= now) {
            self.step(Direction::Next);
            if self.at < self.last {
                self.due = Some(now + Duration::from_millis(DELAYS[self.delay]));
            }
        }
    }
}

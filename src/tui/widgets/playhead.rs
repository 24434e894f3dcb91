//! A place in a row of steps, which can also play by itself.

use std::time::{Duration, Instant};

use crate::search::Direction;

/// The time for one step of automatic play, from slow to fast.
const DELAYS: [u64; 7] = [3000, 1500, 800, 400, 150, 50, 15];

pub struct Playhead {
    pub at: usize,
    pub last: usize,
    /// When automatic play takes its next step.
    pub due: Option<Instant>,
    delay: usize,
}

impl Playhead {
    /// There must be a step.
    pub fn new(steps: usize) -> Self {
        Self { at: 0, last: steps - 1, due: None, delay: 2 }
    }

    /// Takes another row of steps, at the same speed.
    pub fn load(&mut self, steps: usize) {
        self.last = steps - 1;
        self.go_to(self.at);
    }

    pub fn go_to(&mut self, step: usize) {
        (self.at, self.due) = (step.min(self.last), None);
    }

    pub fn step(&mut self, direction: Direction) {
        self.go_to(direction.along(self.at, 1, self.last + 1));
    }

    pub fn go_to_end(&mut self, direction: Direction) {
        self.go_to(if direction == Direction::Next { self.last } else { 0 });
    }

    pub fn toggle_play(&mut self) {
        if self.due.take().is_none() {
            self.at %= self.last.max(1);
            self.due = Some(Instant::now());
        }
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.delay = direction.along(self.delay, 1, DELAYS.len());
    }

    /// In words, while it plays.
    pub fn speed(&self) -> Option<String> {
        self.due.map(|_| format!("{:.1} steps/s", 1000.0 / DELAYS[self.delay] as f64))
    }

    pub fn tick(&mut self, now: Instant) {
        if self.due.is_some_and(|due| due <= now) {
            self.step(Direction::Next);
            self.due = (self.at < self.last).then(|| now + Duration::from_millis(DELAYS[self.delay]));
        }
    }
}

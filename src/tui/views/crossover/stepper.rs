//! A position in a told mating.

use std::time::{Duration, Instant};

use crate::algorithms::Direction;
use crate::explain::Sandbox;
use crate::explain::mating::Frame;

/// The time for one step of automatic play, from slow to fast.
const DELAYS: [u64; 7] = [3000, 1500, 800, 400, 150, 50, 15];

pub struct Stepper {
    frames: Vec<Frame>,
    at: usize,
    /// Whose mating it is.
    pub about: String,
    /// Present if the mating is made up, and can be changed.
    pub sandbox: Option<Sandbox>,
    /// When automatic play takes its next step.
    pub due: Option<Instant>,
    delay: usize,
}

impl Stepper {
    /// Opens on the first step that matters.
    pub fn new(frames: Vec<Frame>, about: String) -> Self {
        let at = frames.iter().position(|frame| frame.matters).unwrap_or(0);
        Self { frames, at, about, sandbox: None, due: None, delay: 2 }
    }

    pub fn of_sandbox(sandbox: Sandbox) -> Self {
        let stepper = Self::new(sandbox.frames(), "sandbox".into());
        // The opening step shows the first position too, before its swaps.
        Self { sandbox: Some(sandbox), at: if stepper.at == 1 { 0 } else { stepper.at }, ..stepper }
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.at]
    }

    /// The step on show, from 0, and the number of the last.
    pub fn progress(&self) -> (usize, usize) {
        (self.at, self.frames.len() - 1)
    }

    pub fn steps_a_second(&self) -> f64 {
        1000.0 / DELAYS[self.delay] as f64
    }

    pub fn go_to(&mut self, frame: usize) {
        (self.at, self.due) = (frame.min(self.frames.len() - 1), None);
    }

    pub fn step(&mut self, direction: Direction) {
        self.go_to(direction.along(self.at, 1, self.frames.len()));
    }

    /// Passes over the steps at which the parents agree.
    pub fn skip(&mut self, direction: Direction) {
        let matters = |&index: &usize| self.frames[index].matters;
        self.go_to(match direction {
            Direction::Up => (self.at + 1..self.frames.len()).find(matters).unwrap_or(usize::MAX),
            Direction::Down => (0..self.at).rfind(matters).unwrap_or(0),
        });
    }

    /// Goes to the first step of the next row or stage, or of the one before.
    pub fn jump(&mut self, direction: Direction) {
        let starts_row = |&index: &usize| {
            let (before, frame) = (&self.frames[index - 1], &self.frames[index]);
            before.strip != frame.strip || !std::sync::Arc::ptr_eq(&before.scene, &frame.scene)
        };
        let found = match direction {
            Direction::Up => (self.at + 1..self.frames.len()).find(starts_row).unwrap_or(usize::MAX),
            Direction::Down => (1..self.at).rfind(starts_row).unwrap_or(0),
        };
        self.go_to(found);
    }

    /// Goes to the step that deals with a position of the current row.
    pub fn go_to_position(&mut self, position: usize) {
        let now = self.frame();
        let is_wanted = |frame: &Frame| {
            frame.cursor == Some(position)
                && frame.strip == now.strip
                && std::sync::Arc::ptr_eq(&frame.scene, &now.scene)
        };
        self.go_to(self.frames.iter().position(is_wanted).unwrap_or(self.at));
    }

    pub fn toggle_play(&mut self) {
        if self.due.take().is_none() {
            self.at %= self.frames.len() - 1;
            self.due = Some(Instant::now());
        }
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.delay = direction.along(self.delay, 1, DELAYS.len());
    }

    pub fn tick(&mut self, now: Instant) {
        if self.due.is_some_and(|due| due <= now) {
            self.step(Direction::Up);
            self.due =
                (self.at + 1 < self.frames.len()).then(|| now + Duration::from_millis(DELAYS[self.delay]));
        }
    }

    /// Tells the sandbox's mating again after a change, and stays at the same step.
    pub fn retell(&mut self) {
        if let Some(sandbox) = &self.sandbox {
            self.frames = sandbox.frames();
            self.go_to(self.at);
        }
    }
}

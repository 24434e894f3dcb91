//! The frames of a mating, and which of them is on show.

use crate::explain::Sandbox;
use crate::explain::mating::{Frame, question};
use crate::search::Direction;
use crate::tui::widgets::playhead::Playhead;

pub struct Stepper {
    pub frames: Vec<Frame>,
    pub head: Playhead,
    /// Whose mating it is.
    pub about: String,
    /// Present if the mating is made up, and can be changed.
    pub sandbox: Option<Sandbox>,
}

impl Stepper {
    /// Opens on the first frame that matters.
    pub fn new(frames: Vec<Frame>, about: String) -> Self {
        let mut head = Playhead::new(frames.len());
        head.go_to(frames.iter().position(|frame| frame.matters).unwrap_or(0));
        Self { frames, head, about, sandbox: None }
    }

    pub fn of_sandbox(sandbox: Sandbox) -> Self {
        let mut stepper = Self::new(sandbox.frames(), "sandbox".into());
        // The opening frame shows the first position too, before its swaps.
        if stepper.head.at == 1 {
            stepper.head.go_to(0);
        }
        Self { sandbox: Some(sandbox), ..stepper }
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.head.at]
    }

    /// Passes over the frames at which the parents agree.
    pub fn skip(&mut self, direction: Direction) {
        self.go_to_nearest(direction, |frames, index| frames[index].matters);
    }

    /// Goes to the next frame that has a question. After the last question, it goes on towards the result.
    pub fn go_to_question(&mut self) {
        match (self.head.at + 1..self.frames.len()).find(|&at| question(&self.frames, at).is_some()) {
            Some(at) => self.head.go_to(at),
            None => self.skip(Direction::Next),
        }
    }

    /// Goes to the first frame of the next unit or operator, or of the one before.
    pub fn jump(&mut self, direction: Direction) {
        self.go_to_nearest(direction, |frames, index| {
            frames[index - 1].unit != frames[index].unit
                || !frames[index - 1].has_same_operator_as(&frames[index])
        });
    }

    /// Goes to the frame that deals with a position of the current row.
    pub fn go_to_position(&mut self, position: usize) {
        let current = self.frame();
        let is_wanted = |frame: &Frame| {
            frame.cursor == Some(position)
                && frame.unit == current.unit
                && frame.has_same_operator_as(current)
        };
        self.head.go_to(self.frames.iter().position(is_wanted).unwrap_or(self.head.at));
    }

    /// Goes to the nearest frame in a direction whose index passes a test, or else to the end in that direction.
    fn go_to_nearest(&mut self, direction: Direction, test: impl Fn(&[Frame], usize) -> bool) {
        let passes = |&index: &usize| test(&self.frames, index);
        self.head.go_to(match direction {
            Direction::Next => (self.head.at + 1..self.frames.len()).find(passes).unwrap_or(usize::MAX),
            Direction::Previous => (1..self.head.at).rfind(passes).unwrap_or(0),
        });
    }
}

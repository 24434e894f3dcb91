//! What the command line hands to the screen.

use anyhow::Result;

use super::{Lesson, ThemeName};
use crate::algorithms::{Budget, Preset};
use crate::operators::trace::Sandbox;
use crate::random::Random;
use crate::run::{SavedRun, Speed};
use crate::sudoku::Puzzle;
use crate::sudoku::read::Collection;

pub struct Launch {
    pub puzzle: Puzzle,
    pub preset: Preset,
    pub seed: u64,
    /// The puzzles that came with this one, for the picker.
    pub collection: Option<Collection>,
    /// A stopping rule that replaces that of every preset picked later.
    pub budget: Option<Budget>,
    pub opening: Opening,
    pub pace: Pace,
    pub speed: Option<Speed>,
    pub theme: Option<ThemeName>,
}

/// What to show first.
pub enum Opening {
    Run,
    Replay(Box<SavedRun>),
    Sandbox(Sandbox),
    Race(Vec<Preset>),
    /// One lesson, or the list.
    Lesson(Option<Lesson>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Running,
    Paused,
}

impl Launch {
    pub fn new(puzzle: Puzzle, preset: Preset, seed: u64) -> Self {
        Self {
            puzzle,
            preset,
            seed,
            collection: None,
            budget: None,
            opening: Opening::Run,
            pace: Pace::Running,
            speed: None,
            theme: None,
        }
    }

    /// Opens on something else, with the default run waiting behind it.
    pub fn opening(opening: Opening) -> Result<Self> {
        Ok(Self {
            opening,
            pace: Pace::Paused,
            ..Self::new(Puzzle::classic(), Preset::open("gpso")?, Random::fresh_seed())
        })
    }
}

//! What the command line hands to the screen.

use std::path::PathBuf;

use anyhow::Result;

use super::component::ViewEntry;
use super::model::{Lesson, PlayState, ViewKind};
use super::theme::ThemeName;
use crate::algorithms::{Budget, Preset};
use crate::explain::Sandbox;
use crate::formats::Collection;
use crate::run::{SavedRun, Speed};
use crate::sudoku::Puzzle;
use crate::support::random::Random;
use crate::support::text;

pub struct Launch {
    pub puzzle: Puzzle,
    pub preset: Preset,
    pub seed: u64,
    /// The puzzles that came with this one, for the picker.
    pub collection: Option<Collection>,
    /// A stopping rule that replaces that of every preset picked later.
    pub budget: Option<Budget>,
    pub opening: Opening,
    pub play_state: PlayState,
    pub speed: Option<Speed>,
    pub theme: Option<ThemeName>,
    /// Whether to show few, large things, for an audience.
    pub is_presenting: bool,
    /// The file that keeps the progress through the lessons. Without one, progress is not saved.
    pub progress_file: Option<PathBuf>,
}

/// What to show first.
pub enum Opening {
    Run,
    Replay(Box<SavedRun>),
    Sandbox(Sandbox),
    Generation(u64),
    Race(Vec<Preset>),
    /// One lesson, or the list.
    Lesson(Option<Lesson>),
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
            play_state: PlayState::Running,
            speed: None,
            theme: None,
            is_presenting: false,
            progress_file: None,
        }
    }

    pub fn of_race(puzzle: Puzzle, lanes: Vec<Preset>, seed: u64) -> Result<Self> {
        // A single run waits behind the race. It is never a program, which would then be started twice.
        let behind = match lanes.iter().find(|lane| !lane.is_program()) {
            Some(preset) => preset.clone(),
            None => Preset::open("ga-textbook")?,
        };
        Ok(Self { opening: Opening::Race(lanes), ..Self::new(puzzle, behind, seed) })
    }

    pub fn of_saved(saved: SavedRun) -> Self {
        let launch = Self::new(saved.puzzle.clone(), saved.preset.clone(), saved.seed);
        Self { opening: Opening::Replay(Box::new(saved)), ..launch }
    }

    /// Fails if a preset would need too much memory on the puzzle.
    pub fn check(&self) -> Result<()> {
        let lanes = if let Opening::Race(lanes) = &self.opening { &lanes[..] } else { &[] };
        lanes.iter().chain([&self.preset]).try_for_each(|preset| preset.ensure_room_on(self.puzzle.shape()))
    }

    /// Opens on something else, with the default run waiting behind it.
    pub fn opening(opening: Opening) -> Result<Self> {
        Ok(Self {
            opening,
            play_state: PlayState::Paused,
            ..Self::new(Puzzle::classic(), Preset::open("gpso")?, Random::fresh_seed())
        })
    }
}

/// A lesson by its name, number or path, if all the views that it names exist.
pub fn find_lesson(name: &str) -> Result<Lesson> {
    let lesson = Lesson::find(name)?;
    let shows_a_search = |entry: &&ViewEntry| !matches!((entry.make)().view_kind(), ViewKind::Other(_));
    let known: Vec<&str> =
        ViewEntry::all().into_iter().filter(shows_a_search).map(|entry| entry.name).collect();
    for (number, page) in (1..).zip(&lesson.pages) {
        if let Some(view) = page.view.as_ref().filter(|view| !known.contains(&view.0.as_str())) {
            return Err(text::unknown("view", &view.0, known).context(format!("{name}: page {number}")));
        }
    }
    Ok(lesson)
}
